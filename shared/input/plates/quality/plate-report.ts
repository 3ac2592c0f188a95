import { finiteOrNull } from '../../../numerics/statistics.js';
import type { Section } from '../normalise/controls.js';
import { drugsIn } from '../../well.js';
import { viabilityScale } from '../normalise/viability.js';
import type { PlateOptions } from '../options.js';
import { drawnCurves } from '../courses/drawn-curves.js';
import { columnOf, rowOf } from '../positions.js';
import type { Quality } from './judge-plate.js';
import { WELL_LETTERS } from '../kinds.js';
import type { PlateReport } from '../schema.js';
import { isUnknown, type Plate, type PlateWell } from '../plate.js';

function letterOf(well: PlateWell): string {
  const { role, effect, signal } = well;
  if (well.isExcluded) return WELL_LETTERS.ignore;
  if (role) return WELL_LETTERS[role];
  if (isUnknown(well) && Number.isNaN(effect) && !Number.isNaN(signal)) return WELL_LETTERS.ignore;
  return WELL_LETTERS[(['untreated', 'single', 'combination'] as const)[Math.min(2, drugsIn(well))]];
}

function picturesOf(plate: Plate, sections: Section[], corrected: boolean, options: PlateOptions) {
  if (!plate.format) return { heatMap: null, curves: null };
  const { rows, columns } = plate.format;
  const onPlate = plate.wells.filter(({ position }) => rowOf(position) < rows && columnOf(position) < columns);
  const byWell = <T>(absent: T, valueOf: (well: PlateWell) => T) => {
    const values = new Array<T>(rows * columns).fill(absent);
    for (const well of onPlate) values[rowOf(well.position) * columns + columnOf(well.position)] = valueOf(well);
    return values;
  };
  const viabilities = (signalOf?: (well: PlateWell) => number) => {
    const scales = sections.map((section) => viabilityScale(section, options, signalOf));
    const own = new Map(sections.flatMap((section, i) => section.wells.map((well) => [well, scales[i]])));
    return byWell(null, (well) => finiteOrNull(Math.round(10 * (own.get(well) ?? scales[0])(well)) / 10));
  };
  const heatMap = {
    rows,
    columns,
    layout: byWell<string>(WELL_LETTERS.absent, letterOf).join(''),
    measured: viabilities(({ signal }) => signal),
    corrected: corrected ? viabilities() : null,
  };
  return { heatMap, curves: drawnCurves(plate, byWell) };
}

/** Its `blocks` are filled in as the blocks are made. */
export function plateReport(plate: Plate, sections: Section[], quality: Quality, options: PlateOptions): PlateReport {
  const having = (field: 'signal' | 'effect') => plate.wells.filter((well) => !Number.isNaN(well[field])).length;
  const { cellLine, status, reason, ...measures } = quality;
  return {
    plate: plate.name,
    cellLine,
    status,
    reason,
    wells: having('signal'),
    wellsUsed: having('effect'),
    ...measures,
    blocks: [],
    ...picturesOf(plate, sections, quality.corrected, options),
  };
}

import { finiteOrNull } from '../../../numerics/statistics.js';
import type { Section } from '../normalise/controls.js';
import { drugsIn } from '../maps/contents.js';
import { viabilityScale } from '../normalise/viability.js';
import type { PlateOptions } from '../options.js';
import { columnOf, rowOf } from '../positions.js';
import type { Quality } from './judge-plate.js';
import { WELL_LETTERS } from '../kinds.js';
import type { PlateReport } from '../schema.js';
import type { Plate, Well } from '../types.js';

function letterOf({ role, contents, response, signal }: Well): string {
  if (role) return WELL_LETTERS[role];
  if (contents.note && Number.isNaN(response) && !Number.isNaN(signal)) return WELL_LETTERS.ignore;
  return WELL_LETTERS[(['untreated', 'single', 'combination'] as const)[Math.min(2, drugsIn(contents))]];
}

function heatMapOf({ format, wells }: Plate, sections: Section[], corrected: boolean, options: PlateOptions) {
  if (!format) return null;
  const { rows, columns } = format;
  const onPlate = wells.filter(({ position }) => rowOf(position) < rows && columnOf(position) < columns);
  const byWell = <T>(absent: T, valueOf: (well: Well) => T) => {
    const values = new Array<T>(rows * columns).fill(absent);
    for (const well of onPlate) values[rowOf(well.position) * columns + columnOf(well.position)] = valueOf(well);
    return values;
  };
  const viabilities = (signalOf?: (well: Well) => number) => {
    const scales = new Map(sections.map((section) => [section.cellLine, viabilityScale(section, options, signalOf)]));
    const [first] = scales.values();
    return byWell(null, (well) => finiteOrNull(Math.round(10 * (scales.get(well.cellLine) ?? first)(well)) / 10));
  };
  return {
    rows,
    columns,
    layout: byWell<string>(WELL_LETTERS.absent, letterOf).join(''),
    measured: viabilities(({ signal }) => signal),
    corrected: corrected ? viabilities() : null,
  };
}

/** Its `blocks` are filled in as the blocks are made. */
export function plateReport(plate: Plate, sections: Section[], quality: Quality, options: PlateOptions): PlateReport {
  const having = (field: 'signal' | 'response') => plate.wells.filter((well) => !Number.isNaN(well[field])).length;
  const { cellLine, status, reason, ...measures } = quality;
  return {
    plate: plate.name,
    cellLine,
    status,
    reason,
    wells: having('signal'),
    wellsUsed: having('response'),
    ...measures,
    blocks: [],
    heatMap: heatMapOf(plate, sections, quality.corrected, options),
  };
}

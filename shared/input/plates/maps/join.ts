import { fault, quote } from '../../messages.js';
import { formatCount } from '../../../text.js';
import { chooseRead } from '../readings/choose-read.js';
import { copiedPlates } from '../quality/copied-plates.js';
import type { PlateOptions } from '../options.js';
import { columnOf, formatHolding, lastPosition, rowOf, wellName } from '../positions.js';
import type { Read, Readings } from '../readings/read-plates.js';
import type { Contents, Experiment, Plate, Well } from '../types.js';
import { applyListing, newWell, refuseTooManyWells } from '../plate.js';
import { NOTES } from '../wells-csv/columns.js';
import { assignLayouts, type Assignment } from './assign-layouts.js';
import { isDrugFree, UNMAPPED } from './contents.js';
import type { PlateList } from './plate-list.js';
import type { PlateLayout, PlateMap } from './read-map.js';

/** With more of its wells off the plate than this, a map is for a larger one. */
const STRAY_SHARE = 0.25;

const saysNothing = ({ note }: Contents) => note === NOTES.emptyEntry || note === NOTES.undispensed;

function overlay([first, ...others]: PlateLayout[], plate: string, file: string): Map<number, Contents> {
  const wells = others.length > 0 ? new Map(first.wells) : first.wells;
  for (const layout of others) {
    for (const [position, contents] of layout.wells) {
      const earlier = wells.get(position);
      if (!earlier || saysNothing(earlier)) wells.set(position, contents);
      else if (!saysNothing(contents)) {
        const cause = `the well ${wellName(position)} of ${quote(plate)} is given twice: the layout ${quote(layout.name)} and an earlier one both fill it.`;
        throw fault('duplicate-well', { file, line: contents.line }, cause);
      }
    }
  }
  return wells;
}

function refuseMisfit(wells: Map<number, Contents>, { format, positions }: Read, plate: string, file: string) {
  const filled = [...wells].flatMap(([position, contents]) => (saysNothing(contents) ? [] : [position]));
  const stray = filled.filter((position) => rowOf(position) >= format.rows || columnOf(position) >= format.columns);
  const size = `${format.rows * format.columns} wells`;
  if (stray.length > STRAY_SHARE * filled.length) {
    const cause = `the map does not fit the plate ${quote(plate)}, which has ${size}: ${formatCount(stray.length)} of the map's wells, such as ${wellName(stray[0])}, lie beyond it.`;
    throw fault('map-mismatch', { file, line: wells.get(stray[0])?.line }, cause);
  }
  if (!positions.some((position) => wells.has(position)))
    throw fault(
      'map-mismatch',
      { file },
      `the map does not fit the plate ${quote(plate)}: none of its wells was read.`,
    );
}

function joinPlate({ plate, layouts, listed }: Assignment, file: string, options: PlateOptions): Plate {
  const name = listed?.name ?? plate.name;
  const read = chooseRead(plate, options.read);
  const mapped = overlay(layouts, name, file);
  refuseMisfit(mapped, read, name, file);
  const signals = new Map(Array.from(read.positions, (position, i) => [position, read.values[i]]));
  const wells: Well[] = [];
  for (const position of [...new Set([...mapped.keys(), ...signals.keys()])].sort((a, b) => a - b)) {
    const contents = mapped.get(position) ?? UNMAPPED;
    const signal = signals.get(position) ?? NaN;
    if (Number.isNaN(signal) && (saysNothing(contents) || contents.role === 'ignore')) continue;
    const well = newWell(position, contents, signal);
    const word = read.words.get(position);
    if (word) well.note += ` (${word.slice(0, 20)})`;
    wells.push(well);
  }
  // A well that the map lists and leaves empty is the vehicle only where nothing else is.
  if (!wells.some(({ contents, role, note }) => role === 'vehicle' || (!role && !note && isDrugFree(contents))))
    for (const well of wells) if (well.note === NOTES.emptyEntry) well.note = '';
  const measured = wells.flatMap(({ position, signal }) => (Number.isNaN(signal) ? [] : [position]));
  const format = formatHolding([lastPosition(read.format), ...measured]);
  return applyListing({ name, at: read.at, format, labels: new Map(), wells }, listed);
}

/** Puts what is in each well beside its reading. */
export function joinPlates(
  readings: Readings,
  map: PlateMap,
  list: PlateList | undefined,
  options: PlateOptions,
): Experiment {
  const { assignments, warnings } = assignLayouts(readings.plates, map, list);
  let wells = 0;
  const plates = assignments.map((assignment) => {
    const plate = joinPlate(assignment, map.name, options);
    refuseTooManyWells((wells += plate.wells.length), plate.at);
    return plate;
  });
  return {
    plates,
    file: map.name,
    wellLabels: map.labels,
    keys: [],
    renamed: map.renamed,
    warnings: [...readings.warnings, ...map.warnings, ...warnings, ...copiedPlates(plates)],
  };
}

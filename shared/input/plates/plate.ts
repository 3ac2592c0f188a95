import { fault, type Location } from '../messages.js';
import { LIMITS } from '../../limits.js';
import { formatCount } from '../../text.js';
import type { ListedPlate } from './maps/plate-list.js';
import type { Contents, Experiment, Plate, Well } from './types.js';
import { NOTES } from './wells-csv/columns.js';

export function newWell(position: number, contents: Contents, signal: number): Well {
  const { role, cellLine } = contents;
  const note = contents.note || (Number.isNaN(signal) && role !== 'ignore' ? NOTES.noReading : '');
  return { position, contents, role, cellLine, signal, corrected: NaN, response: NaN, note };
}

/** These notes come from judging a plate, so they must not change how it is judged. */
export const isVerdict = (note: string) => note === NOTES.failedPlate || note === NOTES.slowGrowth;

/** Whether a well has a reading, and nothing has ruled it out. */
export const isUsable = ({ note, role }: Well) => (note === '' || isVerdict(note)) && role !== 'ignore';

/** Whether it is one of those that the analysis would see: treated, untreated or vehicle. */
export const isSample = ({ role }: Well) => role === null || role === 'vehicle';

/** Makes a plate the day 0 of others: its drug-free wells say how many cells there were at the start. */
export function makeDay0({ wells }: Plate): void {
  for (const well of wells.filter(isSample))
    well.role = well.contents.drugs.every(({ dose }) => dose === 0) ? 'day0' : 'ignore';
}

/** Gives a plate what the list of plates says of it. A well's own cell line comes first. */
export function applyListing(plate: Plate, listed?: ListedPlate): Plate {
  if (!listed) return plate;
  for (const well of plate.wells) well.cellLine ||= listed.cellLine;
  if (listed.role === 'day0') makeDay0(plate);
  return { ...plate, labels: listed.labels };
}

/** The names of the map's other columns and of the list's. */
export const labelNames = ({ wellLabels, plates }: Experiment) => [
  ...new Set([...plates.flatMap(({ labels }) => [...labels.keys()]), ...wellLabels]),
];

/** Reads one of those columns. A well's own value comes before its plate's. */
export function labelReader({ wellLabels }: Experiment, name: string): (plate: Plate, well: Well) => string {
  const index = wellLabels.indexOf(name);
  return ({ labels }, { contents }) => (index >= 0 && contents.labels[index]) || (labels.get(name) ?? '');
}

export function refuseTooManyWells(count: number, at: Location): void {
  if (count <= LIMITS.plateWells) return;
  const cause = `the plates have more than the limit of ${formatCount(LIMITS.plateWells)} wells. Split them into several runs.`;
  throw fault('limit-exceeded', at, cause);
}

import { LIMITS } from '../../limits.js';
import type { Notice } from '../../notices.js';
import { formatCount } from '../../text.js';
import { fault, type Location } from '../messages.js';
import type { InputDescription } from '../schema.js';
import { isDrugFree, isSample, NOTES, type Well } from '../well.js';
import type { Format } from './positions.js';
import type { PlateSummary } from './schema.js';

/** A well on its way from a raw signal to an effect. Its labels are those of its experiment. */
export interface PlateWell extends Well {
  cellLine: string;
  /** NaN where there is none; likewise the next. */
  signal: number;
  corrected: number;
  /** What the reader wrote in place of a signal. */
  word: string;
  /** What it is called, such as medium or a positive control, where only its signal can tell its role. */
  unsettled?: string;
  /** `input.exclude` names it. It is no control, but gets an effect, which its block shows as left out. */
  isExcluded?: boolean;
  /** Its signal at each time of its plate's course; NaN where there is none. */
  curve?: Float64Array;
}

/** The times at which a plate was read, which rise. */
export interface Course {
  /** What was measured. */
  read: string;
  times: number[];
  unit: string | null;
  /** The unit that the file gave them in. */
  fileUnit: string | null;
  /** The places of the first and the last time that the wells' signals are taken from. */
  from: number;
  to: number;
  use: 'time' | 'area' | 'rate';
}

export interface Plate {
  name: string;
  at: Location;
  /** Null where the wells' positions are not known. */
  format: Format | null;
  wells: PlateWell[];
  course?: Course;
}

/** Plates whose readings have been joined to their contents. */
export interface Experiment {
  origin: Pick<InputDescription, 'name' | 'sha256' | 'format'> & Pick<PlateSummary, 'map' | 'list'>;
  plates: Plate[];
  /** Single drugs that came with their effects, and lie on none of the plates. */
  singles: PlateWell[];
  /** What the wells' effects are, if they came with them, as those of a `wells.csv` do. */
  response?: PlateSummary['response'];
  /** Whether the drugs raise the signal, and no killed wells show how far it can go. */
  rises?: boolean;
  /** Whether nothing but their names tells its plates apart. */
  mayHaveGroups?: boolean;
  /** The file that gave the contents. */
  file: string;
  /** The names of each well's `labels`. */
  labels: string[];
  /** The labels that split blocks whatever they are called. */
  keys: string[];
  /** What `wells.csv` calls the file's columns of drug names and cell lines. */
  renamed: Map<string, string>;
  notices: Notice[];
}

/** Enough for any reader, and short enough to read. */
export const roundReading = (value: number) => Number(value.toPrecision(12));

/** These notes come from judging a plate, so they must not change how it is judged. */
export const isVerdict = (note: string) => note === NOTES.failedPlate || note === NOTES.slowGrowth;

/** Whether a well has a reading, and nothing has ruled it out. */
export const isUsable = ({ note, role }: Well) => (note === '' || isVerdict(note)) && role !== 'ignore';

export const saysNothing = ({ note }: Well) => note === NOTES.emptyEntry || note === NOTES.undispensed;

/** Whether it is not known what two drugs it holds. */
export const isUnknown = (well: Well) =>
  saysNothing(well) || well.note === NOTES.unmapped || well.note === NOTES.noDose || well.note === NOTES.thirdDrug;

/** A well that has yet to be put on a plate and read. */
export function unreadWell(known: Pick<Well, 'drugs' | 'at' | 'position'> & Partial<PlateWell>): PlateWell {
  const unread = { effect: NaN, signal: NaN, corrected: NaN, word: '' };
  return { role: null, labels: [], note: '', plate: '', cellLine: '', ...unread, ...known };
}

/** A map's well with its reading. */
export function withSignal(well: PlateWell, signal: number): PlateWell {
  return {
    ...well,
    signal,
    note: well.note || (Number.isNaN(signal) && well.role !== 'ignore' ? NOTES.noReading : ''),
  };
}

/** Makes wells the day 0 of others: the drug-free ones say how many cells there were at the start. */
export function makeDay0(wells: Well[]): void {
  for (const well of wells.filter(isSample)) well.role = isDrugFree(well) ? 'day0' : 'ignore';
}

/** Gives every well one more label, which splits the blocks. */
export function addKey(experiment: Experiment, name: string, valueOn: (plate: Plate) => string): void {
  let own = name;
  while (experiment.labels.includes(own)) own += '_';
  for (const plate of experiment.plates) {
    const value = valueOn(plate);
    for (const well of plate.wells) well.labels = [value, ...well.labels];
  }
  experiment.labels = [own, ...experiment.labels];
  experiment.keys = [own, ...experiment.keys];
}

export function refuseTooManyWells(count: number, at: Location): void {
  if (count <= LIMITS.plateWells) return;
  const cause = `the plates have more than the limit of ${formatCount(LIMITS.plateWells)} wells. Split them into several runs.`;
  throw fault('limit-exceeded', at, cause);
}

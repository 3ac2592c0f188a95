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
  /** It is called medium, and is a blank unless it reads like untreated cells. */
  isMedium: boolean;
}

export interface Plate {
  name: string;
  at: Location;
  /** Null where the wells' positions are not known. */
  format: Format | null;
  wells: PlateWell[];
}

/** Plates whose readings have been joined to their contents. */
export interface Experiment {
  origin: Pick<InputDescription, 'name' | 'sha256' | 'format'> & Pick<PlateSummary, 'map' | 'list'>;
  plates: Plate[];
  /** Single drugs that came with their effects, and lie on none of the plates. */
  singles: PlateWell[];
  /** What the wells' effects are, if they came with them, as those of a `wells.csv` do. */
  response?: PlateSummary['response'];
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
  return { role: null, labels: [], note: '', plate: '', cellLine: '', isMedium: false, ...unread, ...known };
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

export function refuseTooManyWells(count: number, at: Location): void {
  if (count <= LIMITS.plateWells) return;
  const cause = `the plates have more than the limit of ${formatCount(LIMITS.plateWells)} wells. Split them into several runs.`;
  throw fault('limit-exceeded', at, cause);
}

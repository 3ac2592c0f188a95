// Tables, grids, plates and a program's rows all become these wells, and blocks are made of nothing else.

import type { Notice } from '../notices.js';
import type { Location } from './messages.js';
import type { InputDescription } from './schema.js';
import type { Column, DrugColumns, Header } from './vocabulary/header.js';
import type { WellRole } from './vocabulary/roles.js';

/** The name is empty where the file gives none. The dose is NaN where it is missing. */
export interface Dose {
  name: string;
  dose: number;
  unit: string;
}

export interface Well {
  /** One for each of its source's drugs, in that order. */
  drugs: Dose[];
  /** Null for a well like any other, treated or not. */
  role: WellRole | null;
  /** What else is said of it. Its source's `label` reads these. */
  labels: readonly string[];
  /** What is analysed; NaN where there is nothing. */
  effect: number;
  /** Why it has no effect, where its role does not say: one of `NOTES`, a user's own words, or empty. */
  note: string;
  /** The line that says what is in it. */
  at: Location;
  /** Empty where it is not known. */
  plate: string;
  /** On its plate; -1 where it is not known. */
  position: number;
  /** From 1, in a table with a column for each replicate. */
  replicate?: number;
  /** Where its reading stands, if a map gave its contents. */
  readAt?: Location;
}

export const NO_DRUG: Dose = { name: '', dose: 0, unit: '' };

/** Stand-ins for the first and the second drug's name where the file gives none. No cleaned name has an outer space. */
export const UNNAMED = [' 1', ' 2'];
export const shownName = (drug: string) => (UNNAMED.includes(drug) ? '' : drug);

export const drugsIn = ({ drugs }: Well) => drugs.filter(({ dose }) => dose > 0).length;
export const isDrugFree = ({ drugs }: Well) => drugs.every(({ dose }) => dose === 0);

/** Whether it is one of those that the analysis would see: treated, untreated or vehicle. */
export const isSample = ({ role }: Well) => role === null || role === 'vehicle';

/** Why a well has no effect, as `wells.csv` writes it. */
export const NOTES = {
  unmapped: 'no map entry',
  emptyEntry: 'empty map entry',
  undispensed: 'not dispensed',
  noReading: 'no reading',
  noDose: 'no dose',
  thirdDrug: 'too many drugs',
  failedPlate: 'failed plate',
  slowGrowth: 'too little growth for GR',
  removed: 'removed',
} as const;

/** Why a row gives no well to any block, as the summary counts them. */
export const SKIPS = {
  effect: 'the effect is missing',
  dose: 'a dose is missing',
  header: 'the header is repeated',
  units: 'a row of units',
  note: 'a comment, total or footnote',
  role: 'a blank, killed or uninfected well',
  combination: 'a combination in the monotherapy file',
} as const;

export type Skip = (typeof SKIPS)[keyof typeof SKIPS];

/** Takes a well, or says why it does not. */
export type TakeWell = (well: Well) => Skip | undefined;

/** What one pass through a source has shown. */
export interface Pass extends Pick<InputDescription, 'rowsRead' | 'skipped' | 'doubts'> {
  /** Whether effects were written with percent signs. */
  percentSigns: boolean;
  notices: Notice[];
}

/** A file's wells, and the columns that describe them. */
export interface WellSource extends Pick<InputDescription, 'name' | 'sha256' | 'format' | 'layout'> {
  header: Header;
  /** Two, or more. */
  drugs: DrugColumns[];
  /** Several are replicates. */
  effects: Column[];
  /** What the effects are counts out of. */
  total?: Column;
  /** The column that keeps a workbook's sheets apart. */
  sheet?: Column;
  /** For grids, whose columns are not the user's: where each role's values stand, in words. */
  gridRoles?: InputDescription['columns'];
  /** The columns whose text stays with each well in its block, whether or not a formula uses it. */
  kept?: Column[];
  label(well: Well, column: Column): string;
  /** Reads a label as the file's numbers were read; NaN for other text. */
  number?(text: string): number;
  /** Names the columns that have no other use, and so may say which wells are blank or killed. */
  findRolesIn?(columns: Column[]): void;
  /** Shows each well to `take`. Null if the source has learnt that it misread them, and must be read again. */
  read(take: TakeWell): Promise<Pass | null>;
}

/** Reads until a pass stands. `begin` starts each one afresh. */
export async function readWhole(source: WellSource, begin: () => TakeWell): Promise<Pass> {
  for (;;) {
    const pass = await source.read(begin());
    if (pass) return pass;
  }
}

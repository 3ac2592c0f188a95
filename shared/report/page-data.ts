import type { CombinedRows } from '../campaign/schema.js';
import type { BlockReport } from './block-schema.js';
import type { Summary } from './summary-schema.js';

/** The ids of the page's data elements. The index is JSON; rows and blocks are JSON, deflated, in base64. */
export const ELEMENT_IDS = {
  app: 'app',
  index: 'data-index',
  rows: 'data-rows',
  plates: 'data-plates',
  /** A `PageCombined`; empty for a run that combines nothing. */
  combined: 'data-combined',
  block: (position: number) => `data-block-${position}`,
  notices: 'data-notices',
} as const;

export interface PageIndex {
  summary: Omit<Summary, 'hits' | 'provenance' | 'lines'>;
  /** Whether long lists or texts in the summary were cut. */
  summaryShortened: boolean;
  /** The campaign's rows, of which the page may list fewer. */
  totalRows: number;
  /** The blocks with full detail, in the order of their elements. */
  blockIds: string[];
  /** How many blocks were asked for by name; 0 when the page chose them. */
  requested: number;
}

/** The first rows of each table that fit. The summary says how many the run has. */
export interface PageCombined extends CombinedRows {
  lines: Summary['lines'];
}

export interface PageBlock extends BlockReport {
  /** Models that keep their tables of coefficients but lost their taus and fitted values, to save room. */
  abridgedModels: string[];
}

import type { Notice } from '../../notices.js';
import type { Row, Rows } from '../formats/row.js';
import type { InputDescription, InputOptions } from '../schema.js';
import type { DecimalMark, NumberContext } from '../vocabulary/numbers.js';

/** What a layout makes of the first rows of a file or sheet. */
export interface Match {
  layout: TableLayout;
  /** The highest wins, among layouts, separators and sheets. */
  score: number;
  /** Whether doses and effects were found. */
  complete: boolean;
  header: Row;
}

/** What a layout needs to make its long table. */
export interface Unfolding {
  file: string;
  numbers: NumberContext;
  decimal?: DecimalMark;
  /** Only the first notice with a code is kept. */
  warn(notice: Notice): void;
}

/** One way of arranging wells in rows. Each turns its rows into a long table, which the rest of the reader takes. */
export interface TableLayout {
  name: InputDescription['layout'];
  match(head: Row[], chosen: InputOptions['columns']): Match | null;
  /** For a layout that makes its long table, and whose columns are therefore not the user's. */
  unfolding?: {
    names: string[];
    /** Where each role's values stand in the file, in words. */
    roles: InputDescription['columns'];
    rows(context: Unfolding, rows: Rows): Rows;
  };
}

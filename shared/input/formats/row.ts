export interface Row {
  /** Where the row starts, counting the file's or sheet's first line as 1. */
  line: number;
  cells: string[];
  sheet?: string;
  /** In a table that joins several. */
  file?: string;
  /** Where each cell came from, for a row that was put together from a matrix. */
  origins?: ({ line: number; column: string } | undefined)[];
}

/** Rows come in batches: one promise a row would cost more than the parsing. */
export type Rows = AsyncIterable<Row[]> | Iterable<Row[]>;

/** A workbook's sheet, or all of a text file. `rows` may be called more than once. */
export interface Sheet {
  /** Undefined outside a workbook. */
  name?: string;
  rows(): Rows;
}

/** Stands for a formula that was saved without its value, as programs other than spreadsheets do. */
export const UNCALCULATED = 'a formula without a value';

export const isFilled = (cell: string | undefined) => cell !== undefined && cell.trim() !== '';

/** A name without what cannot be seen: outer spaces, zero-width marks, and the choice of how an accent is coded. */
export function cleanText(cell: string | undefined) {
  if (cell === undefined) return '';
  if (!/[^ -~]/.test(cell)) return cell.trim();
  return cell
    .normalize('NFC')
    .replace(/[\u200b\u200e\u200f\u2060\ufeff\u00ad\0]/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim();
}

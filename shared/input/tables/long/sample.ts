import { groupBy } from '../../../group-by.js';
import { cleanText, isFilled, type Rows } from '../../formats/row.js';
import type { Column } from '../../vocabulary/header.js';
import { meansNoDrug } from '../../vocabulary/no-drug.js';
import { isMissing, plainDigits, roughNumber } from '../../vocabulary/numbers.js';
import { splitUnit } from '../../vocabulary/units.js';

/** Enough for several blocks of any usual size. */
const SAMPLE_ROWS = 5000;
/** A column of numbers may hold this share of other text, such as a row of units or a repeated header. */
const STRAY_TEXT = 0.1;

/** A cell's amount, with or without a unit; 0 for a solvent; NaN for anything else. */
export function roughDose(cell = '') {
  const plain = roughNumber(cell);
  if (!Number.isNaN(plain) || cell === '') return plain;
  const text = plainDigits(cell);
  return meansNoDrug(text) ? 0 : roughNumber(splitUnit(text)?.[0]);
}

/** A table's first rows, from which its structure is judged. */
export class Sample {
  private readonly parsed = new Map<Column, number[] | undefined>();

  private constructor(readonly rows: string[][]) {}

  static async of(batches: Rows) {
    const rows: string[][] = [];
    for await (const batch of batches) {
      for (const { cells } of batch)
        if (rows.length < SAMPLE_ROWS && cells.filter(isFilled).length > 1) rows.push(cells);
      if (rows.length >= SAMPLE_ROWS) break;
    }
    return new Sample(rows);
  }

  get isWhole() {
    return this.rows.length < SAMPLE_ROWS;
  }

  texts({ index }: Column) {
    return this.rows.map((cells) => cleanText(cells[index]));
  }

  /** A value for each row, NaN where it is missing. Undefined unless the column holds numbers. */
  numbers(column: Column) {
    if (!this.parsed.has(column)) {
      const texts = this.texts(column);
      const values = texts.map(roughDose);
      const stray = texts.filter((text, i) => Number.isNaN(values[i]) && !isMissing(text)).length;
      const numeric =
        stray <= STRAY_TEXT * texts.length && texts.some((text, i) => !Number.isNaN(values[i]) && /\d/.test(text));
      this.parsed.set(column, numeric ? values : undefined);
    }
    return this.parsed.get(column);
  }

  /** The distinct numbers in a column, in order. */
  distinct(column: Column) {
    return [...new Set(this.numbers(column))].filter(Number.isFinite).sort((a, b) => a - b);
  }

  /** The indexes of the rows in the largest group that agrees on these columns. */
  largestGroup(columns: Column[]) {
    const groups = groupBy(this.rows.keys(), (row) => columns.map(({ index }) => this.rows[row][index]).join('\0'));
    return [...groups.values()].reduce((most, group) => (group.length > most.length ? group : most), []);
  }
}

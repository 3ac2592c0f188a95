import { cleanText, type Row } from '../../formats/row.js';
import { isMissing, isUnread, plainDigits } from '../../vocabulary/numbers.js';
import type { Time } from '../../vocabulary/times.js';
import { MOST_COLUMNS } from '../positions.js';

const NUMBER = /^[+-]?(?:\d[\d.,' ]{0,40}|[.,]\d{1,40})(?:e[+-]?\d+)?$/i;

export const isNumber = (text: string) => text !== '' && (NUMBER.test(text) || NUMBER.test(plainDigits(text)));

/** Whether a grid of readings could hold this. */
export const fitsReading = (text: string) => text === '' || isNumber(text) || isMissing(text) || isUnread(text);

/** The plate column, from 1, that a heading such as `07`, `X7` or `Col 7` names; else 0. */
export function columnNumber(text: string): number {
  if (/^\d(?:\.\d+)?e\+?0+[01]$/i.test(text)) return columnNumber(String(Number(text)));
  const number = Number(text.length <= 10 && /^(?:[XV]|[Cc]ol(?:umn)?[ _.]?)?(\d{1,2})(?:[.,]0+)?$/.exec(text)?.[1]);
  return number <= MOST_COLUMNS ? number : 0;
}

/** A rectangle of a sheet. Rows and columns count from 0, and both ends belong to it. */
export interface Area {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** A name that a file gives a plate. Only a barcode means the same plate in another file. */
export interface PlateLabel {
  name: string;
  barcode: boolean;
}

/** Where a grid stands in a time course. */
export interface Moment {
  time: Time;
  /** What is measured; empty if nothing says. */
  label: string;
  /** Whether the grids of its course come from one table, and so may be in any order. */
  isListed?: boolean;
}

/** One value for each of some wells, or for each of their images. */
export interface Grid extends Area {
  /** The wells whose cell is not empty: each one's position, its text and the sheet's row. */
  positions: number[];
  texts: string[];
  rows: number[];
  /** The furthest well that has a cell, empty or not. */
  reach: number;
  /** What the grid itself calls its values, or empty. */
  title: string;
  plate?: PlateLabel;
  moment?: Moment;
}

export const emptyGrid = (area: Area, title = ''): Grid => ({
  ...area,
  positions: [],
  texts: [],
  rows: [],
  reach: 0,
  title,
});

export function addWell(grid: Grid, position: number, text: string, row: number): void {
  grid.reach = Math.max(grid.reach, position);
  if (text === '') return;
  grid.positions.push(position);
  grid.texts.push(text);
  grid.rows.push(row);
}

/** Grids of sample names or of dashes are not readings. */
export function holdsReadings({ texts }: Grid): boolean {
  const numbers = texts.filter(isNumber).length;
  return numbers > 0 && (numbers === texts.length || numbers >= texts.filter((text) => !fitsReading(text)).length);
}

const NO_CELLS: readonly string[] = [];

/** A sheet's trimmed cells, and which of them already belong to a grid. */
export class PlateSheet {
  private readonly rows: string[][] = [];
  private readonly taken: Area[][] = [];

  /** Trims the rows' cells in place, since a copy of a large file would double its memory. */
  constructor(rows: readonly Row[]) {
    for (const { line, cells } of rows) {
      cells.forEach((cell, i) => (cells[i] = cleanText(cell)));
      this.rows[line - 1] = cells;
    }
  }

  get height(): number {
    return this.rows.length;
  }

  row(row: number): readonly string[] {
    return this.rows[row] ?? NO_CELLS;
  }

  at(row: number, column: number): string {
    return this.rows[row]?.[column] ?? '';
  }

  isEmpty(row: number): boolean {
    return this.row(row).every((text) => text === '');
  }

  take(area: Area): void {
    const alone = [area];
    for (let row = area.top; row <= area.bottom; row++) this.taken[row] = this.taken[row]?.concat(area) ?? alone;
  }

  /** Without a column: whether any of the row is. */
  isTaken(row: number, column?: number): boolean {
    const areas = this.taken[row] as Area[] | undefined;
    return areas?.some(({ left, right }) => column === undefined || (column >= left && column <= right)) ?? false;
  }
}

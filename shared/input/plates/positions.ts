import { columnLetter } from '../messages.js';

export interface Format {
  rows: number;
  columns: number;
}

/** The standard plates, of 6 to 1,536 wells. */
export const FORMATS: readonly Format[] = [
  [2, 3],
  [3, 4],
  [4, 6],
  [6, 8],
  [8, 12],
  [16, 24],
  [32, 48],
].map(([rows, columns]) => ({ rows, columns }));

export const MOST_COLUMNS = 48;

/** A well's place as one number, which is the same on any plate. Rows and columns count from 0. */
export const positionAt = (row: number, column: number) => row * MOST_COLUMNS + column;
export const rowOf = (position: number) => Math.floor(position / MOST_COLUMNS);
export const columnOf = (position: number) => position % MOST_COLUMNS;

export const wellName = (position: number) => `${columnLetter(rowOf(position))}${columnOf(position) + 1}`;

/** The smallest plate that has all these wells. */
export function formatHolding(positions: Iterable<number>): Format {
  let [row, column] = [0, 0];
  for (const position of positions) {
    row = Math.max(row, rowOf(position));
    column = Math.max(column, columnOf(position));
  }
  return FORMATS.find(({ rows, columns }) => row < rows && column < columns) as Format;
}

export const lastPosition = ({ rows, columns }: Format) => positionAt(rows - 1, columns - 1);

/** How many wells lie between this one and the plate's nearest side. */
export function depthOf(position: number, { rows, columns }: Format): number {
  const [row, column] = [rowOf(position), columnOf(position)];
  return Math.min(row, rows - 1 - row, column, columns - 1 - column);
}

/** A 1,536-well plate has two rings of wells where a 384-well plate has its outer one. */
export const ringWidth = ({ columns }: Format) => (columns === MOST_COLUMNS ? 2 : 1);

export const isOnEdge = (position: number, format: Format) => depthOf(position, format) < ringWidth(format);

import { columnLetter } from '../messages.js';
import { formatHolding, MOST_COLUMNS, positionAt } from '../plates/positions.js';
import { plainName } from './column-names.js';

const LETTERS = 26;

const WELL_HEADER =
  /^(?:dispensed|dest(?:ination)?|assay|plate)?wells?(?:id|name|pos|positions?|location|address)?$|^pos(?:ition)?$/;
const ROW = /^(?:well|plate)?row(?:id|name|letter|number|no|index)?$/;
const COLUMN = /^(?:well|plate)?col(?:umn)?(?:id|name|number|no|index)?$/;

const isCalled = (pattern: RegExp) => (name: string) => name.length < 30 && pattern.test(plainName(name));
export const isWellHeader = isCalled(WELL_HEADER);
export const isRowHeader = isCalled(ROW);
export const isColumnHeader = isCalled(COLUMN);

/** Where a table names its wells: in one column, or in a column of rows and a column of columns. */
export interface WellColumns {
  indexes: number[];
  nameIn(cells: readonly string[]): string;
}

export const wellsInColumn = (index: number): WellColumns => ({
  indexes: [index],
  nameIn: (cells) => cells[index]?.trim() ?? '',
});

export function wellsByRowAndColumn(names: readonly string[]): WellColumns | undefined {
  const [row, column] = [names.findIndex(isRowHeader), names.findIndex(isColumnHeader)];
  if (row < 0 || column < 0) return undefined;
  const letters = (text = '') => (/^\s*[1-9]\d?\s*$/.test(text) ? columnLetter(Number(text) - 1) : text.trim());
  return { indexes: [row, column], nameIn: (cells) => letters(cells[row]) + (cells[column]?.trim() ?? '') };
}

export function findWellColumns(names: readonly string[]): WellColumns | undefined {
  const plain = names.findIndex((name) => plainName(name) === 'well');
  const index = plain >= 0 ? plain : names.findIndex(isWellHeader);
  return index >= 0 ? wellsInColumn(index) : wellsByRowAndColumn(names);
}

/**
 * The row that letters name, or -1.
 * @param smallFollowZ Whether `a` to `f` are the rows after Z, as some readers have it.
 */
export function rowNumber(letters: string, smallFollowZ = false): number {
  if (!/^(?:[a-z]|a[a-f])$/i.test(letters)) return -1;
  const last = letters.toUpperCase().charCodeAt(letters.length - 1) - 65;
  return letters.length === 2 || (smallFollowZ && /^[a-f]$/.test(letters)) ? LETTERS + last : last;
}

const WELL = /^([a-z]{1,2})[ _:-]?0{0,2}([1-9]\d?):?$/i;

/** The position of `A1`, `a01` or `AF48`, or -1. */
export function parseWell(name: string, smallFollowZ = false): number {
  const parts = name.length <= 6 ? WELL.exec(name) : null;
  const row = parts ? rowNumber(parts[1], smallFollowZ) : -1;
  return parts && row >= 0 && Number(parts[2]) <= MOST_COLUMNS ? positionAt(row, Number(parts[2]) - 1) : -1;
}

/** The positions of one file's well names. Small letters follow Z only among capitals that go beyond 384 wells. */
export function parseWells(names: readonly string[]): number[] {
  const positions = names.map((name) => parseWell(name));
  if (!names.some((name) => /^[a-f]\W?\d/.test(name))) return positions;
  const capitals = positions.filter((position, i) => position >= 0 && /^[A-Z]/.test(names[i]));
  return formatHolding(capitals).columns === MOST_COLUMNS ? names.map((name) => parseWell(name, true)) : positions;
}

import { columnLetter } from '../messages.js';
import { plainName } from './column-names.js';

const WELL =
  /^(?:dispensed|dest(?:ination)?|assay|plate)?wells?(?:id|name|pos|positions?|location|address)?$|^pos(?:ition)?$/;
const ROW = /^(?:well|plate)?row(?:id|name|letter|number|no|index)?$/;
const COLUMN = /^(?:well|plate)?col(?:umn)?(?:id|name|number|no|index)?$/;

const isCalled = (pattern: RegExp) => (name: string) => name.length < 30 && pattern.test(plainName(name));
export const isWellHeader = isCalled(WELL);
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

import { range } from '../../../range.js';
import { type Format, FORMATS, positionAt } from '../positions.js';
import {
  addWell,
  type Area,
  type PlateSheet,
  columnNumber,
  emptyGrid,
  fitsReading,
  type Grid,
  isNumber,
} from './plate-sheet.js';
import { parseTimes } from './time-stamps.js';

/** Smaller blocks of numbers are too common to be taken for plates without any heading. */
const BARE_FORMATS = FORMATS.filter(({ columns }) => columns >= 12);

function blockAt(cells: PlateSheet, top: number, left: number, { rows, columns }: Format, heading = top): Grid {
  const grid = emptyGrid({ top: heading, bottom: top + rows - 1, left, right: left + columns - 1 });
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      addWell(grid, positionAt(row, column), cells.at(top + row, left + column), top + row);
  }
  cells.take(grid);
  return grid;
}

/** How many lines from `top` could be rows of the plate. Only a time, a temperature or a number may stand beside one. */
function plateLines(cells: PlateSheet, top: number, left: number, { rows, columns }: Format) {
  const fits = (line: number) =>
    cells
      .row(line)
      .slice(0, left + columns)
      .every((text, i) => fitsReading(text) || (i < left && /^[\d:.]+$/.test(text)));
  const stop = range(top, top + rows).findIndex((line) => !fits(line));
  return stop < 0 ? rows : stop;
}

function numberedAt(cells: PlateSheet, top: number, left: number): Grid[] {
  let width = 1;
  while (columnNumber(cells.at(top, left + width)) === width + 1) width++;
  const format = FORMATS.find(({ columns }) => columns === width);
  // A bare block may itself count 1, 2, 3 and go on in its second row.
  if (!format || range(0, width).every((i) => Number(cells.at(top + 1, left + i)) === width + i + 1)) return [];
  const rows = plateLines(cells, top + 1, left, format);
  const isFull = (line: number) => range(left, left + width).every((column) => cells.at(line, column) !== '');
  if (width < 12 && !(rows === format.rows && range(top + 1, top + 1 + rows).every(isFull))) return [];
  // One line too many means that the rows do not start where they seem to.
  if (rows === 0 || (rows === format.rows && isFull(top + rows + 1) && plateLines(cells, top + rows + 1, left, format)))
    return [];
  const grids = [blockAt(cells, top + 1, left, { ...format, rows }, top)];

  // A kinetic read repeats the block below its one heading, each time with the time beside it.
  const timeAt = (line: number) =>
    range(line, line + rows)
      .map((at) => cells.at(at, 0))
      .find((text) => /^[\d.]+:\d\d/.test(text));
  for (let next = top + rows + 2; timeAt(next) && plateLines(cells, next, left, format) === rows; next += rows + 1)
    grids.push(blockAt(cells, next, left, format));
  const times = parseTimes(
    grids.map(({ bottom }) => timeAt(bottom - rows + 1) ?? ''),
    '',
    true,
  );
  return grids.map((grid, i) => ({ ...grid, moment: times[i] && { time: times[i], label: '' } }));
}

/** Grids with column numbers only. Their empty lines are rows of the plate. */
export function numberedGrids(cells: PlateSheet): Grid[] {
  const grids: Grid[] = [];
  for (let top = 0; top < cells.height; top++) {
    cells.row(top).forEach((text, left) => {
      if (columnNumber(text) === 1 && !cells.isTaken(top, left)) grids.push(...numberedAt(cells, top, left));
    });
  }
  return grids;
}

/** Each stretch of consecutive lines that pass a test, as its first line and its length. */
function* stretches(cells: PlateSheet, passes: (line: number) => boolean): Generator<[number, number]> {
  for (let top = 0; top < cells.height; top++) {
    let height = 0;
    while (top + height < cells.height && !cells.isTaken(top + height) && passes(top + height)) height++;
    if (height > 0) yield [top, height];
    top += height;
  }
}

/** Blocks whose empty wells are written as empty cells, so that lines and cells count from the corner of the plate. */
function paddedBlocks(cells: PlateSheet): Grid[] {
  return BARE_FORMATS.flatMap((format) => {
    const isPlateRow = (line: number) => {
      const row = cells.row(line);
      const closed = row.length === format.columns || (row.length === format.columns + 1 && row.at(-1) === '');
      return closed && row.every(fitsReading);
    };
    return [...stretches(cells, isPlateRow)]
      .filter(([, height]) => height === format.rows)
      .map(([top]) => blockAt(cells, top, 0, format));
  });
}

/** The first and last cell of a line's readings, which must be most of what it holds. */
function readingsIn(row: readonly string[]): [number, number] | undefined {
  if (row.length < 6) return undefined;
  const isReading = (text: string) => text !== '' && fitsReading(text);
  const [first, last] = [row.findIndex(isReading), row.findLastIndex(isReading)];
  const between = row.slice(first, last + 1);
  return between.filter(isNumber).length >= 3 && between.every(fitsReading) ? [first, last] : undefined;
}

/** Blocks of numbers with no headings. `unplaced` are those as wide as a plate whose rows cannot be told. */
export function bareGrids(cells: PlateSheet): { grids: Grid[]; unplaced: Area[] } {
  const grids = paddedBlocks(cells);
  const unplaced: Area[] = [];
  for (const [top, height] of [...stretches(cells, (line) => readingsIn(cells.row(line)) !== undefined)]) {
    const area = { top, bottom: top + height - 1, left: Infinity, right: 0 };
    for (const line of range(top, top + height)) {
      const [first, last] = readingsIn(cells.row(line)) as [number, number];
      [area.left, area.right] = [Math.min(area.left, first), Math.max(area.right, last)];
    }
    const format = BARE_FORMATS.find(({ columns }) => columns === area.right - area.left + 1);
    if (format?.rows === height) grids.push(blockAt(cells, top, area.left, format));
    else if (format && height > 2) unplaced.push(area);
  }
  return { grids, unplaced };
}

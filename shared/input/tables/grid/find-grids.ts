import type { Row } from '../../formats/row.js';
import { isTimeColumn } from '../../vocabulary/times.js';
import { drugTitle } from '../../vocabulary/drug-title.js';
import { isNumber, roughNumber } from '../../vocabulary/numbers.js';
import { DoseSheet } from './dose-sheet.js';
import { doseLabel, isAside, readAxis, type Axis, type Line } from './dose-axis.js';

/** Where a grid's two lines of doses meet, and which way its rows and columns run from there. */
export interface Corner {
  row: number;
  column: number;
  down: 1 | -1;
  right: 1 | -1;
}

/** A line of a grid, with its row or column in the sheet. */
export type Placed = Line & { at: number };

export interface Grid {
  corner: Corner;
  /** The first drug's doses, one for each row. */
  side: Placed[];
  /** The second drug's, one for each column. */
  top: Placed[];
  /** The columns and rows of controls and summaries. */
  asides: { at: number; text: string; isColumn: boolean }[];
}

const DIRECTIONS = [
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
] as const;
/** The most empty columns between grids that share their side. */
const MOST_SPACERS = 3;
const SUBHEADING = /^((rep(licate)?|r|y|n|[a-z]:y)?[ _.#]*\d{1,2}|[a-f]|mean|average|avg|sd|stdev|sem|se|n|%?cv)$/i;
const SPREAD = /^(sd|stdev|sem|se|n|%?cv)$/i;

const isTime = (text: string) => [text, drugTitle(text).name].some(isTimeColumn);

/** Whether the doses along the top could instead be a row in the middle of a table, or the first below its header. */
function insideTable(cells: DoseSheet, { row, column, down, right }: Corner) {
  const before = [1, 2, 3].map((step) => cells.free(row - down, column + step * right));
  const numbers = before.map(roughNumber);
  const numbersColumns = Math.abs(numbers[1] - numbers[0]) === 1 && numbers[2] - numbers[1] === numbers[1] - numbers[0];
  const adjacent = cells.gap(row, row - down) <= cells.gap(row, row + down);
  if (isNumber(before[0]) && isNumber(before[1])) return adjacent && !numbersColumns;
  const names = [cells.words(row - down, column)];
  while (names.at(-1) && cells.text(row, column + names.length * right)) {
    names.push(cells.words(row - down, column + names.length * right));
  }
  return adjacent && names.every(Boolean) && new Set(names).size > 2;
}

/** A new grid starts where the series starts again after a gap, or under another caption. */
function splitPasses(passes: Placed[][], caption: (line: Placed) => string, apart: (a: Placed, b: Placed) => boolean) {
  const captions = passes.map((pass) => pass.map(caption).find(Boolean) ?? '');
  const captioned = captions.every(Boolean) && new Set(captions).size > 1;
  const gaps = passes.some((pass, i) => i > 0 && apart(passes[i - 1][passes[i - 1].length - 1], pass[0]));
  return captioned || gaps ? passes : [passes.flat()];
}

function plausible(side: Axis, top: Axis, cornerIsClear: boolean) {
  const zeros = side.hasZero && top.hasZero;
  const ordered = side.ordered && top.ordered;
  if (!cornerIsClear) return zeros && ordered && side.even && top.even;
  return zeros || (ordered && Math.min(side.length, top.length) > 2);
}

/** The grids at a corner: one, or several that share its row or its column of doses. */
function gridsAt(cells: DoseSheet, corner: Corner): Grid[] {
  const { row, column, down, right } = corner;
  const cornerText = cells.text(row, column);
  const along = (line: number, start: number) => (step: number) => cells.free(line, column + (start + step) * right);
  if (along(row, 1)(0) === '' || (cells.free(row + down, column) || cells.free(row + 2 * down, column)) === '')
    return [];
  const zeroCorner = roughNumber(cornerText) === 0 && !isNumber(cells.free(row, column - right));
  if ((isNumber(cornerText) && !zeroCorner) || isAside(cornerText) || insideTable(cells, corner)) return [];
  const top = readAxis(along(row, 1));
  if (!top) return [];

  const topLine = (line: number) => Array.from({ length: top.length }, (_, step) => along(line, 1)(step));
  const subheaded =
    !doseLabel(cells.text(row + down, column)) && topLine(row + down).every((text) => SUBHEADING.test(text));
  const first = row + (subheaded ? 2 : 1) * down;
  const heading = topLine(row).join();
  const side = readAxis((step) => {
    const line = first + step * down;
    // A row of totals may have a number where the others have their dose.
    if (isAside(cells.text(line, column - right))) return cells.text(line, column - right);
    return cells.text(line, column + right) === cells.text(row, column + right) && topLine(line).join() === heading
      ? 'the top row again'
      : cells.free(line, column);
  });
  if (!side || !plausible(side, top, !zeroCorner && !cells.shifted.has(row))) return [];
  // With the doses beside it, this column is their first effects, and the dose above it is lost.
  if (!side.hasZero && readAxis((step) => cells.free(first + step * down, column - right))?.hasZero) return [];
  const sideRows = Array.from({ length: side.length }, (_, step) => first + step * down).filter((at) => cells.rows[at]);
  const values = sideRows.reduce((sum, at) => sum + topLine(at).filter(isNumber).length, 0);
  const titles = [cornerText, ...topLine(row - down), ...sideRows.map((at) => cells.words(at, column - right))];
  if (values < Math.max(3, sideRows.length, top.length) || titles.some((title) => title && isTime(title))) return [];

  const tops = [{ axis: top, start: 1 }];
  for (let start = 1 + top.length, spacers = 0; spacers <= MOST_SPACERS;) {
    const axis = spacers > 0 && readAxis(along(row, start));
    if (axis && plausible(side, axis, true)) {
      tops.push({ axis, start });
      [start, spacers] = [start + axis.length, 0];
    } else if ([row, ...sideRows].some((at) => along(at, start)(0) !== '')) break;
    else [start, spacers] = [start + 1, spacers + 1];
  }

  const sides = splitPasses(
    side.passes.map((pass) =>
      pass.map((line) => ({ ...line, at: first + line.step * down })).filter(({ at }) => cells.rows[at]),
    ),
    ({ at }) => cells.free(at, column - right),
    (a, b) => cells.gap(a.at, b.at) > cells.gap(first, first + down),
  );
  const grids = tops.flatMap(({ axis, start }) => {
    const place = <T extends { step: number }>(line: T) => ({ ...line, at: column + (start + line.step) * right });
    const isValue = ({ at }: Placed) => !subheaded || !SPREAD.test(cells.text(row + down, at));
    const passes = axis.passes.map((pass) => pass.map(place).filter(isValue)).filter((pass) => pass.length > 0);
    const asides = [
      ...axis.asides.map((aside) => ({ ...place(aside), isColumn: true })),
      ...side.asides.map(({ step, text }) => ({ at: first + step * down, text, isColumn: false })),
    ];
    const parts =
      passes.length > 0
        ? splitPasses(
            passes,
            ({ at }) => cells.words(row - down, at),
            () => false,
          )
        : [];
    return sides.flatMap((lines) => parts.map((part): Grid => ({ corner, side: lines, top: part, asides })));
  });
  for (const at of [row, first - down, ...sideRows]) {
    if (at !== row || zeroCorner) cells.take(at, column);
    for (const { axis, start } of tops)
      for (let step = 0; step < axis.length; step++) cells.take(at, column + (start + step) * right);
  }
  return grids;
}

function scan(cells: DoseSheet, [down, right]: (typeof DIRECTIONS)[number]) {
  const grids: Grid[] = [];
  const order = (length: number, way: number) => Array.from({ length }, (_, i) => (way > 0 ? i : length - 1 - i));
  for (const row of order(cells.rows.length, down)) {
    for (const column of order(cells.rows[row].cells.length + 1, right)) {
      if (!cells.isTaken(row, column)) grids.push(...gridsAt(cells, { row, column, down, right }));
    }
  }
  return grids;
}

/**
 * Finds every dose grid among a sheet's rows, in reading order. Doses may run along any two sides; the sides that
 * account for the most cells are tried first, since one grid's top row could also be the bottom row of the one above.
 */
export function findGrids(rows: Row[]) {
  const trials = DIRECTIONS.map((direction, i) => {
    const cells = new DoseSheet(rows, i === 0);
    return { direction, cells, grids: scan(cells, direction) };
  });
  const [{ cells, grids }, ...others] = trials.sort((a, b) => b.cells.taken.size - a.cells.taken.size);
  const all = [...grids, ...others.flatMap((other) => (other.grids.length > 0 ? scan(cells, other.direction) : []))];
  const start = (lines: Placed[]) => Math.min(lines[0].at, lines[lines.length - 1].at);
  return { cells, grids: all.sort((a, b) => start(a.side) - start(b.side) || start(a.top) - start(b.top)) };
}

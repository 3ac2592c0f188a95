import { rowNumber } from '../../vocabulary/well-places.js';
import { positionAt } from '../positions.js';
import { addWell, type PlateSheet, columnNumber, emptyGrid, fitsReading, type Grid, isNumber } from './plate-sheet.js';

/** The most lines that one plate row may take, where each read has a line of its own. */
const MOST_READS = 40;

const lettersIn = (text: string) => text.replace(/^row ?|:$/gi, '');
const isRowName = (text: string) => text.length <= 7 && rowNumber(lettersIn(text)) >= 0;

/** The rising column numbers that start at a cell. */
function headingAt(cells: PlateSheet, row: number, left: number): number[] {
  const columns: number[] = [];
  for (let next; (next = columnNumber(cells.at(row, left + columns.length))) > (columns.at(-1) ?? 0);)
    columns.push(next);
  return columns;
}

/** Each lettered line below a heading, with its row of the plate. */
function letteredLines(
  cells: PlateSheet,
  top: number,
  side: number,
  isHeading: (line: number) => boolean,
  wide: boolean,
) {
  const lines: { line: number; row: number }[] = [];
  let capitals = wide;
  for (let line = top + 1; line < cells.height && line - (lines.at(-1)?.line ?? top) <= MOST_READS; line++) {
    const letters = lettersIn(cells.at(line, side));
    if (letters === '') {
      if (isHeading(line) || (cells.isEmpty(line) && cells.isEmpty(line + 1))) break;
      continue;
    }
    const row = rowNumber(letters, capitals);
    const previous = lines.at(-1)?.row ?? -1;
    if (row < 0 || row < previous) break;
    if (row > previous) lines.push({ line, row });
    capitals = /[A-Z]/.test(letters) || row > 25;
  }
  return lines;
}

function gridsAt(cells: PlateSheet, top: number, start: number): Grid[] {
  const first = cells.isEmpty(top + 1) ? top + 2 : top + 1;
  // R's tables, and text split at spaces, have no cell above the letters.
  const left = start === 0 ? 1 : start;
  const side = cells.at(first, left - 1) === '' ? left - 2 : left - 1;
  if (!isRowName(cells.at(first, side))) return [];
  const corner = start === 0 ? '' : cells.at(top, side);
  const columns = headingAt(cells, top, start);
  if (isRowName(corner) || (columns.length < 2 && corner !== '<>')) return [];

  const isHeading = (line: number) => columns.every((column, i) => columnNumber(cells.at(line, start + i)) === column);
  const shortAndWide = (columns.at(-1) as number) > 24 && !cells.at(first + 6, side);
  const lines = letteredLines(cells, top, side, isHeading, shortAndWide);
  if (lines.length < 2 && columns.length < 3) return [];
  const reads = lines.length > 1 ? Math.min(...lines.slice(1).map(({ line }, i) => line - lines[i].line)) : 1;
  const right = left + columns.length - 1;
  const area = { top, bottom: lines[lines.length - 1].line + reads - 1, left: side, right };
  cells.take(area);

  const grids = Array.from({ length: reads }, (_, read) => {
    // Some readers name the read at the end of each of its lines.
    const [ending, ...others] = lines.map(({ line }) => cells.at(line + read, right + 1));
    const named =
      (others.length > 0 || !isNumber(ending)) && !isRowName(ending) && others.every((other) => other === ending);
    const grid = emptyGrid(area, (named && ending) || (/\p{L}/u.test(corner) ? corner : ''));
    for (const { line, row } of lines) {
      columns.forEach((column, i) =>
        addWell(grid, positionAt(row, column - 1), cells.at(line + read, left + i), line + read),
      );
    }
    return grid;
  });
  const [names, ...below] = grids;
  if (names.texts.length === 0 || names.texts.some(fitsReading)) return grids;
  // Numbers below the samples' names are their concentrations, unless they fill the wells and hardly repeat.
  return [
    names,
    ...below.filter(
      ({ title, texts }) => !/conc|dil/i.test(title) && new Set(texts.filter(isNumber)).size > names.texts.length / 2,
    ),
  ];
}

/** A grid on its side, with the row letters along the top. */
function turnedAt(cells: PlateSheet, top: number, left: number): Grid[] {
  const rowAt = (i: number) => rowNumber(cells.at(top, left + i));
  const columnAt = (i: number) => columnNumber(cells.at(top + 1 + i, left - 1));
  let [width, height] = [1, 1];
  const step = rowAt(1) - rowAt(0);
  if (Math.abs(step) !== 1 || rowAt(1) < 0 || columnAt(0) === 0) return [];
  while (rowAt(width) >= 0 && rowAt(width) === rowAt(width - 1) + step) width++;
  while (columnAt(height) === columnAt(height - 1) + 1) height++;
  // A table with the columns A, B and C and numbered lines is far more common than a small plate on its side.
  if (width < 6 || height < 6 || cells.at(top + 1 + height, left - 1) === String(columnAt(height - 1) + 1)) return [];
  const corner = cells.at(top, left - 1);
  const grid = emptyGrid(
    { top, bottom: top + height, left: left - 1, right: left + width - 1 },
    /\p{L}/u.test(corner) ? corner : '',
  );
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < height; j++)
      addWell(grid, positionAt(rowAt(i), columnAt(j) - 1), cells.at(top + 1 + j, left + i), top + 1 + j);
  }
  cells.take(grid);
  return [grid];
}

/** Grids with column numbers along the top and row letters down the side, whatever they hold. */
export function letteredGrids(cells: PlateSheet): Grid[] {
  const grids: Grid[] = [];
  for (let top = 0; top < cells.height; top++) {
    cells.row(top).forEach((text, start) => {
      const find = columnNumber(text) > 0 ? gridsAt : text.length === 1 && rowNumber(text) >= 0 ? turnedAt : undefined;
      if (find && !cells.isTaken(top, start)) grids.push(...find(cells, top, start));
    });
  }
  return grids;
}

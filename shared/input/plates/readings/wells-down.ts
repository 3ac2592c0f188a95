import { groupBy } from '../../../group-by.js';
import { plainName, recognise } from '../../vocabulary/column-names.js';
import { columnLetter, fault, type Location } from '../../messages.js';
import { parseTime } from '../../vocabulary/times.js';
import { rowOf, wellName } from '../positions.js';
import {
  isColumnHeader,
  isRowHeader,
  isWellHeader,
  parseWell,
  parseWells,
  type WellColumns,
  wellsByRowAndColumn,
  wellsInColumn,
} from '../../vocabulary/well-places.js';
import { range } from '../../../range.js';
import { addWell, type PlateSheet, emptyGrid, type Grid, holdsReadings, isNumber } from './plate-sheet.js';
import { labelFrom, labelsIn } from './labels.js';
import { isCycleHeader, isTimeHeader, parseTimes, timeInTitle } from './time-stamps.js';

/** Without a heading that says so, fewer names than the smallest plate has may be anything. */
export const FEWEST_WELLS = 6;
/** Enough lines to tell wells from names such as `S1` or `P2`. */
const SAMPLED_LINES = 100;

const READ_HEADER = /^(?:read(?:name|no|number)?|channel|label|wavelength)$/;
export const NOT_A_READING =
  /^(?:plate|group|index|no|nr|id|x|y|scan[xy]|sample|flashes|meastime|timeunit|(?:meas)?temp(?:erature)?c?)$/;

const isWell = (text: string) => parseWell(text) >= 0;

/** A list's plates are named by its barcodes, if it has any, or else by its column of plates. */
export function plateColumns(header: readonly string[]): number[] {
  const named = header.flatMap((name, i) => (recognise(name)?.role === 'plate' ? [i] : []));
  return named.sort((a, b) => Number(/barcode/i.test(header[b])) - Number(/barcode/i.test(header[a])));
}

/** The column of well names in a line: the one headed so, or else the one that varies as wells do. */
function wellColumnIn(cells: PlateSheet, top: number, header: readonly string[]): WellColumns | undefined {
  const row = cells.row(top);
  const candidates = row.flatMap((text, i) => (isWell(text) && !cells.isTaken(top, i) ? [i] : []));
  const headed = candidates.find((i) => isWellHeader(header[i] ?? ''));
  if (headed !== undefined) return wellsInColumn(headed);
  const split = row.length > 2 ? wellsByRowAndColumn(header) : undefined;
  if (split && isWell(split.nameIn(row))) return split;
  const variety = (column: number) => {
    const wells = new Set<number>();
    for (let line = top; line < top + SAMPLED_LINES && isWell(cells.at(line, column)); line++)
      wells.add(parseWell(cells.at(line, column)));
    const rows = new Set([...wells].map(rowOf));
    // `S1`, `S2` and so on are samples.
    return wells.size < FEWEST_WELLS || (rows.size === 1 && !rows.has(0)) ? 0 : wells.size * rows.size;
  };
  const [best] = candidates.filter((i) => variety(i) > 0).sort((a, b) => variety(b) - variety(a));
  return best === undefined ? undefined : wellsInColumn(best);
}

/** The lines of a list. It goes on past an empty line, or one of averages, but not past the name of another plate. */
function linesOfList(cells: PlateSheet, top: number, wells: WellColumns): number[] {
  const lines: number[] = [];
  const hasWell = (line: number) => isWell(wells.nameIn(cells.row(line)));
  const isAside = (line: number) =>
    cells.isEmpty(line) || (cells.row(line).some(isNumber) && labelsIn(cells, line).length === 0);
  for (let line = top; line < cells.height; line++) {
    if (hasWell(line)) lines.push(line);
    else if (!isAside(line) || !hasWell(line + 1)) break;
  }
  return lines;
}

/** Without headings: a column of text that never changes, or that changes only where the wells start again. */
function unheadedPlateColumn(cells: PlateSheet, lines: number[], wells: WellColumns): number[] {
  const names = lines.map((line) => wells.nameIn(cells.row(line)));
  const repeats = new Set(names).size < names.length;
  const index = cells.row(lines[0]).findIndex((first, column) => {
    if (first === '' || wells.indexes.includes(column) || (isNumber(first) && column > wells.indexes[0])) return false;
    const values = new Set(lines.map((line) => cells.at(line, column))).size;
    return values === 1 || (repeats && values <= lines.length / FEWEST_WELLS);
  });
  return index < 0 ? [] : [index];
}

/** Splits lines whose wells all come round again into one list for each round. */
function rounds(lines: number[], positionOf: (line: number) => number, at: Location): number[][] {
  const seen = new Map<number, number[]>();
  const found: number[][] = [];
  for (const line of lines) {
    const earlier = seen.get(positionOf(line)) ?? [];
    seen.set(positionOf(line), earlier);
    (found[earlier.push(line) - 1] ??= []).push(line);
  }
  const [extra] = found.find(({ length }) => length < found[0].length) ?? [];
  if (extra === undefined) return found;
  const position = positionOf(extra);
  const cause = `the well ${wellName(position)} is given twice, here and on line ${(seen.get(position) as number[])[0] + 1}.`;
  throw fault('duplicate-well', { ...at, line: extra + 1 }, cause);
}

/** The time of each column, where a line just above the list gives them. */
function timesAbove(cells: PlateSheet, top: number) {
  for (const line of [top - 1, top - 2, top - 3]) {
    const row = cells.row(line);
    const start = row.findIndex(isTimeHeader);
    const times = start < 0 ? [] : parseTimes(row.slice(start + 1), row[start]);
    if (times[0] && times[1]) return { row, timeOf: (column: number) => times[column - start - 1] };
  }
  return undefined;
}

function listGrids(cells: PlateSheet, lines: number[], wells: WellColumns, header: readonly string[], at: Location) {
  const parsed = parseWells(lines.map((line) => wells.nameIn(cells.row(line))));
  const positions = new Int16Array(lines[lines.length - 1] - lines[0] + 1);
  lines.forEach((line, i) => (positions[line - lines[0]] = parsed[i]));
  const positionOf = (line: number) => positions[line - lines[0]];

  const plates = header.length > 0 ? plateColumns(header) : unheadedPlateColumn(cells, lines, wells);
  const headed = (test: (name: string) => boolean) => header.flatMap((name, i) => (test(name) ? [i] : []));
  const clocks = headed((name) => isTimeHeader(name) && !timeInTitle(name));
  const counters = [...clocks, ...headed((name) => isCycleHeader(name) || plainName(name) === 'repeat')];
  const reads = [...headed((name) => READ_HEADER.test(plainName(name))), ...counters].sort((a, b) => a - b);
  const width = lines.reduce((most, line) => Math.max(most, cells.row(line).length), 0);
  const values = range(0, width).filter((i) => {
    const name = header[i] ?? '';
    const other = NOT_A_READING.test(plainName(name)) || isRowHeader(name) || isColumnHeader(name);
    return !other && ![...wells.indexes, ...plates, ...reads].includes(i);
  });
  const varying = reads.filter((i) => lines.some((line) => cells.at(line, i) !== cells.at(lines[0], i)));
  // A time that differs from well to well names no read.
  const naming = varying.filter((i) => new Set(lines.map((line) => cells.at(line, i))).size <= lines.length / 2);

  const across = timesAbove(cells, lines[0]);
  const [unit] = headed((name) => plainName(name) === 'timeunit');
  const timesIn = (column: number) => {
    const texts = [...new Set(lines.map((line) => cells.at(line, column)))];
    const times = parseTimes(texts, header[column]);
    return new Map(texts.map((text, i) => [text, times[i]]));
  };
  const timesByClock = new Map(clocks.filter((i) => varying.includes(i)).map((i) => [i, timesIn(i)]));
  const momentOf = (line: number, column: number): Grid['moment'] => {
    const clock = clocks.findLast((i) => i < column) ?? clocks[0];
    const own = timesByClock.get(clock)?.get(cells.at(line, clock));
    const time =
      across?.timeOf(column) ??
      (own && { ...own, unit: own.unit ?? parseTime('0', cells.at(line, unit))?.unit ?? null });
    const names = naming.filter((i) => !counters.includes(i)).map((i) => cells.at(line, i));
    const heading = header !== across?.row && (names.length === 0 || values.length > 1) ? header[column] : '';
    return time && { time, label: [...names, heading].join(' ').trim(), isListed: true };
  };

  // A plate may be named only in its first lines.
  let named = '';
  const plateOf = (line: number) =>
    (named = plates
      .map((i) => cells.at(line, i))
      .join('\0')
      .replace(/^\0*$/, named));
  const readOf = (line: number) => naming.map((i) => cells.at(line, i)).join(' ');
  const area = { top: lines[0] - (header.length > 0 ? 1 : 0), bottom: lines[lines.length - 1], left: 0, right: width };
  return [...groupBy(lines, plateOf)].flatMap(([key, ofPlate]) => {
    const [plate] = key.split('\0').flatMap((text, i) => labelFrom(header[plates[i]] ?? 'plate', text, true) ?? []);
    return [...groupBy(ofPlate, readOf)].flatMap(([read, ofRead]) =>
      rounds(ofRead, positionOf, at).flatMap((round) =>
        values.map((column) => {
          const heading = header[column] || (values.length > 1 ? `column ${columnLetter(column)}` : '');
          const title = read && values.length > 1 ? `${read} ${heading}` : read || heading;
          const grid: Grid = { ...emptyGrid(area, title), plate, moment: momentOf(round[0], column) };
          for (const line of round) addWell(grid, positionOf(line), cells.at(line, column), line);
          return grid;
        }),
      ),
    );
  });
}

/** The line above a list, unless lines of units or wavelengths stand between it and a header that names the wells. */
function headerLine(cells: PlateSheet, top: number): number {
  const namesWells = (line: number) =>
    cells.row(line).some((name) => /^[a-z]{3}/i.test(name) && (isWellHeader(name) || isRowHeader(name)));
  return [top - 1, top - 2, top - 3].find(namesWells) ?? top - 1;
}

/** Lists with a well's name in each line. Every column of numbers is a read. */
export function listsDown(cells: PlateSheet, at: Location): Grid[] {
  const lists: Grid[][] = [];
  for (let top = 0; top < cells.height; top++) {
    if (cells.isTaken(top) || cells.isEmpty(top)) continue;
    const above = cells.row(headerLine(cells, top));
    const wells = wellColumnIn(cells, top, above);
    if (!wells) continue;
    const lines = linesOfList(cells, top, wells);
    const [first] = wells.indexes;
    const headed = isWellHeader(above[first] ?? '') || wells.indexes.length > 1;
    const titled = above.filter(Boolean).length > 1 && !above.some(isNumber) && !cells.isTaken(top - 1);
    const header = headed || (titled && labelsIn(cells, top - 1).length === 0) ? above : [];
    const grids = listGrids(cells, lines, wells, header, at).filter(holdsReadings);
    // Gains, heights and the like are the same in every well.
    const varied = grids.filter(({ texts }) => texts.some((text) => text !== texts[0]));
    const titles = new Set(varied.map(({ title }) => title));
    lists.push(varied.length > 0 ? grids.filter(({ title }) => titles.has(title) || !header.includes(title)) : grids);
    top = lines[lines.length - 1];
    if (grids.length > 0) cells.take(grids[0]);
  }
  return lists.flat();
}

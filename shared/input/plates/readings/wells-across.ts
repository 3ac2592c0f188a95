import { plainName } from '../../vocabulary/column-names.js';
import { parseWells } from '../../vocabulary/well-places.js';
import { rowOf } from '../positions.js';
import { labelFrom } from './labels.js';
import { addWell, emptyGrid, fitsReading, type Grid, isNumber, type PlateSheet } from './plate-sheet.js';
import { isCycleHeader, isTimeHeader, parseTimes, pastMidnight } from './time-stamps.js';
import { FEWEST_WELLS, NOT_A_READING, plateColumns } from './wells-down.js';

/** An imager may put a well's treatment before its name, and give each of its images a column. */
const IMAGED_WELL = /^(?:.*\((\w{2,4})\)|(\w{2,4}))(?:, ?Image \d+)?$/i;

const wellIn = (heading: string) => IMAGED_WELL.exec(heading)?.slice(1).join('') ?? heading;

/** The lines of numbers below the wells' names. A line of units may come first, and one without readings in between. */
function linesBelow(cells: PlateSheet, top: number, columns: number[]): number[] {
  const hasNumbers = (line: number) => columns.some((i) => isNumber(cells.at(line, i)));
  const holdsReadings = (line: number) => columns.every((i) => fitsReading(cells.at(line, i)));
  const lines: number[] = [];
  for (let line = top + 1; ; line++) {
    if (hasNumbers(line)) lines.push(line);
    else if (!hasNumbers(line + 1) || !holdsReadings(line + 1) || (lines.length > 0 && !holdsReadings(line)))
      return lines;
  }
}

/** The time of each line, from the first of the other columns that has them: headed so, or else written as times. */
function timesOf(cells: PlateSheet, top: number, lines: number[], others: number[]) {
  const columns = others.map((column) => ({
    heading: [...new Set([top, lines[0] - 1])]
      .map((line) => cells.at(line, column))
      .join(' ')
      .trim(),
    texts: lines.map((line) => cells.at(line, column)),
  }));
  const candidates = [
    ...columns.filter(({ heading }) => isTimeHeader(heading)),
    ...columns.filter(({ texts }) => texts.some((text) => /:|\d ?[a-z]/.test(text))),
    ...columns.filter(({ heading }) => isCycleHeader(heading)),
  ];
  const series = candidates.map(({ heading, texts }) =>
    texts[0].includes(':') ? pastMidnight(parseTimes(texts, heading)) : parseTimes(texts, heading),
  );
  return series.find((times) => times.filter(Boolean).length > lines.length / 2) ?? [];
}

/** Lists with the wells' names along one line. Every line of numbers below is a read, a time or a plate. */
export function listsAcross(cells: PlateSheet): Grid[] {
  const grids: Grid[] = [];
  for (let top = 0; top < cells.height; top++) {
    const header = cells.row(top);
    if (header.length < FEWEST_WELLS || cells.isTaken(top)) continue;
    const positions = parseWells(header.map(wellIn));
    const columns = positions.flatMap((position, i) => (position >= 0 ? [i] : []));
    const distinct = new Set(columns.map((i) => `${positions[i]} ${/Image \d+$/i.exec(header[i])}`));
    if (columns.length < FEWEST_WELLS || distinct.size < columns.length) continue;
    if (columns.every((i) => rowOf(positions[i]) > 15)) continue;

    const lines = linesBelow(cells, top, columns);
    if (lines.length === 0) continue;
    const area = { top, bottom: lines[lines.length - 1], left: 0, right: header.length - 1 };
    cells.take(area);

    const plates = plateColumns(header);
    const times = timesOf(
      cells,
      top,
      lines,
      [...header.keys()].filter((i) => positions[i] < 0),
    );
    const named = columns[0] > 0 && !plates.includes(0) && !NOT_A_READING.test(plainName(header[0]));
    lines.forEach((line, place) => {
      const [plate] = plates.flatMap((i) => labelFrom(header[i], cells.at(line, i), true) ?? []);
      const title = named ? cells.at(line, 0) : '';
      const time = times[place];
      const label = /^\p{L}/u.test(title) && !parseTimes([title], '')[0] ? title : '';
      const grid: Grid = { ...emptyGrid(area, title), plate, moment: time && { time, label, isListed: true } };
      for (const i of columns) addWell(grid, positions[i], cells.at(line, i), line);
      grids.push(grid);
    });
  }
  return grids;
}

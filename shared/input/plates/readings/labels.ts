import { groupBy } from '../../../group-by.js';
import { plainName } from '../../vocabulary/column-names.js';
import { isMissing } from '../../vocabulary/numbers.js';
import { type Area, type PlateSheet, type Grid, isNumber, type PlateLabel } from './plate-sheet.js';
import { isCycleHeader, timeInLine } from './time-stamps.js';

const BARCODE_KEY = /^(?:(?:assay|destination)?plate)?barcode(?:id|1)?$|^plateid(?:stacker)?$/;
const NAME_KEY = /^(?:plate(?:name|label|number|no|nr)?|id1)$/;
const READ_KEY = /^(?:label(?:name)?|read(?:name)?|name|channel|(?:measurement|emission)?wavelength(?:nm)?)$/;

/** What follows the word "plate" in a reader's settings. */
const SETTING =
  /well|greiner|corning|costar|nunc|falcon|\bflat\b|^(?:information|info|layout|map|type|area|format|data)\b/i;
/** A title that names a plate: one word with more digits than a wavelength has, or such as "Second plate". */
const PLATE_TITLE =
  /^(?!\d{1,4}[-/.]\d)(?=.*\d{4})[\w-]{5,40}$|^(?!full|whole|entire|move|eject|.*well)[\w-]+[ _]plate(?:[ _]?\w{1,3})?$/i;
/** Markup, and what changes from plate to plate. */
const NO_TITLE = /^[#~=*-]|^(?:start |end |actual )?(?:temperature|time|date)\b/i;
const LONGEST_NAME = 100;
const LONGEST_TITLE = 150;
/** How far above a grid its read may be named. */
const NEAR_LINES = 15;
/** A grid's time may have its temperature, its title and its cycle between them. */
const STAMP_LINES = 4;

/**
 * The label that a key and its value give a plate, if any.
 * @param asWritten Whether the value comes from a column of plates, and so is the name whatever it looks like.
 */
export function labelFrom(key: string, value: string, asWritten = false): PlateLabel | undefined {
  const plain = plainName(key);
  const barcode = BARCODE_KEY.test(plain);
  const name = value.replace(/^="(.*)"$|^<\*?(.*?)\*?>$/, '$1$2').trim();
  if (isMissing(name) || /^no (?:barcode|read)/i.test(name) || name.length > LONGEST_NAME) return undefined;
  if (!asWritten && !barcode && (!NAME_KEY.test(plain) || (key.toLowerCase() === 'plate' && SETTING.test(name))))
    return undefined;
  // An id that merely counts the plates comes again in the next file.
  if (barcode && (plain.includes('barcode') || !/^(?:plate)?[\W_]*\d{1,3}$/i.test(name))) return { name, barcode };
  return { name: !asWritten && /^\d{1,3}$/.test(name) ? `Plate ${name}` : name, barcode: false };
}

interface Sighting extends PlateLabel {
  column: number;
}

/** The labels in a line: `Barcode: X`, a key with its value beside or below it, or `Plate 2`. */
export function labelsIn(cells: PlateSheet, line: number): Sighting[] {
  const row = cells.row(line);
  const filled = row.filter(Boolean);
  return row.flatMap((text, column): Sighting[] => {
    if (text.length > LONGEST_NAME || !/plate|bar.?code|id1/i.test(text)) return [];
    if (/^plate ?:$/i.test(row[column - 1] ?? '')) return [];
    const [, key, value] = /^([^:=]*)(?:[:=](.*))?$/s.exec(text) as string[];
    const beside = row.slice(column + 1).find(Boolean) ?? '';
    const heads = value === undefined && !filled.some(isNumber) && !filled.some((other) => other.endsWith(':'));
    const isTable = heads && (filled.length > 2 || filled.every((other) => labelFrom(other, 'x')));
    const below = filled.length > 1 || BARCODE_KEY.test(plainName(key)) ? cells.at(line + 1, column) : '';
    const label =
      labelFrom(key.trim(), value?.trim() || (isTable ? below : /^[^:\d]*\d?:(?!\d)/.test(beside) ? '' : beside)) ??
      (/^plate(?:[ _#-]*\d[\w.-]*|[ _-][A-Z])(?: [^:]*)?:?$/i.test(text) && {
        name: text.replace(/:$/, ''),
        barcode: false,
      });
    return label ? [{ ...label, column }] : [];
  });
}

/**
 * A barcode before a name, then the nearest line, then the nearest label that does not lie beyond the grid.
 * @param barcodes Those that were seen with a name, for a later read that gives the name alone.
 */
function bestLabel(
  cells: PlateSheet,
  lines: number[],
  { right }: Area,
  barcodes?: Map<string, PlateLabel>,
): PlateLabel | undefined {
  const found = lines.flatMap((line) => {
    const labels = labelsIn(cells, line);
    return [
      ...labels.filter(({ column }) => column <= right).reverse(),
      ...labels.filter(({ column }) => column > right),
    ];
  });
  const [barcode, name] = [true, false].map((wanted) => found.find((label) => label.barcode === wanted));
  if (barcode && name) barcodes?.set(name.name, barcode);
  return barcode ?? (name && (barcodes?.get(name.name) ?? name));
}

/**
 * The text that stands alone in the nearest line above, or else a nearby setting that names the read.
 * @param crowded Whether another grid lies beside this one, so that only the text over its own columns is its title.
 */
function titleAbove(cells: PlateSheet, lines: number[], { left, right }: Area, crowded: boolean): string {
  const near = lines.slice(0, NEAR_LINES).filter((line) => labelsIn(cells, line).length === 0);
  const textsIn = (line: number) => cells.row(line).filter(Boolean);
  const [alone, ...more] = cells.row(near[0]).filter((text, i) => text && (!crowded || (i >= left - 1 && i <= right)));
  if (alone && more.length === 0 && !NO_TITLE.test(alone)) return alone.slice(0, LONGEST_TITLE);
  const settings = near.flatMap((line) => {
    const [first, second = ''] = textsIn(line);
    const [key, value] = first.includes(':') ? first.split(/:(.*)/) : [first, ''];
    const text = value.trim() || second;
    return READ_KEY.test(plainName(key)) && text ? [{ text, isWavelength: /wavelength/i.test(key) }] : [];
  });
  return (settings.find(({ isWavelength }) => !isWavelength) ?? settings.at(0))?.text ?? '';
}

/** What a time course measures: an imager's metric, or else the title above its times and temperatures. */
function courseLabel(cells: PlateSheet, lines: number[], grid: Grid): string {
  const near = lines.slice(0, NEAR_LINES);
  const textsIn = (line: number) => cells.row(line).filter(Boolean);
  const metric = near.map((line) => /^Metric: ?(.+)/.exec(textsIn(line).join(' '))?.[1]).find(Boolean);
  const isStamp = (line: number) =>
    isCycleHeader(textsIn(line)[0]) || /^(?:cycle \d|time|temp|elapsed)/i.test(textsIn(line)[0]);
  return (
    metric?.slice(0, LONGEST_TITLE) ??
    titleAbove(
      cells,
      near.filter((line) => !isStamp(line)),
      grid,
      false,
    )
  );
}

/** The lines that hold anything and are in no grid, going from one line until the readings of another grid. */
function linesFrom(cells: PlateSheet, start: number, step: 1 | -1, borders: Set<number>): number[] {
  const lines: number[] = [];
  for (let line = start; line >= 0 && line < cells.height && !borders.has(line); line += step) {
    if (!cells.isEmpty(line) && !cells.isTaken(line)) lines.push(line);
  }
  return lines;
}

/** Gives each of a sheet's grids, in order, the plate, the title and the time that stand near it. */
export function labelGrids(cells: PlateSheet, grids: Grid[]): void {
  const borders = new Set(grids.flatMap(({ top, bottom }) => [top, bottom]));
  const abreast = groupBy(grids, ({ top }) => top);
  const above = (grid: Grid) => linesFrom(cells, grid.top - 1, -1, borders);
  const below = (grid: Grid) => linesFrom(cells, grid.bottom + 1, 1, borders);
  // Some readers can put a plate's details after its values.
  const last = grids[grids.length - 1];
  const trailing =
    grids.length > 0 && !bestLabel(cells, above(grids[0]), grids[0]) && bestLabel(cells, below(last), last)?.barcode;
  const barcodes = new Map<string, PlateLabel>();
  let plate: PlateLabel | undefined;
  let [top, lines, label]: [number, number[], string] = [-1, [], ''];
  for (const grid of grids) {
    const isNew = grid.top !== top;
    if (isNew) [top, lines] = [grid.top, above(grid)];
    const time = grid.moment
      ? undefined
      : lines
          .slice(0, STAMP_LINES)
          .map((line) => timeInLine(cells.row(line)))
          .find(Boolean);
    if (time) grid.moment = { time, label: grid.title };
    // Only the first grid of a course may have its label above it.
    if (grid.moment && isNew) label = courseLabel(cells, lines, grid) || (grid.moment.isListed ? '' : label);
    if (grid.moment) grid.moment.label ||= label;
    const inCorner = /^(?:plate[ _#-]*\w+|p\d{1,3})$/i.test(grid.title) && { name: grid.title, barcode: false };
    if (inCorner) grid.title = '';
    if (grid.plate && grid.title) continue;
    const title = titleAbove(cells, lines, grid, abreast.get(top)?.at(0)?.left !== abreast.get(top)?.at(-1)?.left);
    const lone = PLATE_TITLE.test(title) && { name: title, barcode: false };
    plate = inCorner || (bestLabel(cells, trailing ? below(grid) : lines, grid, barcodes) ?? (lone || plate));
    grid.plate ??= plate;
    if (title !== plate?.name) grid.title ||= title;
  }
}

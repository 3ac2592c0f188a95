import { extent } from '../../../numerics/statistics.js';
import { range } from '../../../range.js';
import { measureOf, recognise } from '../../vocabulary/column-names.js';
import { drugTitle, type DrugTitle } from '../../vocabulary/drug-title.js';
import type { DoseSheet } from './dose-sheet.js';
import type { Grid, Placed } from './find-grids.js';
import { readLabel, type Labels } from './labels.js';

/** How far above a grid its title may stand, in filled rows. */
const TITLE_ROWS = 3;
const LONGEST_NAME = 60;
const REPLICATE =
  /(?<!\p{L})(?:(?:bio\w*|tech\w*)[ ._]*)?(?:rep(?:licate|eat)?[ ._#-]*(?:\d+|[a-f](?!\p{L}))|(?:r|n ?= ?)\d$)/iu;
const NOTHING: DrugTitle = { name: '', unit: '', saysDose: false };

const span = (lines: Placed[]) => extent(lines.map(({ at }) => at));

/** MacSynergy puts the untreated wells in a column VC, and those of the full effect in a column CC. */
export function controlColumns({ asides }: Grid) {
  const [untreated, full] = [/^vc$/i, /^cc$/i].map((name) =>
    asides.find(({ text, isColumn }) => isColumn && name.test(text)),
  );
  return untreated && full && { untreated: untreated.at, full: full.at };
}

function asDrug(text = ''): DrugTitle {
  const title = drugTitle(text);
  const role = recognise(title.name)?.role;
  const measures = measureOf(text).measure || (role && role !== 'drug' && role !== 'dose');
  if (measures || REPLICATE.test(text) || text.length > LONGEST_NAME) return NOTHING;
  return title;
}

/** `A \ B` names the side and then the top. A plain stroke may also be part of a unit. */
function cornerPair(text: string) {
  const parts = text.split(/\s*\\(?!mu)\s*|\s*\/(?![mdu]?l\b|kg)\s*|\s*\|\s*/i);
  return parts.length === 2 && !/^n\/a$/i.test(text) ? parts.map(asDrug) : undefined;
}

/** The words around a grid. Rows of labels, such as `Cell line: HT29`, are set apart. */
function surroundings(cells: DoseSheet, grid: Grid) {
  const { row, column, down, right } = grid.corner;
  const [[firstRow, lastRow], [firstColumn, lastColumn]] = [span(grid.side), span(grid.top)];
  const labels: Labels = {};
  const wordsIn = (at: number, from: number, to: number) => {
    const label = cells.rows[at] && readLabel(cells.rows[at]);
    if (!label?.[1] || label[0].startsWith('drug'))
      return [...new Set(range(from, to + 1).map((i) => cells.words(at, i)))].filter(Boolean);
    labels[label[0]] ??= label[1];
    return [];
  };
  // A grid that shares its side with one to its left has no claim to the words over that side.
  const left = firstColumn - column === 1 ? column - 1 : firstColumn;
  const above: string[][] = [];
  for (let at = Math.min(row, firstRow) - 1; at >= 0 && !cells.isTaken(at, firstColumn); at--) {
    const words = wordsIn(at, left, Math.max(lastColumn, column, controlColumns(grid)?.full ?? 0));
    if (above.length < TITLE_ROWS) above.push(words);
  }
  const near = cells.gap(row, row - down) <= cells.gap(row, row + down) + 1;
  const beside = [...new Set(range(firstRow, lastRow + 1).map((at) => cells.free(at, column - right)))].filter(Boolean);
  return {
    labels,
    above,
    beside,
    besideRole: recognise(cells.words(row, column - right))?.role,
    over: near ? wordsIn(row - down, firstColumn, lastColumn) : [],
    corner: cells.words(row, column),
    byCorner: cells.words(row, column - right) || (near && wordsIn(row - down, column, column)[0]) || '',
  };
}

type Surroundings = ReturnType<typeof surroundings>;

/** Words name a drug if they speak of doses, or if the other axis is titled too. A lone word may be anything. */
function drugTitles({ over, beside, besideRole, corner, byCorner, above }: Surroundings, grid: Grid) {
  if (controlColumns(grid) && above[0]?.length >= 2 && grid.corner.down < 0) return above[0].slice(0, 2).map(asDrug);
  const pair = cornerPair(corner);
  if (pair) return pair;
  const sideWords =
    beside.length <= 2 && (!besideRole || besideRole === 'drug')
      ? beside.filter((text) => /\p{L}/u.test(text)).join(' ')
      : '';
  const top = over.length <= 2 ? asDrug(over.join(' ')) : NOTHING;
  const sides = [sideWords, corner, besideRole ? '' : byCorner].map(asDrug);
  const side = sides.find(({ name, saysDose }) => name && (saysDose || top.name)) ?? NOTHING;
  const unit = sides.find(({ name, unit }) => unit && !name)?.unit ?? '';
  return [
    { ...side, unit: side.unit || unit },
    { ...top, name: top.saysDose || side.name ? top.name : '', unit: top.unit || (side.name ? '' : unit) },
  ];
}

/**
 * Takes a grid's names, units and title from the words around it.
 * @param given What rows of labels say, for a grid that has them. The words around it are then only its title.
 * @param titled Whether there are other grids to tell it from.
 */
export function captionsOf(cells: DoseSheet, grid: Grid, given: Labels | undefined, titled: boolean) {
  const around = surroundings(cells, grid);
  const labels: Labels = { ...around.labels, ...given };
  if (around.besideRole === 'cellLine' && around.beside.length === 1) labels.cellLine ??= around.beside[0];
  const titles = given ? [NOTHING, NOTHING] : drugTitles(around, grid);
  [grid.side, grid.top].forEach((lines, i) => {
    const name = drugTitle(lines.find((line) => line.name)?.name ?? '').name || titles[i].name;
    // One unit among the doses, as in `0, 1, 10 uM`, is that of them all.
    const units = [...new Set(lines.map(({ unit }) => unit))].filter(Boolean);
    const unit = titles[i].unit || (units.length === 1 ? units[0] : '');
    if (name) labels[i ? 'drug2' : 'drug1'] ??= name;
    if (unit) labels[i ? 'unit2' : 'unit1'] ??= unit;
  });

  const known = [labels.drug1, labels.drug2, labels.cellLine];
  const isCaption = (text: string) => {
    const { name } = drugTitle(text);
    return name !== '' && !known.includes(name) && !(text === around.corner && cornerPair(text));
  };
  const captions = [around.over, around.beside.slice(0, 1), [around.corner], ...around.above].map((words) =>
    words.filter(isCaption).join(' '),
  );
  const distinct = [...new Set(captions.filter(Boolean))].slice(0, 2).reverse().join(' ');
  const plate = controlColumns(grid) !== undefined;
  const title = distinct
    .replace(REPLICATE, '')
    .replace(/^[\s,:_-]+|[\s,:_-]+$|\(\s*\)/g, '')
    .slice(0, 200);
  if (titled && title && !plate) labels.title = [labels.title, title].filter(Boolean).join(' ');
  const numbered = around.besideRole === 'replicate';
  if (numbered) delete labels.title;
  return { labels, replicate: plate || numbered || REPLICATE.test(distinct) };
}

import { formatCount } from '../../../text.js';
import { isFilled, type Row, type Rows } from '../../formats/row.js';
import { fault, noticeAt } from '../../messages.js';
import { isNumber } from '../../vocabulary/numbers.js';
import type { TableLayout, Unfolding } from '../layout.js';
import { findGrids } from './find-grids.js';
import { GridNumbers, isAxisMark, MATRIX_HEADER } from './labels.js';
import { GridUnfolder } from './unfold.js';

/** A sheet of grids without labels is searched whole, in memory. */
const SHEET_CELLS = 1_000_000;
/** Grids that hold less than this share of a sheet's numbers are a chance pattern in something else. */
const LEAST_SHARE = 0.2;

export const withoutAxisMarks = (row: Row): Row => ({
  ...row,
  cells: row.cells.map((cell) => (isAxisMark(cell) ? '' : cell)),
});

const MARKS: Record<string, string> = { '+': '100', '-': '0', '−': '0', '–': '0' };
/** Fewer are a note or a label, and no checkerboard that was read by eye. */
const FEWEST_MARKS = 9;

/** The rows with `+`, for growth, as 100 and `-` as 0, if these are most of what they hold. */
function withMarksAsNumbers(rows: Row[]): Row[] {
  const texts = rows.flatMap(({ cells }) => cells.map((cell) => cell.trim()));
  const marks = texts.filter((text) => Object.hasOwn(MARKS, text));
  if (marks.length < Math.max(FEWEST_MARKS, texts.filter(isNumber).length) || !marks.includes('+')) return rows;
  return rows.map((row) => ({
    ...row,
    cells: row.cells.map((cell) => (Object.hasOwn(MARKS, cell.trim()) ? MARKS[cell.trim()] : cell)),
  }));
}

async function* gridRows(context: Unfolding, batches: Rows) {
  const rows: Row[] = [];
  let size = 0;
  for await (const batch of batches) {
    for (const row of batch.map(withoutAxisMarks)) {
      if (!row.cells.some(isFilled)) continue;
      rows.push(row);
      size += row.cells.length;
      if (size <= SHEET_CELLS) continue;
      const cause = `the sheet of grids has more than the limit of ${formatCount(SHEET_CELLS)} cells. Give each grid the rows "Drug1" and "Drug2", or use a table.`;
      throw fault('file-too-large', { file: context.file, sheet: row.sheet, line: row.line }, cause);
    }
  }
  const read = withMarksAsNumbers(rows);
  if (read !== rows)
    context.warn(noticeAt('growth-marks', { file: context.file }, '"+" was read as full growth, and "-" as none.'));
  const { cells, grids } = findGrids(read);
  yield* new GridUnfolder(context, cells).rows(grids, new GridNumbers());
}

/** Doses along two sides of a block of effects, with whatever names and units stand around them. */
export const plainGrid: TableLayout = {
  name: 'matrix',
  match(head) {
    const { cells, grids } = findGrids(withMarksAsNumbers(head.map(withoutAxisMarks)));
    if (grids.length === 0 || cells.taken.size < LEAST_SHARE * (cells.taken.size + cells.leftOver().length))
      return null;
    return { layout: plainGrid, score: 40, complete: true, header: head[0] };
  },
  unfolding: {
    names: MATRIX_HEADER,
    roles: { d1: "the grid's side", d2: "the grid's top or bottom row", effect: 'the grid' },
    rows: gridRows,
  },
};

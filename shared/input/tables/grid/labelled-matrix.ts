import { LIMITS } from '../../../limits.js';
import { isFilled, type Row, type Rows } from '../../formats/row.js';
import { columnLetter, fault, quote } from '../../messages.js';
import { recognise } from '../../vocabulary/column-names.js';
import type { TableLayout, Unfolding } from '../layout.js';
import { isNumber, looksNumeric } from '../../vocabulary/numbers.js';
import { doseLabel } from './dose-axis.js';
import { findGrids } from './find-grids.js';
import { GridNumbers, MATRIX_HEADER, readLabel, type Labels } from './labels.js';
import { withoutAxisMarks } from './plain-grid.js';
import { GridUnfolder } from './unfold.js';

const firstFilled = (row: Row) => row.cells.findIndex(isFilled);
const width = (row: Row) => row.cells.findLastIndex(isFilled) + 1;

/** Dose matrices with labels that name their drugs, as SynergyFinder and Combenefit write them. */
export const matrix: TableLayout = {
  name: 'matrix',
  match(head) {
    const labels = head.map((row) => readLabel(row)?.[0]);
    if (!labels.includes('drug1') || !labels.includes('drug2')) return null;
    return { layout: matrix, score: 50, complete: true, header: head[0] };
  },
  unfolding: {
    names: MATRIX_HEADER,
    roles: { d1: 'the first column', d2: 'the first row', effect: 'the matrix' },
    rows: matrixRows,
  },
};

/** Lines up the doses along the top with the columns below, whether or not the corner cell is there. */
function topDoses(file: string, top: Row, body: Row[], left: number) {
  const corner = top.cells[left];
  if (!looksNumeric(corner)) return { cells: top.cells, shift: 0 };
  const bodyWidth = body.reduce((most, row) => Math.max(most, width(row)), 0);
  if (width(top) < bodyWidth) return { cells: ['', ...top.cells], shift: 1 };
  const isZero = (cell: string) => /^0([.,]0*)?$/.test(cell.trim());
  if (isZero(corner) && top.cells.slice(left + 1).some(isZero)) return { cells: top.cells, shift: 0 };
  const cause = `${quote(corner)} may be a dose or the matrix's corner. Start the row of doses with an empty cell.`;
  throw fault('bad-matrix', { file, sheet: top.sheet, line: top.line, column: columnLetter(left) }, cause);
}

/** One long row for each cell of a grid. The first drug runs down the side, and the second along the top. */
function unfold(file: string, [top, ...body]: Row[], identity: string[]): Row[] {
  const at = (row: Row, index?: number) => ({
    file,
    sheet: row.sheet,
    line: row.line,
    column: index === undefined ? undefined : columnLetter(index),
  });
  if (body.length === 0) throw fault('bad-matrix', at(top), 'this row of doses has no rows of effects below it.');
  const left = firstFilled(body[0]);
  const { cells: doses, shift } = topDoses(file, top, body, left);
  const columns = doses.flatMap((dose, i) => (i > left && isFilled(dose) ? [i] : []));
  const lead = identity.map(() => undefined);
  return body.flatMap((row) => {
    const stray = row.cells.findIndex((cell, i) => i !== left && isFilled(cell) && (i < left || !isFilled(doses[i])));
    if (stray >= 0) throw fault('bad-matrix', at(row, stray), `${quote(row.cells[stray])} has no dose above it.`);
    if (!isFilled(row.cells[left]))
      throw fault(
        'bad-matrix',
        at(row, left),
        'the row has no dose. If it starts a matrix, that needs its own labels.',
      );
    if (row.sheet === undefined && row.cells.length <= columns[columns.length - 1]) {
      throw fault('ragged-row', at(row), `the row has fewer cells than the matrix has doses on line ${top.line}.`);
    }
    return columns.map((i) => ({
      line: row.line,
      sheet: row.sheet,
      cells: [...identity, row.cells[left], doses[i], row.cells[i] ?? ''],
      origins: [
        ...lead,
        { line: row.line, column: columnLetter(left) },
        { line: top.line, column: columnLetter(i - shift) },
        { line: row.line, column: columnLetter(i) },
      ],
    }));
  });
}

/** The rows of numbers, which are one matrix unless its top row comes again. */
function numberRows(rows: Row[]) {
  const grid: Row[] = [];
  for (const row of rows) {
    const inBody = grid.length > 0 && looksNumeric(row.cells[firstFilled(row)]);
    if (inBody || row.cells.filter(looksNumeric).length > 1) grid.push(row);
  }
  return grid;
}

/** Distinct doses side by side along the top row, and a dose to start each row below: nearly every matrix. */
function isSimple(rows: Row[], [top, ...body]: Row[]) {
  if (!top || body.length === 0) return false;
  const left = firstFilled(body[0]);
  const doses = top.cells.slice(left + 1, width(top));
  const before = rows.slice(0, rows.indexOf(top));
  return (
    doses.every((cell) => isNumber(cell)) &&
    new Set(doses).size === doses.length &&
    !(isNumber(top.cells[left]) && width(top) === width(body[0])) &&
    !before.some(({ cells }) => cells.filter(doseLabel).length > 2) &&
    body.every((row) => isNumber(row.cells[left]) && row.cells.join() !== top.cells.join())
  );
}

const NEEDS_LABELS = 'the matrix that starts here needs its own rows "Drug1" and "Drug2", or "Agent1" and "Agent2".';

/** The long rows of what lies between one set of labels and the next. */
function sectionRows(context: Unfolding, rows: Row[], labels: Labels, numbers: GridNumbers, lastLabel?: Row): Row[] {
  const { file } = context;
  const at = (row?: Row) => ({ file, sheet: row?.sheet, line: row?.line });
  const grid = numberRows(rows);
  if (grid.length === 0) throw fault('bad-matrix', at(lastLabel), 'these labels have no dose matrix.');
  if (labels.drug1 === undefined || labels.drug2 === undefined) throw fault('bad-matrix', at(grid[0]), NEEDS_LABELS);
  if (!isSimple(rows, grid)) {
    const { cells, grids } = findGrids(rows);
    const tops = new Set(grids.map(({ corner }) => corner.row));
    // A matrix below another with no word between them has more likely lost its labels than shares them.
    const captioned =
      tops.size === 1 ||
      grid.length < rows.length ||
      grids.every(({ corner }) => cells.words(corner.row, corner.column));
    if (grids.length > 0 && captioned && cells.leftOver().length === 0)
      return [...new GridUnfolder(context, cells).rows(grids, numbers, labels)].flat();
  }
  const again = grid.find((row, i) => i > 0 && row.cells.join() === grid[0].cells.join());
  if (again) throw fault('bad-matrix', at(again), NEEDS_LABELS);
  return unfold(file, grid, numbers.identity(labels));
}

function refuseThirdDrug(file: string, row: Row) {
  const lead = row.cells[firstFilled(row)];
  if (
    !/3\s*(:|$)/.test(lead) ||
    recognise(lead.split(':')[0])?.role !== 'drug' ||
    row.cells.filter(looksNumeric).length > 1
  )
    return;
  const cause = `${quote(row.cells.filter(isFilled).join(' '))} is a third drug. Three drugs need a table, with the columns conc1, conc2 and conc3.`;
  throw fault('third-drug', { file, sheet: row.sheet, line: row.line }, cause);
}

/** Streams stacked matrices as long rows. SynergyFinder puts each matrix's labels above it, and Combenefit below. */
async function* matrixRows(context: Unfolding, batches: Rows) {
  const numbers = new GridNumbers();
  let labels: Labels = {};
  let rows: Row[] = [];
  let [size, hasGrid, gridEnded] = [0, false, false];
  let labelsAbove: boolean | undefined;
  let lastLabel: Row | undefined;

  function finish() {
    const wells = sectionRows(context, rows, labels, numbers, lastLabel);
    [labels, rows, size, hasGrid, gridEnded] = [{}, [], 0, false, false];
    return wells;
  }

  for await (const batch of batches) {
    for (const row of batch.map(withoutAxisMarks)) {
      const at = { file: context.file, sheet: row.sheet, line: row.line };
      if (firstFilled(row) < 0) continue;
      const label = readLabel(row);
      if (label) {
        labelsAbove ??= !hasGrid;
        if (labelsAbove && hasGrid) yield finish();
        // Combenefit's template may give two rows named "Unit", one for each agent.
        const name = label[0] === 'unit' && labels.unit !== undefined ? 'unit2' : label[0];
        if (labels[name] !== undefined) throw fault('bad-matrix', at, 'this label comes twice for one matrix.');
        labels[name] = label[1];
        lastLabel = row;
        gridEnded = hasGrid;
        // Words above the labels are no caption of the matrix below them.
        if (!hasGrid) rows = [];
        continue;
      }
      refuseThirdDrug(context.file, row);
      const ofGrid = row.cells.filter(looksNumeric).length > 1;
      if (gridEnded && !ofGrid) continue;
      if (gridEnded) yield finish();
      hasGrid ||= ofGrid;
      rows.push(row);
      size += row.cells.length;
      if (size > 2 * LIMITS.rowsInBlock)
        throw fault('too-many-rows', at, 'the matrix has more cells than a block may have rows.');
    }
  }
  if (hasGrid || Object.keys(labels).length > 0) yield finish();
}

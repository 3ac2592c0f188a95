import { isFilled, type Row } from '../../formats/row.js';
import { isNumber } from '../../vocabulary/numbers.js';

/** More than any row has cells. */
const ROW_STRIDE = 2 ** 20;

const lastFilled = ({ cells }: Row) => cells.findLastIndex(isFilled);

/** R's `write.table` and text split at spaces leave the corner out, so that the top row is one cell short. */
function lacksCorner(rows: Row[], index: number) {
  const [above, row, ...below] = [-1, 0, 1, 2].map((step) => rows[index + step] as Row | undefined);
  if (!row || row.sheet !== undefined || !isFilled(row.cells[0]) || lastFilled(row) < 2) return false;
  // Prism leaves the last replicate of a dose without a heading, as it does the others.
  if (!row.cells.slice(0, lastFilled(row)).every(isFilled)) return false;
  if (!below.every((next) => next && lastFilled(next) === lastFilled(row) + 1)) return false;
  const amongValues = above && lastFilled(above) === lastFilled(row) + 1 && isNumber(above.cells[1]);
  return !amongValues || rows.some((first, i) => i < index && first.cells.join() === row.cells.join());
}

/** A sheet's filled rows, and which of their cells a grid has taken. */
export class DoseSheet {
  readonly rows: Row[];
  /** The rows that were moved one cell to the right, to stand over their columns. */
  readonly shifted = new Set<number>();
  readonly taken = new Set<number>();

  constructor(rows: Row[], withShifts: boolean) {
    this.rows = rows.map((row, i) => {
      if (!withShifts || !lacksCorner(rows, i)) return row;
      this.shifted.add(i);
      return { ...row, cells: ['', ...row.cells] };
    });
  }

  text(row: number, column: number) {
    return this.rows[row]?.cells[column]?.trim() ?? '';
  }

  isTaken(row: number, column: number) {
    return this.taken.has(row * ROW_STRIDE + column);
  }

  take(row: number, column: number) {
    this.taken.add(row * ROW_STRIDE + column);
  }

  /** Empty for a cell that is taken. */
  free(row: number, column: number) {
    return this.isTaken(row, column) ? '' : this.text(row, column);
  }

  /** Empty unless the cell is free and holds words. */
  words(row: number, column: number) {
    const text = this.free(row, column);
    return /\p{L}/u.test(text) && !isNumber(text) ? text : '';
  }

  /** How many empty lines lie between two neighbouring rows. */
  gap(row: number, other: number) {
    return Math.abs((this.rows[row]?.line ?? Infinity) - (this.rows[other]?.line ?? -Infinity)) - 1;
  }

  /** The numbers that no grid has taken. */
  leftOver() {
    return this.rows.flatMap(({ cells }, row) =>
      cells.flatMap((_, column) => (isNumber(this.free(row, column)) ? [{ row, column }] : [])),
    );
  }
}

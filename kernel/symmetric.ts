// The damped normal equations. A matrix is its upper triangle, row by row, with the right side as a last column. Of the
// first `uncoupled` rows only the diagonal and the columns from `uncoupled` are used, so they cost next to nothing.

import { Slot } from '../shared/numerics/kernel-layout';
import { increase, reserve, set, slot } from './memory';
import { appendTerm, sumRow, TERM_BYTES } from './outer-products';
import { both, firstOf, pairOf, plusProduct, secondOf } from './pair';

/** A mask for each unknown: all ones where it is left out. */
export let held: usize = 0;
export let solution: usize = 0;
/** The eliminated rows, the reciprocal of each pivot or zero, and the rows with a pivot as terms. */
let triangle: usize = 0;
let reciprocals: usize = 0;
let pivotRows: usize = 0;

export function rowBytes(): i32 {
  return (slot(Slot.Size) + 1) << 3;
}

export function reserveSystem(): void {
  const size = slot(Slot.Size);
  triangle = reserve((size + 1) * (size + 1));
  held = reserve(size);
  solution = reserve(size);
  reciprocals = reserve(size);
  pivotRows = reserve((size * TERM_BYTES) >> 3);
}

/** Clears the first rows. */
export function clear(matrix: usize, rows: i32): void {
  const uncoupled = slot(Slot.Uncoupled);
  const bytes = rowBytes();
  for (let i = 0, row = matrix; i < rows; i++, row += bytes) {
    set(row, i, 0);
    for (let at = max(i & ~1, uncoupled) << 3; at < bytes; at += 16) v128.store(row + at, both(0));
  }
}

/** The address of an entry, on either side of the diagonal. */
export function entryOf(matrix: usize, i: i32, j: i32): usize {
  return matrix + min(i, j) * rowBytes() + (max(i, j) << 3);
}

/**
 * Gaussian elimination of `Slot.Normal + damping * Slot.Metric`, which is Cholesky's method without the square roots.
 * Returns the rank. A column that keeps less than `tolerance` of its diagonal depends on earlier ones, and is dropped.
 * @param shift A vector to add to the right side, or zero.
 */
export function eliminate(damping: f64, shift: usize, tolerance: f64): i32 {
  const bytes = rowBytes();
  const terms = pivotRows;
  let end = terms;
  for (let at = 0, start = 0; at < bytes - 8; at += 8, start += bytes) {
    store<f64>(reciprocals + at, 0);
    if (load<i32>(held + at)) continue;
    const row = triangle + start;
    const normal = slot(Slot.Normal) + start;
    const metric = slot(Slot.Metric) + start;
    const coupled = slot(Slot.Uncoupled) << 3;
    const diagonal = load<f64>(normal + at) + damping * load<f64>(metric + at);
    store<f64>(row + at, diagonal);
    const earlier = at < coupled ? terms : end;
    inline.always(sumRow(row, normal, damping, metric, terms, earlier, at, max(at & ~15, coupled), bytes));
    if (shift) increase(row + bytes - 8, 0, load<f64>(shift + at));
    const pivot = load<f64>(row + at);
    if (!(pivot > tolerance * diagonal)) continue;
    const reciprocal = 1 / pivot;
    store<f64>(reciprocals + at, reciprocal);
    end = appendTerm(end, -reciprocal, row);
  }
  return i32(end - terms) / TERM_BYTES;
}

/** Fills `solution` after `eliminate`, two unknowns at a time. Held and dropped ones get zero. */
export function substitute(): void {
  const bytes = rowBytes();
  const coupled = slot(Slot.Uncoupled) << 3;
  const unknowns = solution;
  const inverses = reciprocals;
  let at = bytes - 16;
  let row = triangle + (at >> 3) * bytes;
  // A last entry of -1 brings in the right side.
  const last = load<f64>(inverses + at);
  v128.store(unknowns + at, pairOf(last === 0 ? 0 : load<f64>(row + at, 8) * last, -1));
  while (at > 0) {
    at -= 16;
    row -= 2 * bytes;
    let upper = both(0);
    let lower = both(0);
    for (let column = bytes - 16, end = max(at + 16, coupled); column >= end; column -= 16) {
      const known = v128.load(unknowns + column);
      upper = plusProduct(upper, known, v128.load(row + column));
      lower = plusProduct(lower, known, v128.load(row + bytes + column));
    }
    const inverse = v128.load(inverses + at);
    const second = secondOf(inverse) === 0 ? 0 : -secondOf(inverse) * (firstOf(lower) + secondOf(lower));
    const between = at < coupled ? 0 : second * load<f64>(row + at, 8);
    const first = firstOf(inverse) === 0 ? 0 : -firstOf(inverse) * (firstOf(upper) + secondOf(upper) + between);
    v128.store(unknowns + at, pairOf(first, second));
  }
}

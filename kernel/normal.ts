// J'J and J'r from the cells. A cell's seven curve derivatives and its residual are four pairs.

import { Slot } from '../shared/numerics/kernel-layout';
import { BASELINE, BY_TAU, cellBytes, cellsEnd, COUNT, CURVE_COUNT, drawnCount, drawnGroups } from './cells';
import { firstCell, groupOf, headBytes } from './cells';
import { get, getInteger, increase, reserve, slot } from './memory';
import { addMonotherapyProducts } from './monotherapy';
import { appendTerm, sumRow, TERM_BYTES } from './outer-products';
import { both, getPair, increasePair, plusProduct, setPair, spread, times } from './pair';
import { clear, entryOf, rowBytes } from './symmetric';
import { toLog } from './tau';

let terms: usize = 0;

export function reserveNormal(): void {
  terms = reserve(slot(Slot.FullRows) ? (slot(Slot.CellCount) * TERM_BYTES) >> 3 : 0);
}

export function isFixed(unknown: i32): bool {
  return load<i32>(slot(Slot.Fixed) + (unknown << 3)) !== 0;
}

/** Writes the part of the curves, and of tau where there are groups. The rest of the equations is zero. */
export function writeProducts(): void {
  const head = slot(Slot.Size) - CURVE_COUNT;
  const bytes = rowBytes();
  const corner = slot(Slot.Normal) + head * (bytes + 8);
  curveProducts(corner, bytes);
  addMonotherapyProducts(corner, bytes, !isFixed(head + BASELINE));
  if (slot(Slot.FullRows)) fullRowProducts();
  else sparseRowProducts();
  for (let tie = 0; tie < slot(Slot.TieCount); tie++) {
    joinTied(head + getInteger(slot(Slot.Ties), 2 * tie), head + getInteger(slot(Slot.Ties), 2 * tie + 1));
  }
}

/** A parameter that another follows gets that one's derivative too. Their cross product counts twice. */
function joinTied(leader: i32, follower: i32): void {
  const normal = slot(Slot.Normal);
  const cross = load<f64>(entryOf(normal, leader, follower));
  const diagonal = 2 * cross + load<f64>(entryOf(normal, follower, follower));
  for (let j = 0, size = slot(Slot.Size); j <= size; j++) {
    increase(entryOf(normal, leader, j), 0, j === leader ? diagonal : load<f64>(entryOf(normal, follower, j)));
  }
}

/** In two passes, so that the sums stay in the sixteen registers of x86. `s24` is row 2, from column 4. */
// prettier-ignore
function curveProducts(corner: usize, bytes: i32): void {
  const end = cellsEnd, stride = cellBytes, zero = both(0);
  let s00 = zero, s02 = zero, s04 = zero, s06 = zero, s10 = zero, s12 = zero, s14 = zero, s16 = zero, s66 = zero;
  for (let cell = firstCell; cell < end; cell += stride) {
    const n = spread(cell, COUNT), w0 = times(n, spread(cell, 0)), w1 = times(n, spread(cell, 1));
    let g = getPair(cell, 6);
    s06 = plusProduct(s06, w0, g); s16 = plusProduct(s16, w1, g); s66 = plusProduct(s66, times(n, spread(cell, 6)), g);
    g = getPair(cell, 0); s00 = plusProduct(s00, w0, g); s10 = plusProduct(s10, w1, g);
    g = getPair(cell, 2); s02 = plusProduct(s02, w0, g); s12 = plusProduct(s12, w1, g);
    g = getPair(cell, 4); s04 = plusProduct(s04, w0, g); s14 = plusProduct(s14, w1, g);
  }
  let row = corner; setPair(row, 0, s00); setPair(row, 2, s02); setPair(row, 4, s04); setPair(row, 6, s06);
  row += bytes; setPair(row, 0, s10); setPair(row, 2, s12); setPair(row, 4, s14); setPair(row, 6, s16);
  setPair(corner + 6 * bytes, 6, s66);

  let s22 = zero, s24 = zero, s26 = zero, s32 = zero, s34 = zero, s36 = zero;
  let s44 = zero, s46 = zero, s54 = zero, s56 = zero;
  for (let cell = firstCell; cell < end; cell += stride) {
    const n = spread(cell, COUNT);
    const w2 = times(n, getPair(cell, 2)), w4 = times(n, getPair(cell, 4)), w6 = times(n, getPair(cell, 6));
    let g = spread(cell, 2);
    s22 = plusProduct(s22, g, w2); s24 = plusProduct(s24, g, w4); s26 = plusProduct(s26, g, w6);
    g = spread(cell, 3); s32 = plusProduct(s32, g, w2); s34 = plusProduct(s34, g, w4); s36 = plusProduct(s36, g, w6);
    g = spread(cell, 4); s44 = plusProduct(s44, g, w4); s46 = plusProduct(s46, g, w6);
    g = spread(cell, 5); s54 = plusProduct(s54, g, w4); s56 = plusProduct(s56, g, w6);
  }
  row += bytes; setPair(row, 2, s22); setPair(row, 4, s24); setPair(row, 6, s26);
  row += bytes; setPair(row, 2, s32); setPair(row, 4, s34); setPair(row, 6, s36);
  row += bytes; setPair(row, 4, s44); setPair(row, 6, s46);
  row += bytes; setPair(row, 4, s54); setPair(row, 6, s56);
}

/** Completes each cell's row of J, and writes the coefficients' rows of the equations from those. */
function fullRowProducts(): void {
  const head = headBytes();
  const groups = drawnGroups;
  const scales = toLog;
  let term = terms;
  for (let cell = firstCell, end = cellsEnd, stride = cellBytes; cell < end; cell += stride) {
    const design = slot(Slot.FullRows) + getInteger(groups, groupOf(cell)) * head;
    const byRow = times(spread(cell, BY_TAU), spread(scales, groupOf(cell)));
    for (let at = 0; at < head; at += 16) v128.store(cell - head + at, times(byRow, v128.load(design + at)));
    term = appendTerm(term, get(cell, COUNT), cell - head);
  }
  sumTerms(term, rowBytes());
}

/** Writes the coefficients' rows, up to a column, as the sum of the terms' outer products. */
function sumTerms(end: usize, to: i32): void {
  for (let at = 0, row = slot(Slot.Normal), head = headBytes(); at < head; at += 8, row += rowBytes()) {
    if (!isFixed(at >> 3)) inline.always(sumRow(row, 0, 0, 0, terms, end, at, at & ~15, to));
  }
}

/** Sums each group's products by log tau, and shares them out among the coefficients of its row. */
function sparseRowProducts(): void {
  clear(slot(Slot.Normal), slot(Slot.Size) - CURVE_COUNT);
  const start = slot(Slot.RowStart);
  const gradient = slot(Slot.RowGradient);
  const end = cellsEnd;
  const stride = cellBytes;
  for (let drawn = 0, cell = firstCell, groups = drawnCount; drawn < groups; drawn++) {
    const scale = spread(toLog, drawn);
    let s0 = both(0);
    let s2 = both(0);
    let s4 = both(0);
    let s6 = both(0);
    let square = both(0);
    do {
      const byRow = times(spread(cell, BY_TAU), scale);
      const weight = times(spread(cell, COUNT), byRow);
      square = plusProduct(square, weight, byRow);
      s0 = plusProduct(s0, weight, getPair(cell, 0));
      s2 = plusProduct(s2, weight, getPair(cell, 2));
      s4 = plusProduct(s4, weight, getPair(cell, 4));
      s6 = plusProduct(s6, weight, getPair(cell, 6));
      cell += stride;
    } while (cell < end && groupOf(cell) === drawn);
    if (get(toLog, drawn) === 0) continue;
    const group = getInteger(drawnGroups, drawn);
    for (let at = getInteger(start, group), to = getInteger(start, group + 1); at < to; at++) {
      const row = slot(Slot.Normal) + getInteger(slot(Slot.RowIndex), at) * rowBytes() + headBytes();
      const chain = spread(gradient, at);
      increasePair(row, 0, times(chain, s0));
      increasePair(row, 2, times(chain, s2));
      increasePair(row, 4, times(chain, s4));
      increasePair(row, 6, times(chain, s6));
    }
    inline.always(addOuterProduct(group, f64x2.extract_lane(square, 0)));
  }
}

/** Adds `weight * g g'` to the equations, where g is a group's row of `Slot.RowGradient`. */
function addOuterProduct(group: i32, weight: f64): void {
  const gradient = slot(Slot.RowGradient);
  const index = slot(Slot.RowIndex);
  const to = getInteger(slot(Slot.RowStart), group + 1);
  for (let at = getInteger(slot(Slot.RowStart), group); at < to; at++) {
    const row = slot(Slot.Normal) + getInteger(index, at) * rowBytes();
    const scaled = weight * get(gradient, at);
    for (let later = at; later < to; later++) increase(row, getInteger(index, later), scaled * get(gradient, later));
  }
}

/** Writes X'X in the coefficients' corner, where X is the design's rows of the drawn groups. */
export function writeDesignProducts(): void {
  if (slot(Slot.FullRows)) {
    let term = terms;
    for (let i = 0; i < drawnCount; i++) {
      term = appendTerm(term, 1, slot(Slot.FullRows) + getInteger(drawnGroups, i) * headBytes());
    }
    sumTerms(term, headBytes());
  } else {
    clear(slot(Slot.Normal), slot(Slot.Size) - CURVE_COUNT);
    for (let i = 0; i < drawnCount; i++) addOuterProduct(getInteger(drawnGroups, i), 1);
  }
}

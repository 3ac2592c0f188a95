// One row of a weighted sum of outer products. Both J'J and its elimination are such sums.

import { both, getPair, plusProduct, setPair, spread, times } from './pair';

/** A term is a weight, then the address of a vector. */
export const TERM_BYTES = 16;

/** Returns the place for the next term. */
export function appendTerm(term: usize, weight: f64, vector: usize): usize {
  store<f64>(term, weight);
  store<usize>(term, vector, 8);
  return term + TERM_BYTES;
}

/** As many pairs as stay in the sixteen registers of x86 while they are summed. */
const TILE_BYTES = 7 * 16;

/**
 * Writes `first + weight * second + sum of w * v[row] * v` over the terms, from one column up to another. Without a
 * `first`, it writes the sum alone. The row and the columns are in bytes, and the columns span whole pairs.
 */
// prettier-ignore
export function sumRow(
  out: usize, first: usize, weight: f64, second: usize, terms: usize, end: usize, row: i32, from: i32, to: i32,
): void {
  for (let at = from; at < to; at += TILE_BYTES) {
    switch ((to - at) >> 4) {
      case 1: inline.always(sumTile(1, out, first, weight, second, terms, end, row, at)); return;
      case 2: inline.always(sumTile(2, out, first, weight, second, terms, end, row, at)); return;
      case 3: inline.always(sumTile(3, out, first, weight, second, terms, end, row, at)); return;
      case 4: inline.always(sumTile(4, out, first, weight, second, terms, end, row, at)); return;
      case 5: inline.always(sumTile(5, out, first, weight, second, terms, end, row, at)); return;
      case 6: inline.always(sumTile(6, out, first, weight, second, terms, end, row, at)); return;
      default: inline.always(sumTile(7, out, first, weight, second, terms, end, row, at));
    }
  }
}

/** The number of pairs is a constant at each call, so the compiler drops every test of it. */
// prettier-ignore
function sumTile(
  pairs: i32, out: usize, first: usize, weight: f64, second: usize, terms: usize, end: usize, row: i32, at: i32,
): void {
  let s0 = both(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0;
  if (first) {
    const a = first + at, b = second + at, w = both(weight);
    s0 = plusProduct(getPair(a, 0), w, getPair(b, 0));
    if (pairs > 1) s1 = plusProduct(getPair(a, 2), w, getPair(b, 2));
    if (pairs > 2) s2 = plusProduct(getPair(a, 4), w, getPair(b, 4));
    if (pairs > 3) s3 = plusProduct(getPair(a, 6), w, getPair(b, 6));
    if (pairs > 4) s4 = plusProduct(getPair(a, 8), w, getPair(b, 8));
    if (pairs > 5) s5 = plusProduct(getPair(a, 10), w, getPair(b, 10));
    if (pairs > 6) s6 = plusProduct(getPair(a, 12), w, getPair(b, 12));
  }
  for (let term = terms; term < end; term += TERM_BYTES) {
    const vector = load<usize>(term, 8);
    const w = times(spread(term, 0), spread(vector + row, 0)), v = vector + at;
    s0 = plusProduct(s0, w, getPair(v, 0));
    if (pairs > 1) s1 = plusProduct(s1, w, getPair(v, 2));
    if (pairs > 2) s2 = plusProduct(s2, w, getPair(v, 4));
    if (pairs > 3) s3 = plusProduct(s3, w, getPair(v, 6));
    if (pairs > 4) s4 = plusProduct(s4, w, getPair(v, 8));
    if (pairs > 5) s5 = plusProduct(s5, w, getPair(v, 10));
    if (pairs > 6) s6 = plusProduct(s6, w, getPair(v, 12));
  }
  const to = out + at;
  setPair(to, 0, s0);
  if (pairs > 1) setPair(to, 2, s1);
  if (pairs > 2) setPair(to, 4, s2);
  if (pairs > 3) setPair(to, 6, s3);
  if (pairs > 4) setPair(to, 8, s4);
  if (pairs > 5) setPair(to, 10, s5);
  if (pairs > 6) setPair(to, 12, s6);
}

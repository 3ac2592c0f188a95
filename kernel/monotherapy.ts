// The drawn cells of each drug alone, in pairs: drug 1's in the first place, and drug 2's, with the untreated, in the second.

import { BY_LOG_TAU, LOG_DOSE, RESPONSE, Slot } from '../shared/numerics/kernel-layout';
import { BASELINE, curves, LOG_EC50, PLATEAU, recordAt, SLOPE } from './cells';
import { countPairs } from './exp-log';
import { distanceOf, shareOf } from './hill';
import { get, increase, reserve, set, slot } from './memory';
import { both, firstOf, getPair, minus, ones, Pair, plus, plusProduct, secondOf, setPair } from './pair';
import { spread, times } from './pair';

/** A pair's places. The derivative by the plateau is the share, and by the baseline the rest of 1. */
const DOSE = 0;
const COUNT = 2;
const MEAN = 4;
const RECORD_ADDRESS = 6;
const BY_SLOPE = 8;
const SHARE = 10;
const BY_LOG_EC50 = 12;
const RESIDUAL = 14;
const PAIR_BYTES = 16 * 8;

let first: usize = 0;
let end: usize = 0;

export function reserveMonotherapy(): void {
  first = end = reserve(((slot(Slot.CellCount) + 1) * PAIR_BYTES) >> 3);
}

/** Returns the drug's next place. It writes an empty cell too, as a branch on a random count is slow. */
function append(place: usize, index: i32, logDose: f64): usize {
  const count = get(slot(Slot.Counts), index);
  set(place, DOSE, logDose);
  set(place, COUNT, count);
  set(place, MEAN, get(slot(Slot.Means), index));
  store<usize>(place, recordAt(index), RECORD_ADDRESS * 8);
  return place + i32(count > 0) * PAIR_BYTES;
}

/** Reads the counts and means of the first cells. */
export function gatherMonotherapy(cells: i32): void {
  let one = first;
  let two = first + 8;
  for (let index = 0; index < cells; index++) {
    const logDoses = getPair(recordAt(index), LOG_DOSE);
    if (firstOf(logDoses) > -Infinity) one = inline.always(append(one, index, firstOf(logDoses)));
    else two = inline.always(append(two, index, secondOf(logDoses)));
  }
  end = max(one, two - 8);
  // The drug with fewer cells is made up with empty ones.
  for (let place = one < end ? one : two; place < end; place += PAIR_BYTES) {
    set(place, DOSE, -Infinity);
    set(place, COUNT, 0);
    set(place, MEAN, 0);
  }
}

/** Returns the weighted sum of the squared residuals. */
export function solveMonotherapy(): f64 {
  const fall = f64x2.neg(getPair(curves(), SLOPE));
  const b = spread(curves(), BASELINE);
  const range = minus(getPair(curves(), PLATEAU), b);
  const logEc50s = getPair(curves(), LOG_EC50);
  const to = end;
  let total = both(0);
  countPairs(i32(to - first) / PAIR_BYTES, 0);
  // In two loops, so that the processor can overlap several long chains of arithmetic.
  for (let pair = first; pair < to; pair += PAIR_BYTES) {
    const distance = inline.always(distanceOf(minus(getPair(pair, DOSE), logEc50s)));
    setPair(pair, BY_SLOPE, distance);
    setPair(pair, SHARE, inline.always(shareOf(times(fall, distance))));
  }
  for (let pair = first; pair < to; pair += PAIR_BYTES) {
    const share = getPair(pair, SHARE);
    const effect = times(range, share);
    const slope = times(effect, minus(ones(), share));
    const residual = minus(getPair(pair, MEAN), plus(b, effect));
    setPair(pair, BY_SLOPE, times(slope, getPair(pair, BY_SLOPE)));
    setPair(pair, BY_LOG_EC50, times(slope, fall));
    setPair(pair, RESIDUAL, residual);
    total = plusProduct(total, times(getPair(pair, COUNT), residual), residual);
  }
  return firstOf(total) + secondOf(total);
}

/** Adds each drug's sum to an entry: drug 1's at `at`, and drug 2's `next` bytes on. */
function addToEach(at: usize, next: i32, sums: Pair): void {
  increase(at, 0, firstOf(sums));
  increase(at + next, 0, secondOf(sums));
}

/**
 * Adds these cells' part of J'J and J'r to the curves' corner of the equations, whose rows are `bytes` apart.
 * `hm` sums the derivative by the slope times that by the plateau, and so on.
 */
// prettier-ignore
export function addMonotherapyProducts(corner: usize, bytes: i32, withBaseline: bool): void {
  const to = end, zero = both(0), diagonal = bytes + 8, rightSide = 7 * 8;
  const slopes = corner + SLOPE * bytes, plateaus = corner + PLATEAU * bytes, ec50s = corner + LOG_EC50 * bytes;
  let hh = zero, hm = zero, he = zero, hr = zero, mm = zero, me = zero, mr = zero, ee = zero, er = zero;
  for (let pair = first; pair < to; pair += PAIR_BYTES) {
    const n = getPair(pair, COUNT), h = getPair(pair, BY_SLOPE), m = getPair(pair, SHARE), e = getPair(pair, BY_LOG_EC50);
    let w = times(n, h);
    hh = plusProduct(hh, w, h); hm = plusProduct(hm, w, m); he = plusProduct(he, w, e);
    w = times(n, getPair(pair, RESIDUAL));
    hr = plusProduct(hr, w, h); mr = plusProduct(mr, w, m); er = plusProduct(er, w, e);
    w = times(n, m); mm = plusProduct(mm, w, m); me = plusProduct(me, w, e);
    ee = plusProduct(ee, times(n, e), e);
  }
  addToEach(slopes + SLOPE * 8, diagonal, hh); addToEach(slopes + PLATEAU * 8, diagonal, hm);
  addToEach(slopes + LOG_EC50 * 8, diagonal, he); addToEach(slopes + rightSide, bytes, hr);
  addToEach(plateaus + PLATEAU * 8, diagonal, mm); addToEach(plateaus + LOG_EC50 * 8, diagonal, me);
  addToEach(plateaus + rightSide, bytes, mr);
  addToEach(ec50s + LOG_EC50 * 8, diagonal, ee); addToEach(ec50s + rightSide, bytes, er);
  if (!withBaseline) return;

  let hb = zero, bb = zero, bm = zero, be = zero, br = zero;
  for (let pair = first; pair < to; pair += PAIR_BYTES) {
    const m = getPair(pair, SHARE), b = minus(ones(), m), w = times(getPair(pair, COUNT), b);
    hb = plusProduct(hb, w, getPair(pair, BY_SLOPE)); bb = plusProduct(bb, w, b); bm = plusProduct(bm, w, m);
    be = plusProduct(be, w, getPair(pair, BY_LOG_EC50)); br = plusProduct(br, w, getPair(pair, RESIDUAL));
  }
  const baseline = corner + BASELINE * bytes;
  addToEach(slopes + BASELINE * 8, bytes, hb); addToEach(baseline + BASELINE * 8, 0, bb);
  addToEach(baseline + PLATEAU * 8, 8, bm); addToEach(baseline + LOG_EC50 * 8, 8, be); addToEach(baseline + rightSide, 0, br);
}

export function writeMonotherapy(): void {
  const b = get(curves(), BASELINE);
  for (let drug = 0; drug < 2; drug++) {
    const range = get(curves(), PLATEAU + drug) - b;
    for (let place = first + (drug << 3); place < end && get(place, COUNT) > 0; place += PAIR_BYTES) {
      const record = load<usize>(place, RECORD_ADDRESS * 8);
      for (let a = 0; a < BY_LOG_TAU; a += 2) setPair(record, a, both(0));
      set(record, SLOPE + drug, get(place, BY_SLOPE));
      set(record, BASELINE, 1 - get(place, SHARE));
      set(record, PLATEAU + drug, get(place, SHARE));
      set(record, LOG_EC50 + drug, get(place, BY_LOG_EC50));
      set(record, BY_LOG_TAU, get(place, BY_LOG_EC50));
      set(record, RESPONSE, b + range * get(place, SHARE));
    }
  }
}

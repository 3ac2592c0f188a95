// Loewe responses and their derivatives, two cells at a time.
//
// With u = |y - b| and a = |m - b|, a drug's share of tau is `d exp(-e) ((a - u) / u)^(1 / h) / tau`, and the shares
// sum to 1. The unknown is z = log((a - u) / u) of the weaker drug. The log of the sum is rising and convex in z, and
// the point where either share alone is 1 bounds the root from above, so Newton's method cannot go astray.
//
// Each stage is a loop of its own over all cells, so that the processor can overlap their long chains of arithmetic.

import { LOG_DOSE, ROOT, Slot } from '../shared/numerics/kernel-layout';
import { BASELINE, cellBytes, cellsEnd, curves, firstCell, groupOf, LEVEL, LOG_EC50, PLATEAU, SLOPE } from './cells';
import { setResponses } from './cells';
import { countPairs, exp, log } from './exp-log';
import { solveHill } from './hill';
import { get, reserve, set, slot } from './memory';
import { both, choose, constant, firstOf, getFromEach, getPair, greatest, least, minus, over, pairOf } from './pair';
import { ones, plus, plusProduct, secondOf, setInEach, setPair, spread, times } from './pair';
import { logTau } from './tau';

/** Past this logit the response is the baseline or a plateau, to the last digit. */
const FAR = 300;
const Z_RANGE = memory.data<f64>([-FAR, FAR]);
/** Halley's correction is used where the bend is under this share of the squared slope. */
const SLIGHT_BEND = memory.data<f64>([0.2]);
const HALF = memory.data<f64>([1.0 / 2]);
const SIXTH = memory.data<f64>([1.0 / 6]);
const MOST_TURNS = 100;

/** The state of two cells' searches, in doubles. It starts with the addresses of the cells. */
const WEAK_LEVEL = 2;
const STRONG_LEVEL = 4;
const CEILING = 6;
const NEXT = 8;
const Z = 10;
const ODDS = 12;
const LOG_STRONG_ODDS = 14;
const WEAK_SHARE = 16;
const STRONG_SHARE = 18;
const CHANGE = 20;
const SEARCH_BYTES = 22 * 8;

/** The last correction to z is at most this, and the error left is about its cube. */
let precision = 0.0;

// The curves, by the drug with the further plateau (0 or 1) and the other.
let strong = 0;
/** From the baseline to the weaker plateau, with its sign. */
let weakReach = 0.0;
let ratio = 0.0;
let logRatio = 0.0;
let logGap = 0.0;
let weakPower = 0.0;
let strongPower = 0.0;
let enough = 0.0;

// Lists of addresses, each with its end: cells that one drug decides, cells that need a root, and searches.
let strongAlone: usize = 0;
let strongEnd: usize = 0;
let weakAlone: usize = 0;
let weakEnd: usize = 0;
let together: usize = 0;
let togetherEnd: usize = 0;
let unsettled: usize = 0;
let searches: usize = 0;

export function reserveLoewe(): void {
  const pairs = (slot(Slot.CellCount) >> 1) + 2;
  strongAlone = reserve(pairs);
  weakAlone = reserve(pairs);
  together = reserve(pairs);
  unsettled = reserve(pairs);
  searches = reserve((pairs * SEARCH_BYTES) >> 3);
}

export function setRootPrecision(value: f64): void {
  precision = value;
}

/** Solves the drawn combinations. */
export function solveLoewe(): void {
  readCurves();
  sortCells();
  const pairs = startSearches();
  for (let turn = 0, end = unsettled + (pairs << 2); end > unsettled && turn <= MOST_TURNS; turn++) {
    countPairs(3 * (i32(end - unsettled) >> 2), i32(end - unsettled) >> 2);
    findShares(end);
    end = correct(end);
  }
  finishSearches(searches + pairs * SEARCH_BYTES);
  solveHill(strong, strongAlone, strongEnd);
  if (weakEnd > weakAlone) solveHill(1 - strong, weakAlone, weakEnd);
}

function readCurves(): void {
  const values = curves();
  const b = get(values, BASELINE);
  strong = i32(abs(get(values, PLATEAU + 1) - b) > abs(get(values, PLATEAU) - b));
  weakReach = get(values, PLATEAU + 1 - strong) - b;
  ratio = (get(values, PLATEAU + strong) - b) / weakReach;
  const logs = inline.always(log(pairOf(ratio, ratio - 1)));
  countPairs(0, 1);
  logRatio = firstOf(logs);
  // A drug that does nothing, or goes the other way, has no term.
  logGap = ratio > 0 && ratio < Infinity ? secondOf(logs) : Infinity;
  const powers = over(ones(), pairOf(get(values, SLOPE + 1 - strong), get(values, SLOPE + strong)));
  weakPower = firstOf(powers);
  strongPower = secondOf(powers);
  enough = precision / firstOf(greatest(ones(), greatest(powers, both(strongPower))));
}

/** Lists each cell by what decides it. It is written to both lists, and only one of them grows. */
function sortCells(): void {
  const logEc50s = getPair(curves(), LOG_EC50);
  const margin = strongPower * logGap;
  const own = strong << 3;
  const shifts = logTau;
  let strongAt = strongAlone;
  let togetherAt = together;
  for (let cell = firstCell, end = cellsEnd, bytes = cellBytes; cell < end; cell += bytes) {
    setPair(cell, LEVEL, minus(minus(getPair(cell, LOG_DOSE), spread(shifts, groupOf(cell))), logEc50s));
    const needsRoot = i32(get(cell + own, LEVEL) + margin < 0) << 2;
    store<usize>(strongAt, cell);
    store<usize>(togetherAt, cell);
    strongAt += 4 - needsRoot;
    togetherAt += needsRoot;
  }
  strongEnd = strongAt;
  weakEnd = weakAlone;
  togetherEnd = togetherAt;
}

/** Returns how many pairs there are. An odd cell is paired with itself. */
function startSearches(): i32 {
  const own = strong << 3;
  const other = 8 - own;
  const strongFall = both(-get(curves() + own, SLOPE));
  const weakFall = both(-get(curves() + other, SLOPE));
  if (togetherEnd > together) store<usize>(togetherEnd, load<usize>(togetherEnd - 4));
  let pairs = 0;
  for (let at = together, search = searches; at < togetherEnd; at += 8, search += SEARCH_BYTES) {
    const one = load<usize>(at);
    const two = load<usize>(at, 4);
    const strongLevel = getFromEach(one + own, two + own, LEVEL);
    const weakLevel = getFromEach(one + other, two + other, LEVEL);
    const strongCeiling = minus(times(strongLevel, strongFall), both(logRatio));
    const ceiling = least(least(times(weakLevel, weakFall), strongCeiling), spread(Z_RANGE, 1));
    store<usize>(search, one);
    store<usize>(search, two, 4);
    setPair(search, WEAK_LEVEL, weakLevel);
    setPair(search, STRONG_LEVEL, strongLevel);
    setPair(search, CEILING, ceiling);
    setPair(search, NEXT, greatest(least(ceiling, getFromEach(one, two, ROOT)), spread(Z_RANGE, 0)));
    store<usize>(unsettled + (pairs++ << 2), search);
  }
  return pairs;
}

function findShares(end: usize): void {
  for (let at = unsettled; at < end; at += 4) {
    const search = load<usize>(at);
    const z = getPair(search, NEXT);
    setPair(search, Z, z);
    setPair(search, ODDS, inline.always(exp(z)));
    setPair(search, WEAK_SHARE, inline.always(exp(plusProduct(getPair(search, WEAK_LEVEL), both(weakPower), z))));
  }
  for (let at = unsettled; at < end; at += 4) {
    const search = load<usize>(at);
    const strongOdds = plusProduct(both(ratio - 1), both(ratio), getPair(search, ODDS));
    setPair(search, LOG_STRONG_ODDS, inline.always(log(strongOdds)));
  }
  for (let at = unsettled; at < end; at += 4) {
    const search = load<usize>(at);
    const logShare = plusProduct(getPair(search, STRONG_LEVEL), both(strongPower), getPair(search, LOG_STRONG_ODDS));
    setPair(search, STRONG_SHARE, inline.always(exp(logShare)));
  }
}

/** The derivative of the stronger drug's log odds by z. */
function couplingAt(odds: v128): v128 {
  const scaled = times(both(ratio), odds);
  return over(scaled, plus(scaled, both(ratio - 1)));
}

/** Works out each search's next z, keeps those that have not settled in the list, and returns its new end. */
function correct(end: usize): usize {
  let kept = unsettled;
  for (let at = unsettled; at < end; at += 4) {
    const search = load<usize>(at);
    const coupling = couplingAt(getPair(search, ODDS));
    const strongRate = times(both(strongPower), coupling);
    const total = plus(getPair(search, WEAK_SHARE), getPair(search, STRONG_SHARE));
    const weakSlope = times(getPair(search, WEAK_SHARE), both(weakPower));
    const strongSlope = times(getPair(search, STRONG_SHARE), strongRate);
    const slope = plus(weakSlope, strongSlope);
    const strongBend = times(strongSlope, plus(strongRate, minus(ones(), coupling)));
    const lack = minus(ones(), total);
    const bend = times(plusProduct(strongBend, weakSlope, both(weakPower)), lack);
    const square = times(slope, slope);
    // Halley's correction close to the root; further off, Newton's on the log of the sum.
    const close = f64x2.lt(f64x2.abs(bend), times(constant(SLIGHT_BEND), square));
    let change = over(times(lack, slope), plusProduct(square, constant(HALF), bend));
    if (!i64x2.all_true(close)) {
      countPairs(0, 1);
      change = choose(close, change, over(times(f64x2.neg(inline.always(log(total))), total), slope));
    }
    const z = getPair(search, Z);
    const next = greatest(least(getPair(search, CEILING), plus(z, change)), spread(Z_RANGE, 0));
    setPair(search, CHANGE, change);
    setPair(search, NEXT, next);
    store<usize>(kept, search);
    kept += i32(!i64x2.all_true(v128.or(f64x2.le(f64x2.abs(change), both(enough)), f64x2.eq(next, z)))) << 2;
  }
  return kept;
}

function finishSearches(end: usize): void {
  const b = spread(curves(), BASELINE);
  for (let search = searches; search < end; search += SEARCH_BYTES) {
    // The last correction is small enough to apply by series.
    const settled = f64x2.le(f64x2.abs(getPair(search, CHANGE)), both(enough));
    const change = v128.and(getPair(search, CHANGE), settled);
    const strongChange = times(couplingAt(getPair(search, ODDS)), change);
    const z = plus(getPair(search, Z), change);
    const series = plusProduct(ones(), change, plusProduct(constant(HALF), change, constant(SIXTH)));
    const odds = times(getPair(search, ODDS), plusProduct(ones(), change, series));
    const logStrongOdds = plus(getPair(search, LOG_STRONG_ODDS), strongChange);
    const weakShare = times(getPair(search, WEAK_SHARE), plusProduct(ones(), both(weakPower), change));
    const strongShare = times(getPair(search, STRONG_SHARE), plusProduct(ones(), both(strongPower), strongChange));

    // The implicit function theorem.
    const oddsRatio = over(odds, plusProduct(both(ratio - 1), both(ratio), odds));
    const fraction = over(ones(), plus(ones(), odds));
    const weakSlope = times(weakShare, both(weakPower));
    const strongSlope = times(strongShare, both(strongPower));
    const strongPart = times(strongSlope, oddsRatio);
    const weight = over(fraction, plusProduct(weakSlope, strongPart, both(ratio)));
    const effect = times(both(weakReach), fraction);
    const byLogTau = times(f64x2.neg(times(effect, odds)), weight);
    const byWeakPlateau = times(weakSlope, weight);
    const byStrongPlateau = times(strongPart, weight);
    const one = load<usize>(search);
    const two = load<usize>(search, 4);
    // prettier-ignore
    inline.always(setResponses(
      one, two, strong, plus(b, effect), byLogTau, minus(minus(ones(), byWeakPlateau), byStrongPlateau),
      times(times(byLogTau, strongSlope), times(both(strongPower), logStrongOdds)), byStrongPlateau, times(byLogTau, strongShare),
      times(times(byLogTau, weakSlope), times(both(weakPower), z)), byWeakPlateau, times(byLogTau, weakShare),
    ));
    setInEach(one, two, ROOT, z);
    if (i64x2.all_true(settled)) continue;
    leaveIfFar(one, firstOf(z));
    if (two !== one) leaveIfFar(two, secondOf(z));
  }
}

/** A search that has run out to `FAR` is at the baseline or the weaker plateau, which that drug's curve gives. */
function leaveIfFar(cell: usize, z: f64): void {
  if (abs(z) !== FAR) return;
  set(cell, LEVEL + 1 - strong, -z * Infinity);
  store<usize>(weakEnd, cell);
  weakEnd += 4;
}

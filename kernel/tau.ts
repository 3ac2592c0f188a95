// Each drawn group's log tau, and what turns the design's rows into its derivatives.

import { Slot, Source } from '../shared/numerics/kernel-layout';
import { drawnCount, drawnGroups, headBytes } from './cells';
import { countPairs, exp, log } from './exp-log';
import { get, getInteger, reserve, set, slot } from './memory';
import { both, choose, firstOf, getPair, greatest, least, minus, ones, over, plusProduct, secondOf } from './pair';
import { setPair, spread } from './pair';

/** exp stays finite and above zero within this. */
const EXPONENT_RANGE = memory.data<f64>([-600, 600]);
/** Below this tau, and this log tau, the response is the plateau and tau does not move it. */
const LEAST_MOVING = memory.data<f64>([1e-150, -345]);

/** -Infinity where tau is not positive. */
export let logTau: usize = 0;
/** The derivative of log tau by what the design gives; zero where tau does not move the response. */
export let toLog: usize = 0;
let coefficients: usize = 0;
/** The derivative of each coefficient by its parameter. */
let scales: usize = 0;

export function reserveTau(): void {
  logTau = reserve(slot(Slot.GroupCount));
  toLog = reserve(slot(Slot.GroupCount));
  coefficients = reserve(slot(Slot.Size));
  scales = reserve(slot(Slot.Size));
}

/** False where a tau is not finite. */
export function evaluateTau(): bool {
  const source = slot(Slot.Source);
  const groups = drawnCount;
  const values = logTau;
  const slopes = toLog;
  if (source === Source.GivenTau) {
    for (let i = 0; i < groups; i++) set(values, i, get(slot(Slot.Tau), getInteger(drawnGroups, i)));
  } else if (slot(Slot.FullRows)) evaluateFullRows();
  else evaluateSparseRows();
  set(values, groups, 1);
  // Infinity and NaN both leave NaN here.
  let faults = both(0);
  for (let i = 0; i < groups; i += 2) {
    let value = v128.load_lane<u64>(values + (i << 3) + 8, spread(values, i), 1);
    if (source === Source.LinearLogTau) {
      value = least(greatest(value, spread(EXPONENT_RANGE, 0)), spread(EXPONENT_RANGE, 1));
      setPair(values, i, value);
      setPair(slopes, i, v128.and(ones(), f64x2.gt(value, spread(LEAST_MOVING, 1))));
    } else {
      countPairs(0, 1);
      setPair(values, i, inline.always(log(value)));
      setPair(slopes, i, v128.and(over(ones(), value), f64x2.gt(value, spread(LEAST_MOVING, 0))));
    }
    faults = v128.or(faults, minus(value, value));
  }
  return !v128.any_true(faults);
}

function evaluateFullRows(): void {
  const bytes = headBytes();
  const own = slot(Slot.Values);
  const groups = drawnGroups;
  const out = logTau;
  for (let i = 0, count = drawnCount; i < count; i++) {
    const group = getInteger(groups, i);
    const row = slot(Slot.FullRows) + group * bytes;
    let total = v128.load_zero<u64>(slot(Slot.RowOffset) + (group << 3));
    for (let at = 0; at < bytes; at += 16) total = plusProduct(total, v128.load(row + at), v128.load(own + at));
    set(out, i, firstOf(total) + secondOf(total));
  }
}

/** Each coefficient, and its derivative by its parameter. */
function undoLogs(): void {
  for (let j = 0, count = headBytes() >> 3; j < count; j += 2) {
    const logged = f64x2.gt(getPair(slot(Slot.Logged), j), both(0));
    const value = getPair(slot(Slot.Values), j);
    const power = inline.always(exp(value));
    countPairs(1, 0);
    setPair(coefficients, j, choose(logged, power, value));
    setPair(scales, j, choose(logged, power, ones()));
  }
}

function evaluateSparseRows(): void {
  const start = slot(Slot.RowStart);
  const index = slot(Slot.RowIndex);
  const entries = slot(Slot.RowValue);
  let own: usize = slot(Slot.Values);
  if (slot(Slot.Logged)) {
    undoLogs();
    own = coefficients;
    const gradient = slot(Slot.RowGradient);
    for (let at = 0, end = getInteger(start, slot(Slot.GroupCount)); at < end; at++) {
      set(gradient, at, get(entries, at) * get(scales, getInteger(index, at)));
    }
  }
  for (let i = 0, count = drawnCount; i < count; i++) {
    const group = getInteger(drawnGroups, i);
    let total = get(slot(Slot.RowOffset), group);
    for (let at = getInteger(start, group), end = getInteger(start, group + 1); at < end; at++) {
      total += get(entries, at) * get(own, getInteger(index, at));
    }
    set(logTau, i, total);
  }
}

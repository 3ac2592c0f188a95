// exp and log of two doubles at once: a table takes the argument to near zero, where a short series is exact.

import { set } from './memory';
import {
  both,
  choose,
  constant,
  getFromEach,
  least,
  minus,
  over,
  Pair,
  plus,
  plusProduct,
  spread,
  times,
} from './pair';

/** 2^(j / 256). */
const POWERS = memory.data(256 * 8, 16);
/** log(1 + j / 128). */
const LOGS = memory.data(128 * 8, 16);
for (let j = 0; j < 256; j++) set(POWERS, j, Math.exp((f64(j) * Math.LN2) / 256));
for (let j = 0; j < 128; j++) set(LOGS, j, Math.log1p(f64(j) / 128));

const EXP_RANGE = memory.data<f64>([-708, 709]);
const STEPS_IN_ONE = memory.data<f64>([256 / Math.LN2]);
/** A step, log(2) / 256, in two parts; the first is so short that its multiples are exact. */
const STEP = memory.data<f64>([0.6931471803691238 / 256, 1.9082149292705877e-10 / 256]);
/** Adding 1.5 * 2^52 rounds to a whole number, and leaves it in the low bits. */
const ROUNDER = memory.data<f64>([6755399441055744.0]);
/** Each series from its square on. */
const EXP_SERIES = memory.data<f64>([1.0 / 2, 1.0 / 6, 1.0 / 24]);
const LOG_SERIES = memory.data<f64>([-1.0 / 2, 1.0 / 3, -1.0 / 4, 1.0 / 5, -1.0 / 6]);
/** Half of the last mantissa bit that the table of logs tells apart. */
const HALF_BIT = memory.data<i64>([i64(1) << 44]);
/** 2^52, whose low bits can take an exponent, and the same with the exponent's bias. */
const EXPONENT_BASE = memory.data<f64>([4503599627370496.0, 4503599627370496.0 + 1023]);
const LOG_OF_TWO = memory.data<f64>([Math.LN2]);
const LOG_OF_ZERO = memory.data<f64>([-Infinity]);

/** How many values exp, and then log, have given. The benchmark's floor is worked out from them. */
const CALLS = memory.data(16, 8);

export function callCount(logarithm: bool): f64 {
  return f64(load<u64>(CALLS + (i32(logarithm) << 3)));
}

/** Counts a loop's calls at its end, which costs less than counting each. */
export function countPairs(exps: i32, logs: i32): void {
  store<u64>(CALLS, load<u64>(CALLS) + 2 * exps);
  store<u64>(CALLS, load<u64>(CALLS, 8) + 2 * logs, 8);
}

function lookUp(table: usize, index: Pair, mask: i32): Pair {
  const first = table + ((i32x4.extract_lane(index, 0) & mask) << 3);
  return getFromEach(first, table + ((i32x4.extract_lane(index, 2) & mask) << 3), 0);
}

/** Zero below -708, and no more than exp(709). */
export function exp(argument: Pair): Pair {
  const x = least(argument, spread(EXP_RANGE, 1));
  const bits = plusProduct(constant(ROUNDER), x, constant(STEPS_IN_ONE));
  const steps = minus(bits, constant(ROUNDER));
  const r = minus(minus(x, times(steps, spread(STEP, 0))), times(steps, spread(STEP, 1)));
  const power = i64x2.add(lookUp(POWERS, bits, 255), i64x2.shl(i64x2.shr_u(bits, 8), 52));
  const square = times(r, r);
  const near = plusProduct(spread(EXP_SERIES, 0), r, spread(EXP_SERIES, 1));
  const series = plusProduct(r, square, plusProduct(near, square, spread(EXP_SERIES, 2)));
  return v128.andnot(plusProduct(power, power, series), f64x2.lt(x, spread(EXP_RANGE, 0)));
}

/** Of a finite number; -Infinity unless it is positive. Near 1 the error is absolute, not relative. */
export function log(x: Pair): Pair {
  const index = i64x2.shr_u(i64x2.add(x, constant(HALF_BIT)), 45);
  const nearest = i64x2.shl(index, 45);
  const r = over(minus(x, nearest), nearest);
  const exponent = minus(v128.or(i64x2.shr_u(index, 7), spread(EXPONENT_BASE, 0)), spread(EXPONENT_BASE, 1));
  const square = times(r, r);
  const near = plusProduct(spread(LOG_SERIES, 0), r, spread(LOG_SERIES, 1));
  const far = plusProduct(plusProduct(spread(LOG_SERIES, 2), r, spread(LOG_SERIES, 3)), square, spread(LOG_SERIES, 4));
  const series = plusProduct(r, square, plusProduct(near, square, far));
  const whole = plusProduct(lookUp(LOGS, index, 127), exponent, constant(LOG_OF_TWO));
  return choose(f64x2.gt(x, both(0)), plus(whole, series), constant(LOG_OF_ZERO));
}

/** Writes exp, or log, of each double, `rounds` times over: for tests, and to time the two alone. */
export function tabulate(logarithm: bool, from: usize, to: usize, length: i32, rounds: i32): void {
  for (let round = 0; round < rounds; round++) {
    for (let at = 0; at < length << 3; at += 16) {
      const x = v128.load(from + at);
      v128.store(to + at, logarithm ? inline.always(log(x)) : inline.always(exp(x)));
    }
  }
}

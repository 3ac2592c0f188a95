// Levenberg-Marquardt within bounds.

import { Outcome, Slot } from '../shared/numerics/kernel-layout';
import { onIteration } from './caller';
import { get, increase, reserve, setSlot, slot } from './memory';
import { both, choose, constant, firstOf, getFromEach, greatest, least, minus, Pair, plus, plusProduct } from './pair';
import { secondOf, times } from './pair';
import { evaluate, linearise } from './problem';
import { eliminate, entryOf, held, rowBytes, solution, substitute } from './symmetric';

const LEAST_DAMPING = 1e-16;
const DEPENDENT_COLUMN = 1e-15;
/** A step goes a hair past a bound, so that rounding cannot leave the clamped trial point just inside it. */
const OVERSHOOT = memory.data<f64>([1 + 1e-14]);

/** At the last point evaluated and accepted. */
let rss: f64 = NaN;
let step: usize = 0;
/** J'r, and the diagonal of the metric. */
let descent: usize = 0;
let scales: usize = 0;
/** What the steps that stop at a bound add to the right side. */
let shift: usize = 0;

/** Lays out the solver's arrays. Every unknown is zero, fixed and unbounded until the caller says otherwise. */
export function reserveSolver(size: i32): void {
  setSlot(Slot.Size, size);
  setSlot(Slot.Fixed, filled(size + 1, i64x2.splat(-1)));
  setSlot(Slot.Lower, filled(size + 1, both(-Infinity)));
  setSlot(Slot.Upper, filled(size + 1, both(Infinity)));
  setSlot(Slot.Point, filled(size + 1, both(0)));
  setSlot(Slot.Trial, filled(size + 1, both(0)));
  setSlot(Slot.Values, filled(size + 1, both(0)));
  setSlot(Slot.Metric, filled((size + 1) * (size + 1), both(0)));
  setSlot(Slot.Normal, filled((size + 1) * (size + 1), both(0)));
  step = reserve(size);
  descent = reserve(size);
  scales = reserve(size);
  shift = reserve(size);
}

function filled(doubles: i32, value: Pair): usize {
  const array = reserve(doubles);
  for (let at = 0; at < doubles << 3; at += 16) v128.store(array + at, value);
  return array;
}

export function acceptedRss(): f64 {
  return rss;
}

/** Moves the point to the best one found. After `Converged`, the trial is one step on, too close to be worth evaluating. */
export function minimise(tolerance: f64, maxIterations: i32, firstDamping: f64, solved: bool, traced: bool): Outcome {
  for (let at = 0, end = rowBytes(); at < end; at += 16) {
    v128.store(slot(Slot.Trial) + at, clamp(at, v128.load(slot(Slot.Point) + at)));
  }
  acceptTrial();
  rss = evaluate(solved);
  let damping = firstDamping;
  if (traced) onIteration(0, rss, damping);
  if (!isFinite(rss)) return Outcome.NotFinite;

  for (let iteration = 1; iteration <= maxIterations; iteration++) {
    linearise();
    for (let growth = 4.0; ; growth *= 2) {
      const promised = propose(damping * rss);
      if (!isFinite(promised)) return Outcome.NotFinite;
      if (promised >= 0 && promised <= tolerance * rss) return growth === 4 ? Outcome.Converged : Outcome.Stalled;
      const reached = promised > 0 ? evaluate(false) : NaN;
      if (reached < rss) {
        const excess = (2 * (rss - reached)) / promised - 1;
        damping = max(LEAST_DAMPING, damping * max(0.2, 1 - excess * excess * excess));
        rss = reached;
        acceptTrial();
        break;
      }
      damping *= growth;
      if (damping > 1e30) return Outcome.Stalled;
    }
    if (traced) onIteration(iteration, rss, damping);
  }
  return Outcome.IterationLimit;
}

/** The two unknowns that start `at` bytes into a vector, brought within their bounds. */
function clamp(at: i32, value: Pair): Pair {
  return least(greatest(value, v128.load(slot(Slot.Lower) + at)), v128.load(slot(Slot.Upper) + at));
}

function acceptTrial(): void {
  const point = slot(Slot.Point);
  const trial = slot(Slot.Trial);
  for (let at = 0, end = rowBytes(); at < end; at += 16) v128.store(point + at, v128.load(trial + at));
}

/** Places the trial a damped step on, within the bounds, and returns the gain that the linear model promises. */
function propose(damping: f64): f64 {
  holdAtBounds();
  let shifted = false;
  // An unknown that would cross its bound stops there, and the others are solved for again.
  for (; ; shifted = true) {
    eliminate(damping, shifted ? shift : 0, DEPENDENT_COLUMN);
    substitute();
    if (!takeStep()) break;
    allowForHeldSteps(damping);
  }
  // With A the damped matrix and b the descent, the gain is v'b + damping v'Mv + v'(b - Av). Only held rows have b != Av.
  return ownGain(damping) + damping * crossLength() + (shifted ? heldGain() : 0);
}

/** Holds the fixed unknowns, and those that lie at a bound and would go beyond it. */
function holdAtBounds(): void {
  const bytes = rowBytes();
  const zero = both(0);
  let rightSide = slot(Slot.Normal) + bytes - 8;
  let diagonal = slot(Slot.Metric);
  for (let at = 0; at < bytes; at += 16, rightSide += 2 * bytes, diagonal += 2 * bytes + 16) {
    const fixed = v128.load(slot(Slot.Fixed) + at);
    const x = v128.load(slot(Slot.Point) + at);
    const slope = v128.andnot(getFromEach(rightSide, rightSide + bytes, 0), fixed);
    const low = v128.and(f64x2.le(x, v128.load(slot(Slot.Lower) + at)), f64x2.le(slope, zero));
    const high = v128.and(f64x2.ge(x, v128.load(slot(Slot.Upper) + at)), f64x2.ge(slope, zero));
    v128.store(held + at, v128.or(fixed, v128.or(low, high)));
    v128.store(descent + at, slope);
    v128.store(scales + at, v128.andnot(getFromEach(diagonal, diagonal + bytes + 8, 0), fixed));
    v128.store(step + at, zero);
  }
}

/** Takes the solution as the step of the unknowns that are not held. Says whether any more had to stop at a bound. */
function takeStep(): bool {
  let crossed = both(0);
  for (let at = 0, end = rowBytes(); at < end; at += 16) {
    const isHeld = v128.load(held + at);
    const x = v128.load(slot(Slot.Point) + at);
    let move = choose(isHeld, v128.load(step + at), v128.load(solution + at));
    const target = plus(x, move);
    const trial = inline.always(clamp(at, target));
    const crosses = v128.andnot(f64x2.gt(f64x2.abs(minus(trial, target)), both(0)), isHeld);
    if (v128.any_true(crosses)) {
      move = choose(crosses, times(minus(trial, x), constant(OVERSHOOT)), move);
      v128.store(held + at, v128.or(isHeld, crosses));
      crossed = crosses;
    }
    v128.store(step + at, move);
    v128.store(slot(Slot.Trial) + at, trial);
  }
  return v128.any_true(crossed);
}

/** Whether an unknown has stopped at a bound on its way. */
function hasStopped(j: i32): bool {
  return load<i32>(held + (j << 3)) !== 0 && get(step, j) !== 0;
}

function dampedEntry(i: i32, j: i32, damping: f64): f64 {
  if (i !== j && max(i, j) < slot(Slot.Uncoupled)) return 0;
  const at = i32(entryOf(0, i, j));
  return load<f64>(slot(Slot.Normal) + at) + damping * load<f64>(slot(Slot.Metric) + at);
}

function allowForHeldSteps(damping: f64): void {
  const size = slot(Slot.Size);
  for (let at = 0; at < size << 3; at += 16) v128.store(shift + at, both(0));
  for (let j = 0; j < size; j++) {
    if (!hasStopped(j)) continue;
    for (let i = 0; i < size; i++) increase(shift, i, -get(step, j) * inline.always(dampedEntry(i, j, damping)));
  }
}

/** v'b, and the diagonal's part of `damping * v'Mv`. */
function ownGain(damping: f64): f64 {
  let total = both(0);
  for (let at = 0, end = rowBytes(); at < end; at += 16) {
    const move = v128.load(step + at);
    const resistance = times(both(damping), v128.load(scales + at));
    total = plusProduct(total, move, plusProduct(v128.load(descent + at), resistance, move));
  }
  return firstOf(total) + secondOf(total);
}

/** The rest of v'Mv. */
function crossLength(): f64 {
  const end = slot(Slot.MetricEnd) << 3;
  const coupled = slot(Slot.Uncoupled) << 3;
  const moves = step;
  let total = 0.0;
  for (let i = 0, row = slot(Slot.Metric); i < end - 8; i += 8, row += rowBytes()) {
    let sum = 0.0;
    for (let j = max(i + 8, coupled); j < end; j += 8) sum += load<f64>(row + j) * load<f64>(moves + j);
    total += sum * load<f64>(moves + i);
  }
  return 2 * total;
}

/** The sum of `v (b - Av)` over the held unknowns. A is symmetric, so their `v'Av` is `-shift'v`. */
function heldGain(): f64 {
  let total = both(0);
  for (let at = 0, end = rowBytes(); at < end; at += 16) {
    const own = v128.and(v128.load(descent + at), v128.load(held + at));
    total = plusProduct(total, v128.load(step + at), plus(own, v128.load(shift + at)));
  }
  return firstOf(total) + secondOf(total);
}

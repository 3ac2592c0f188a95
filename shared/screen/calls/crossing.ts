import { LOG_TAU_BOUND } from '../../model/fitting/bounds.js';

const FIRST_STEP = 0.5;
const MOST_TURNS = 20;

/**
 * The log tau at which `gap`, which rises with it, is within `tolerance` of zero; a bound if it never is.
 * It walks from `start` in steps that double, and closes in by regula falsi with the Illinois rule.
 */
export function crossing(gap: (logTau: number) => number, start: number, tolerance: number): number {
  let near = { at: start, gap: gap(start) };
  if (!(Math.abs(near.gap) > tolerance)) return start;
  const way = -Math.sign(near.gap);
  let far = near;
  for (let step = FIRST_STEP; far.gap * way < 0; step *= 2) {
    if (far.at * way >= LOG_TAU_BOUND) return far.at;
    const at = way * Math.min(LOG_TAU_BOUND, far.at * way + step);
    near = far;
    far = { at, gap: gap(at) };
  }
  for (let turn = 0; turn < MOST_TURNS && Math.abs(far.gap) > tolerance; turn++) {
    const at = far.at - (far.gap * (far.at - near.at)) / (far.gap - near.gap);
    const next = { at, gap: gap(at) };
    near = next.gap * far.gap < 0 ? far : { at: near.at, gap: near.gap / 2 };
    far = next;
  }
  return far.at;
}

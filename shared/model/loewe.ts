import { type Curves, type Drug, hill } from './curves.js';

/** Newton's method has long since converged, or bisection has used up the digits. */
const MOST_TURNS = 200;

/**
 * The response at one dose pair, straight from Loewe's equation: each dose over the dose that has this response
 * alone, summed, is tau. Tau applies only where both doses are positive.
 *
 * This is for drawing, scoring and simulating, so a report opens without WebAssembly. Fits use kernel/loewe.ts.
 */
export function loeweResponse(curves: Curves, d1: number, d2: number, tau: number): number {
  if (!(d1 > 0 && d2 > 0)) return d2 > 0 ? hill(curves, 2, d2) : hill(curves, 1, d1);
  if (Number.isNaN(tau)) return NaN;
  const logTau = Math.log(Math.max(0, tau));
  const one = termOf(curves, 1, Math.log(d1) - logTau);
  const two = termOf(curves, 2, Math.log(d2) - logTau);
  const strong = Math.abs(two.reach) > Math.abs(one.reach) ? two : one;
  const weak = strong === one ? two : one;
  const direction = Math.sign(strong.reach);
  const limit = Math.abs(weak.reach);
  const alone = effectAlone(strong);
  // A drug that does nothing, goes the other way or has passed its plateau has no term.
  if (!(weak.reach * direction > 0) || alone >= limit) return curves.b + direction * alone;

  // The sum falls as the effect grows. It is at least 1 at either drug's own effect, and below 1 at the weaker plateau.
  let low = Math.max(alone, effectAlone(weak));
  let high = limit;
  let effect = (low + high) / 2;
  for (let turn = 0; turn < MOST_TURNS && high - low > Number.EPSILON * limit; turn++) {
    const first = shareAt(strong, effect);
    const second = shareAt(weak, effect);
    if (first + second > 1) low = effect;
    else high = effect;
    const step =
      Math.log(first + second) * ((first + second) / (first * fallAt(strong, effect) + second * fallAt(weak, effect)));
    const next = effect + step;
    if (next === effect && Math.abs(first + second - 1) < 1e-6) break;
    effect = next > low && next < high ? next : (low + high) / 2;
  }
  return curves.b + direction * effect;
}

/** A drug's slope, its plateau less the baseline, and the log of its dose over tau and its EC50. */
interface Term {
  slope: number;
  reach: number;
  level: number;
}

function termOf({ h1, h2, b, m1, m2, e1, e2 }: Curves, drug: Drug, logDose: number): Term {
  return drug === 1
    ? { slope: h1, reach: m1 - b, level: logDose - e1 }
    : { slope: h2, reach: m2 - b, level: logDose - e2 };
}

const effectAlone = ({ slope, reach, level }: Term) => Math.abs(reach) / (1 + Math.exp(-slope * level));

/** The drug's share of tau, where the response is `effect` from the baseline. */
const shareAt = ({ slope, reach, level }: Term, effect: number) =>
  Math.exp(level + Math.log((Math.abs(reach) - effect) / effect) / slope);

/** How fast the log of that share falls with the effect. */
const fallAt = ({ slope, reach }: Term, effect: number) =>
  Math.abs(reach) / (slope * effect * (Math.abs(reach) - effect));

// Where the curves are drawn, the null model is a mixture, and a skewed one: an additive pair may do far more than its
// better drug, but never less. One normal in its place would call too much synergy and too little antagonism.

import { dot } from '../../numerics/statistics.js';
import type { Precision } from './precision.js';
import type { Residuals } from './residuals.js';

/** Each draw stands for those near it too: for a normal with this share of the standard deviation of them all. */
const BANDWIDTH = 0.4;

/** Takes the draws out of a covariance, but for their bandwidth, and gives the residuals from each. */
export function splitByDraw(
  { size, values, loadings, drawCount }: Residuals,
  covariance: Float64Array,
): Float64Array[] {
  const drawn = loadings.map((own) => own.subarray(own.length - drawCount));
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) covariance[i * size + j] -= (1 - BANDWIDTH ** 2) * dot(drawn[i], drawn[j]);
  const all = new Float64Array(drawCount * size);
  return Array.from({ length: drawCount }, (_, draw) => {
    const own = all.subarray(draw * size, (draw + 1) * size);
    for (let i = 0; i < size; i++) own[i] = values[i] - Math.sqrt((1 - BANDWIDTH ** 2) * drawCount) * drawn[i][draw];
    return own;
  });
}

/** Student's tail beyond `t` > 0, quickly: Wallace's normal deviate, then Borjesson and Sundberg's tail. */
function roughTail(t: number, df: number): number {
  const z = ((8 * df + 1) / (8 * df + 3)) * Math.sqrt(df * Math.log1p((t * t) / df));
  return Math.exp((-z * z) / 2) / (Math.sqrt(2 * Math.PI) * (0.661 * z + 0.339 * Math.sqrt(z * z + 5.51)));
}

/**
 * Gives a function that tests one contrast against every draw. A draw counts by how well it fits the wells once the
 * contrast's shape is allowed for, as under Student's errors with `noiseDf`.
 */
export function mixtureTest(byDraw: Float64Array[], precision: Precision, noiseDf: number) {
  const product = new Float64Array(precision.size);
  const squares = byDraw.map((values) => dot(values, precision.times(values, product)));
  return (contrast: Float64Array, variance: number, df: number) => {
    const t = byDraw.map((values) => dot(contrast, values) / Math.sqrt(variance));
    const misfits = t.map((own, draw) => noiseDf + Math.max(0, squares[draw] - own * own));
    const least = Math.min(...misfits);
    let above = 0;
    let below = 0;
    t.forEach((own, draw) => {
      const weight = (least / misfits[draw]) ** ((noiseDf + precision.size - 1) / 2);
      const tail = roughTail(Math.abs(own), df);
      above += weight * (own > 0 ? tail : 1 - tail);
      below += weight * (own > 0 ? 1 - tail : tail);
    });
    return { side: Math.sign(below - above), p: (2 * Math.min(above, below)) / (above + below) };
  };
}

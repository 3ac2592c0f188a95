import { tTails } from '../../numerics/distributions.js';
import { copyOf, zeros } from '../../numerics/zeros.js';
import { dot, sum } from '../../numerics/statistics.js';
import { mixtureTest, splitByDraw } from './mixture.js';
import type { Noise } from './noise.js';
import { Precision, weightedSquares } from './precision.js';
import { covarianceOf, type Residuals } from './residuals.js';
import type { Shape } from './shapes.js';

/** The p-values of the null model: against either kind of departure, and against each alone. */
export interface Evidence {
  p: number;
  synergy: number;
  antagonism: number;
}

/** The allowances for plates are judgements, so no statistic has a lighter tail than t with this many. */
const MOST_DF = 1000;
/** In the Cauchy rule a p-value near 1 would cancel a small one, so larger ones count as this. */
const LARGEST_P = 0.9;

/** Each shape's generalised least-squares t test, with Satterthwaite's degrees of freedom: its side and its p-value. */
function testEach(
  { values, size }: Residuals,
  byDraw: Float64Array[] | null,
  noise: Noise,
  precision: Precision,
  shapes: Shape[],
) {
  const contrast = zeros(size);
  const variances = copyOf(noise.variances);
  const againstDraws = byDraw && mixtureTest(byDraw, precision, noise.df);
  return shapes.map((shape) => {
    precision.times(shape.values, contrast);
    const variance = dot(contrast, shape.values);
    if (!(variance > 0)) return { side: 0, p: 1 };
    // Only the noise was estimated; the shared errors are given.
    const noiseShare = weightedSquares(variances, contrast) / variance;
    const df = Math.min(MOST_DF, noise.df / (noiseShare * noiseShare));
    if (againstDraws) return againstDraws(contrast, variance, df);
    const t = dot(contrast, values) / Math.sqrt(variance);
    return { side: Math.sign(t), p: tTails(t, df) };
  });
}

/** The Cauchy combination, which holds for small p-values however the tests are correlated (Liu and Xie 2020). */
export function combine(p: number[], weights: number[]): number {
  const terms = p.map((each, i) => weights[i] / Math.tan(Math.PI * Math.max(1e-300, Math.min(LARGEST_P, each))));
  return Math.atan2(1, sum(terms)) / Math.PI;
}

/** Tests each shape, with the outlying points and without them, and combines the weaker results. */
export function testShapes(residuals: Residuals, noise: Noise, shapes: Shape[]): Evidence {
  const covariance = covarianceOf(residuals, noise.variances);
  const byDraw = residuals.drawCount > 0 ? splitByDraw(residuals, covariance) : null;
  const precision = new Precision(covariance, residuals.size);
  const found = testEach(residuals, byDraw, noise, precision, shapes);
  if (noise.outliers.length > 0) {
    for (const outlier of noise.outliers) precision.leaveOut(outlier);
    testEach(residuals, byDraw, noise, precision, shapes).forEach((without, i) => {
      if (without.side * found[i].side <= 0) found[i] = { side: 0, p: 1 };
      else if (without.p > found[i].p) found[i] = without;
    });
  }
  const p = found.map((each) => each.p);
  const weights = shapes.map(({ weight }) => weight);
  const tails = (sign: number) => p.map((both, i) => (found[i].side * sign > 0 ? both / 2 : 1 - both / 2));
  return { p: combine(p, weights), synergy: combine(tails(1), weights), antagonism: combine(tails(-1), weights) };
}

/**
 * Tests for synergy alone (`side` 1) or antagonism alone (-1). Departures the other way are cut down to the noise,
 * since the cells beside them would otherwise stand out by contrast.
 */
export function testOneSide(residuals: Residuals, noise: Noise, shapes: Shape[], side: number): Evidence {
  const values = residuals.values.map((value, i) =>
    i < residuals.mono ? value : side * Math.max(side * value, -Math.sqrt(noise.variances[i])),
  );
  const { synergy, antagonism } = testShapes({ ...residuals, values }, noise, shapes);
  return side > 0 ? { p: synergy, synergy, antagonism: 1 } : { p: antagonism, synergy: 1, antagonism };
}

import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import { incompleteBeta } from './incomplete-beta.js';

/** The upper tail of F. Degrees of freedom need not be whole. */
export function fTail(f: number, numeratorDf: number, denominatorDf: number): number {
  return incompleteBeta((numeratorDf * f) / denominatorDf, denominatorDf / 2, numeratorDf / 2);
}

/** Both tails of Student's t. */
export function tTails(t: number, df: number): number {
  return fTail(t * t, 1, df);
}

/** The half-width, in standard errors, of a two-sided interval. */
export function normalCritical(level: number): number {
  return normalQuantile((1 + level) / 2, 0, 1);
}

export function tCritical(level: number, df: number): number {
  return tQuantile((1 + level) / 2, df);
}

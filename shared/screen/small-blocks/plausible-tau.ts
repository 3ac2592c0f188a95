import { LOG_TAU_BOUND } from '../../model/fitting/bounds.js';
import { tCritical, tTails } from '../../numerics/distributions.js';
import { dot } from '../../numerics/statistics.js';
import { crossing } from '../calls/crossing.js';
import { loeweNull } from '../calls/loewe-null.js';
import type { Noise } from '../calls/noise.js';
import type { TestedBlock } from '../calls/null-model.js';
import type { OverallTau } from '../calls/overall-tau.js';
import { Precision } from '../calls/precision.js';
import { covarianceOf, residualsOf } from '../calls/residuals.js';
import { FEWER_DRAWS } from './plausible-curves.js';
import { plausibleSurface } from './plausible-surface.js';

/** In standard errors. */
const CLOSE_ENOUGH = 0.05;

/**
 * One tau for a block whose curves cannot be fitted. At each tau, a score test asks whether the wells want a smaller
 * one, allowing for what is not known of the curves there; the interval holds the taus that pass.
 * Null where the wells do not bound tau on both sides.
 */
export function plausibleTau(block: TestedBlock, draws: number[][], noise: Noise, level: number): OverallTau | null {
  const tried = new Map<number, { score: number; surface: number[] }>();
  function tryTau(logTau: number) {
    const known = tried.get(logTau);
    if (known) return known;
    const surface = plausibleSurface(block, draws.slice(0, FEWER_DRAWS), logTau);
    const residuals = residualsOf(block, loeweNull(block, surface));
    const variances = residuals.variances.map((own, point) => own * noise.at(residuals.observed[point]));
    const contrast = new Precision(covarianceOf(residuals, variances), residuals.size).times(residuals.steepness);
    const score = dot(contrast, residuals.values) / Math.sqrt(dot(contrast, residuals.steepness)) || 0;
    tried.set(logTau, { score, surface: surface.predicted });
    return { score, surface: surface.predicted };
  }
  const where = (score: number, start: number) =>
    crossing((logTau) => tryTau(logTau).score - score, start, CLOSE_ENOUGH);

  const critical = tCritical(level, noise.df);
  const estimate = where(0, 0);
  const limits = [-critical, critical].map((score) =>
    Math.abs(estimate) < LOG_TAU_BOUND ? where(score, estimate) : NaN,
  );
  if (!limits.every((limit) => Math.abs(limit) < LOG_TAU_BOUND)) return null;
  const [tau, tauLower, tauUpper] = [estimate, ...limits].map(Math.exp);
  const { surface } = tryTau(estimate);
  return { tau, tauLower, tauUpper, p: tTails(tryTau(0).score, noise.df), openEnded: false, surface };
}

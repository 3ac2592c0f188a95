import { LOG_TAU_BOUND } from '../../model/fitting/bounds.js';
import { CURVE_COUNT } from '../../model/curves.js';
import { parameterSpace } from '../../model/fitting/parameter-space.js';
import { loeweProblem } from '../../model/loewe-surface.js';
import type { TauFit } from '../../model/tau/tau-fit.js';
import { tCritical, tTails } from '../../numerics/distributions.js';
import { Solver } from '../../numerics/least-squares.js';
import type { OverallFits } from '../overall-fits.js';
import { type RobustVariance, robustVariance } from './sandwich.js';

export interface OverallTau {
  tau: number;
  tauLower: number | null;
  tauUpper: number | null;
  p: number | null;
  /** The interval runs to a bound of tau. */
  openEnded: boolean;
  restsOnOneWell?: true;
  /** Each cell's percent inhibition under this tau, where no fit holds that. */
  surface?: number[];
}

const PROFILE = { tolerance: 1e-10, maxIterations: 100, damping: 0.01 };

/**
 * The test and the interval compare sums of squares, in units of the robust variance. In a linear model that is the
 * Wald test with a sandwich variance. Unlike Wald's, it keeps its power where strong synergy flattens the response.
 */
export function overallTau({ additive, uniform }: OverallFits, level: number): OverallTau {
  const logTau = uniform.optimum.values[CURVE_COUNT];
  const tau = Math.exp(logTau);
  const noise = robustVariance(uniform, additive.optimum.values);
  if (!noise) return { tau, tauLower: null, tauUpper: null, p: null, openEnded: false };

  const t = Math.sqrt(Math.max(0, additive.optimum.rss - uniform.optimum.rss) / noise.variance);
  const critical = tCritical(level, noise.df);
  const bound = Math.max(LOG_TAU_BOUND, Math.abs(logTau));
  const [lower, upper] = [-bound, bound].map((end) => {
    const limit = profileLimit(uniform, noise, critical, end);
    // The additive fit had more starts than the profile, so it decides whether the interval holds 1.
    if (t <= critical) return end < 0 ? Math.min(0, limit) : Math.max(0, limit);
    return limit * logTau < 0 ? crossingBefore(logTau, t, critical) : limit;
  });
  const openEnded = lower === -bound || upper === bound;
  return { tau, tauLower: Math.exp(lower), tauUpper: Math.exp(upper), p: tTails(t, noise.df), openEnded };
}

/** Where the profile, taken as straight between the estimate and additivity, reaches the critical value. */
function crossingBefore(logTau: number, t: number, critical: number): number {
  return logTau * (1 - critical / t);
}

/** The log tau, on the way from the estimate to `end`, at which the profile reaches the critical value. */
function profileLimit({ model, optimum }: TauFit, noise: RobustVariance, critical: number, end: number): number {
  const { curves, cells, design } = model;
  const space = parameterSpace(curves.rules, { ...curves.fixed, [design.names[0]]: 0 }, design);
  const problem = loeweProblem(cells, space, design);
  const solver = new Solver(problem);
  const estimate = optimum.values[CURVE_COUNT];
  const reach = Math.abs(end - estimate);
  const at = (distance: number) => (distance === reach ? end : estimate + Math.sign(end - estimate) * distance);

  let inside = { distance: 0, gap: -critical, x: problem.pack(optimum.values) };
  let outside: typeof inside | undefined;
  let distance = Math.min(reach, 1, critical * noise.standardError);
  let lastSide = 0;
  for (let turn = 0; turn < 40; turn++) {
    const x = inside.x.slice();
    problem.setValue(CURVE_COUNT, at(distance));
    solver.minimise(x, PROFILE);
    const gap = Math.sqrt(Math.max(0, solver.rss - optimum.rss) / noise.variance) - critical;
    if (Math.abs(gap) < 1e-5 || (gap < 0 && distance === reach)) break;
    // Regula falsi, with the Illinois rule: an end that stays twice counts for half.
    if (gap < 0) inside = { distance, gap, x };
    else outside = { distance, gap, x };
    if (outside && Math.sign(gap) === lastSide) (gap < 0 ? outside : inside).gap /= 2;
    lastSide = Math.sign(gap);
    if (outside && outside.distance - inside.distance < 1e-5 * distance) break;
    distance = outside
      ? inside.distance - (inside.gap * (outside.distance - inside.distance)) / (outside.gap - inside.gap)
      : Math.min(reach, distance * Math.min(3, (1.05 * critical) / (gap + critical)));
  }
  return at(distance);
}

import { controlMean } from '../../model/cells.js';
import { Covariance } from '../../model/fitting/covariance.js';
import type { TauFit } from '../../model/tau/tau-fit.js';
import type { TauModel } from '../../model/tau/tau-model.js';
import { dot, sum } from '../../numerics/statistics.js';
import { poolWeights } from './pooling.js';

/** The residual variance that applies to log tau, and how well it is known. */
export interface RobustVariance {
  variance: number;
  df: number;
  /** The standard error of log tau in a linear model; infinite where the fit does not depend on tau. */
  standardError: number;
}

/** Its place among a uniform model's free parameters. */
const LOG_TAU = 0;

/** Each cell's row of the Jacobian in coordinates where J'J is the identity, and its share of log tau's variance. */
function influence({ problem, cells }: TauModel, values: readonly number[]) {
  const covariance = new Covariance(problem, values, NaN);
  const places = [...problem.space.free.keys()];
  const rows = cells.count.map((count, cell) =>
    covariance.whiten(
      places,
      problem.gradient(cell).map((entry) => entry * Math.sqrt(count)),
    ),
  );
  const target = covariance.whiten([LOG_TAU], [1]);
  const parts = rows.map((row) => dot(row, target) ** 2);
  const total = covariance.states[LOG_TAU] === 'estimated' ? sum(parts) : Infinity;
  return { rows, total, shares: Number.isFinite(total) ? parts.map((part) => part / total) : null };
}

/**
 * The sandwich variance of a uniform fit's log tau, clustered by cell and corrected for leverage as HC2 is, divided by
 * its classical factor inverse(J'J). The degrees of freedom are Satterthwaite's. Null where nothing is left to estimate
 * noise from.
 */
export function robustVariance({ model, optimum }: TauFit, additiveValues: readonly number[]): RobustVariance | null {
  const { cells, problem, curves } = model;
  const own = influence(model, optimum.values);
  const fitted = cells.mean.map((_, cell) => problem.response(cell));
  const squares = fitted.map((response, cell) => cells.count[cell] * (cells.mean[cell] - response) ** 2);
  const freedom = own.rows.map((row) => Math.max(0, 1 - dot(row, row)));
  // Untreated wells that had to be overruled say nothing about the noise of the others.
  if (curves.rules.baseline !== null && controlMean(cells) !== null) freedom[0] = 0;

  function result(estimate: number, df: number): RobustVariance {
    const variance = Math.max(estimate, (1e-9 * curves.rules.effectUnit) ** 2);
    return { variance, df, standardError: Math.sqrt(variance * own.total) };
  }

  const cellDf = sum(freedom);
  if (cellDf < 0.5) {
    const df = cells.effects.length - cells.size;
    return df > 0 ? result(sum(cells.within) / df, df) : null;
  }
  // Where tau has run to a bound no cell bears on it; the cells that would move it away from 1 stand in.
  const shares = own.shares ?? influence(model, [...additiveValues, 0]).shares ?? freedom.map((f) => f / cellDf);
  const weights = poolWeights(cells, fitted, shares, freedom);
  // A local line gives far cells small negative weights, through which one wild well could cancel the rest.
  const positive = sum(weights.map((weight, cell) => Math.max(0, weight) * squares[cell]));
  const variance = Math.max(dot(weights, squares), 0.75 * positive);
  return result(variance, Math.min(cellDf, satterthwaite(weights, own.rows, freedom)));
}

/** 1 / trace((W (I - H))^2), with H = rows rows'. */
function satterthwaite(weights: number[], rows: number[][], freedom: number[]): number {
  let trace = sum(weights.map((weight, cell) => weight * weight * (2 * freedom[cell] - 1)));
  for (let a = 0; a < rows[0].length; a++) {
    for (let b = 0; b <= a; b++) {
      let entry = 0;
      for (let cell = 0; cell < rows.length; cell++) entry += weights[cell] * rows[cell][a] * rows[cell][b];
      trace += (a === b ? 1 : 2) * entry * entry;
    }
  }
  return Math.max(1, 1 / trace);
}

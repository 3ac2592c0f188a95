import { tTails } from '../../numerics/distributions.js';
import { finiteOrNull } from '../../numerics/statistics.js';
import type { Cells } from '../cells.js';
import { Covariance } from './covariance.js';
import { curveProblem } from '../marginals/curve-fit.js';
import { CURVE_COUNT, parameterPhrase } from '../curves.js';
import type { Marginals } from '../marginals/marginals.js';
import { isAbsent } from './parameter-space.js';
import type { ResponseProblem } from './response-problem.js';
import type { MarginalsReport, Parameter } from '../results.js';
import type { Optimum } from './search.js';

type FitFields = Omit<MarginalsReport, 'inactive'>;

export function unfitted(status: 'skipped' | 'failed', reason: string): FitFields {
  return { status, reason, rss: null, df: null, sigma: null, parameters: {}, warnings: [] };
}

/** The coefficient table and the other fields that marginals and tau models share. */
export function fitFields(problem: ResponseProblem, optimum: Optimum, df: number, covariance: Covariance): FitFields {
  const {
    space,
    surface: { design },
  } = problem;
  const parameters: Record<string, Parameter> = {};
  space.names.forEach((name, j) => {
    if (isAbsent(space.rules, j)) return;
    const estimate = optimum.values[j];
    const place = space.freeIndex[j];
    const state = place < 0 ? 'fixed' : covariance.states[place];
    const se = state === 'estimated' ? covariance.standardError([place], [1]) : NaN;
    const t = finiteOrNull(estimate / se);
    const parameter: Parameter = {
      estimate: finiteOrNull(estimate),
      se: finiteOrNull(se),
      t,
      p: t === null ? null : tTails(t, df),
    };
    if (design && j >= CURVE_COUNT) parameter.term = design.design.terms[j - CURVE_COUNT];
    if (state === 'fixed') parameter.fixed = true;
    if (state === 'at-bound') parameter.atBound = true;
    if (state === 'unidentified') parameter.unidentified = true;
    parameters[name] = parameter;
  });

  const warnings: string[] = [];
  const marked = (mark: keyof Parameter) =>
    Object.keys(parameters)
      .filter((name) => parameters[name][mark])
      .map(parameterPhrase)
      .join(', ');
  const atBound = marked('atBound');
  const unidentified = marked('unidentified');
  if (atBound) warnings.push(`At a bound: ${atBound}.`);
  if (unidentified) warnings.push(`The data cannot identify ${unidentified}.`);
  if (df < 1) warnings.push('There are no more rows than parameters, so there are no standard errors.');
  return {
    status: optimum.converged ? 'converged' : 'not-converged',
    reason: optimum.converged ? null : 'The fit was still moving when it stopped; "trace" shows which parameters.',
    rss: optimum.rss,
    df,
    sigma: finiteOrNull(Math.sqrt(covariance.variance)),
    parameters,
    warnings,
    ...(optimum.trace && { trace: optimum.trace }),
  };
}

export function marginalsReport(cells: Cells, marginals: Marginals): MarginalsReport {
  if (!marginals.fit) return { ...unfitted('skipped', marginals.reason), inactive: [] };
  const { rules, fixed, optimum } = marginals.fit;
  const problem = curveProblem(cells, rules, fixed);
  const df = cells.start[cells.mono] - problem.space.free.length;
  const fields = fitFields(
    problem,
    optimum,
    df,
    new Covariance(problem, optimum.values, df > 0 ? optimum.rss / df : NaN),
  );
  return { ...fields, inactive: rules.inactive };
}

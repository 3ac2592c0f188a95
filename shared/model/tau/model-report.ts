import { finiteOrNull } from '../../numerics/statistics.js';
import { fitFields, unfitted } from '../fitting/coefficients.js';
import { Covariance } from '../fitting/covariance.js';
import { goOppositeWays } from '../marginals/marginals.js';
import type { ModelSpec } from '../model-spec.js';
import type { SurfaceOptions } from '../options.js';
import type { ModelReport } from '../results.js';
import { isContinuous, type Percentiles, tauSurfaceOf } from './surface.js';
import type { TauFit } from './tau-fit.js';
import type { Refusal } from './tau-model.js';

function identity({ name, model, formula, stage, tauLog }: ModelSpec) {
  return { name, model, formula: formula.text, stage, tauLog };
}

export function criteria({ model, optimum }: TauFit): { aic: number; bic: number } {
  return informationCriteria(optimum.rss, model.cells.effects.length, model.df);
}

export function informationCriteria(rss: number, n: number, df: number): { aic: number; bic: number } {
  const deviance = n * (Math.log(2 * Math.PI) + 1 + Math.log(rss / n));
  const parameters = n - df + 1;
  return { aic: deviance + 2 * parameters, bic: deviance + Math.log(n) * parameters };
}

export function refusedReport(spec: ModelSpec, { status, reason }: Refusal): ModelReport {
  return {
    ...identity(spec),
    ...unfitted(status, reason),
    aic: null,
    bic: null,
    variables: spec.formula.columns,
    continuous: false,
    tau: [],
    distinctTau: [],
    fitted: [],
    bootstrap: null,
  };
}

export function modelReport(
  fit: TauFit,
  options: SurfaceOptions & { level: number },
  percentiles?: Percentiles,
): ModelReport {
  const { spec, problem, df, cells, design } = fit.model;
  const covariance = new Covariance(problem, fit.optimum.values, fit.optimum.rss / df);
  const fields = fitFields(problem, fit.optimum, df, covariance);
  if (spec.stage === 2 && problem.space.free.length > 0) {
    fields.warnings.push(
      'Stage 2 Wald intervals ignore the uncertainty of the curves and are too narrow; use the bootstrap.',
    );
  }
  if (design.rows.tau.some((tau) => tau <= 0)) {
    fields.warnings.push('Tau is not positive at some doses; the response there is the stronger plateau.');
  }
  if (goOppositeWays(fit.optimum.values)) {
    fields.warnings.push('The plateaus ended on opposite sides of the baseline; the weaker drug has no term.');
  }
  const { aic, bic } = criteria(fit);
  const fitted: ModelReport['fitted'] = [];
  for (let row = 0; row < cells.cellOfRow.length; row++)
    fitted.push(finiteOrNull(problem.response(cells.cellOfRow[row])));
  const { tau, distinctTau } = tauSurfaceOf(fit, covariance, options, percentiles);
  return Object.assign(identity(spec), fields, {
    aic: finiteOrNull(aic),
    bic: finiteOrNull(bic),
    variables: spec.formula.columns,
    continuous: isContinuous(fit.model),
    tau,
    distinctTau,
    fitted,
    bootstrap: null,
  });
}

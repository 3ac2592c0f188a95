import { z } from 'zod';
import { tCritical, tTails } from '../../numerics/distributions.js';
import { finiteOrNull } from '../../numerics/statistics.js';
import { CURVE_COUNT } from '../curves.js';
import { fitFields, unfitted } from '../fitting/coefficients.js';
import { Covariance } from '../fitting/covariance.js';
import type { ParameterSpace } from '../fitting/parameter-space.js';
import type { Optimum } from '../fitting/search.js';
import { fitFields as fitFieldSchemas, maybeNumber, type Parameter, parameterSchema } from '../results.js';
import { informationCriteria } from '../tau/model-report.js';
import { isRefusal, type Refusal } from '../tau/tau-model.js';
import { type OtherModelInput, otherProblem } from './other-fit.js';
import type { DerivedParameter, OtherModel, OwnParameter } from './other-model.js';
import { OTHER_MODEL_NAMES, OTHER_MODELS, type OtherModelName } from './table.js';

const estimateSchema = parameterSchema.extend({
  lower: maybeNumber.describe('Wald; for an alpha and kappa, from the log scale'),
  upper: maybeNumber.describe('Wald; for an alpha and kappa, from the log scale'),
});

const otherModelReportSchema = z.object({
  name: z.enum(OTHER_MODEL_NAMES),
  ...fitFieldSchemas,
  parameters: z.record(z.string(), estimateSchema).describe("The seven curve parameters, then the model's own"),
  aic: maybeNumber,
  bic: maybeNumber,
  fitted: z.array(maybeNumber).describe('One for each observation; empty without a fit'),
});

export const otherModelsSchema = z.partialRecord(z.enum(OTHER_MODEL_NAMES), otherModelReportSchema);

export type Estimate = z.infer<typeof estimateSchema>;
export type OtherModelReport = z.infer<typeof otherModelReportSchema>;

/** What the intervals of one fit share. */
interface Inference {
  space: ParameterSpace;
  values: number[];
  covariance: Covariance;
  df: number;
  /** The half-width of an interval, in standard errors. */
  critical: number;
}

export function otherModelReport(
  name: OtherModelName,
  input: OtherModelInput,
  optimum: Optimum | Refusal,
  level: number,
): OtherModelReport {
  const { cells } = input;
  if (isRefusal(optimum)) {
    const { status, reason } = optimum;
    return { name, ...unfitted(status, reason), parameters: {}, aic: null, bic: null, fitted: [] };
  }
  const model = OTHER_MODELS[name];
  const problem = otherProblem(model, input);
  const { space } = problem;
  const df = cells.effects.length - space.free.length;
  const covariance = new Covariance(problem, optimum.values, optimum.rss / df);
  const inference = { space, values: optimum.values, covariance, df, critical: tCritical(level, df) };
  markWiderThanBounds(inference);

  const fields = fitFields(problem, optimum, df, covariance);
  const parameters = Object.fromEntries([
    ...space.names.map((key, j) => [key, reported(fields.parameters[key], model.own[j - CURVE_COUNT], inference)]),
    ...model.derived.map((derived) => [derived.name, derivedEstimate(derived, inference)]),
  ]) as Record<string, Estimate>;
  const { aic, bic } = informationCriteria(optimum.rss, cells.effects.length, df);
  return {
    name,
    ...fields,
    reason: optimum.converged ? null : 'The fit was still moving when it stopped.',
    parameters,
    warnings: [...fields.warnings, ...cautions(model, parameters, input)],
    aic: finiteOrNull(aic),
    bic: finiteOrNull(bic),
    fitted: Array.from(cells.cellOfRow, (cell) => finiteOrNull(problem.response(cell))),
  };
}

/** An interval wider than all that the bounds allow says nothing. */
function markWiderThanBounds({ space, covariance, critical }: Inference): void {
  space.free.forEach((j, place) => {
    const width = 2 * critical * covariance.standardError([place], [1]);
    if (covariance.states[place] === 'estimated' && width > space.upper[j] - space.lower[j])
      covariance.states[place] = 'unidentified';
  });
}

/** Adds the interval, and takes a logged parameter back to its own scale, where the test is of no interaction. */
function reported(parameter: Parameter, own: OwnParameter | undefined, { critical, df }: Inference): Estimate {
  const value = parameter.estimate ?? NaN;
  const error = parameter.se ?? NaN;
  const logged = own?.logged;
  const natural = (fitted: number) => finiteOrNull(logged ? logged.floor + Math.exp(fitted) : fitted);
  const interval = { lower: natural(value - critical * error), upper: natural(value + critical * error) };
  if (!logged) return { ...parameter, ...interval };
  return {
    ...parameter,
    estimate: natural(value),
    se: finiteOrNull(Math.exp(value) * error),
    ...tested((value - Math.log(logged.neutral - logged.floor)) / error, df),
    ...interval,
  };
}

function tested(t: number, df: number): Pick<Parameter, 't' | 'p'> {
  return Number.isFinite(t) ? { t: t + 0, p: tTails(t, df) } : { t: null, p: null };
}

/** By the delta method. It takes the mark of any parameter that it depends on. */
function derivedEstimate(derived: DerivedParameter, { space, values, covariance, df, critical }: Inference): Estimate {
  const { estimate, gradient } = derived.at(values);
  const free = gradient.filter(([j]) => space.freeIndex[j] >= 0);
  const places = free.map(([j]) => space.freeIndex[j]);
  const states = places.map((place) => covariance.states[place]);
  const error = covariance.standardError(
    places,
    free.map(([, derivative]) => derivative),
  );
  const mark =
    states.includes('unidentified') || !Number.isFinite(error)
      ? { unidentified: true as const }
      : states.includes('at-bound') && { atBound: true as const };
  const se = mark ? NaN : error;
  return {
    estimate: finiteOrNull(estimate),
    se: finiteOrNull(se),
    ...tested(estimate / se, df),
    ...mark,
    lower: finiteOrNull(estimate - critical * se),
    upper: finiteOrNull(estimate + critical * se),
  };
}

function cautions(
  model: OtherModel,
  parameters: Record<string, Estimate>,
  { marginals: { fit }, assay }: OtherModelInput,
): string[] {
  return [
    ...model.derived.flatMap(({ name }) =>
      parameters[name].se === null ? `The data do not settle the plateaus, so ${name} has no interval.` : [],
    ),
    ...(fit?.rules.inactive.map(
      (drug) => `${assay.names[drug]} does nothing alone, so its curve rests on the combinations.`,
    ) ?? ['There is no monotherapy fit, so the curves rest on the combinations.']),
  ];
}

import { z } from 'zod';
import { InputError } from '../errors.js';
import { bootstrappedReport } from '../model/bootstrap/percentiles.js';
import { resamplingFault } from '../model/bootstrap/resampler.js';
import { marginalsReport } from '../model/fitting/coefficients.js';
import { offScaleMarginals, offScaleNotices } from '../model/marginals/off-scale.js';
import { checkModelNames, modelSpec } from '../model/model-spec.js';
import { comparisonOptionsSchema, modelOptionsSchema } from '../model/options.js';
import { readoutOf } from '../model/readout.js';
import { compareFits, nestedPairs } from '../model/tau/comparison.js';
import { modelReport, refusedReport } from '../model/tau/model-report.js';
import type { TauFit } from '../model/tau/tau-fit.js';
import { isRefusal } from '../model/tau/tau-model.js';
import { noticeText } from '../notices.js';
import type {
  BootstrapOptions,
  Comparison,
  ComparisonOptions,
  MarginalsOptions,
  MarginalsReport,
  ModelOptions,
  ModelReport,
  SurfaceOptions,
} from '../public-types.js';
import { bootstrapSchema, marginalsSchema, surfaceSchema } from './fit-schemas.js';
import { bootstrapState, type FitState, marginalState, modelState, recall, remember } from './refit.js';
import type { Row } from './row.js';
import { observationsOf } from './rows.js';

function parse<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  throw new InputError('invalid-config', z.prettifyError(parsed.error));
}

function fitted(model: ModelReport): [FitState, TauFit] {
  const state = recall(model, 'fitModel');
  if (state.fit && !isRefusal(state.fit)) return [state, state.fit];
  throw new InputError('usage', `Model ${JSON.stringify(model.name)} has no fit. ${model.reason}`);
}

function reportOf({ inputs, data, replicates }: FitState, fit: TauFit, surface: z.output<typeof surfaceSchema>) {
  const report =
    inputs.bootstrap && replicates
      ? bootstrappedReport(fit, surface, { ...inputs.bootstrap, blockId: '' }, replicates)
      : modelReport(fit, surface);
  const offScale = offScaleNotices('fixed', fit.model.spec.fixed ?? {}, data.cells, readoutOf(inputs.marginals.scale));
  report.warnings.push(...offScale.map(noticeText));
  return report;
}

/** Fits both drugs' Hill curves to the monotherapy rows of one block. */
export function fitMarginals<R extends Row>(rows: readonly R[], options: MarginalsOptions = {}): MarginalsReport {
  const settings = parse(marginalsSchema, options);
  const state = marginalState({ observations: observationsOf(rows), marginals: settings });
  const { marginals } = state.base;
  const report = marginalsReport(state.data.cells, marginals);
  report.warnings.unshift(
    ...[...offScaleMarginals(settings, state.data.cells, readoutOf(settings.scale)), ...marginals.notices].map(
      noticeText,
    ),
    ...(marginals.fit && marginals.reason ? [marginals.reason] : []),
  );
  return remember(report, state);
}

/** Fits a tau model to the block of `marginals`. A model that the data cannot support has a status and a reason. */
export function fitModel(marginals: MarginalsReport, options: ModelOptions): ModelReport {
  const model = parse(modelOptionsSchema, options);
  const state = modelState(recall(marginals, 'fitMarginals'), model);
  const { fit } = state;
  return remember(
    isRefusal(fit) ? refusedReport(modelSpec(model), fit) : reportOf(state, fit, parse(surfaceSchema, {})),
    state,
  );
}

/** Tau at the tested doses and at any others in `at`: with Wald intervals, and percentile ones after `bootstrap`. */
export function tauSurface(model: ModelReport, options: SurfaceOptions = {}): Pick<ModelReport, 'tau' | 'distinctTau'> {
  const { tau, distinctTau } = reportOf(...fitted(model), parse(surfaceSchema, options));
  return { tau, distinctTau };
}

/** The same model, with percentile intervals beside the Wald ones. */
export function bootstrap(model: ModelReport, options: BootstrapOptions = {}): ModelReport {
  const [before, fit] = fitted(model);
  const { at, level, ...settings } = parse(bootstrapSchema, options);
  const fault = resamplingFault(fit.model.cells, settings.resample);
  if (fault) throw new InputError('invalid-config', fault);
  const state = bootstrapState(before, fit, settings);
  return remember(reportOf(state, fit, { at, level }), state);
}

/** F tests of the nested models, and the best one by the criterion. Models without a fit are left out. */
export function compareModels(models: readonly ModelReport[], options: ComparisonOptions = {}): Comparison {
  const { criterion, nested } = parse(comparisonOptionsSchema, options);
  checkModelNames(
    models.map(({ name }) => name),
    { nested: nested.flat() },
  );
  const own = models.flatMap((model) => {
    const { fit } = recall(model, 'fitModel');
    return fit && !isRefusal(fit) ? [fit] : [];
  });
  const wells = ({ model }: TauFit) => model.cells.effects.toSorted((a, b) => a - b).join();
  if (new Set(own.map(wells)).size > 1) throw new InputError('usage', 'Only models of the same rows can be compared.');
  return compareFits(own, nestedPairs(own, nested), criterion);
}

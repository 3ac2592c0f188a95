// The library's results are plain data that carry their inputs. Fits are deterministic, so a copy is simply fitted
// again; what has been worked out for the original is remembered.

import { InputError } from '../errors.js';
import { direction, measureLevels } from '../input/readout/effect-levels.js';
import { runReplicates } from '../model/bootstrap/bootstrap.js';
import { assayOf } from '../model/marginals/assay.js';
import { checkFixedCurves, checkMarginalOptions, type ModelSpec, modelSpec } from '../model/model-spec.js';
import { modelObjectSchema } from '../model/options.js';
import { PRESET_NAMES } from '../model/presets.js';
import { readoutOf } from '../model/readout.js';
import { nestedPairs, settleNested } from '../model/tau/comparison.js';
import { isNested } from '../model/tau/nesting.js';
import type { TauFit } from '../model/tau/tau-fit.js';
import { type BlockData, blockData, isRefusal, type Refusal, tauModel } from '../model/tau/tau-model.js';
import { type BaseFits, fitBase } from '../screen/base-fits.js';
import { type FitInputs, fitInputsSchema } from './fit-schemas.js';
import { fitFromBase } from './stages.js';

export interface FitState {
  inputs: FitInputs;
  data: BlockData;
  base: BaseFits;
  fit?: TauFit | Refusal;
  replicates?: Float64Array;
}

const states = new WeakMap<object, FitState>();

export function remember<Report extends object>(report: Report, state: FitState): Report & { inputs: FitInputs } {
  const result = { ...report, inputs: state.inputs };
  states.set(result, state);
  return result;
}

export function marginalState({ observations, marginals }: FitInputs): FitState {
  const { scale, ...options } = marginals;
  checkMarginalOptions(options);
  const data = blockData(observations);
  const { d1, d2, effect } = observations;
  const readout = readoutOf(scale, direction(measureLevels(d1, d2, effect)) > 0 ? 'rises' : 'falls');
  return { inputs: { observations, marginals }, data, base: fitBase(data, options, assayOf(readout)) };
}

export function modelState({ inputs, data, base }: FitState, model: NonNullable<FitInputs['model']>) {
  const { observations, marginals } = inputs;
  return { inputs: { observations, marginals, model }, data, base, fit: fitAlone(data, base, modelSpec(model)) };
}

export function bootstrapState(state: FitState, fit: TauFit, bootstrap: FitInputs['bootstrap']): FitState {
  const { observations, marginals, model } = state.inputs;
  const inputs = { observations, marginals, model };
  if (!bootstrap?.replicates) return { ...state, inputs, replicates: undefined };
  const replicates = runReplicates(fit, { ...bootstrap, blockId: '' }, 0, bootstrap.replicates);
  return { ...state, inputs: { ...inputs, bootstrap }, replicates };
}

/** What lies behind a result of `maker`, or behind a copy of one. */
export function recall(report: { inputs?: unknown }, maker: 'fitMarginals' | 'fitModel'): FitState {
  let state = states.get(report);
  if (!state) {
    const inputs = fitInputsSchema.safeParse(report?.inputs).data;
    if (inputs) {
      state = marginalState(inputs);
      if (inputs.model) state = modelState(state, inputs.model);
      if (state.fit && !isRefusal(state.fit)) state = bootstrapState(state, state.fit, inputs.bootstrap);
      states.set(report, state);
    }
  }
  if (state && (state.fit !== undefined) === (maker === 'fitModel')) return state;
  throw new InputError('usage', `Pass what ${maker} returned, or a copy that still has its "inputs".`);
}

/** A run refits each model from those nested in it. One model on its own gets the same from the simpler presets. */
function fitAlone(data: BlockData, base: BaseFits, spec: ModelSpec): TauFit | Refusal {
  if (base.marginals.status !== 'ok') return { status: 'skipped', reason: base.marginals.reason };
  const curves = base.marginals.fit;
  checkFixedCurves(`Model ${JSON.stringify(spec.name)}`, spec.fixed ?? {}, curves.rules.sharedPlateau);
  const model = tauModel(data, curves, spec);
  if (isRefusal(model)) return model;
  const optimum = fitFromBase(data, base, spec);
  if (isRefusal(optimum)) return optimum;

  const simpler = PRESET_NAMES.flatMap((preset) => {
    const options = modelObjectSchema.parse({
      model: preset,
      stage: spec.stage,
      tauLog: preset.startsWith('separate'),
    });
    const other = preset === spec.model ? null : tauModel(data, curves, { ...modelSpec(options), fixed: spec.fixed });
    if (!other || isRefusal(other) || other.df <= model.df || !isNested(other, model)) return [];
    const found = fitFromBase(data, base, other.spec);
    return isRefusal(found) ? [] : [{ model: other, optimum: found }];
  });
  const fit = { model, optimum };
  const all = [...simpler, fit];
  settleNested(all, nestedPairs(all, []));
  return fit;
}

import type { CurveFit } from '../model/marginals/marginals.js';
import { modelSpec } from '../model/model-spec.js';
import { modelObjectSchema } from '../model/options.js';
import type { Optimum } from '../model/fitting/search.js';
import { fitTau, improve, improveFrom, type TauFit } from '../model/tau/tau-fit.js';
import { type BlockData, isRefusal, type Refusal, tauModel } from '../model/tau/tau-model.js';
import { CURVE_COUNT } from '../model/curves.js';

const ADDITIVE = modelSpec('additive');
const UNIFORM = modelSpec(modelObjectSchema.parse({ model: 'uniform', tauLog: true }));

/** The two stage 1 fits that every block gets: they give its overall tau, and start its other models. Plain JSON. */
export interface OverallOptima {
  additive: Optimum;
  uniform: Optimum;
}

export type OverallFits = Record<keyof OverallOptima, TauFit>;

function overallModels(data: BlockData, curves: CurveFit) {
  const uniform = tauModel(data, curves, UNIFORM);
  if (isRefusal(uniform)) return uniform;
  const additive = tauModel(data, curves, ADDITIVE);
  return isRefusal(additive) ? additive : { additive, uniform };
}

export function fitOverall(data: BlockData, curves: CurveFit): OverallOptima | Refusal {
  const models = overallModels(data, curves);
  if (isRefusal(models)) return models;
  const first = fitTau(models.additive, []);
  const second = fitTau(models.uniform, []);
  if (isRefusal(first)) return first;
  if (isRefusal(second)) return second;

  // A test compares these two sums of squares, so each gets every chance to reach its lowest.
  const offCentre = [-2, 2].map((logTau) => [...curves.optimum.values.slice(0, CURVE_COUNT), logTau]);
  const additive = { model: models.additive, optimum: first };
  const uniform = { model: models.uniform, optimum: improve(models.uniform, second, offCentre) };
  additive.optimum = improveFrom(additive, [uniform], []);
  return { additive: additive.optimum, uniform: improveFrom(uniform, [additive], [additive]) };
}

export function overallFits(data: BlockData, curves: CurveFit, overall: OverallOptima): OverallFits {
  const models = overallModels(data, curves);
  if (isRefusal(models)) throw new Error(models.reason);
  return {
    additive: { model: models.additive, optimum: overall.additive },
    uniform: { model: models.uniform, optimum: overall.uniform },
  };
}

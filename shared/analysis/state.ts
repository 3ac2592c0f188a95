import type { Comparison } from '../model/results.js';
import type { Optimum } from '../model/fitting/search.js';
import type { TauFit } from '../model/tau/tau-fit.js';
import { type BlockData, isRefusal, type Refusal, tauModel } from '../model/tau/tau-model.js';
import type { Notice } from '../notices.js';
import type { BaseFits } from '../screen/base-fits.js';
import type { Config } from '../config/schema.js';
import { modelSpecs } from '../config/models.js';

/** Null for a default model that the block does not get. */
export type ModelFit = Optimum | Refusal | null;

export interface Compared {
  base: BaseFits;
  fits: ModelFit[];
  /** In the order of `otherModels`. */
  otherFits: ModelFit[];
  comparison: Comparison;
  bootstrap: { modelIndex: number; secondsPerReplicate: number; width: number }[];
  /** Where the configuration could not be followed, or should not have been. */
  notices: Notice[];
}

/** Sets a model up again around the optimum that an earlier stage found. */
export function restoreFit(
  data: BlockData,
  { base, fits }: Pick<Compared, 'base' | 'fits'>,
  modelIndex: number,
  config: Config,
): TauFit | null {
  const optimum = fits[modelIndex];
  if (!optimum || isRefusal(optimum) || !base.marginals.fit) return null;
  const model = tauModel(data, base.marginals.fit, modelSpecs(config)[modelIndex]);
  return isRefusal(model) ? null : { model, optimum };
}

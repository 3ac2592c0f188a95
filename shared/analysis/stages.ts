// One block's analysis, in the stages that the steps run. Each is pure, and its result survives JSON.

import type { Block } from '../input/types.js';
import { replicateWidth, runReplicates } from '../model/bootstrap/bootstrap.js';
import { compareFits, nestedPairs, settleNested } from '../model/tau/comparison.js';
import { offScaleMarginals, offScaleNotices } from '../model/marginals/off-scale.js';
import { resamplingFault } from '../model/bootstrap/resampler.js';
import type { Comparison } from '../model/results.js';
import { fitTau, type TauFit } from '../model/tau/tau-fit.js';
import type { Optimum } from '../model/fitting/search.js';
import type { ModelSpec } from '../model/model-spec.js';
import { type BlockData, blockData, isRefusal, type Refusal, tauModel } from '../model/tau/tau-model.js';
import { notice } from '../notices.js';
import { overallFits } from '../screen/overall-fits.js';
import { type BaseFits, fitBase } from '../screen/base-fits.js';
import type { Config } from '../config/schema.js';
import { blockAssay, type Context } from './context.js';
import { replicateSeconds } from './estimate.js';
import { modelSpecs, supports } from '../config/models.js';
import { fitOther } from './other-models.js';
import { type Compared, restoreFit, type ModelFit } from './state.js';

export { failedBlock, finishBlock } from './block-report.js';
export type { Compared, ModelFit } from './state.js';

export function fitBlockBase(block: Block, context: Context): BaseFits {
  return fitBase(blockData(block.observations), context.config.marginals, blockAssay(block, context));
}

export function fitBlockModel(block: Block, base: BaseFits, modelIndex: number, context: Context): ModelFit {
  const { config } = context;
  const specs = modelSpecs(config);
  if (modelIndex >= specs.length) return fitOther(block, base, config.otherModels[modelIndex - specs.length], context);
  const spec = specs[modelIndex];
  const data = blockData(block.observations);
  const isDefault = config.models === 'auto';
  if (isDefault && !supports(data.cells, spec.model)) return null;
  if (isDefault && base.overall && (spec.model === 'additive' || spec.model === 'uniform'))
    return base.overall[spec.model];
  return fitFromBase(data, base, spec);
}

/** Fits one model, starting from the block's curves and its overall fits. */
export function fitFromBase(data: BlockData, base: BaseFits, spec: ModelSpec): Optimum | Refusal {
  if (base.marginals.status !== 'ok') return { status: 'skipped', reason: base.marginals.reason };
  const model = tauModel(data, base.marginals.fit, spec);
  if (isRefusal(model)) return model;
  return fitTau(model, base.overall ? Object.values(overallFits(data, base.marginals.fit, base.overall)) : []);
}

export function compareBlock(block: Block, base: BaseFits, fitted: ModelFit[], { config }: Context): Compared {
  const data = blockData(block.observations);
  const restored = modelSpecs(config).map((_, modelIndex) =>
    restoreFit(data, { base, fits: fitted }, modelIndex, config),
  );
  const fits = restored.filter((fit) => fit !== null);
  const pairs = nestedPairs(fits, config.comparison.nested);
  settleNested(fits, pairs);
  const comparison = compareFits(fits, pairs, config.comparison.criterion);

  const notices = [
    ...offScaleMarginals(config.marginals, data.cells, block.readout),
    ...modelSpecs(config).flatMap(({ fixed = {} }, i) =>
      offScaleNotices(`models[${i}].fixed`, fixed, data.cells, block.readout),
    ),
  ];
  const bootstrap = toBootstrap(fits, comparison, config).flatMap((fit) => {
    const { cells, design } = fit.model;
    const fault = resamplingFault(cells, config.bootstrap.resample);
    if (fault) notices.push(notice('no-bootstrap', `There is no bootstrap. ${fault}`));
    const seconds = replicateSeconds(
      cells.effects.length,
      cells.size,
      design.rows.isPartition() ? 1 : design.names.length,
    );
    return fault
      ? []
      : [{ modelIndex: restored.indexOf(fit), secondsPerReplicate: seconds, width: replicateWidth(fit.model) }];
  });
  return {
    base,
    fits: restored.map((fit, modelIndex) => fit?.optimum ?? fitted[modelIndex]),
    otherFits: fitted.slice(restored.length),
    comparison,
    bootstrap,
    notices: [...new Map(notices.map((each) => [each.message, each])).values()],
  };
}

function toBootstrap(fits: TauFit[], { selected }: Comparison, { bootstrap }: Config): TauFit[] {
  if (bootstrap.replicates === 0) return [];
  const { models } = bootstrap;
  const withTau = fits.filter(({ model }) => model.design.names.length > 0);
  if (models === 'all') return withTau;
  if (models !== 'selected') return fits.filter(({ model }) => models.includes(model.spec.name));
  // Additivity has no tau to resample. The simplest model that has one stands in: `uniform`, where it is listed.
  const chosen =
    withTau.find(({ model }) => model.spec.name === selected) ??
    withTau.toSorted(
      (a, b) => a.model.design.names.length - b.model.design.names.length || a.model.spec.stage - b.model.spec.stage,
    )[0];
  return chosen ? [chosen] : [];
}

export function bootstrapBlock(
  block: Block,
  compared: Compared,
  modelIndex: number,
  from: number,
  to: number,
  { config }: Context,
): Float64Array {
  const fit = restoreFit(blockData(block.observations), compared, modelIndex, config);
  if (!fit) throw new Error('A model without a fit was planned for the bootstrap.');
  return runReplicates(fit, { ...config.bootstrap, blockId: block.id }, from, to);
}

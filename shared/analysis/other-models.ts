// The other models' part in a block's stages. A fault in one of them ends that model, and leaves the block whole.

import type { Block } from '../input/types.js';
import { collapse } from '../model/cells.js';
import type { Optimum } from '../model/fitting/search.js';
import { fitOtherModel, type OtherModelInput } from '../model/surfaces/other-fit.js';
import { otherModelReport } from '../model/surfaces/other-report.js';
import { OTHER_MODELS, type OtherModelName } from '../model/surfaces/table.js';
import type { Refusal } from '../model/tau/tau-model.js';
import type { BlockReport } from '../report/block-schema.js';
import type { BaseFits } from '../screen/base-fits.js';
import { blockAssay, type Context } from './context.js';
import { attempt } from './outcome.js';
import type { Compared } from './state.js';

function inputOf(block: Block, { marginals }: BaseFits, context: Context): OtherModelInput {
  return {
    cells: collapse(block.observations),
    marginals,
    options: context.config.marginals,
    assay: blockAssay(block, context),
  };
}

export function fitOther(block: Block, base: BaseFits, name: OtherModelName, context: Context): Optimum | Refusal {
  const outcome = attempt(() => fitOtherModel(OTHER_MODELS[name], inputOf(block, base, context)));
  return 'value' in outcome ? outcome.value : { status: 'failed', reason: outcome.failure };
}

export function otherReports(
  block: Block,
  { base, otherFits }: Compared,
  context: Context,
): BlockReport['otherModels'] {
  const { otherModels, level } = context.config;
  const reports: BlockReport['otherModels'] = {};
  otherModels.forEach((name, at) => {
    const fit = otherFits[at];
    if (fit) reports[name] = otherModelReport(name, inputOf(block, base, context), fit, level);
  });
  return reports;
}

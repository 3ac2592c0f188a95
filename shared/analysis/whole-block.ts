import { modelCount } from '../config/models.js';
import type { Block } from '../input/types.js';
import type { BlockReport } from '../report/block-schema.js';
import type { BlockNotice } from '../report/tallies.js';
import type { Context } from './context.js';
import { blockNotices } from './notices.js';
import { attempt } from './outcome.js';
import { bootstrapBlock, compareBlock, failedBlock, finishBlock, fitBlockBase, fitBlockModel } from './stages.js';

export interface AnalysedBlock {
  report: BlockReport;
  notices: BlockNotice[];
}

/** Every stage of one block, one after another. An exception ends this block and no other. */
export function analyseWholeBlock(block: Block, context: Context): AnalysedBlock {
  const { config } = context;
  const outcome = attempt(() => {
    const base = fitBlockBase(block, context);
    const fits = Array.from({ length: modelCount(config) }, (_, model) => fitBlockModel(block, base, model, context));
    const compared = compareBlock(block, base, fits, context);
    const replicates = compared.bootstrap.map(
      ({ modelIndex }) =>
        [modelIndex, bootstrapBlock(block, compared, modelIndex, 0, config.bootstrap.replicates, context)] as const,
    );
    const report = finishBlock(block, compared, new Map(replicates), context);
    return { report, notices: blockNotices(report, block, compared, config) };
  });
  return 'value' in outcome ? outcome.value : { report: failedBlock(block, outcome.failure, context), notices: [] };
}

import { modelCount } from '../../config/models.js';
import { compareBlock, type ModelFit } from '../../analysis/stages.js';
import type { BaseFits } from '../../screen/base-fits.js';
import { keys } from '../storage/keys.js';
import type { BatchMessage } from '../messages.js';
import { openBatch } from '../storage/open-batch.js';
import { attemptLine, type Outcome, valueOf } from '../../analysis/outcome.js';
import { type BootstrapJob, planShards } from '../planning/shards.js';
import type { Store } from '../storage/store.js';
import { indexes, readLines, readSharedLines, writeLines } from '../storage/work-files.js';

/** Compares each block's models and plans the bootstrap. Returns the items of the Map over shards. */
export async function compare(message: BatchMessage, store: Store): Promise<{ shards: number[] }> {
  const { context, sizing, blocks } = await openBatch(message, store);
  const [bases, models] = await Promise.all([
    readSharedLines<Outcome<BaseFits>>(store, keys.bases(message)),
    Promise.all(
      indexes(modelCount(context.config)).map((model) =>
        readLines<Outcome<ModelFit>>(store, keys.fits({ ...message, model })),
      ),
    ),
  ]);
  const jobs: BootstrapJob[] = [];
  const lines = indexes(blocks.length).map((block) =>
    attemptLine(() => {
      const base = valueOf(bases.at(block));
      const fits = models.map((model) => valueOf(model.at(block)));
      const compared = compareBlock(blocks.at(block), base, fits, context);
      jobs.push(...compared.bootstrap.map((job) => ({ ...job, block })));
      return compared;
    }),
  );
  const shards = planShards(jobs, context.config.bootstrap.replicates, sizing);
  await Promise.all([
    writeLines(store, keys.compared(message), lines),
    store.put(keys.shards(message), JSON.stringify(shards)),
  ]);
  return { shards: indexes(shards.length) };
}

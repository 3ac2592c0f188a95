import { fitBlockModel } from '../../analysis/stages.js';
import type { BaseFits } from '../../screen/base-fits.js';
import { keys } from '../storage/keys.js';
import type { ModelMessage } from '../messages.js';
import { openBatch } from '../storage/open-batch.js';
import { attemptLine, type Outcome, valueOf } from '../../analysis/outcome.js';
import type { Store } from '../storage/store.js';
import { indexes, readSharedLines, writeLines } from '../storage/work-files.js';

/** Fits one tau model to each block of a batch. */
export async function fitModel(message: ModelMessage, store: Store): Promise<Record<string, never>> {
  const [{ context, blocks }, bases] = await Promise.all([
    openBatch(message, store),
    readSharedLines<Outcome<BaseFits>>(store, keys.bases(message)),
  ]);
  const lines = indexes(blocks.length).map((i) =>
    attemptLine(() => fitBlockModel(blocks.at(i), valueOf(bases.at(i)), message.model, context)),
  );
  await writeLines(store, keys.fits(message), lines);
  return {};
}

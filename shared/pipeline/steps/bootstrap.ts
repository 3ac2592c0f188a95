import { bootstrapBlock, type Compared } from '../../analysis/stages.js';
import { keys } from '../storage/keys.js';
import type { ShardMessage } from '../messages.js';
import { openBatch } from '../storage/open-batch.js';
import { attempt, type Outcome, valueOf } from '../../analysis/outcome.js';
import { encodeShard } from '../storage/shard-file.js';
import type { Shard } from '../planning/shards.js';
import type { Store } from '../storage/store.js';
import { readJson, readSharedLines } from '../storage/work-files.js';

/** Fits one shard of a batch's bootstrap replicates. */
export async function bootstrap(message: ShardMessage, store: Store): Promise<Record<string, never>> {
  const [{ context, blocks }, compared, shards] = await Promise.all([
    openBatch(message, store),
    readSharedLines<Outcome<Compared>>(store, keys.compared(message)),
    readJson<Shard[]>(store, keys.shards(message)),
  ]);
  const pieces = shards[message.shard].map(({ block, modelIndex, from, to }) =>
    attempt(() => bootstrapBlock(blocks.at(block), valueOf(compared.at(block)), modelIndex, from, to, context)),
  );
  await store.put(keys.replicates(message), encodeShard(pieces));
  return {};
}

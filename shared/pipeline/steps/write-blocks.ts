import { blockFileOf, writeBatchResults } from '../storage/batch-results.js';
import { type Compared, failedBlock, finishBlock } from '../../analysis/stages.js';
import { blockNotices } from '../../analysis/notices.js';
import { keys } from '../storage/keys.js';
import type { BatchMessage } from '../messages.js';
import { openBatch } from '../storage/open-batch.js';
import { attempt, type Outcome, valueOf } from '../../analysis/outcome.js';
import { decodeShard } from '../storage/shard-file.js';
import type { Piece, Shard } from '../planning/shards.js';
import type { Store } from '../storage/store.js';
import { readBytes, readJson, readSharedLines } from '../storage/work-files.js';

interface FittedPiece extends Piece {
  outcome: Outcome<Float64Array>;
}

/** Joins the bootstrap's shards, and writes each block's file and the batch's result rows. */
export async function writeBlocks(message: BatchMessage, store: Store): Promise<Record<string, never>> {
  const [{ context, blocks }, compared, shards] = await Promise.all([
    openBatch(message, store),
    readSharedLines<Outcome<Compared>>(store, keys.compared(message)),
    readJson<Shard[]>(store, keys.shards(message)),
  ]);

  // Shards follow the order of the blocks, so only the current block's are in memory.
  async function* files() {
    const pieces = fittedPieces(message, shards, store);
    let next = await pieces.next();
    for (let i = 0; i < blocks.length; i++) {
      const own: FittedPiece[] = [];
      for (; !next.done && next.value.block === i; next = await pieces.next()) own.push(next.value);
      const block = blocks.at(i);
      const file = attempt(() => {
        const fits = valueOf(compared.at(i));
        const report = finishBlock(block, fits, joinPieces(own, context.config.bootstrap.replicates), context);
        return blockFileOf(report, blockNotices(report, block, fits, context.config));
      });
      yield 'value' in file ? file.value : blockFileOf(failedBlock(block, file.failure, context));
    }
  }

  await writeBatchResults(message, files(), null, store);
  return {};
}

async function* fittedPieces(message: BatchMessage, shards: Shard[], store: Store): AsyncGenerator<FittedPiece> {
  for (const [shard, pieces] of shards.entries()) {
    const outcomes = decodeShard(await readBytes(store, keys.replicates({ ...message, shard })));
    yield* pieces.map((piece, i) => ({ ...piece, outcome: outcomes[i] }));
  }
}

function joinPieces(pieces: readonly FittedPiece[], replicates: number): Map<number, Float64Array> {
  const byModel = new Map<number, Float64Array>();
  for (const { modelIndex, width, from, to, outcome } of pieces) {
    const values = valueOf(outcome);
    if (values.length !== (to - from) * width) throw new Error('A bootstrap shard has the wrong number of values');
    const all = byModel.get(modelIndex) ?? new Float64Array(replicates * width);
    all.set(values, from * width);
    byModel.set(modelIndex, all);
  }
  return byModel;
}

import { platform } from '#platform';
import { blockAssay, type Context } from '../../../shared/analysis/context.js';
import type { Block } from '../../../shared/input/types.js';
import { readPlan } from '../../../shared/pipeline/planning/plan.js';
import { aggregate } from '../../../shared/pipeline/steps/aggregate.js';
import type { BatchResults } from '../../../shared/pipeline/storage/batch-results.js';
import { keys } from '../../../shared/pipeline/storage/keys.js';
import { indexes, readBytes, readLines, writeLines } from '../../../shared/pipeline/storage/work-files.js';
import type { BlockRow } from '../../../shared/report/result-row.js';
import { isSmall } from '../../../shared/screen/small-blocks/priors.js';
import type { BatchInputs, FittedBatch } from './fit-batch.js';
import { MemoryStore, run } from './memory-store.js';

/** A digest of all that a block's fits depend on: the block, and the part of the campaign's context that reaches it. */
function basisOf(block: Block, context: Context): string {
  const own: Record<keyof Context, unknown> = {
    ...context,
    config: { ...context.config, input: null, combine: null },
    controls: blockAssay(block, context),
    priors: isSmall(block.observations) ? context.priors : null,
  };
  return platform
    .sha256()
    .update(JSON.stringify([block, own]))
    .digest('hex');
}

/** A run in memory. It takes from an earlier one every block that a change of configuration has left as it was. */
export class MemoryRun {
  readonly store = new MemoryStore();
  /** The ids of each batch's blocks. */
  private readonly batches: string[][] = [];
  private readonly bases = new Map<string, string>();
  private readonly rows = new Map<string, BlockRow>();

  /**
   * After Ingest, leaves in each batch only the blocks that must be fitted, and gives the batches that have any.
   * @param only The one block to fit again; any other stays as the earlier run has it.
   */
  async inherit(earlier: MemoryRun, only?: string): Promise<number[]> {
    const { context, batches } = await readPlan(this.store, run);
    const unfitted: number[] = [];
    for (const batch of indexes(batches)) {
      const lines = await readLines<Block>(this.store, keys.blocks({ run, batch }));
      const blocks = indexes(lines.length).map((i) => lines.at(i));
      this.batches.push(blocks.map(({ id }) => id));
      const changed: string[] = [];
      for (const block of blocks) {
        const { id } = block;
        this.bases.set(id, basisOf(block, context));
        const row = earlier.rows.get(id);
        if (row && (only === undefined ? earlier.bases.get(id) === this.bases.get(id) : id !== only)) {
          this.rows.set(id, row);
          await this.store.put(keys.block(run, id), await readBytes(earlier.store, keys.block(run, id)));
        } else changed.push(JSON.stringify(block));
      }
      await writeLines(this.store, keys.blocks({ run, batch }), changed);
      if (changed.length > 0) unfitted.push(batch);
    }
    return unfitted;
  }

  batchInputs(batch: number): BatchInputs {
    const wanted = [keys.plan(run), keys.blocks({ run, batch })];
    return { batch, files: this.store.select((key) => wanted.includes(key)) };
  }

  keep({ rows, files }: FittedBatch): void {
    for (const row of rows) this.rows.set(row.id, row);
    for (const [key, bytes] of files) this.store.files.set(key, bytes);
  }

  /** Makes the calls, and writes the run's folder. */
  async finish(): Promise<void> {
    for (const [batch, ids] of this.batches.entries()) {
      const results: BatchResults = { failure: null, rows: ids.flatMap((id) => this.rows.get(id) ?? []) };
      await this.store.put(keys.results({ run, batch }), JSON.stringify(results));
    }
    await aggregate({ run }, this.store);
  }
}

import { driveBatch } from '../../../shared/pipeline/local/drive-batch.js';
import { inProcess } from '../../../shared/pipeline/local/in-process.js';
import type { BatchResults } from '../../../shared/pipeline/storage/batch-results.js';
import { keys } from '../../../shared/pipeline/storage/keys.js';
import { readJson } from '../../../shared/pipeline/storage/work-files.js';
import { type Files, MemoryStore, run } from './memory-store.js';

export interface BatchInputs {
  batch: number;
  /** The plan, and the batch's blocks. */
  files: Files;
}

export interface FittedBatch extends Pick<BatchResults, 'rows'> {
  /** The blocks' own. */
  files: Files;
}

/** Takes one batch through every step. */
export async function fitBatch({ batch, files }: BatchInputs, advance: (share: number) => void): Promise<FittedBatch> {
  const store = new MemoryStore(files);
  await driveBatch({ run, batch }, inProcess(store), advance);
  const { rows } = await readJson<BatchResults>(store, keys.results({ run, batch }));
  return { rows, files: store.select((key) => key.startsWith(run.out)) };
}

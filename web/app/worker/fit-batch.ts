import { driveBatch } from '../../../shared/pipeline/local/drive-batch.js';
import { inProcess } from '../../../shared/pipeline/local/in-process.js';
import { keys } from '../../../shared/pipeline/storage/keys.js';
import { type Files, MemoryStore, run } from './memory-store.js';

export interface BatchInputs {
  batch: number;
  /** The plan, and the batch's blocks. */
  files: Files;
}

/** Takes one batch through every step, and gives back its result rows and block files. */
export async function fitBatch({ batch, files }: BatchInputs, advance: (share: number) => void): Promise<Files> {
  const store = new MemoryStore(files);
  await driveBatch({ run, batch }, inProcess(store), advance);
  return store.select((key) => key.startsWith(run.out) || key === keys.results({ run, batch }));
}

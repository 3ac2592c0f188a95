import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import pMap from 'p-map';
import { FILES, GROUP_FILES, PLATE_FILES } from '../../report/file-names.js';
import type { ResultRow } from '../../report/result-schema.js';
import type { Summary } from '../../report/summary-schema.js';
import { driveBatch } from './drive-batch.js';
import type { Executor } from './executor.js';
import { batchFolder } from '../storage/keys.js';
import { readPlan } from '../planning/plan.js';
import { printableRows } from '../storage/printable-rows.js';
import { LOCAL_SIZING } from '../planning/sizing.js';
import { aggregate } from '../steps/aggregate.js';
import type { Inputs } from '../inputs.js';
import { ingest } from '../steps/ingest.js';
import type { Store } from '../storage/store.js';
import { indexes, readJson } from '../storage/work-files.js';
import { FolderStore } from './folder-store.js';
import { Staging } from './staging.js';

export interface Progress {
  phase: 'reading' | 'fitting' | 'writing';
  /** How much of the fitting is done, from 0 to 1. */
  fraction: number;
}

export interface FolderRun {
  inputs: Inputs;
  out: string;
  /** Given the store, and its folder for threads that need one of their own. */
  executor(store: Store, folder: string): Executor;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface FinishedRun {
  summary: Summary;
  /** Every row, for a campaign that is small enough to print. */
  rows: ResultRow[] | null;
}

/** Drives the whole workflow on this machine. `out` changes only if the run finishes, and then all at once. */
export async function runInFolder(job: FolderRun): Promise<FinishedRun> {
  const staging = new Staging(job.out);
  const stop = new AbortController();
  const signal = job.signal ? AbortSignal.any([job.signal, stop.signal]) : stop.signal;
  const store = abortable(new FolderStore(staging.path), signal);
  try {
    await staging.prepare(signal);
    await fitCampaign(job, staging, store, signal);
    job.onProgress?.({ phase: 'writing', fraction: 1 });
    await aggregate({ run: staging.run }, store);
    const summary = await readJson<Summary>(store, staging.run.out + FILES.summary);
    const rows = await printableRows(summary, store, staging.run.out);
    await staging.commit(signal);
    return { summary, rows };
  } catch (error) {
    // An interrupted reader may take the interruption for a damaged file.
    throw job.signal?.aborted ? job.signal.reason : error;
  } finally {
    stop.abort();
    staging.remove();
  }
}

async function fitCampaign(job: FolderRun, staging: Staging, store: Store, signal: AbortSignal): Promise<void> {
  const { run, path } = staging;
  const executor = job.executor(store, path);
  try {
    job.onProgress?.({ phase: 'reading', fraction: 0 });
    const { batches } = await ingest({ run, ...job.inputs, sizing: LOCAL_SIZING }, store);
    const { namesDrugs, plates, input } = await readPlan(store, run);
    staging.read = input.sha256;
    if (namesDrugs) await staging.prepare(signal, GROUP_FILES);
    if (plates) await staging.prepare(signal, PLATE_FILES);
    let done = 0;
    const advance = (share: number) => {
      done += share;
      job.onProgress?.({ phase: 'fitting', fraction: Math.min(1, done / batches) });
    };
    const fitBatch = async (batch: number) => {
      await driveBatch({ run, batch }, executor, advance);
      rmSync(join(path, batchFolder({ run, batch })), { recursive: true });
    };
    advance(0);
    await pMap(indexes(batches), fitBatch, { concurrency: executor.width, signal });
  } finally {
    await executor.close();
  }
}

/** Lets the event loop turn before each call, so that Ctrl-C is heard, and does nothing once the run has stopped. */
function abortable(store: Store, signal: AbortSignal): Store {
  const guarded = async <T>(call: () => Promise<T>) => {
    await setImmediate();
    signal.throwIfAborted();
    return call();
  };
  return {
    get: (key) => guarded(() => store.get(key)),
    put: (key, body) => guarded(() => store.put(key, body)),
  };
}

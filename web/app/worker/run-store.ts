import { keys } from '../../../shared/pipeline/storage/keys.js';
import { indexes, readBytes, readJson, readLines } from '../../../shared/pipeline/storage/work-files.js';
import type { BlockReport } from '../../../shared/report/block-schema.js';
import { FILES } from '../../../shared/report/file-names.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import type { Job } from '../job.js';
import type { FittedBatch } from './fit-batch.js';
import { MemoryRun } from './memory-run.js';
import { run } from './memory-store.js';
import { readJob } from './read-job.js';
import { type Saving, zipWork } from './saved-zip.js';

/** In a report, these hold JSON with every `<` escaped, or base64. */
const DATA_ELEMENT = /^<script type="text\/plain" id="([\w-]+)">([^<]*)</gm;

let finished = new MemoryRun();
let draft = finished;

const page = () => readBytes(finished.store, run.out + FILES.page);

/** The tasks of the thread that holds a run's store. */
export const runStore = {
  read: (job: Job) => readJob(job, (draft = new MemoryRun()).store),

  unfitted: (only: string | undefined) => draft.inherit(finished, only),

  batchInputs: (batch: number) => draft.batchInputs(batch),

  keep: (fitted: FittedBatch) => draft.keep(fitted),

  async finish(): Promise<Map<string, string>> {
    await draft.finish();
    finished = draft;
    const text = new TextDecoder().decode(await page());
    return new Map(Array.from(text.matchAll(DATA_ELEMENT), ([, id, data]) => [id, data]));
  },

  /** Gives one row of the draft's results, and lets the draft go. */
  async draftRow(id: string): Promise<ResultRow> {
    await draft.finish();
    const rows = await readLines<ResultRow>(draft.store, run.out + FILES.resultsJson);
    draft = finished;
    const position = indexes(rows.length).find((i) => rows.at(i).id === id);
    if (position === undefined) throw new Error(`The run has no block ${id}`);
    return rows.at(position);
  },

  block: (id: string) => readJson<BlockReport>(finished.store, keys.block(run, id)),

  page,

  zip: (saving: Saving) => zipWork(finished.store, saving),
};

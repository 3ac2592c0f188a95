import { Zip, ZipDeflate } from 'fflate';
import { aggregate } from '../../../shared/pipeline/steps/aggregate.js';
import { keys } from '../../../shared/pipeline/storage/keys.js';
import { readBytes, readJson } from '../../../shared/pipeline/storage/work-files.js';
import type { BlockReport } from '../../../shared/report/block-schema.js';
import { FILES } from '../../../shared/report/file-names.js';
import type { Job } from '../job.js';
import type { BatchInputs } from './fit-batch.js';
import { type Files, MemoryStore, run } from './memory-store.js';
import { readJob } from './read-job.js';

/** In a report, these hold JSON with every `<` escaped, or base64. */
const DATA_ELEMENT = /^<script type="text\/plain" id="([\w-]+)">([^<]*)</gm;

const store = new MemoryStore();

const pageBytes = () => readBytes(store, run.out + FILES.page);

/** The tasks of the thread that holds a run's store. */
export const runStore = {
  read: (job: Job) => readJob(job, store),

  batchInputs(batch: number): BatchInputs {
    const wanted = [keys.plan(run), keys.blocks({ run, batch })];
    return { batch, files: store.select((key) => wanted.includes(key)) };
  },

  keepFiles(files: Files): void {
    for (const [key, bytes] of files) store.files.set(key, bytes);
  },

  async finish(): Promise<Map<string, string>> {
    await aggregate({ run }, store);
    const page = new TextDecoder().decode(await pageBytes());
    return new Map(Array.from(page.matchAll(DATA_ELEMENT), ([, id, text]) => [id, text]));
  },

  block: (id: string) => readJson<BlockReport>(store, keys.block(run, id)),

  page: async () => new Blob([(await pageBytes()) as BlobPart], { type: 'text/html' }),

  /** The run's folder, as the command writes it. */
  zip(folder: string): Blob {
    const parts: BlobPart[] = [];
    const archive = new Zip((error, bytes) => {
      if (error) throw error;
      parts.push(bytes as BlobPart);
    });
    for (const [key, bytes] of store.select((key) => key.startsWith(run.out))) {
      const entry = new ZipDeflate(`${folder}/${key.slice(run.out.length)}`, { level: 2 });
      archive.add(entry);
      entry.push(bytes, true);
    }
    archive.end();
    return new Blob(parts, { type: 'application/zip' });
  },
};

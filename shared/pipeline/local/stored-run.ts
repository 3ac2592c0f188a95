import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { ZodType } from 'zod';
import { InputError } from '../../errors.js';
import { blockReportSchema } from '../../report/block-schema.js';
import { blockFile, FILES } from '../../report/file-names.js';
import { resultRowSchema } from '../../report/result-schema.js';
import { openStored } from '../../report/stored.js';
import { summarySchema } from '../../report/summary-schema.js';
import { parseJson } from '../storage/work-files.js';
import { FolderStore } from './folder-store.js';
import { systemReason } from './system-errors.js';

/** The files of a finished run, of any release. Throws an `InputError` if there is none, or one is damaged. */
export async function openRun(folder: string) {
  const store = new FolderStore(folder);
  const read = async <T>(key: string, schema: ZodType<T>) => {
    const bytes = await store.get(key);
    return bytes && checked(join(folder, key), schema, () => parseJson(bytes));
  };
  const summary = await read(FILES.summary, summarySchema);
  if (!summary) throw new InputError('not-a-run', `${folder} holds no finished run: it has no ${FILES.summary}.`);
  // Where every block failed, their files still say why.
  if (summary.error && summary.counts.blocks === 0)
    throw new InputError('not-a-run', `The run in ${folder} failed: ${summary.error.message}`);
  return {
    summary,
    rows: readRows(join(folder, FILES.resultsJson), resultRowSchema, summary.counts.blocks, 'blocks'),
    loadBlock: (id: string) => read(blockFile(id), blockReportSchema),
  };
}

export async function* readRows<T>(path: string, schema: ZodType<T>, expected: number, things: string) {
  let line = 0;
  try {
    for await (const text of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
      yield checked(`${path}, line ${++line},`, schema, () => JSON.parse(text));
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('damaged-run', `Cannot read ${path}: ${systemReason(error)}.`);
  }
  if (line !== expected) throw new InputError('damaged-run', `${path} has ${line} rows for ${expected} ${things}.`);
}

function checked<T>(place: string, schema: ZodType<T>, parse: () => unknown): T {
  try {
    return openStored(schema, parse());
  } catch {
    throw new InputError('damaged-run', `${place} is not as this version of tauscreen writes it.`);
  }
}

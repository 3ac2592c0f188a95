import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { COMBINED_NAMES, COMBINED_SCHEMAS, type CombinedName } from '../../shared/campaign/schema.js';
import { InputError } from '../../shared/errors.js';
import { FolderStore } from '../../shared/pipeline/local/folder-store.js';
import { foreignFiles } from '../../shared/pipeline/local/ownership.js';
import { refuseToOverwrite } from '../../shared/pipeline/local/swap.js';
import { systemReason } from '../../shared/pipeline/local/system-errors.js';
import { parseJson } from '../../shared/pipeline/storage/work-files.js';
import { plateReportSchema } from '../../shared/input/plates/schema.js';
import { blockReportSchema } from '../../shared/report/block-schema.js';
import { blockFile, combinedFiles, FILES } from '../../shared/report/file-names.js';
import { renderPage } from '../../shared/report/render-page.js';
import { resultRowSchema } from '../../shared/report/result-schema.js';
import { openStored } from '../../shared/report/stored.js';
import { summarySchema } from '../../shared/report/summary-schema.js';
import { printable } from '../../shared/text.js';
import { print, warn } from '../terminal.js';
import type { ZodType } from 'zod';

export interface ReportOptions {
  block?: string[];
}

/** Draws a page from a finished run's files. With blocks named, the campaign's own page is left as it is. */
export async function report(folder: string, { block: blockIds = [] }: ReportOptions): Promise<number> {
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

  const name = blockIds.length > 0 ? FILES.blocksPage : FILES.page;
  refuseToOverwrite(folder, foreignFiles(folder, [name]));
  const rows = readRows(join(folder, FILES.resultsJson), resultRowSchema, summary.counts.blocks, 'blocks');
  const loadBlock = (id: string) => read(blockFile(id), blockReportSchema);
  const plates = [];
  if (summary.plates) {
    const stored = readRows(join(folder, FILES.platesJson), plateReportSchema, summary.plates.count, 'plates');
    for await (const plate of stored) plates.push(plate);
  }
  const tableOf = (table: CombinedName) =>
    readRows<unknown>(
      join(folder, combinedFiles(table).json),
      COMBINED_SCHEMAS[table],
      summary[table]?.rows ?? 0,
      'in the summary',
    );
  const combined = Object.fromEntries(
    COMBINED_NAMES.flatMap((table) => (summary[table] ? [[table, tableOf(table)]] : [])),
  );
  await store.put(name, await renderPage({ summary, plates, combined, rows, loadBlock, blockIds, warn }));
  print(printable(join(folder, name)));
  return 0;
}

async function* readRows<T>(path: string, schema: ZodType<T>, expected: number, things: string) {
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

import { join } from 'node:path';
import { COMBINED_NAMES, COMBINED_SCHEMAS } from '../../shared/campaign/schema.js';
import { plateReportSchema } from '../../shared/input/plates/schema.js';
import { FolderStore } from '../../shared/pipeline/local/folder-store.js';
import { foreignFiles } from '../../shared/pipeline/local/ownership.js';
import { openRun, readRows } from '../../shared/pipeline/local/stored-run.js';
import { refuseToOverwrite } from '../../shared/pipeline/local/swap.js';
import { combinedFiles, FILES } from '../../shared/report/file-names.js';
import type { CombinedSource } from '../../shared/report/page-combined.js';
import { renderPage } from '../../shared/report/render-page.js';
import type { Summary } from '../../shared/report/summary-schema.js';
import { printable } from '../../shared/text.js';
import { print, warn } from '../terminal.js';

export interface ReportOptions {
  block?: string[];
}

function storedTables(folder: string, summary: Summary): CombinedSource {
  const tables = COMBINED_NAMES.flatMap((name) => {
    const path = join(folder, combinedFiles(name).json);
    const table = summary[name];
    return table ? [[name, readRows<unknown>(path, COMBINED_SCHEMAS[name], table.rows, 'in the summary')]] : [];
  });
  return Object.fromEntries(tables);
}

/** Draws a page from a finished run's files. With blocks named, the campaign's own page is left as it is. */
export async function report(folder: string, { block: blockIds = [] }: ReportOptions): Promise<number> {
  const run = await openRun(folder);
  const { summary } = run;
  const name = blockIds.length > 0 ? FILES.blocksPage : FILES.page;
  refuseToOverwrite(folder, foreignFiles(folder, [name]));
  const plates = [];
  if (summary.plates) {
    const stored = readRows(join(folder, FILES.platesJson), plateReportSchema, summary.plates.count, 'plates');
    for await (const plate of stored) plates.push(plate);
  }
  const page = await renderPage({ ...run, plates, combined: storedTables(folder, summary), blockIds, warn });
  await new FolderStore(folder).put(name, page);
  print(printable(join(folder, name)));
  return 0;
}

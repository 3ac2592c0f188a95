import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defaultOut } from '../../shared/pipeline/local/default-out.js';
import type { InputOptions } from '../../shared/pipeline/local/input-options.js';
import { openLocalInputs } from '../../shared/pipeline/local/local-inputs.js';
import { runInFolder } from '../../shared/pipeline/local/run-in-folder.js';
import { FILES } from '../../shared/report/file-names.js';
import { printable } from '../../shared/text.js';
import { interruptible } from '../interruption.js';
import { ProgressBar } from '../progress-bar.js';
import { resultTable } from '../result-table.js';
import { print, tell, warnOf } from '../terminal.js';
import { WorkerPool } from '../worker-pool.js';

export interface RunOptions extends InputOptions {
  out?: string;
  bootstrap?: number;
  seed?: number;
  jobs?: number;
  quiet?: boolean;
}

/** The build puts it beside every other bundle. */
const WORKER = new URL('./worker.js', import.meta.url);

export async function run(files: string[], options: RunOptions): Promise<number> {
  const { out = defaultOut(files), jobs = availableParallelism(), quiet } = options;
  const { summary, rows } = await interruptible(async (signal) => {
    const inputs = await openLocalInputs(files, options, signal);
    const { bootstrap } = inputs.config;
    bootstrap.replicates = options.bootstrap ?? bootstrap.replicates;
    bootstrap.seed = options.seed ?? bootstrap.seed;
    const bar = quiet ? null : new ProgressBar(process.stderr);
    try {
      return await runInFolder({
        inputs,
        out,
        signal,
        executor: (_, folder) => new WorkerPool(WORKER, folder, jobs),
        onProgress: (progress) => bar?.update(progress),
      });
    } finally {
      bar?.clear();
    }
  });
  summary.notices.filter(({ code }) => code !== summary.error?.code).forEach(warnOf);
  if (summary.error) {
    tell(`tauscreen: ${summary.error.message}`);
    return 1;
  }
  if (!quiet) print(`${resultTable(summary, rows)}\n\nReport: ${printable(join(out, FILES.page))}`);
  return 0;
}

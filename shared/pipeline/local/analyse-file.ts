import type { Summary } from '../../public-types.js';
import { defaultOut } from './default-out.js';
import type { InputOptions } from './input-options.js';
import { openLocalInputs } from './local-inputs.js';
import { runInFolder } from './run-in-folder.js';
import { inProcess } from './in-process.js';

export interface AnalyseOptions extends InputOptions {
  /** The folder for the results. By default `<the file's name without its extensions>-results`, in the current one. */
  out?: string;
  /** Stops the run, and leaves `out` as it was. */
  signal?: AbortSignal;
}

/**
 * Does what `tauscreen run` does, on the calling thread, and resolves to the run's summary. Several paths make one run.
 * Rejects with an `InputError` for bad data or configuration.
 */
export async function analyseFile(path: string | readonly string[], options: AnalyseOptions = {}): Promise<Summary> {
  const { out = defaultOut(path), signal } = options;
  const { summary } = await runInFolder({
    inputs: await openLocalInputs(path, options, signal).catch((error: unknown) => {
      throw signal?.aborted ? signal.reason : error;
    }),
    out,
    executor: inProcess,
    signal,
  });
  return summary;
}

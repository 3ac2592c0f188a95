import { pMapIterable } from 'p-map';
import type { BlockRow } from '../../report/result-row.js';
import type { Run } from '../messages.js';
import { type BatchResults, CONCURRENT_RESULT_READS, readBatchResults } from '../storage/batch-results.js';
import { keys } from '../storage/keys.js';
import type { Store } from '../storage/store.js';
import { indexes, readBytes, readLines, writeLines } from '../storage/work-files.js';
import { recordBatchFailure } from './record-batch-failure.js';

/** A million rows make a few hundred such files, and a few of them are in memory at once. */
const CHARACTERS_IN_FILE = 4_000_000;
const FILES_READ_AHEAD = 4;

const fileKey = (run: Run, file: number) => `${run.work}gathered/${file}.jsonl`;

/**
 * Reads each batch's results once, shows them to `visit` in order, and packs them into a few large files.
 * Resolves to a function that reads the rows again from those. A batch that left no results is recorded as failed.
 */
export async function gatherResults(
  run: Run,
  batches: number,
  store: Store,
  visit: (results: BatchResults) => void,
): Promise<() => AsyncIterable<BlockRow[]>> {
  const read = async (batch: number) => {
    const text = await readBatchResults({ run, batch }, store);
    if (text !== null) return text;
    await recordBatchFailure({ run, batch, reason: 'it ended without results' }, store);
    return new TextDecoder().decode(await readBytes(store, keys.results({ run, batch })));
  };

  // What is left at the end stays in memory, so a small run writes no file.
  let unwritten: string[] = [];
  let [characters, files] = [0, 0];
  for await (const text of pMapIterable(indexes(batches), read, { concurrency: CONCURRENT_RESULT_READS })) {
    visit(JSON.parse(text) as BatchResults);
    unwritten.push(text);
    characters += text.length;
    if (characters < CHARACTERS_IN_FILE) continue;
    await writeLines(store, fileKey(run, files++), unwritten);
    [unwritten, characters] = [[], 0];
  }

  return rowReader(run, store, files, unwritten);
}

/** Apart from `gatherResults`, so that it keeps nothing of that function's `visit` alive. */
function rowReader(run: Run, store: Store, files: number, unwritten: string[]) {
  return async function* () {
    const readFile = (file: number) => readLines<BatchResults>(store, fileKey(run, file));
    for await (const lines of pMapIterable(indexes(files), readFile, { concurrency: FILES_READ_AHEAD })) {
      for (let i = 0; i < lines.length; i++) yield lines.at(i).rows;
    }
    for (const text of unwritten) yield (JSON.parse(text) as BatchResults).rows;
  };
}

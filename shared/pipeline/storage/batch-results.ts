import { pMapIterable } from 'p-map';
import type { BlockReport } from '../../report/block-schema.js';
import { type BlockRow, blockRow } from '../../report/result-row.js';
import type { BlockNotice } from '../../report/tallies.js';
import { keys } from './keys.js';
import type { BatchMessage } from '../messages.js';
import type { Store } from './store.js';

/** What a batch hands to Aggregate. */
export interface BatchResults {
  /** Why the whole batch was lost, if it was. */
  failure: string | null;
  rows: BlockRow[];
}

export interface BlockFile {
  row: BlockRow;
  text: string;
}

/** A hundred functions may write under one new prefix at once, and S3 starts at 3,500 writes a second. */
const CONCURRENT_WRITES = 8;

/** Each read waits about 20 ms, and a run may have 80,000 batches. The S3 client has 50 connections. */
export const CONCURRENT_RESULT_READS = 48;

/** The version and the id come first, because a later run knows its own files by how they begin. */
export function blockFileOf(report: BlockReport, notices: BlockNotice[] = []): BlockFile {
  const { schemaVersion, id, ...rest } = report;
  return { row: blockRow(report, notices), text: `${JSON.stringify({ schemaVersion, id, ...rest })}\n` };
}

/** Writes the block files, and then the rows that mark the batch as done. */
export async function writeBatchResults(
  message: BatchMessage,
  files: AsyncIterable<BlockFile> | Iterable<BlockFile>,
  failure: string | null,
  store: Store,
): Promise<BatchResults> {
  const write = async ({ row, text }: BlockFile) => {
    await store.put(keys.block(message.run, row.id), text);
    return row;
  };
  const results: BatchResults = { failure, rows: [] };
  for await (const row of pMapIterable(files, write, { concurrency: CONCURRENT_WRITES })) results.rows.push(row);
  await store.put(keys.results(message), JSON.stringify(results));
  return results;
}

/** The JSON of a batch's results, or null if it has none. */
export async function readBatchResults(message: BatchMessage, store: Store): Promise<string | null> {
  const bytes = await store.get(keys.results(message));
  return bytes?.length ? new TextDecoder().decode(bytes) : null;
}

/** No step may delete, so an empty file stands for none. */
export const forgetBatchResults = (message: BatchMessage, store: Store) => store.put(keys.results(message), '');

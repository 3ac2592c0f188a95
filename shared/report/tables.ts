import { type CsvLayout, csvLines } from './csv.js';

/** Rows, some at a time, so that no table is ever one string. */
export type Chunks<Row> = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

const ROWS_IN_CHUNK = 1000;

/** @param sizeOf How many plain rows a row is worth. */
export function* chunksOf<Row>(rows: Iterable<Row>, sizeOf: (row: Row) => number = () => 1): Iterable<readonly Row[]> {
  let [chunk, size]: [Row[], number] = [[], 0];
  for (const row of rows) {
    chunk.push(row);
    if ((size += sizeOf(row)) < ROWS_IN_CHUNK) continue;
    yield chunk;
    [chunk, size] = [[], 0];
  }
  if (chunk.length > 0) yield chunk;
}

export async function* jsonlTable<Row>(chunks: Chunks<Row>): AsyncGenerator<string> {
  for await (const rows of chunks) yield rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}

export async function* csvTable<Row>(chunks: Chunks<Row>, layout: CsvLayout<Row>): AsyncGenerator<string> {
  yield csvLines([layout.header]);
  for await (const rows of chunks) yield csvLines(rows.map((row) => layout.fields(row)));
}

import { createHash } from 'node:crypto';
import { GetObjectCommand, paginateListObjectsV2 } from '@aws-sdk/client-s3';
import { COMBINED_NAMES } from '../../campaign/schema.js';
import { combinedFiles, FILES } from '../../report/file-names.js';
import type { Summary } from '../../report/summary-schema.js';
import { type Bucket, errorName, listNames, s3Store } from '../storage/s3-store.js';
import { parseJson } from '../storage/work-files.js';
import { type CatalogRow, type CatalogTable, tableFolder } from './catalog-tables.js';
import { BACKFILL_KEY, fileName, LATEST_NAME, REPORTS, runFolders, type RunName } from './keys.js';
import { readLatest } from './latest.js';

const EXTENSION = '.jsonl';
const fileKey = (table: CatalogTable, name: string) => tableFolder(table) + name + EXTENSION;
const lineOf = (row: object) => `${JSON.stringify(row)}\n`;

const open = (bucket: Bucket, Key: string) => bucket.s3.send(new GetObjectCommand({ Bucket: bucket.name, Key }));

/** Puts the fields at the start of each line's object, without parsing the lines. */
async function* withFields(fields: object, lines: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const opening = `${JSON.stringify(fields).slice(0, -1)},`;
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of lines) {
    const whole = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = whole.pop() ?? '';
    yield whole.map((line) => `${opening}${line.slice(1)}\n`).join('');
  }
}

/** Copies a finished run into the tables, in place of any earlier attempt's rows. Its row in `runs` comes last. */
export async function catalogRun(bucket: Bucket, { path, runId }: RunName): Promise<void> {
  const store = s3Store(bucket);
  const { out } = runFolders({ path, runId });
  const { Body, LastModified } = await open(bucket, out + FILES.summary);
  const summary = parseJson<Summary>((await Body?.transformToByteArray()) ?? new Uint8Array());
  const { status, version, counts, error } = summary;
  const run = { runId, path, runStatus: status };

  async function copy(table: CatalogTable, file: string | null): Promise<void> {
    const lines = file === null ? null : ((await open(bucket, out + file)).Body as AsyncIterable<Uint8Array>);
    await store.put(fileKey(table, runId), lines ? withFields(run, lines) : '');
  }
  await copy('results', status === 'failed' ? null : FILES.resultsJson);
  for (const name of COMBINED_NAMES) await copy(name, summary[name] ? combinedFiles(name).json : null);
  const row: CatalogRow<'runs'> = {
    ...run,
    finishedAt: (LastModified ?? new Date()).toISOString(),
    version,
    blocks: counts.blocks,
    errorCode: error?.code ?? null,
    errorMessage: error?.message ?? null,
  };
  await store.put(fileKey('runs', runId), lineOf(row));
}

/** Copies `latest.json` once its run has ended. It looks again after writing, so that the slower of two runs cannot win. */
export async function catalogLatest(bucket: Bucket, path: string): Promise<void> {
  const key = fileKey('latest', createHash('sha256').update(path).digest('hex'));
  for (let written = ''; ;) {
    const latest = await readLatest(bucket, path);
    if (latest === null || latest.status === 'running') return;
    const line = lineOf({ runId: latest.runId, path, runStatus: latest.status } satisfies CatalogRow<'latest'>);
    if (line === written) return;
    await s3Store(bucket).put(key, line);
    written = line;
  }
}

async function listFolder(bucket: Bucket, Prefix: string): Promise<{ files: string[]; folders: string[] }> {
  const [files, folders]: string[][] = [[], []];
  const request = { Bucket: bucket.name, Prefix, Delimiter: '/' };
  for await (const page of paginateListObjectsV2({ client: bucket.s3 }, request)) {
    files.push(...(page.Contents ?? []).map(({ Key = '' }) => fileName(Key)));
    folders.push(...(page.CommonPrefixes ?? []).map((folder) => folder.Prefix ?? ''));
  }
  return { files, folders };
}

type OnDamaged = (run: RunName, error: unknown) => void;

/** Adds the runs that the catalog lacks, and yields each folder as it is finished, starting after the folder `after`. */
async function* catalogFolders(bucket: Bucket, after: string, onDamaged: OnDamaged): AsyncGenerator<string> {
  const known = new Set((await listNames(bucket, tableFolder('runs'))).map((name) => name.replace(EXTENSION, '')));
  // Folders go in sorted order, each after those inside it.
  const isFinished = (folder: string) => folder === after || (folder < after && !after.startsWith(folder));

  async function* visit(folder: string): AsyncGenerator<string> {
    const inReports = folder.slice(REPORTS.length, -1);
    const runId = fileName(inReports);
    if (isFinished(folder) || known.has(runId)) return;
    const { files, folders } = await listFolder(bucket, folder);
    if (files.includes(FILES.summary)) {
      const run = { path: inReports.slice(0, -runId.length - 1), runId };
      await catalogRun(bucket, run).catch((error: unknown) => {
        if (!['NoSuchKey', 'InvalidObjectState', 'SyntaxError', 'TypeError'].includes(errorName(error))) throw error;
        onDamaged(run, error);
      });
    }
    // A run's `blocks` may hold a million files, also if it never finished.
    const isRun = /^[0-9a-f]{32}$/.test(runId);
    for (const inner of folders.sort()) if (!isRun || inner !== `${folder}${FILES.blocks}/`) yield* visit(inner);
    if (files.includes(LATEST_NAME)) await catalogLatest(bucket, inReports);
    yield folder;
  }
  yield* visit(REPORTS);
}

/** The most folders that are visited again after a call that failed or was killed. */
const FOLDERS_BETWEEN_SAVES = 200;

/** Adds the runs that finished before there was a catalog, once. It works while it has time, and the next call goes on. */
export async function catalogEarlierRuns(bucket: Bucket, hasTime: () => boolean, onDamaged: OnDamaged): Promise<void> {
  const store = s3Store(bucket);
  const saved = await store.get(BACKFILL_KEY);
  const { after } = saved ? parseJson<{ after: string }>(saved) : { after: '' };
  if (after === REPORTS) return;
  let count = 0;
  for await (const folder of catalogFolders(bucket, after, onDamaged)) {
    const stops = folder === REPORTS || !hasTime();
    if (stops || ++count % FOLDERS_BETWEEN_SAVES === 0) await store.put(BACKFILL_KEY, lineOf({ after: folder }));
    if (stops) return;
  }
}

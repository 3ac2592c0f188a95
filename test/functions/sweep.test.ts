// The sweep adds the runs that finished before there was a catalog.
import { beforeEach, expect, it } from 'vitest';
import { invoke, useFakeAws } from './handlers.js';

const aws = useFakeAws();

// Paths inside one another, and on both sides of `/` in the sorted order.
const PATHS = ['a', 'a-b.csv', 'a/b.csv', 'a/c/d.csv', 'a0.csv', 'é.csv'];

beforeEach(() => {
  process.env.CATALOG = 'true';
  PATHS.forEach((path, i) => {
    const runId = String(i).repeat(32);
    const summary = { status: 'succeeded', version: '1.0.0', counts: { blocks: 1 } };
    aws.put(`reports/${path}/${runId}/summary.json`, JSON.stringify(summary));
    aws.put(`reports/${path}/${runId}/results.jsonl`, '{"id":"block"}\n');
    aws.put(`reports/${path}/latest.json`, JSON.stringify({ schemaVersion: 1, runId, status: 'succeeded' }));
  });
});

const pathsIn = (table) =>
  aws
    .keys(`catalog/${table}/`)
    .map((key) => aws.json(key).path)
    .sort();

/** The requests to S3 of one sweep. */
async function sweep(msLeft?: () => number) {
  aws.calls = [];
  await invoke('sweep', {}, msLeft);
  return aws.calls.filter(({ action }) => action.startsWith('s3:'));
}

it('adds them once, also after work/ has expired, and again when its mark is deleted', async () => {
  await sweep();
  for (const table of ['results', 'runs', 'latest']) expect(pathsIn(table)).toEqual(PATHS);

  for (const key of [...aws.keys('work/'), ...aws.keys('catalog/runs/')]) aws.put(key, null);
  expect(await sweep()).toEqual([{ action: 's3:GetObject', key: 'catalog/backfill.json' }]);

  aws.put('catalog/backfill.json', null);
  await sweep();
  expect(pathsIn('runs')).toEqual(PATHS);
});

it('stops when its time is short, and the next sweep goes on from there', async () => {
  const written: string[] = [];
  let sweeps = 0;
  for (; aws.json('catalog/backfill.json')?.after !== 'reports/' && sweeps < 20; sweeps++) {
    const calls = await sweep(() => 60_000);
    written.push(
      ...calls.flatMap(({ action, key }) => (action === 's3:PutObject' && key.endsWith('.jsonl') ? key : [])),
    );
  }
  // One folder each: those of the runs and the paths, `a/c/`, and `reports/`.
  expect(sweeps).toBe(2 * PATHS.length + 2);
  expect(new Set(written).size).toBe(written.length);
  for (const table of ['results', 'runs', 'latest']) expect(pathsIn(table)).toEqual(PATHS);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { analyseFile } from '../../shared/pipeline/local/analyse-file.js';
import { folderWith } from '../pipeline/folders.js';

async function run(name, config = {}) {
  const out = join(folderWith({}), 'out');
  const summary = await analyseFile(fileURLToPath(new URL(`../fixtures/calls/${name}`, import.meta.url)), {
    out,
    config: { models: [], bootstrap: { replicates: 0 }, ...config },
  });
  const read = (file) => readFileSync(join(out, file), 'utf8');
  const rows = read('results.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return { summary, rows, row: rows[0], block: JSON.parse(read(`blocks/${rows[0].id}.json`)) };
}

test('a third drug that leaves little changes neither the call nor its unit', async () => {
  const { rows } = await run('third-drug-leaves-little.csv');
  expect(rows.map(({ call }) => call)).toEqual(Array(5).fill('synergy'));
  for (const { tau, excess } of rows) {
    expect(tau).toBeCloseTo(0.3, 0.7);
    expect(excess / rows[0].excess).toBeCloseTo(1, 0);
  }
  expect([rows[0], rows[4]].map(({ flags }) => flags.includes('little-signal-left'))).toEqual([false, true]);
});

test('controls are compared within a cell line', async () => {
  const { rows } = await run('dim-cell-line.csv');
  expect(rows.flatMap(({ doubts }) => doubts)).toEqual([]);
});

test('an additive pair with one dose of the partner is not called, and has its curves', async () => {
  const { row, block, summary } = await run('fixed-partner-additive.csv');
  expect(row).toMatchObject({ call: 'none', reference: 'loewe' });
  expect(block.anchors).toMatchObject([{ drug: 1, anchorDose: 1, ic50Shift: expect.closeTo(1, 0) }]);
  expect(summary.priors.noise).toBeNull();
});

test('a call that one tau does not describe says so', async () => {
  const { row, block } = await run('call-against-tau.csv');
  expect(row).toMatchObject({ call: 'synergy', tauScope: 'peak' });
  expect(row.peakTau).toBeLessThan(0.7);
  expect(block.notices.map(({ code }) => code)).toContain('tau-varies');
});

test.each([
  ['rising-raw-short-curve.csv', 'antagonism'],
  ['rising-raw-short-curve-antagonist.csv', 'synergy'],
])('%s rises, and is not called %s', async (name, wrong) => {
  const { row } = await run(name);
  expect(row.call).not.toBe(wrong);
  expect(Math.sign(row.excess)).toBe(wrong === 'synergy' ? -1 : 1);
});

test('a synergist that was never given alone is called once it is declared inactive', async () => {
  const input = { columns: { d1: 'insecticide', d2: 'synergist', effect: 'dead' } };
  const { row, summary } = await run('synergist-never-alone.csv', { input });
  const { suggestion } = summary.notices.find(({ code }) => code === 'not-measured-alone');
  expect([row.call, suggestion]).toEqual(['none', { marginals: { inactive: 2 } }]);
  expect((await run('synergist-never-alone.csv', { input, ...suggestion })).row.call).toBe('synergy');
});

test('MICs allow for the background, and the edge of growth has no outliers', async () => {
  const { row, block, summary } = await run('mic-over-background.tsv');
  expect(row).toMatchObject({ micDrug1: 16, micDrug2: 4, ficIndex: 0.5, doubts: [] });
  expect(block.cells.find(({ d1, d2 }) => d1 === 4 && d2 === 1)).toMatchObject({ grows: false, fic: 0.5 });
  expect(summary.antimicrobial).toBe(true);
});

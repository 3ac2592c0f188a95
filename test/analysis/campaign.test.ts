import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { analyseBlock, analyseCampaign, InputError } from '../../shared/core.js';
import { tauscreen } from '../cli/tauscreen.js';
import { wells } from '../model/blocks.js';
import { filesIn, folderWith } from '../pipeline/folders.js';

const all = Papa.parse(readFileSync('examples/campaign.csv', 'utf8').trim(), {
  header: true,
  dynamicTyping: true,
}).data;
const rows = all.filter((row) => [1, 2, 13, 20].includes(row.block_id));
const QUICK = { bootstrap: { replicates: 0 } };

test('a campaign in memory gives what the command writes', async () => {
  const cwd = folderWith({ 'screen.csv': Papa.unparse(rows) });
  expect((await tauscreen(['run', 'screen.csv', '--bootstrap', '30'], { cwd })).status).toBe(0);
  const files = filesIn(join(cwd, 'screen-results'));
  const { summary, results, blocks } = await analyseCampaign(rows, { bootstrap: { replicates: 30 } });
  expect(results.map((row) => `${JSON.stringify(row)}\n`).join('')).toBe(files['results.jsonl']);
  expect(blocks).toHaveLength(4);
  for (const { origins, ...block } of blocks) {
    const { origins: inFile, ...stored } = JSON.parse(files[`blocks/${block.id}.json`]);
    expect(block).toEqual(stored);
    expect(inFile).toEqual({ ...origins, file: 'screen.csv', line: origins.line.map((row) => row + 1) });
  }
  const written = JSON.parse(files['summary.json']);
  for (const field of ['status', 'config', 'counts', 'warnings', 'tallies', 'hits']) {
    expect(summary[field]).toEqual(written[field]);
  }
  const first = rows.filter((row) => row.block_id === 1);
  expect(await analyseBlock(first, { bootstrap: { replicates: 30 } })).toEqual(blocks[0]);
});

test.each([
  ['several blocks', () => analyseBlock(rows, QUICK), 'usage', /4 blocks, by block_id/],
  ['no rows', () => analyseCampaign([]), 'no-data', /no rows/],
  ['a row that is no object', () => analyseCampaign([rows[0], null]), 'usage', /rows\[1\]/],
  ['a negative dose', () => analyseBlock([...wells(), { d1: -1, d2: 1, effect: 1 }]), 'negative-dose', /"d1"/],
  ['an unknown key', () => analyseBlock(wells(), { hit: {} }), 'unknown-key', /Did you mean "hits"/],
  ['a second file', () => analyseBlock(wells(), { input: { monotherapy: 'a.csv' } }), 'invalid-config', /rows/],
])('%s is an InputError', async (_, call, code, message) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test('tauscreen/core bundles for a browser, and runs with nothing of Node', async () => {
  const { outputFiles } = await build({
    stdin: { contents: "export * from 'tauscreen/core'", resolveDir: process.cwd() },
    bundle: true,
    platform: 'browser',
    globalName: 'core',
    write: false,
  });
  const script = `${outputFiles[0].text}; core.analyseCampaign(JSON.parse(rows), ${JSON.stringify(QUICK)})`;
  const globals = { rows: JSON.stringify(rows), setTimeout, TextEncoder, TextDecoder, structuredClone, atob };
  const { results } = await runInNewContext(script, globals);
  expect(JSON.stringify(results)).toBe(JSON.stringify((await analyseCampaign(rows, QUICK)).results));
});

describe('what affects many blocks is in the summary', () => {
  const told = async (data, config) => (await analyseCampaign(data, { ...QUICK, ...config })).summary;
  const fractions = rows.map((row) => ({ ...row, viability: row.viability / 100 }));

  test('a sound run has nothing to tell', async () => {
    expect(await told(rows)).toMatchObject({ warnings: [], tallies: [] });
  });

  test('a formula that fails everywhere', async () => {
    const { warnings, tallies } = await told(rows, { models: [{ name: 'bad', formula: '~ log(d1 - 1e9)' }] });
    expect(tallies).toMatchObject([{ blocks: 4, message: expect.stringContaining('The model "bad" failed.') }]);
    expect(warnings).toEqual([expect.stringMatching(/^All 4 blocks, such as block-1_.*"bad" failed/)]);
  });

  test('a bootstrap that is dropped, in the terminal and the page too', async () => {
    const cwd = folderWith({
      'screen.csv': Papa.unparse(rows.filter((row) => row.replicate === 1)),
      'tauscreen.json': '{"bootstrap": {"resample": "stratified"}}',
    });
    const { stderr } = await tauscreen(['run', 'screen.csv', '--quiet'], { cwd });
    const page = readFileSync(join(cwd, 'screen-results/report.html'), 'utf8');
    for (const text of [stderr, page]) expect(text).toMatch(/All 4 blocks, such as \S+: There is no bootstrap/);
  });

  test.each([
    ['marginals.fixed.b is 100', fractions, { marginals: { fixed: { b: 100 } } }],
    ['marginals.fixed.b is 1', rows, { marginals: { fixed: { b: 1 } } }],
    ['marginals.fixed.m1 is 20', fractions, { marginals: { fixed: { m1: 20 } } }],
    ['marginals.fixed.e2 is 300', rows, { marginals: { fixed: { e2: 300 } } }],
    ['marginals.bounds.b is [90,110]', fractions, { marginals: { bounds: { b: [90, 110] } } }],
    ['models[0].fixed.b is 100', fractions, { models: [{ model: 'uniform', fixed: { b: 100 } }] }],
  ])('%s, far off the scale', async (name, data, config) => {
    expect((await told(data, config)).warnings.join()).toContain(`${name}, far off this file's scale`);
  });

  test('fixed values on the scale pass', async () => {
    const { warnings } = await told(rows, { marginals: { fixed: { b: 100, m1: 0, m2: 0 } } });
    expect(warnings.join()).not.toContain('far off');
  });
});

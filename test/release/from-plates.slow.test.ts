// What was stored by release 1.1.0, and what a program written against it relies on. These tests only ever grow.
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import * as core from '../../dist/core.node.js';
import { tauscreen } from '../cli/tauscreen.js';
import { filesIn } from '../pipeline/folders.js';
import { jsonOf, linesOf, RELEASE_1_1 as RELEASE, releaseCopy } from './stored-run.js';

const records = (...path: string[]) => linesOf(...path).map((line) => JSON.parse(line));

function expectReleasedResults(folder: string) {
  const results = records(folder, 'results.jsonl');
  records(RELEASE, 'run/results.jsonl').forEach((then, i) => {
    const near = Object.entries(then).map(([name, value]) => [
      name,
      typeof value === 'number' ? expect.closeTo(value, 2 - Math.max(0, Math.log10(Math.abs(value)))) : value,
    ]);
    expect(results[i]).toMatchObject(Object.fromEntries(near));
  });
}

test.each([
  ['run', '--map --plates'],
  ['check', '--map --plates'],
  ['plates', '--config'],
  ['submit', '--map --plates'],
  ['status', '--run'],
  ['retry', '--bucket --out --run --wait'],
  ['cancel', '--bucket --run'],
  ['download', '--bucket --out --run'],
])('%s keeps its flags', async (command, flags) => {
  const { stdout } = await tauscreen([command, '--help']);
  expect(stdout.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(flags.split(' ')));
});

test('report opens the folder with its plates, and changes nothing but the page', async () => {
  const cwd = releaseCopy(RELEASE);
  expect(await tauscreen(['report', 'run'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  const { 'report.html': page, ...rest } = filesIn(join(cwd, 'run'));
  expect(JSON.parse(/"blockIds":(\[.*?\])/.exec(page)![1])).toHaveLength(3);
  expect(page).toMatch(/id="data-plates">\w/);
  expect({ ...rest, 'report.html': '' }).toEqual({ ...filesIn(join(RELEASE, 'run')), 'report.html': '' });
});

test("a run of raw plates takes every released key, replaces the folder, and suits the release's readers", async () => {
  const cwd = releaseCopy(RELEASE);
  expect((await tauscreen(['run', 'readings', '--config', 'every-key.json', '--out', 'run'], { cwd })).status).toBe(0);
  const run = join(cwd, 'run');
  expectReleasedResults(run);
  expect(jsonOf(run, 'summary.json').config).toMatchObject(jsonOf(RELEASE, 'run/summary.json').config);
  expect(linesOf(run, 'wells.csv')).toEqual(linesOf(RELEASE, 'run/wells.csv'));
  expect(records(run, 'plates.jsonl')).toMatchObject(records(RELEASE, 'run/plates.jsonl'));
  const written = {
    summary: [jsonOf(run, 'summary.json')],
    block: Object.values(filesIn(join(run, 'blocks'))).map((text) => JSON.parse(text)),
    ...Object.fromEntries(['result', 'pair', 'drug', 'plate'].map((name) => [name, records(run, `${name}s.jsonl`)])),
  };
  for (const [name, values] of Object.entries(written)) {
    const accepts = new Ajv2020({ strict: false }).compile(jsonOf(RELEASE, 'schemas', `${name}.schema.json`));
    for (const value of values) expect(accepts(value) || accepts.errors, name).toBe(true);
  }
  for (const table of ['results.csv', 'pairs.csv', 'drugs.csv', 'plates.csv']) {
    const released = linesOf(RELEASE, 'run', table)[0].split(',');
    expect(linesOf(run, table)[0].split(',').slice(0, released.length)).toEqual(released);
  }
});

test("the release's wells.csv gives its results, as a file and as rows", async () => {
  const cwd = releaseCopy(RELEASE);
  const { input, ...settings } = jsonOf(cwd, 'every-key.json');
  expect((await tauscreen(['run', 'run/wells.csv', '--config', 'every-key.json'], { cwd })).status).toBe(0);
  expectReleasedResults(join(cwd, 'wells-results'));

  const [header, ...lines] = linesOf(cwd, 'run/wells.csv').map((line) => line.split(','));
  const rows = lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
  const { summary, results, blocks, plates } = await core.analyseCampaign(rows, settings);
  expect([summary.status, blocks.length, plates[0].corrected]).toEqual([
    'succeeded',
    3,
    input.plates.correct === 'spatial',
  ]);
  expect(results).toEqual(records(cwd, 'wells-results/results.jsonl'));
  expect([typeof core.analyseBlock, core.ERROR_CODES['no-plates']]).toEqual(['function', expect.any(String)]);
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { campaignCsv } from '../pipeline/campaigns.js';
import { filesIn, folderWith, writeFiles } from '../pipeline/folders.js';
import { type Ended, tauscreen } from './tauscreen.js';

const good = campaignCsv([0.5]);
const formula = (text: string) => JSON.stringify({ models: [{ formula: text }] });

function expectRefusal({ status, stdout, stderr }: Ended, cause: RegExp): void {
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([2, '']);
}

describe.each(['run', 'check'])('tauscreen %s exits 2, with the cause and nothing written,', (command) => {
  it.each([
    ['a missing column', { 'data.csv': 'd1,effect\n1,1\n' }, /d2/],
    ['a negative dose', { 'data.csv': `${good}1,-1,0,50\n` }, /line 74\b[^]*d1|d1[^]*line 74\b/i],
    ['text in a number column', { 'data.csv': `${good}1,1,0,high\n` }, /line 74\b[^]*high|high[^]*line 74\b/i],
    ['an empty file', { 'data.csv': '' }, /empty/],
    ['an unknown key', { 'tauscreen.json': '{"levle": 0.9}' }, /tauscreen.json, line 1, column 2: .*"level"/],
    ['a malformed formula', { 'tauscreen.json': formula('~ d1 + * d2') }, /~ d1 \+ \* d2\n +\^/],
    ['an unknown function', { 'tauscreen.json': formula('~ sin(d1)') }, /~ sin\(d1\)\n +\^\^\^/],
    ["a formula's missing column", { 'tauscreen.json': formula('~ donor') }, /donor/],
    ['a missing second file', { 'tauscreen.json': '{"input": {"monotherapy": "x.csv"}}' }, /monotherapy file .*x\.csv/],
  ])('for %s', async (_, files, cause) => {
    const cwd = folderWith({ 'data.csv': good, ...files });
    const before = readdirSync(cwd);
    expectRefusal(await tauscreen([command, 'data.csv'], { cwd }), cause);
    expect(readdirSync(cwd)).toEqual(before);
  });
});

describe('bad usage exits 2:', () => {
  it.each([
    [[], /Usage/],
    [['rn'], /Did you mean run/],
    [['run'], /missing required argument/],
    [['run', 'data.csv', 'more.csv'], /data file more.csv: no such file/],
    [['run', 'data.csv', '--bootstrp', '1'], /Did you mean --bootstrap/],
    [['run', 'data.csv', '--bootstrap', '100001'], /from 0 to 100000/],
    [['run', 'data.csv', '--bootstrap', '1.5'], /whole number/],
    [['run', 'data.csv', '--seed', ''], /whole number/],
    [['run', 'data.csv', '--jobs', '0'], /from 1 to/],
    [['run', 'data.csv', '--out', ''], /must not be empty/],
    [['run', 'data.csv', '--out', 'data.csv'], /Cannot write the results to data.csv/],
    [['run', 'data.csv', '--config', 'no.json'], /configuration no.json: no such file/],
    [['run', 'no.csv'], /data file no.csv: no such file/],
    [['run', '/dev/null'], /pipe or a device/],
    [['submit', 'data.csv'], /--bucket/],
  ])('%j', async (args, cause) => {
    expectRefusal(await tauscreen(args, { cwd: folderWith({ 'data.csv': good }) }), cause);
  });
});

it('bad input leaves the previous results as they were', async () => {
  const cwd = folderWith({ 'data.csv': good });
  await tauscreen(['run', 'data.csv', '--bootstrap', '0'], { cwd });
  const before = filesIn(join(cwd, 'data-results'));
  writeFiles(cwd, { 'data.csv': 'd1,effect\n1,1\n' });
  expectRefusal(await tauscreen(['run', 'data.csv'], { cwd }), /d2/);
  expect(filesIn(join(cwd, 'data-results'))).toEqual(before);
});

it("a user's drugs.csv in the output folder is refused before any fit", async () => {
  const named = good.replace('exp,', 'drug1,drug2,').replaceAll('\n1,', '\nA,B,');
  const noThreads = "if (!require('node:worker_threads').isMainThread) process.exit(1);";
  const files = { 'drugs.csv': named, 'no-threads.cjs': noThreads };
  const cwd = folderWith(files);
  const env = { NODE_OPTIONS: '--require ./no-threads.cjs' };
  expectRefusal(await tauscreen(['run', 'drugs.csv', '--out', '.'], { cwd, env }), /drugs.csv was not written by/);
  expect(filesIn(cwd)).toEqual(files);
});

it('--help and --version succeed', async () => {
  expect(await tauscreen(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('check') });
  expect(await tauscreen(['--version'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
  });
});

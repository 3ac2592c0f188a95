import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HeadObjectCommand } from '@aws-sdk/client-s3';
import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { campaignCsv } from '../../bench/cloud-campaign.js';
import { tauscreen } from '../cli/tauscreen.js';
import { plateFiles } from '../functions/plate-files.js';
import { throttle } from './faults.js';
import { expectSameRun } from './local-run.js';
import { filesIn, folderWith } from '../pipeline/folders.js';
import { eventually, Stack } from './stack.js';

const stack = Stack.underTest();
const QUICK = JSON.stringify({ models: ['uniform'], bootstrap: { replicates: 50 } });
const inBucket = (cwd: string, ...args: string[]) => tauscreen([...args, '--bucket', stack.bucket.name], { cwd });

it('submit --wait downloads what run writes, and the next submission replaces it', async () => {
  const cwd = folderWith({ 'tauscreen.json': QUICK });
  for (const blocks of [3, 1]) {
    writeFileSync(join(cwd, 'my screen.csv'), campaignCsv(blocks));
    const submitted = await inBucket(cwd, 'submit', 'my screen.csv', '--wait');
    expect(submitted).toMatchObject({ status: 0, stdout: expect.stringContaining('my screen.csv/my screen.csv\n') });
    await tauscreen(['run', 'my screen.csv', '--out', 'local'], { cwd });
    expectSameRun(filesIn(join(cwd, 'my screen-results')), filesIn(join(cwd, 'local')));
  }

  writeFileSync(join(cwd, 'my screen.csv'), 'd1,d2,effect\n0,0,1\n-1,0,0.5\n');
  const local = await tauscreen(['run', 'my screen.csv', '--out', 'local'], { cwd });
  const submitted = await inBucket(cwd, 'submit', 'my screen.csv', '--wait');
  expect(submitted).toMatchObject({ status: 2, stderr: expect.stringContaining(local.stderr) });
  expectSameRun(filesIn(join(cwd, 'my screen-results')), filesIn(join(cwd, 'local')));
});

it('submit takes a zip of raw plates, with a map and a list that start no run', async () => {
  const { zip, map, list } = plateFiles();
  const config = { ...JSON.parse(QUICK), input: { plates: { map: 'map.csv', list: 'list.csv' } } };
  const cwd = folderWith({ 'map.csv': map, 'list.csv': list, 'tauscreen.json': JSON.stringify(config) });
  writeFileSync(join(cwd, 'day.zip'), zip);
  const before = await stack.executionNames();
  const submitted = await inBucket(cwd, 'submit', 'day.zip', '--wait');
  expect(submitted.status, submitted.stderr).toBe(0);
  await tauscreen(['run', 'day.zip', '--out', 'local'], { cwd });
  expect(filesIn(join(cwd, 'day-results'))).toHaveProperty(['plates.csv']);
  expectSameRun(filesIn(join(cwd, 'day-results')), filesIn(join(cwd, 'local')));
  expect(await stack.executionNames()).toHaveLength(before.length + 1);
});

const panelFile = (name) => readFileSync(new URL(`../../examples/panel/${name}`, import.meta.url), 'utf8');
const [PANEL_HEADER, ...PANEL_ROWS] = panelFile('screen.csv').trimEnd().split('\n');
const panelWhere = (keep) => [PANEL_HEADER, ...PANEL_ROWS.filter((row) => keep(row.split(',')))].join('\n');

/** Submits and runs the same arguments, and gives the files that both wrote. */
async function bothWays(cwd, ...args) {
  const submitted = await inBucket(cwd, 'submit', ...args, '--wait', '--out', 'cloud');
  expect(submitted.status, submitted.stderr).toBe(0);
  await tauscreen(['run', ...args, '--out', 'local'], { cwd });
  const files = filesIn(join(cwd, 'cloud'));
  expectSameRun(files, filesIn(join(cwd, 'local')));
  return files;
}
const rowsOf = (jsonl) =>
  jsonl
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

it('an anchored panel with a table of lines gives the local verdicts and contrasts', async () => {
  const anchored = panelWhere(
    ([drug1, drug2, , experiment, conc1]) =>
      drug1 === 'Drug A' && drug2 === 'Drug B' && experiment === '1' && ['0', '64', '160'].includes(conc1),
  );
  const config = JSON.stringify({ ...JSON.parse(QUICK), input: { lines: 'my lines.csv' } });
  const cwd = folderWith({ 'anchors.csv': anchored, 'my lines.csv': panelFile('lines.csv'), 'tauscreen.json': config });
  const files = await bothWays(cwd, 'anchors.csv');
  expect(rowsOf(files['panel.jsonl'])).toMatchObject([{ drug1: 'Drug A', drug2: 'Drug B' }]);
  expect(rowsOf(files['contrasts.jsonl']).map(({ column }) => column)).toContain('KRAS');
});

it('a zip of repeats gives the local verdict', async () => {
  const day = (wanted) =>
    panelWhere(
      ([drug1, drug2, line, experiment]) =>
        drug1 === 'Drug A' && drug2 === 'Drug B' && line === 'Lung 1' && experiment === wanted,
    ).replace(/^((?:[^,]*,){3})[^,]*,/gm, '$1');
  const cwd = folderWith({ 'tauscreen.json': QUICK });
  writeFileSync(join(cwd, 'days.zip'), zipSync({ 'day 1.csv': strToU8(day('1')), 'day 2.csv': strToU8(day('2')) }));
  const files = await bothWays(cwd, 'days.zip');
  expect(rowsOf(files['repeats.jsonl'])).toMatchObject([{ drug1: 'Drug A', cellLine: 'Lung 1', experiments: 2 }]);
});

it('status follows the path that submit prints', async () => {
  const cwd = folderWith({ 'a.csv': campaignCsv(2), 'quick.json': QUICK });
  const lift = await throttle(stack, 'aggregate');
  const path = (
    await inBucket(cwd, 'submit', 'a.csv', '--prefix', 'lab/2030/', '--config', 'quick.json')
  ).stdout.trim();
  expect(path).toBe('lab/2030/a.csv');

  const running = await eventually(async () => {
    const answer = await inBucket(cwd, 'status', path);
    return answer.stdout.includes('Batches done: 1 of 1') && answer;
  });
  expect(running).toMatchObject({ status: 0, stdout: expect.stringContaining(`${path}: running`) });
  await lift();
  await stack.finished({ path, runId: (await stack.latest(path))!.runId });
  expect(await inBucket(cwd, 'status', path)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/: succeeded\n.*2 blocks/s),
  });
  expect((await inBucket(cwd, 'status', 'lab/never.csv')).status).toBe(2);
});

it('submit sends a large file in parts, after its monotherapy file', async () => {
  const [header, ...rows] = campaignCsv(6).trimEnd().split('\n');
  const padded = rows.filter((row) => !row.includes(',0,')).map((row) => `${row},${'x'.repeat(50_000)}`);
  const cwd = folderWith({
    'large.csv': [`${header},comment`, ...padded].join('\n'),
    'elsewhere/single.csv': [header, ...rows.filter((row) => row.includes(',0,'))].join('\n'),
  });
  const before = await stack.executionNames();
  const submitted = await inBucket(
    cwd,
    'submit',
    'large.csv',
    '--monotherapy',
    'elsewhere/single.csv',
    '--wait',
    '--out',
    'out',
  );
  expect(submitted.status, submitted.stderr).toBe(0);
  expect(JSON.parse(filesIn(join(cwd, 'out'))['summary.json']).counts.byStatus.ok).toBe(6);
  expect(await stack.executionNames()).toHaveLength(before.length + 1);

  const request = new HeadObjectCommand({ Bucket: stack.bucket.name, Key: 'incoming/large.csv/large.csv' });
  expect((await stack.bucket.s3.send(request)).ETag).toMatch(/-2"$/);
});

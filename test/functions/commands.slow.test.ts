import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { campaignCsv } from '../../bench/cloud-campaign.js';
import type { UploadMessage } from '../../shared/pipeline/cloud/upload.js';
import { ending, launch, tauscreen } from '../cli/tauscreen.js';
import { filesIn, folderWith } from '../pipeline/folders.js';
import { eventually } from '../cloud/stack.js';
import { RELEASE } from '../release/stored-run.js';
import { BUCKET, STATE_MACHINE } from './fake-aws.js';
import { execute, filesUnder, start, stop, useFakeAws } from './handlers.js';
import { plateFiles } from './plate-files.js';

const aws = useFakeAws();
const KEY = 'incoming/a.csv/a.csv';
const QUICK = '{ "models": ["uniform"], "bootstrap": { "replicates": 0 } }';

const submit = (cwd: string, ...args: string[]) => tauscreen(['submit', 'a.csv', '--bucket', BUCKET, ...args], { cwd });
const written = () => aws.calls.filter(({ action }) => action === 's3:PutObject').map(({ key }) => key);

/** Runs `submit --wait`, with `cloud` in the stack's place once the data has arrived. */
async function submitAndWait(cwd: string, cloud: (input: UploadMessage) => Promise<unknown>) {
  aws.calls = [];
  const ended = submit(cwd, '--wait', '--out', 'out');
  await eventually(async () => written().includes(KEY));
  await cloud((await start(aws, aws.eventOf(KEY)))!);
  return ended;
}

describe('submit', () => {
  it('sends the configuration, the monotherapy file and the data, in that order', async () => {
    const cwd = folderWith({
      'a.csv': 'a',
      'b/one.csv': 'b',
      'c/c.json': '{"level":0.9,"input":{"monotherapy":"../b/one.csv"}}',
    });
    expect(await submit(cwd, '--config', 'c/c.json')).toMatchObject({ status: 0, stdout: 'a.csv/a.csv\n' });
    expect(written()).toEqual(['incoming/a.csv/tauscreen.json', 'incoming/a.csv/one.csv', KEY]);
    expect(aws.json('incoming/a.csv/tauscreen.json')).toEqual({ level: 0.9, input: { monotherapy: 'one.csv' } });
  });

  it("keeps a monotherapy file apart from data of the same name, and keeps the bucket's settings", async () => {
    aws.put('incoming/tauscreen.json', '{"level":0.9}');
    await submit(folderWith({ 'a.csv': 'data', 'b/a.csv': 'single' }), '--monotherapy', 'b/a.csv');
    const { upload } = (await start(aws, aws.eventOf(KEY)))!;
    expect([aws.text(KEY), aws.text(upload.monotherapy!.key)]).toEqual(['data', 'single']);
    expect(aws.json(upload.config!.key).level).toBe(0.9);
  });

  it("keeps a map and a list of one name apart, and still finds the files that the bucket's settings name", async () => {
    aws.put('incoming/tauscreen.json', '{"input":{"monotherapy":"single.csv"}}');
    aws.put('incoming/single.csv', 'single');
    const cwd = folderWith({ 'a.csv': 'data', 'm/x.csv': 'map', 'l/x.csv': 'list' });
    await submit(cwd, '--map', 'm/x.csv', '--plates', 'l/x.csv');
    const { upload } = (await start(aws, aws.eventOf(KEY)))!;
    const named = [upload.monotherapy!, upload.map!, upload.list!];
    expect(named.map(({ key }) => aws.text(key))).toEqual(['single', 'map', 'list']);
    for (const { key } of named) expect(await start(aws, aws.eventOf(key))).toBeNull();

    const folder = await tauscreen(['submit', 'l', '--map', 'm/x.csv', '--bucket', BUCKET], { cwd });
    expect(folder).toMatchObject({ status: 0, stdout: 'l.zip/l.zip\n' });
  });

  it('gives each of two submissions in one second its own configuration', async () => {
    const cwd = folderWith({ 'a.csv': 'a', 'first.json': '{"level":0.9}', 'second.json': '{"level":0.8}' });
    await submit(cwd, '--config', 'first.json');
    const [config, first] = [aws.eventOf('incoming/a.csv/tauscreen.json'), aws.eventOf(KEY)];
    await submit(cwd, '--config', 'second.json');
    expect((await start(aws, first))!.upload.config!.versionId).toBe(config.object['version-id']);
  });

  it("drops an earlier submission's configuration, but not a shared folder's", async () => {
    const cwd = folderWith({ 'a.csv': 'a', 'c.json': QUICK });
    await submit(cwd, '--config', 'c.json');
    await submit(cwd);
    expect((await start(aws, aws.eventOf(KEY)))!.upload.config).toBeNull();

    await submit(cwd, '--prefix', 'lab', '--config', 'c.json');
    expect((await submit(cwd, '--prefix', 'lab')).stderr).toContain('incoming/lab/tauscreen.json');
    expect(aws.text('incoming/lab/tauscreen.json')).toBe(QUICK);
  });

  it.each([
    [['--prefix', '../reports'], 'must not contain ".."'],
    [['--prefix', 'p'.repeat(700)], 'the limit is 700'],
    [['--config', 'bad.json'], 'unknown key "levle"'],
    [['--monotherapy', 'none.csv'], 'none.csv'],
    [['--out', 'out'], '--out needs --wait'],
    [['--wait', '--out', 'taken'], 'was not written by tauscreen'],
    [['--bucket', 's3://screens'], 'bare name'],
    [['--bucket', 'other'], 'no bucket called other'],
    [['--prefix', 'single'], 'would start no run'],
  ])('refuses bad usage before it uploads (%#)', async (args, message) => {
    aws.put('incoming/single/tauscreen.json', '{"input":{"monotherapy":"a.csv"}}');
    const cwd = folderWith({ 'a.csv': 'a', 'bad.json': '{"levle":1}', 'taken/results.csv': 'mine' });
    expect(await submit(cwd, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(written()).toEqual([]);
  });

  it('explains a refusal and a missing region without a stack trace', async () => {
    const cwd = folderWith({ 'a.csv': 'a' });
    aws.allows = () => false;
    const refused = await submit(cwd);
    expect(refused).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^tauscreen: .*AccessDenied\n.*permissions.*\n$/),
    });
    const lost = await tauscreen(['status', 'a.csv', '--bucket', BUCKET], { env: { AWS_REGION: '' } });
    expect(lost).toMatchObject({ status: 2, stderr: expect.stringContaining('Set AWS_REGION') });
  });
});

describe('submit --wait', () => {
  const project = () => folderWith({ 'a.csv': campaignCsv(2), 'tauscreen.json': QUICK });
  const blocksIn = (cwd: string) => JSON.parse(filesIn(join(cwd, 'out'))['summary.json']).counts.blocks;

  it.each([true, false])('does not take the previous run for its own (versioned: %s)', async (versioned) => {
    aws.versioned = versioned;
    await execute(aws, (await start(aws, aws.upload(KEY, campaignCsv(1))))!);
    const cwd = project();
    expect((await submitAndWait(cwd, (input) => execute(aws, input))).status).toBe(0);
    expect(blocksIn(cwd)).toBe(2);
  });

  it('does not take a later run for its own', async () => {
    const cwd = project();
    await submitAndWait(cwd, async (input) => {
      await execute(aws, (await start(aws, aws.upload(KEY, campaignCsv(1))))!);
      await execute(aws, input);
    });
    expect(blocksIn(cwd)).toBe(2);
  });

  it("writes only a run's own files, whatever keys its folder holds", async () => {
    const cwd = project();
    await submitAndWait(cwd, (input) => {
      for (const name of ['../../../x.json', 'blocks/../../../../x.json', 'blocks/..\\x.json', 'notes/', 'x.json']) {
        aws.put(input.run.out + name, '{}');
      }
      return execute(aws, input);
    });
    expect(blocksIn(cwd)).toBe(2);
    expect(Object.keys(filesIn(cwd)).filter((name) => name.endsWith('x.json'))).toEqual([]);
  });

  it('downloads many files at once without a warning from Node', async () => {
    const cwd = folderWith({ 'a.csv': campaignCsv(40), 'tauscreen.json': QUICK });
    const ended = await submitAndWait(cwd, (input) => execute(aws, input));
    expect(ended).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/\(node:\d+\)|\wWarning/) });
    expect(readdirSync(join(cwd, 'out', 'blocks'))).toHaveLength(40);
  });

  it('takes a zip of raw plates, and downloads their tables too', async () => {
    const { zip, map, list } = plateFiles();
    const cwd = folderWith({ 'map.csv': map, 'list.csv': list, 'tauscreen.json': QUICK });
    writeFileSync(join(cwd, 'day.zip'), zip);
    const args = ['day.zip', '--map', 'map.csv', '--plates', 'list.csv'];
    const ended = tauscreen(['submit', ...args, '--bucket', BUCKET, '--wait'], { cwd });
    await eventually(async () => aws.text('incoming/day.zip/day.zip'));
    await execute(aws, (await start(aws, aws.eventOf('incoming/day.zip/day.zip')))!);
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringContaining('2 blocks') });

    await tauscreen(['run', ...args, '--out', 'local', '--jobs', '1'], { cwd });
    const [cloud, local] = ['day-results', 'local'].map((name) => filesIn(join(cwd, name)));
    expect(Object.keys(cloud)).toEqual(Object.keys(local));
    for (const name of ['wells.csv', 'plates.csv', 'plates.jsonl', 'results.csv'])
      expect(cloud[name]).toBe(local[name]);
    expect(JSON.parse(cloud['summary.json']).provenance.settings).toHaveLength(3);
  });

  it('downloads a partial run, and says so first', async () => {
    const ended = await submitAndWait(project(), (input) => execute(aws, input, { fine: true, lose: [1] }));
    expect(ended).toMatchObject({ status: 0, stderr: expect.stringContaining('Warning: 1 of 2 batches failed') });
    expect(ended.stdout).toMatch(/^a.csv\/a.csv\nThis run is partial: 1 of 2 blocks/);
  });

  it('leaves no folder after a stopped run, a run with files missing, or Ctrl-C', async () => {
    const cwd = project();
    expect(await submitAndWait(cwd, (input) => stop(aws, input))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('was stopped'),
    });

    const damaged = await submitAndWait(cwd, (input) => {
      const blocks = `${input.run.out}blocks/`;
      aws.before = ({ action, key }) =>
        action === 's3:PutObject' && key?.endsWith('summary.json') && aws.put(aws.keys(blocks)[0], null);
      return execute(aws, input);
    });
    expect(damaged).toMatchObject({ status: 1, stderr: expect.stringContaining('has 1 of its 2 blocks') });

    aws.calls = [];
    const child = launch(['submit', 'a.csv', '--bucket', BUCKET, '--wait'], { cwd });
    const ended = ending(child);
    await eventually(async () => written().includes(KEY));
    child.kill('SIGINT');
    expect((await ended).signal).toBe('SIGINT');
    expect(readdirSync(cwd).sort()).toEqual(['a.csv', 'tauscreen.json']);
  });
});

describe('status', () => {
  it('needs only the bucket, and exits as the run did', async () => {
    const status = () => tauscreen(['status', 'a.csv/a.csv', '--bucket', BUCKET]);
    const input = (await start(aws, aws.upload(KEY, 'no,such\n1,2\n')))!;
    aws.allows = ({ action }) => !action.startsWith('states:');
    expect(await status()).toMatchObject({ status: 0, stdout: expect.stringContaining('a.csv/a.csv: running') });
    await execute(aws, input);
    const { message } = aws.json(`${input.run.out}summary.json`).error;
    expect(await status()).toMatchObject({
      status: 2,
      stdout: expect.stringContaining(': failed'),
      stderr: `tauscreen: ${message}\n`,
    });
  });
});

describe('cancel, retry and download', () => {
  const command = (name: string, cwd: string, ...args: string[]) =>
    tauscreen([name, 'a.csv/a.csv', '--bucket', BUCKET, ...args], { cwd });
  const saying = (status: number, stream: string, text: string) => ({
    status,
    [stream]: expect.stringContaining(text),
  });

  async function begin(csv = campaignCsv(2)): Promise<UploadMessage> {
    aws.put('incoming/tauscreen.json', QUICK);
    return (await start(aws, aws.upload(KEY, csv)))!;
  }
  const retryOf = async ({ runId }: UploadMessage): Promise<UploadMessage> =>
    JSON.parse(await eventually(async () => aws.executions.get(`${runId}-retry-1`)));

  it('retry --wait does not take the partial results for its own', async () => {
    const [cwd, input] = [folderWith(), await begin()];
    await execute(aws, input, { fine: true, lose: [1] });
    const ended = command('retry', cwd, '--wait');
    const retry = await retryOf(input);
    expect(await command('download', cwd, '--out', 'early')).toMatchObject(saying(2, 'stderr', 'has not finished'));
    expect(await execute(aws, retry)).toEqual([1]);
    expect(await ended).toMatchObject({ status: 0, stdout: expect.not.stringContaining('partial') });
    expect(filesIn(join(cwd, 'a-results'))).toEqual(filesUnder(aws, input.run.out));
    expect(await command('retry', cwd)).toMatchObject(saying(0, 'stdout', 'nothing to retry'));
  });

  it('a cancelled run is not shown as running, and can be retried, before its stop is recorded', async () => {
    const [cwd, input] = [folderWith(), await begin()];
    expect(await command('retry', cwd)).toMatchObject(saying(2, 'stderr', 'still running'));
    expect(await command('cancel', cwd)).toMatchObject(saying(0, 'stdout', 'cancelled'));
    expect(await command('status', cwd)).toMatchObject({
      ...saying(1, 'stdout', ': failed'),
      stderr: expect.stringContaining('ABORTED'),
    });
    expect((await command('retry', cwd)).status).toBe(0);
    expect((await retryOf(input)).upload.data).toEqual(input.upload.data);
    await command('cancel', cwd);
    expect([...aws.endings.values()]).toEqual(['ABORTED', 'ABORTED']);
  });

  it('retry refuses bad input, and names a missing permission', async () => {
    const cwd = folderWith();
    await execute(aws, await begin('no,such\n1,2\n'));
    expect(await command('retry', cwd)).toMatchObject(saying(2, 'stderr', 'upload it again'));
    await execute(aws, await begin(), { lose: [0] });
    aws.allows = ({ action }) => !action.startsWith('states:');
    expect(await command('retry', cwd)).toMatchObject(saying(1, 'stderr', 'lists the permissions'));
    expect(await command('download', cwd)).toMatchObject(saying(1, 'stderr', 'No block was analysed'));
    expect([aws.executions.size, readdirSync(cwd)]).toEqual([2, []]);
  });

  it('download opens what release 1.0.0 stored, also under a newer run', async () => {
    const [cwd, runId, stored] = [folderWith(), 'a'.repeat(32), filesIn(join(RELEASE, 'run'))];
    for (const [name, text] of Object.entries(stored)) aws.put(`reports/a.csv/a.csv/${runId}/${name}`, text);
    const executionArn = `${STATE_MACHINE.replace('stateMachine', 'execution')}:${runId}`;
    aws.put(
      'reports/a.csv/a.csv/latest.json',
      JSON.stringify({ schemaVersion: 1, runId, status: 'succeeded', executionArn }),
    );
    const downloaded = await command('download', cwd);
    expect(downloaded).toMatchObject(saying(0, 'stdout', '2 blocks'));
    expect(downloaded.stdout).not.toMatch(/undefined|NaN/);
    expect(filesIn(join(cwd, 'a-results'))).toEqual(stored);

    await begin();
    expect((await command('download', cwd, '--run', runId, '--out', 'old')).status).toBe(0);
    expect(filesIn(join(cwd, 'old'))).toEqual(stored);
    expect(await command('download', cwd, '--run', 'b'.repeat(32))).toMatchObject(saying(2, 'stderr', 'has no run'));
  });
});

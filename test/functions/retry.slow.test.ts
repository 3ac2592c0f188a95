import { describe, expect, it } from 'vitest';
import { campaignCsv } from '../../bench/cloud-campaign.js';
import type { UploadMessage } from '../../shared/pipeline/cloud/upload.js';
import {
  execute,
  filesUnder,
  ingest,
  ingestFinely,
  invoke,
  type Invoke,
  nextAttempt,
  runBatch,
  start,
  stop,
  useFakeAws,
} from './handlers.js';

const aws = useFakeAws();
const KEY = 'incoming/a.csv';

async function begin(): Promise<UploadMessage> {
  aws.put('incoming/tauscreen.json', '{"models":["uniform"],"bootstrap":{"replicates":10}}');
  return (await start(aws, aws.upload(KEY, campaignCsv(3))))!;
}

async function partial(): Promise<UploadMessage> {
  const input = await begin();
  await execute(aws, input, { fine: true, lose: [1] });
  return input;
}

const summaryOf = ({ run }: UploadMessage) => aws.json(`${run.out}summary.json`);
const latest = () => aws.json('reports/a.csv/latest.json');
const announced = () => aws.events.map(({ Detail }) => JSON.parse(Detail).status);

/** As if the stack had been deployed anew since Ingest. Release 1.0.0 wrote no `origin`. */
function changeCode({ run }: UploadMessage, origin?: object): void {
  aws.put(`${run.work}plan.json`, JSON.stringify({ ...aws.json(`${run.work}plan.json`), origin }));
}

/** Expects the bytes of a run of the same upload that lost nothing. */
async function expectWhole(input: UploadMessage): Promise<void> {
  expect([summaryOf(input).status, latest().status]).toEqual(['succeeded', 'succeeded']);
  const retried = filesUnder(aws, input.run.out);
  for (const key of [...aws.keys(input.run.out), ...aws.keys(input.run.work)]) aws.put(key, null);
  await execute(aws, input);
  expect(retried).toEqual(filesUnder(aws, input.run.out));
}

describe('a retry', () => {
  it('runs only the lost batches, until the run is whole', async () => {
    const input = await begin();
    await execute(aws, input, { fine: true, lose: [0, 2] });
    expect(summaryOf(input).warnings[0]).toMatch(/^2 of 3 batches failed.*out of memory/);
    aws.put(KEY, 'a later upload, which has yet to start');

    const first = nextAttempt(aws, input);
    expect(await execute(aws, first, { lose: [2] })).toEqual([0, 2]);
    expect(await execute(aws, nextAttempt(aws, first))).toEqual([2]);
    expect(announced()).toEqual(['partial', 'partial', 'succeeded']);
    await expectWhole(input);
  });

  it('carries on from a stop, and no late word of that stop undoes it', async () => {
    const input = await begin();
    await ingestFinely(aws, input);
    await runBatch(input, 1);
    const retry = nextAttempt(aws, input);
    await ingest(retry);
    await stop(aws, input);
    expect([latest(), summaryOf(input)]).toMatchObject([
      { status: 'running', executionArn: retry.upload.executionArn },
      null,
    ]);
    expect(await execute(aws, retry)).toEqual([0, 2]);
    await invoke('sweep', {});
    expect(announced()).toEqual(['succeeded']);
    await expectWhole(input);
  });

  it.each([
    ['Ingest', [0]],
    ['Aggregate', []],
  ])('mends a run that failed in %s', async (step, batches) => {
    const input = await begin();
    const call: Invoke = (name, event) =>
      name === step.toLowerCase() ? Promise.reject(new Error('Broken')) : invoke(name, event);
    await execute(aws, input, { call });
    expect(summaryOf(input).error.message).toContain('Broken');
    expect(await execute(aws, nextAttempt(aws, input))).toEqual(batches);
    await expectWhole(input);
  });

  it.each(['plan.json', 'batch-1/blocks.jsonl'])('begins again when %s has expired', async (name) => {
    const input = await partial();
    aws.put(input.run.work + name, null);
    expect(await execute(aws, nextAttempt(aws, input))).toEqual([0]);
    await expectWhole(input);
  });

  it('leaves a partial run as it was if it is stopped, or its upload has gone', async () => {
    const input = await partial();
    const before = filesUnder(aws, input.run.out);
    const retry = nextAttempt(aws, input);
    await ingest(retry);
    await stop(aws, retry);
    expect([latest().status, filesUnder(aws, input.run.out)]).toEqual(['partial', before]);

    changeCode(input);
    const gone = nextAttempt(aws, retry);
    gone.upload.data = { ...gone.upload.data, versionId: 'deleted' };
    await execute(aws, gone);
    expect([latest().status, filesUnder(aws, input.run.out)]).toEqual(['partial', before]);
  });

  it('fails the run if it stops with the tables half replaced', async () => {
    const input = await partial();
    aws.allows = ({ action, key }) => action !== 's3:PutObject' || !key?.endsWith('results.csv');
    await execute(aws, nextAttempt(aws, input));
    expect([summaryOf(input).error.code, latest().status]).toEqual(['workflow-failed', 'failed']);
  });
});

describe('a deployment', () => {
  it.each([{ build: 'another' }, undefined])('during a run fails it, and says so (%j)', async (origin) => {
    const input = await begin();
    const call: Invoke = async (name, event) => {
      if (name === 'compare') changeCode(input, origin);
      return invoke(name, event);
    };
    await execute(aws, input, { call });
    expect(summaryOf(input).error).toMatchObject({
      code: 'workflow-failed',
      message: expect.stringContaining('A deployment changed the code during the run'),
    });
    expect(aws.keys(input.run.out)).toEqual([`${input.run.out}summary.json`]);
    await execute(aws, nextAttempt(aws, input));
    await expectWhole(input);
  });

  it("before a retry makes it keep none of the other code's results", async () => {
    const input = await partial();
    changeCode(input);
    await execute(aws, nextAttempt(aws, input), { lose: [0] });
    expect(summaryOf(input).error.message).toContain('1 of 1 batches failed');
  });
});

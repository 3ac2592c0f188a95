import { expect, it } from 'vitest';
import { campaignCsv } from '../../bench/cloud-campaign.js';
import { modelCount } from '../../shared/config/models.js';
import { MAX_PATH_BYTES } from '../../shared/pipeline/cloud/keys.js';
import { cloudUsage, estimateCloud, estimateLocal, priceOf } from '../../shared/pipeline/planning/cost.js';
import { execute, invoke, start, useFakeAws, type Invoke } from './handlers.js';

const aws = useFakeAws();
const NOTHING = { transitions: 0, invocations: 0, puts: 0, gets: 0, events: 0, functionSeconds: 0 };

it('passes only small messages, and makes the calls that the cost model counts', async () => {
  const sizes: number[] = [];
  const measured: Invoke = async <Result>(...[name, event]: Parameters<Invoke>) => {
    const result = await invoke<Result>(name, event);
    sizes.push(Buffer.byteLength(JSON.stringify([event, result])));
    return result;
  };
  const event = aws.upload(`incoming/${'p'.repeat(MAX_PATH_BYTES - 4)}.csv`, campaignCsv(3));
  const input = (await start(aws, event, measured))!;
  await execute(aws, input, { call: measured });
  expect(Math.max(...sizes)).toBeLessThan(4096);

  const plan = aws.json(`${input.run.work}plan.json`);
  const usage = cloudUsage({ ...plan, modelCount: modelCount(plan.context.config), shards: 1, computeSeconds: 0 });
  const count = (pattern: RegExp) => aws.calls.filter(({ action }) => pattern.test(action)).length;
  expect(usage.invocations).toBe(sizes.length);
  // S3 prices a listing as a write. The model allows for the deeper folders and extra tables of other runs.
  for (const [modelled, made] of [
    [usage.puts, count(/s3:(Put|List)/)],
    [usage.events, count(/s3:Put/)],
    [usage.gets, count(/s3:Get/)],
  ]) {
    expect(modelled).toBeGreaterThanOrEqual(made);
    expect(modelled).toBeLessThanOrEqual(made + 20);
  }
});

it("prices usage at AWS's list prices", () => {
  expect(priceOf({ ...NOTHING, transitions: 1000 })).toBeCloseTo(0.025, 10);
  expect(priceOf({ ...NOTHING, puts: 1000, gets: 1000 })).toBeCloseTo(0.0054, 10);
  expect(priceOf({ ...NOTHING, functionSeconds: 1024 })).toBeCloseTo(1769 * 0.0000133334, 10);
});

it('estimates less time for work that is spread, and an empty run as nearly free', () => {
  const workload = { blocks: 1, batches: 1, modelCount: 9, shards: 1, computeSeconds: 600 };
  expect(estimateCloud({ ...workload, shards: 30 }).seconds).toBeLessThan(estimateCloud(workload).seconds / 10);
  const empty = estimateCloud({ blocks: 0, batches: 0, modelCount: 0, shards: 0, computeSeconds: 0 });
  expect([empty.dollars < 0.01, empty.seconds < 60]).toEqual([true, true]);
});

it('shares only the fitting among local threads, and not the start, the reading or the writing', () => {
  const workload = { blocks: 10_000, batches: 100, modelCount: 8, shards: 100, computeSeconds: 600 };
  expect(estimateLocal(workload, 1) - estimateLocal(workload, 4)).toBeCloseTo(450, 10);
  const unfitted = { ...workload, computeSeconds: 0 };
  expect(estimateLocal(unfitted, 64)).toBeGreaterThan(estimateLocal({ ...unfitted, blocks: 1 }, 64) + 10);
  expect(estimateLocal({ ...unfitted, blocks: 1 }, 64)).toBeGreaterThan(1);
});

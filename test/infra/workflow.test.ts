import { Duration } from 'aws-cdk-lib';
import validate from 'asl-validator';
import { describe, expect, it } from 'vitest';
import { campaignCsv } from '../../bench/cloud-campaign.js';
import { simulateQuota } from '../../bench/cloud-quota.js';
import { busyRetry } from '../../infra/retries.js';
import { LIMITS } from '../../shared/limits.js';
import { planBatches } from '../../shared/pipeline/planning/batches.js';
import { modelCount } from '../../shared/config/models.js';
import { checkBatchCount, MAX_BATCHES, shareConcurrency } from '../../shared/pipeline/cloud/concurrency.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import { countShards } from '../../shared/pipeline/planning/shards.js';
import { CLOUD_SIZING, MAX_SHARDS_IN_BATCH } from '../../shared/pipeline/planning/sizing.js';
import { openCampaign } from '../../shared/pipeline/steps/ingest.js';
import { indexes } from '../../shared/pipeline/storage/work-files.js';
import { defaultTemplate, definitionOf, type Definition, type State } from './template.js';

const STATE_BYTES = 256 * 1024;
const HISTORY_EVENTS = 25_000;
const FUNCTION_SECONDS = 900;

const definition = definitionOf(defaultTemplate());
const batch = definition.States.Batches.ItemProcessor!;

const statesOf = ({ States }: Definition): State[] =>
  Object.values(States).flatMap((state) => [state, ...(state.ItemProcessor ? statesOf(state.ItemProcessor) : [])]);

/** An attempt is scheduled, started and ended; a state, a Map and an iteration each begin and end. */
function mostEvents({ States }: Definition, items: Record<string, number>): number {
  return Object.entries(States).reduce((sum, [name, { Retry, ItemProcessor }]) => {
    if (ItemProcessor) return sum + 4 + items[name] * (2 + mostEvents(ItemProcessor, items));
    return sum + 2 + 3 * (Retry ?? []).reduce((attempts, retry) => attempts + retry.MaxAttempts, 1);
  }, 0);
}

describe('the definition', () => {
  it('passes asl-validator', () => {
    const { isValid, errorsText } = validate(definition as never);
    expect(isValid, errorsText()).toBe(true);
  });

  it('never retries bad input, and backs off with jitter from throttling, for hours', () => {
    for (const { Retry } of statesOf(definition).filter(({ Type }) => Type === 'Task')) {
      const retryOf = (error: string) =>
        Retry!.find(({ ErrorEquals }) => ErrorEquals.includes(error) || ErrorEquals.includes('States.ALL'))!;
      for (const error of ['InputError', 'CodeChanged']) expect(retryOf(error).MaxAttempts).toBe(0);
      const waking = ['ResourceNotReady', 'ResourceConflict', 'ENINotReady'].map((name) => `Lambda.${name}Exception`);
      for (const error of ['Lambda.TooManyRequestsException', 'SlowDown', 'NotYetReadable', ...waking]) {
        const { MaxAttempts, IntervalSeconds, BackoffRate, MaxDelaySeconds } = retryOf(error);
        const pauses = indexes(MaxAttempts).map((i) => Math.min(MaxDelaySeconds, IntervalSeconds * BackoffRate ** i));
        // Full jitter halves the mean.
        expect(pauses.reduce((sum, pause) => sum + pause / 2, 0) / 3600).toBeGreaterThan(10);
      }
      for (const error of ['Lambda.TooManyRequestsException', 'Lambda.ServiceException', 'SlowDown']) {
        expect(retryOf(error)).toMatchObject({ BackoffRate: 2, JitterStrategy: 'FULL' });
        expect(retryOf(error).MaxAttempts).toBeGreaterThanOrEqual(3);
      }
    }
  });

  it('catches every failure of a batch inside it, and ends every other in Fail', () => {
    const catchers = ({ States }: Definition, names: string[]) => names.map((name) => States[name].Catch);
    const caughtBy = (Next: string, count: number) => Array(count).fill([{ ErrorEquals: ['States.ALL'], Next }]);
    const steps = ['FitMarginals', 'Models', 'Compare', 'Shards', 'WriteBlocks'];
    expect(catchers(batch, steps)).toMatchObject(caughtBy('RecordBatchFailure', 5));
    expect(catchers(definition, ['Ingest', 'Batches', 'Aggregate'])).toMatchObject(caughtBy('RecordFailure', 3));
    expect(definition.States[definition.States.RecordFailure.Next as string].Type).toBe('Fail');
    const [{ Next }] = definition.States[definition.States.Aggregate.Next as string].Choices as { Next: string }[];
    expect(definition.States[Next]).toMatchObject({ Type: 'Fail', Error: 'AllBatchesLost' });
  });
});

describe('a simulated quota', () => {
  const brief = () => ({ ...busyRetry('step'), maxAttempts: 10, maxDelay: Duration.seconds(45) });

  it.each([
    { uploads: 1, batches: 400, quota: 10 },
    { uploads: 100, batches: 1, quota: 10 },
    { uploads: 100, batches: 100, quota: 1000 },
  ])('of $quota loses nothing of $uploads uploads of $batches batches, as a few minutes of retries would', (load) => {
    expect(simulateQuota(load, busyRetry).lostBatches).toBe(0);
    expect(simulateQuota(load, brief).lostBatches).toBeGreaterThan(0.1 * load.uploads * load.batches);
  });
});

describe("AWS's limits", () => {
  const mostModels = modelCount(
    resolveConfig({ models: indexes(100).map((i) => ({ name: `m${i}`, model: 'linear1' })) }),
  );

  async function plan(blocks: number, wells: number, replicates: number) {
    const config = resolveConfig({ bootstrap: { replicates } });
    const open = async function* () {
      yield Buffer.from(campaignCsv(1, { replicates: wells }));
    };
    const campaign = await openCampaign({ source: { name: 'a.csv', open }, config });
    const batches = [];
    for await (const block of campaign.blocks()) {
      for await (const planned of planBatches(Array(blocks).fill(block), config, CLOUD_SIZING)) {
        const shards = countShards(planned.bootstrapSeconds, CLOUD_SIZING);
        batches.push({ shards, longestCall: Math.max(planned.fitSeconds, planned.bootstrapSeconds / shards) });
      }
    }
    await campaign.close();
    return batches;
  }

  it.each([
    { blocks: 300_000, wells: 1, replicates: 1000 },
    { blocks: 300_000, wells: 4, replicates: 1000 },
    { blocks: 1, wells: 27, replicates: LIMITS.replicates },
    { blocks: 1, wells: 2700, replicates: LIMITS.replicates },
  ])(
    'hold for $blocks blocks of $wells wells a cell and $replicates replicates',
    async ({ blocks, wells, replicates }) => {
      const batches = await plan(blocks, wells, replicates);
      expect(batches.length).toBeLessThanOrEqual(MAX_BATCHES);
      for (const { shards, longestCall } of batches) {
        expect(shards).toBeLessThanOrEqual(MAX_SHARDS_IN_BATCH);
        expect(longestCall).toBeLessThan(FUNCTION_SECONDS / 5);
      }
    },
  );

  it("hold for the largest batch's history, with every task retried in full", () => {
    expect(2 + mostEvents(batch, { Models: mostModels, Shards: MAX_SHARDS_IN_BATCH })).toBeLessThan(HISTORY_EVENTS);
  });

  it('hold for what the Maps collect, since every iteration returns {}', () => {
    const ends = statesOf(batch).filter(({ End }) => End);
    expect(ends.map(({ OutputPath }) => OutputPath)).toEqual(Array(5).fill(null));
    expect(JSON.stringify(Array(MAX_BATCHES).fill({})).length).toBeLessThan(STATE_BYTES - 10_000);
    expect(() => checkBatchCount(MAX_BATCHES + 1)).toThrow('the limit is 80000');
  });

  it('hold for concurrency: batches times pieces is within the cap', () => {
    for (const cap of [1, 2, 7, 100, 10_000]) {
      for (const batches of [0, 1, 2, 3, 51, 1200, MAX_BATCHES]) {
        const { batchesAtOnce, piecesAtOnce } = shareConcurrency(cap, batches);
        // To Step Functions, 0 means no limit.
        expect(Math.min(batchesAtOnce, piecesAtOnce)).toBeGreaterThanOrEqual(1);
        expect(batchesAtOnce * piecesAtOnce).toBeLessThanOrEqual(cap);
        expect(piecesAtOnce).toBeLessThanOrEqual(40);
      }
    }
    const caps = statesOf(definition).flatMap((state) => (state.Type === 'Map' ? [state.MaxConcurrencyPath] : []));
    expect(caps).toEqual(['batchesAtOnce', 'piecesAtOnce', 'piecesAtOnce'].map((name) => `$.concurrency.${name}`));
  });
});

import { DEFAULT_CONCURRENCY, shareConcurrency } from '../cloud/concurrency.js';

export interface Workload {
  blocks: number;
  batches: number;
  /** The tau models that each batch fits. */
  modelCount: number;
  /** Over all batches. */
  shards: number;
  /** On one thread. */
  computeSeconds: number;
}

export interface Usage {
  transitions: number;
  invocations: number;
  puts: number;
  gets: number;
  /** S3 tells EventBridge of every write to the bucket, though only uploads match a rule. */
  events: number;
  functionSeconds: number;
}

/** List prices in us-east-1, in dollars, without the free tier. A computing step has 1,769 MB on arm64. */
const PRICES: Usage = {
  transitions: 0.025 / 1000,
  invocations: 0.2 / 1_000_000,
  puts: 0.005 / 1000,
  gets: 0.0004 / 1000,
  events: 1 / 1_000_000,
  functionSeconds: 0.0000133334 * (1769 / 1024),
};

// Measured on the machine in docs/performance.md.
/** Ingest and Aggregate, which have one thread each. */
const SERIAL_SECONDS_PER_BLOCK = 0.0015;
/** Loading the command, starting its threads, and the first blocks, whose code is not yet optimised. */
const LOCAL_START_SECONDS = 3;

/** Assumed, not measured on AWS. */
const ASSUMED = {
  /** The time on a Lambda vCPU, over that on the 2 GHz server core that the compute estimate describes. */
  slowdown: 1,
  /** A call's start-up and its requests to S3. */
  secondsPerCall: 0.4,
  /** Writing a block's file. */
  secondsPerBlock: 0.005,
  /** Delivering the event, cold starts, and the report's page. */
  secondsPerRun: 10,
};

/** About how many blocks Aggregate reads back before the report's page is full. */
const BLOCKS_IN_PAGE = 1000;

/** What a run without retries uses. `npm run bench:cloud` sets these counts beside a real run's. */
export function cloudUsage({ blocks, batches, modelCount, shards, computeSeconds }: Workload): Usage {
  const fits = batches * modelCount;
  const invocations = 3 + 3 * batches + fits + shards;
  const writes = blocks + 5 * batches + fits + shards;
  return {
    // The states entered, a start and an end for each execution, and one to launch each batch.
    transitions: 7 + 8 * batches + fits + shards,
    invocations,
    puts: 25 + writes,
    gets: 20 + Math.min(blocks, BLOCKS_IN_PAGE) + 10 * batches + 4 * fits + 5 * shards,
    events: 15 + writes,
    functionSeconds:
      ASSUMED.secondsPerRun +
      ASSUMED.slowdown * computeSeconds +
      ASSUMED.secondsPerCall * invocations +
      (ASSUMED.secondsPerBlock + SERIAL_SECONDS_PER_BLOCK) * blocks,
  };
}

export function priceOf(usage: Usage): number {
  return (Object.keys(PRICES) as (keyof Usage)[]).reduce((sum, item) => sum + usage[item] * PRICES[item], 0);
}

/** The seconds that `tauscreen run` takes. */
export function estimateLocal({ blocks, computeSeconds }: Workload, threads: number): number {
  return LOCAL_START_SECONDS + SERIAL_SECONDS_PER_BLOCK * blocks + computeSeconds / threads;
}

/** A run's cost and duration on AWS, at the default concurrency. Storage and downloads are not counted. */
export function estimateCloud(workload: Workload): { dollars: number; seconds: number } {
  const usage = cloudUsage(workload);
  const batches = Math.max(1, workload.batches);
  const { batchesAtOnce, piecesAtOnce } = shareConcurrency(DEFAULT_CONCURRENCY, batches);
  const serial = ASSUMED.secondsPerRun + SERIAL_SECONDS_PER_BLOCK * workload.blocks;
  const width = Math.min(piecesAtOnce, Math.max(1, workload.shards / batches));
  const batchSeconds = (usage.functionSeconds - serial) / batches / width;
  return { dollars: priceOf(usage), seconds: serial + Math.ceil(batches / batchesAtOnce) * batchSeconds };
}

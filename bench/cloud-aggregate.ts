// `npm run bench:aggregate -- [blocks] [batches] [pairs|repeats|lines]`: Aggregate on the largest run allowed, on a
// store as slow as S3.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lineTableOfRecords } from '../shared/campaign/line-table.js';
import { resolveConfig } from '../shared/config/resolve.js';
import type { Identity } from '../shared/input/blocks/schema.js';
import { LIMITS } from '../shared/limits.js';
import { Random } from '../shared/numerics/random.js';
import { MAX_BATCHES } from '../shared/pipeline/cloud/concurrency.js';
import { driveBatch } from '../shared/pipeline/local/drive-batch.js';
import { FolderStore } from '../shared/pipeline/local/folder-store.js';
import { inProcess } from '../shared/pipeline/local/in-process.js';
import { readPlan } from '../shared/pipeline/planning/plan.js';
import { CLOUD_SIZING } from '../shared/pipeline/planning/sizing.js';
import { aggregate } from '../shared/pipeline/steps/aggregate.js';
import { ingest } from '../shared/pipeline/steps/ingest.js';
import type { BatchResults } from '../shared/pipeline/storage/batch-results.js';
import { keys } from '../shared/pipeline/storage/keys.js';
import type { Store } from '../shared/pipeline/storage/store.js';
import { indexes, readBytes, readJson } from '../shared/pipeline/storage/work-files.js';
import { campaignCsv } from './cloud-campaign.js';

const [blocks = LIMITS.blocks, batches = MAX_BATCHES] = process.argv.slice(2, 4).map(Number);
const shape = process.argv[4] ?? 'pairs';
const DELAY_MS = 20;
const CELL_LINES = 1000;
const run = { work: 'work/', out: 'out/' };

/** Analyses a few blocks, whose rows and files stand for all the rest. */
async function analyseSample(store: Store) {
  async function* open() {
    yield Buffer.from(campaignCsv(8));
  }
  const config = resolveConfig({ bootstrap: { replicates: 20 } });
  await ingest({ run, source: { name: 'screen.csv', open }, config, sizing: CLOUD_SIZING }, store);
  await driveBatch({ run, batch: 0 }, inProcess(store));
  const lines = lineTableOfRecords(
    indexes(CELL_LINES).map((line) => ({
      line: `Patient-derived line ${line}`,
      tissue: `T${line % 20}`,
      normal: line % 30 === 0,
    })),
  );
  const plan = { ...(await readPlan(store, run)), blocks, batches, namesDrugs: true, lines };
  await store.put(keys.plan(run), JSON.stringify(plan));
  const { rows } = await readJson<BatchResults>(store, keys.results({ run, batch: 0 }));
  return { rows, blockFile: await readBytes(store, keys.block(run, rows[0].id)) };
}

/** Each block's pair, line and experiment. The first is the most that `pairs` must hold, and the rest that `repeats` and `panel` must. */
const SHAPES: Record<string, (block: number) => number[]> = {
  pairs: (block) => [block, block % CELL_LINES, 0],
  repeats: (block) => [Math.floor(block / 6), Math.floor(block / 2) % 3, block % 2],
  lines: (block) => [Math.floor(block / CELL_LINES), block % CELL_LINES, 0],
};

function resultsOf(batch: number, sample: BatchResults['rows']): Uint8Array {
  const random = new Random('aggregate', batch);
  const [from, to] = [batch, batch + 1].map((edge) => Math.floor((edge * blocks) / batches));
  const rows = indexes(to - from).map((offset) => {
    const block = from + offset;
    const [pair, line, experiment] = SHAPES[shape](block);
    const names = {
      drug1: `Library compound TS-${pair} hydrochloride`,
      drug2: `Reference compound ${pair % 100} mesylate`,
      cellLine: `Patient-derived line ${line}`,
    };
    const id = `${experiment}_${Object.values(names).join('_').replaceAll(' ', '-')}`.slice(0, 100);
    const repeat = { experiment: `${experiment}` };
    const identity: Identity = { pair: [names.drug1, names.drug2], cellLine: names.cellLine, repeat, context: {} };
    const row = sample[block % sample.length];
    return { ...row, ...names, id, keys: names, identity, excess: (row.excess ?? 0) + random.uniform() };
  });
  return Buffer.from(JSON.stringify({ failure: null, rows } satisfies BatchResults));
}

const peakMegabytes = () => Math.round(process.resourceUsage().maxRSS / 1024);

const folder = mkdtempSync(join(tmpdir(), 'tauscreen-aggregate-'));
try {
  const disk = new FolderStore(folder);
  const sample = await analyseSample(disk);
  const requests = { reads: 0, writes: 0 };
  const slow: Store = {
    async get(key) {
      requests.reads++;
      await sleep(DELAY_MS);
      const batch = /results\/(\d+)\.json$/.exec(key)?.[1];
      if (batch !== undefined) return resultsOf(Number(batch), sample.rows);
      return key.startsWith(`${run.out}blocks/`) ? sample.blockFile : disk.get(key);
    },
    async put(key, body) {
      requests.writes++;
      await sleep(DELAY_MS);
      await disk.put(key, body);
      if (key.startsWith(run.out)) console.error(`${Math.round(process.uptime())} s, ${peakMegabytes()} MB: ${key}`);
    },
  };

  const [started, cpu] = [performance.now(), process.cpuUsage()];
  const { status } = await aggregate({ run }, slow);
  const { user, system } = process.cpuUsage(cpu);
  console.log(`Node ${process.version}, ${cpus()[0].model}; ${DELAY_MS} ms a request`);
  console.table({
    [status]: {
      shape,
      blocks,
      batches,
      ...requests,
      seconds: Math.round((performance.now() - started) / 1000),
      cpuSeconds: Math.round((user + system) / 1e6),
      peakMegabytes: peakMegabytes(),
    },
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}

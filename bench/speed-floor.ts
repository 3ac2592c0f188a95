// The least that a bootstrap replicate could cost: the exp and log that it works out, and nothing else.

import type { Context } from '../shared/analysis/context.js';
import { bootstrapBlock, compareBlock, fitBlockBase, fitBlockModel } from '../shared/analysis/stages.js';
import { modelCount } from '../shared/config/models.js';
import type { Block } from '../shared/input/types.js';
import { loadKernel } from '../shared/numerics/kernel.js';
import { sum, threeDigits } from '../shared/numerics/statistics.js';
import { localInputs } from '../shared/pipeline/local/local-inputs.js';
import { openCampaign } from '../shared/pipeline/steps/ingest.js';
import { secondsOf } from './speed-clock.js';

const FUNCTIONS = ['exp', 'log'] as const;
/** About this many blocks, evenly spaced, stand for a file. */
const SAMPLE = 40;
/** Numbers that stay in the cache, and how often each is used. */
const TABLE = { length: 1_000, rounds: 200 };

async function sampleOf(file: string): Promise<{ blocks: Block[]; context: Context }> {
  const inputs = localInputs(file, {});
  const campaign = await openCampaign(inputs);
  try {
    const all: Block[] = [];
    for await (const block of campaign.blocks()) all.push(block);
    return {
      blocks: all.filter((_, i) => i % Math.ceil(all.length / SAMPLE) === 0),
      context: { config: inputs.config, controls: null, priors: null, antimicrobial: false },
    };
  } finally {
    await campaign.close();
  }
}

/** The seconds for one value, in the kernel and from `Math`. No value waits for another, so both are at their best. */
function costOf(name: 'exp' | 'log') {
  const { length, rounds } = TABLE;
  const numbers = Float64Array.from({ length }, (_, i) => (name === 'exp' ? -10 : 0.01) + (15 * i) / length);
  const results = numbers.slice();
  function withMath() {
    for (let round = 0; round < rounds; round++) {
      for (let i = 0; i < length; i++) results[i] = name === 'exp' ? Math.exp(numbers[i]) : Math.log(numbers[i]);
    }
  }
  return {
    kernel: secondsOf(() => loadKernel().tabulate(name, numbers, rounds)) / (length * rounds),
    math: secondsOf(withMath) / (length * rounds),
  };
}

export async function printFloor(file: string): Promise<void> {
  const { blocks, context } = await sampleOf(file);
  const { replicates } = context.config.bootstrap;
  const jobs = blocks.flatMap((block) => {
    const base = fitBlockBase(block, context);
    const fits = Array.from({ length: modelCount(context.config) }, (_, i) => fitBlockModel(block, base, i, context));
    const compared = compareBlock(block, base, fits, context);
    return compared.bootstrap.map(
      ({ modelIndex }) =>
        () =>
          bootstrapBlock(block, compared, modelIndex, 0, replicates, context),
    );
  });
  if (jobs.length === 0) throw new Error(`No block of ${file} has a bootstrap.`);
  const runAll = () => jobs.forEach((job) => job());
  const total = jobs.length * replicates;

  const callsSoFar = () => FUNCTIONS.map((name) => loadKernel().run.callCount(name === 'log'));
  const before = callsSoFar();
  runAll();
  const calls = callsSoFar().map((count, i) => (count - before[i]) / total);
  const seconds = secondsOf(runAll) / total;
  const costs = FUNCTIONS.map(costOf);

  function floorWith(source: 'kernel' | 'math') {
    const floor = sum(calls.map((count, i) => count * costs[i][source]));
    return {
      'exp ns': threeDigits(1e9 * costs[0][source]),
      'log ns': threeDigits(1e9 * costs[1][source]),
      'floor µs': threeDigits(1e6 * floor),
      'replicate / floor': threeDigits(seconds / floor),
    };
  }
  const [exps, logs] = calls.map(Math.round);
  console.log(`Over ${blocks.length} blocks of ${file}:`);
  console.log(`a replicate takes ${threeDigits(1e6 * seconds)} µs, and needs ${exps} exp and ${logs} log`);
  console.table({ "The kernel's exp and log": floorWith('kernel'), 'Math.exp and Math.log': floorWith('math') });
}

import { platform } from '#platform';
import { judgeRepeats } from '../campaign/repeats.js';
import type { Call } from '../model/results.js';
import { Random } from '../numerics/random.js';
import { mean, sum } from '../numerics/statistics.js';
import { type BlockRow, resultRow } from '../report/result-row.js';
import { benjaminiHochberg } from '../screen/calls/discoveries.js';
import type { Protocol } from './design-schema.js';
import type { Plan } from './plan-schema.js';
import { configOf, simulator, type Truth } from './simulate.js';

/** Blocks are simulated until there are `least`, and the share called has this standard `error`. */
export interface Precision {
  least: number;
  error: number;
}

export const PRECISE: Precision = { least: 80, error: 0.03 };
export const FAIR: Precision = { least: 24, error: 0.05 };
export const ROUGH: Precision = { least: 16, error: 0.08 };

/** Each of several pairs is known half as precisely as their mean, from at least this share of `least`. */
const ONE_OF_SEVERAL = { error: 2, least: 0.25 };

/** The verdict from up to this many experiments is tried, on this many sets of those that were simulated. */
export const MOST_EXPERIMENTS = 4;
const SETS = 60;

/** A browser's pause is as long as a block's analysis. */
const BLOCKS_A_PAUSE = 8;

/**
 * The standard error of the mean of experiments' shares, each of `blocks` blocks. An experiment and its mirror image
 * are one unit. One more unit is taken to differ by a block, so that a short run of equal ones does not pass for certainty.
 */
function errorOfMean(shares: number[], blocks: number): number {
  const units = shares.flatMap((share, i) => (i % 2 === 0 ? (share + shares[i + 1]) / 2 : []));
  const centre = mean(units);
  return Math.sqrt(sum(units.map((unit) => (unit - centre) ** 2)) + (0.5 / blocks) ** 2) / units.length;
}

/** The simulated experiments of one protocol under one truth. */
export class Trials {
  /** For each experiment, a row for each pair. */
  private readonly experiments: BlockRow[][] = [];
  private readonly simulate: ReturnType<typeof simulator>;

  constructor(
    readonly protocol: Protocol,
    readonly truth: Truth,
    private readonly signal?: AbortSignal,
  ) {
    this.simulate = simulator(protocol);
  }

  get count(): number {
    return this.experiments.length;
  }

  async extend(precision: Precision): Promise<this> {
    const { simulations } = this.protocol.plan;
    while (simulations ? this.count < simulations : this.count % 2 === 1 || !this.hasReached(precision)) {
      this.experiments.push(this.simulate(this.truth, this.count));
      if (this.count % Math.ceil(BLOCKS_A_PAUSE / this.protocol.pairs.length) === 0) await platform.pause();
      this.signal?.throwIfAborted();
    }
    return this;
  }

  /** For each pair, the share of experiments that call it. */
  byPair(hits = this.protocol.plan.hits): number[] {
    const found = this.found(hits);
    return this.protocol.pairs.map((_, pair) => mean(found.map((own) => own[pair])));
  }

  power(hits = this.protocol.plan.hits): number {
    return mean(this.byPair(hits));
  }

  /** The share of sets of `size` independent experiments whose joint verdict is the call. */
  powerOf(size: number): number {
    if (size === 1) return this.power();
    const { plan, pairs } = this.protocol;
    const [config, random] = [configOf(plan), new Random(plan.seed, size)];
    const found = Array.from({ length: Math.ceil(SETS / pairs.length) }, () => {
      const chosen = this.independent(size, random);
      const verdicts = pairs.map((_, pair) =>
        judgeRepeats(
          chosen.map((rows) => rows[pair]),
          config,
        ),
      );
      const q = benjaminiHochberg(verdicts.map(({ p }) => p ?? NaN));
      return verdicts.map(({ call }, pair) => Number(q[pair] <= plan.hits.fdr && this.isFound(call, pair)));
    });
    return mean(found.flat());
  }

  /** Never an experiment with its mirror image, whose errors would cancel its own. */
  private independent(size: number, random: Random): BlockRow[][] {
    const twins = Array.from({ length: this.count >> 1 }, (_, i) => 2 * i);
    return Array.from(
      { length: size },
      () => this.experiments[twins.splice(random.below(twins.length), 1)[0] + random.below(2)],
    );
  }

  /** Without an interaction, either call is a false one. An excess in place of a tau is synergy. */
  private isFound(call: Call, pair: number): boolean {
    const { tau } = this.truth;
    if (tau === 1) return call !== 'none';
    return call === (tau < 1 || this.protocol.plan.pairs?.[pair].excess ? 'synergy' : 'antagonism');
  }

  /** 1 or 0, by experiment and pair. The pairs of an experiment share a false discovery rate. */
  private found(hits: Plan['hits']): number[][] {
    return this.experiments.map((rows) => {
      const q = benjaminiHochberg(rows.map(({ p }) => p ?? NaN));
      return rows.map((row, i) => Number(this.isFound(resultRow(row, q[i], hits).call, i)));
    });
  }

  private hasReached({ least, error }: Precision): boolean {
    const { pairs, plan } = this.protocol;
    if (this.count < Math.max(2 * MOST_EXPERIMENTS, least * Math.max(1 / pairs.length, ONE_OF_SEVERAL.least)))
      return false;
    const found = this.found(plan.hits);
    const errorOfPair = (pair: number) =>
      errorOfMean(
        found.map((own) => own[pair]),
        1,
      );
    return (
      errorOfMean(found.map(mean), pairs.length) <= error &&
      pairs.every((_, pair) => errorOfPair(pair) <= ONE_OF_SEVERAL.error * error)
    );
  }
}

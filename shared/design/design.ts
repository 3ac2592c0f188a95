import { checkedBy } from '../config/resolve.js';
import { notice } from '../notices.js';
import { threeDigits } from '../numerics/statistics.js';
import type { Design, PlanInput } from '../public-types.js';
import { VERSION } from '../version.js';
import { range } from '../range.js';
import { assumptionsOf } from './assumptions.js';
import { planSchema } from './plan-schema.js';
import { protocolOf } from './protocol.js';
import { remediesFor } from './remedies.js';
import type { Truth } from './simulate.js';
import { MOST_EXPERIMENTS, PRECISE, type Precision, ROUGH, Trials } from './trials.js';
import { ENOUGH_POWER, shortfall } from './wording.js';

export interface DesignOptions {
  /** Called with the share of the work that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
  signal?: AbortSignal;
}

/** Where the power is plotted, weakest first. For antagonism, their reciprocals. */
const TAUS = [0.8, 0.65, 0.5, 0.35, 0.2, 0.1];
/** A tau within this factor of the plan's would add nothing to the plot. */
const NEAR = 1.08;
const EC50_FACTORS = [1 / 3, 3];

function tausBeside(tau: number): number[] {
  const taus = tau < 1 ? TAUS : TAUS.map((own) => Number((1 / own).toPrecision(2)));
  return taus.filter((own) => Math.abs(Math.log(own / tau)) > Math.log(NEAR));
}

/**
 * Lays out an experiment, and finds its power by analysing simulated ones as a run would. The same plan gives the same
 * design. Rejects with an `InputError` for a plan that is not valid, or that no plates can meet.
 */
export async function designExperiment(given: PlanInput, { onProgress, signal }: DesignOptions = {}): Promise<Design> {
  const protocol = protocolOf(checkedBy(planSchema, given, 'The plan'));
  const { tau } = protocol.plan;
  const others = tausBeside(tau);
  // The remedies, if any are needed, count as one precise estimate.
  const work = 3 / PRECISE.error + (others.length + 2 * EC50_FACTORS.length) / ROUGH.error;
  let done = 0;
  const tried = async (truth: Truth, precision: Precision) => {
    const trials = await new Trials(protocol, truth, signal).extend(precision);
    onProgress?.((done += 1 / precision.error) / work);
    return trials;
  };

  const additive = await tried({ tau: 1 }, PRECISE);
  const own = await tried({ tau }, PRECISE);
  const byTau = [additive, own];
  for (const other of others) {
    byTau.push(await tried({ tau: other }, ROUGH));
    // The plot ends at the first tau beyond the plan's that is always found.
    if (other < tau === tau < 1 && byTau[byTau.length - 1].power() === 1) break;
  }
  byTau.sort((a, b) => a.truth.tau - b.truth.tau);
  const powerCurve = range(1, MOST_EXPERIMENTS + 1).flatMap((experiments) =>
    byTau.map((trials) => ({ tau: trials.truth.tau, experiments, power: threeDigits(trials.powerOf(experiments)) })),
  );

  const powerIfEc50Off: Design['powerIfEc50Off'] = [];
  for (const drug of [1, 2] as const) {
    for (const factor of EC50_FACTORS) {
      const trials = await tried({ tau, ec50Factors: drug === 1 ? [factor, 1] : [1, factor] }, ROUGH);
      powerIfEc50Off.push({ drug, factor: threeDigits(factor), power: threeDigits(trials.power()) });
    }
  }

  const power = threeDigits(own.power());
  const found = power < ENOUGH_POWER ? await remediesFor(own, powerCurve, signal) : [];
  const remedies = found.map((remedy) => ({ ...remedy, power: threeDigits(remedy.power) }));
  const [powers, falseCalls] = [own, additive].map((trials) => trials.byPair().map(threeDigits));
  const pairs = protocol.pairs.map((pair, i) => ({
    ...pair,
    power: powers[i],
    powerWithoutInteraction: falseCalls[i],
  }));
  const warning = shortfall({ ...protocol, power, remedies, pairs });
  onProgress?.(1);
  return {
    schemaVersion: 1,
    version: VERSION,
    power,
    powerWithoutInteraction: threeDigits(additive.power()),
    simulations: own.count,
    powerCurve,
    powerIfEc50Off,
    remedies,
    assumptions: assumptionsOf(protocol, powerIfEc50Off, own.count),
    ...protocol,
    pairs,
    notices: [...(warning ? [notice('low-power', warning)] : []), ...protocol.notices],
  };
}

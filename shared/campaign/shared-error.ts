import { groupBy } from '../group-by.js';
import { mean, quantile, sum } from '../numerics/statistics.js';
import type { Ledger } from './ledger.js';
import type { Unit } from './units.js';
import type { ByQuantity } from './quantities.js';

/** A typical block's mean excess moves this many points for a unit of log dose, and for a percent of level. */
const POINTS = { potency: 15, level: 0.5 };
/** A screen may show a larger shared error than the configured one: up to this many times, as public screens have. */
const MOST_RAISED = 1.5;
/** The pairs whose means are nearest zero, this share of at least so many, are taken to be additive. */
const QUIET = { share: 1 / 3, deviate: 0.43, leastPairs: 10 };

/**
 * The variance of an error that a run gives to all the lines of a pair. Where lines were repeated in the same runs,
 * their departures from their own means move together by that much.
 */
function runVariance(ledger: Ledger, pairs: readonly Unit[][]): number | null {
  const { excess } = ledger.numbers;
  let products = 0;
  let expected = 0;
  for (const lines of pairs) {
    const departures = lines
      .filter(({ experiments, counted }) => experiments > 1 && experiments === counted.length)
      .flatMap(({ counted, excess: { value } }) =>
        counted.map((block) => ({ block, gap: excess[block] - value, kept: 1 - 1 / counted.length })),
      );
    for (const run of groupBy(departures, ({ block }) => ledger.codes.repeat[block]).values()) {
      products += sum(run.map(({ gap }) => gap)) ** 2 - sum(run.map(({ gap }) => gap * gap));
      expected += (run.length - 1) * sum(run.map(({ kept }) => kept));
    }
  }
  return expected > 0 ? Math.max(0, products / expected) : null;
}

/** What the spread of the quietest pairs' means says of it, less the part that their lines' scatter explains. */
function quietVariance(pairs: readonly Unit[][]): number {
  const tested = pairs.filter((lines) => lines.length > 1);
  if (tested.length < QUIET.leastPairs) return 0;
  const values = tested.map((lines) => lines.map(({ excess }) => excess.value));
  const means = values.map(mean);
  const ofMeans = values.map((own, at) => mean(own.map((value) => (value - means[at]) ** 2)) / (own.length - 1));
  const [sizes, errors] = [means.map(Math.abs), ofMeans].map((some) => Float64Array.from(some).sort());
  return (quantile(sizes, QUIET.share) / QUIET.deviate) ** 2 - quantile(errors, 0.5);
}

/**
 * One stock and one set of source plates serve every line, so their errors do not average out over a panel. Learns
 * their size from the pairs' lines, and gives their variances for a pair whose lines had so many runs each.
 */
export function sharedErrors(ledger: Ledger, pairs: readonly Unit[][]): (runs: number) => ByQuantity<number> {
  const { potencyError, levelError } = ledger.settings.hits;
  const configured = (POINTS.potency * potencyError) ** 2 + (POINTS.level * levelError) ** 2;
  const ofRun = runVariance(ledger, pairs);
  const shown = Math.min(MOST_RAISED ** 2 * configured, Math.max(configured, quietVariance(pairs)));
  return (runs) => {
    // Half of the configured error is taken to outlast a run, as a stock does.
    const excess = ofRun === null ? shown : Math.max(configured, configured / 2 + ofRun / runs);
    // A block's own test allows for the configured errors, so they are worth one standard deviation of its evidence.
    return { excess, logTau: excess / POINTS.potency ** 2, z: configured > 0 ? excess / configured : 0 };
  };
}

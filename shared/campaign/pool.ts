import { fTail, tCritical, tTails } from '../numerics/distributions.js';
import { sum } from '../numerics/statistics.js';

export interface Estimate {
  value: number;
  variance: number;
  /** Of the variance. Infinity where it is taken as known. */
  df: number;
}

/** How far estimates lie from their mean: a ratio of 1 is what their own variances explain. */
export interface Scatter {
  ratio: number;
  df: number;
}

function weightedMean(estimates: readonly Estimate[]) {
  let weight = 0;
  let total = 0;
  let squares = 0;
  for (const { value, variance } of estimates) {
    weight += 1 / variance;
    total += value / variance;
  }
  const mean = total / weight;
  for (const { value, variance } of estimates) squares += (value - mean) ** 2 / variance;
  return { mean, weight, squares };
}

export function scatterOf(estimates: readonly Estimate[]): Scatter {
  const df = estimates.length - 1;
  return df > 0 ? { ratio: weightedMean(estimates).squares / df, df } : { ratio: 0, df: 0 };
}

/** Estimates disagree where so wide a scatter has less than this chance. */
export const DISAGREEMENT = 0.01;

/**
 * The mean of independent estimates, by the moderated t (Smyth 2004). Two or three say little of their own scatter, so
 * it is averaged with the usual scatter, by degrees of freedom. Where they disagree, the usual scatter does not hold
 * for them, and keeps as little as one degree of freedom.
 * @param shared The variance of an error that is the same in all of them, and so does not average out.
 */
export function pool(estimates: readonly Estimate[], usual: Scatter, shared = 0): Estimate {
  const { mean, weight, squares } = weightedMean(estimates);
  const ownDf = estimates.length - 1;
  const trust = Math.min(1, scatterTail({ ratio: squares / ownDf, df: ownDf }, usual) / DISAGREEMENT);
  const usualDf = Math.max(Math.min(1, usual.df), trust * usual.df);
  const df = usualDf + ownDf;
  const own = (usualDf * usual.ratio + squares) / df / weight;
  // Satterthwaite's degrees of freedom, with the shared variance as given.
  return { value: mean, variance: own + shared, df: Math.floor(df * (1 + shared / own) ** 2) };
}

/** More degrees of freedom would claim to know the far tails of real errors. */
const MOST_DF = 60;

export const pValue = ({ value, variance, df }: Estimate) => tTails(value / Math.sqrt(variance), Math.min(MOST_DF, df));

/** A quantile of t takes far longer than all the rest of a row. By the degrees of freedom plus the level. */
const criticals = new Map<number, number>();

export function intervalOf({ value, variance, df }: Estimate, level: number): [number, number] {
  const whole = Math.max(1, Math.floor(Math.min(MOST_DF, df)));
  const key = whole + level;
  let critical = criticals.get(key);
  if (critical === undefined) criticals.set(key, (critical = tCritical(level, whole)));
  const half = critical * Math.sqrt(variance);
  return [value - half, value + half];
}

/** The chance of so wide a scatter, if the usual one holds; 1 for a narrower one. */
export const scatterTail = ({ ratio, df }: Scatter, usual: Scatter) =>
  df > 0 && ratio > usual.ratio ? fTail(ratio / usual.ratio, df, MOST_DF) : 1;

/** The degrees of freedom that the usual scatter may earn. All are even, for `logLikelihood`. */
const USUAL_DFS = [4, 8, 16];
/** The assumed scatter counts as this many groups. */
const ASSUMED_GROUPS = 4;
/** More degrees of freedom must raise the log likelihood by this much. */
const CONVINCING = 2;
const ITERATIONS = 30;

/** Of the groups' scatters, each the usual ratio times an F variable; up to a constant. */
function logLikelihood(groups: readonly Scatter[], { ratio, df }: Scatter): number {
  return sum(
    groups.map((own) => {
      // The log of gamma((df + own.df) / 2) / gamma(df / 2), less its value at a df of 2.
      let gammas = 0;
      for (let below = 2; below < df; below += 2) gammas += Math.log(1 + own.df / below);
      const scale = df * ratio;
      return gammas - (own.df / 2) * Math.log(scale) - ((df + own.df) / 2) * Math.log1p((own.df * own.ratio) / scale);
    }),
  );
}

/**
 * The usual scatter of a campaign's groups, by maximum likelihood. With few groups it stays near the assumed ratio. It
 * is never below 1, since members that agree better than their own errors allow probably share those errors.
 */
export function usualScatter(all: readonly Scatter[], assumed: number): Scatter {
  const groups = all.filter(({ df }) => df > 0);
  if (groups.length <= 1) return { ratio: assumed, df: USUAL_DFS[0] };
  const fits = USUAL_DFS.map((df) => {
    let ratio = assumed;
    for (let turn = 0; turn < ITERATIONS; turn++) {
      let observed = ASSUMED_GROUPS * assumed;
      let expected = ASSUMED_GROUPS;
      for (const own of groups) {
        const weight = (own.df * ratio) / (df * ratio + own.df * own.ratio);
        observed += df * weight * own.ratio;
        expected += df * weight;
      }
      ratio = Math.max(1, observed / expected);
    }
    return { ratio, df, likelihood: logLikelihood(groups, { ratio, df }) };
  });
  const { ratio, df } = fits.reduce((best, fit) => (fit.likelihood > best.likelihood + CONVINCING ? fit : best));
  return { ratio, df };
}

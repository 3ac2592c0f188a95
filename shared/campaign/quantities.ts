import { mean } from '../numerics/statistics.js';
import { type Estimate, type Scatter, scatterOf, usualScatter } from './pool.js';
import type { Unit } from './units.js';

/** What is pooled over units: the mean excess, log tau, and the blocks' own evidence, which sees a local interaction. */
export type ByQuantity<T> = Record<'excess' | 'logTau' | 'z', T>;

export const byQuantity = <T>(of: (quantity: keyof ByQuantity<T>) => T): ByQuantity<T> => ({
  excess: of('excess'),
  logTau: of('logTau'),
  z: of('z'),
});

/** Tau's interval allows for noise alone, so each unit's log tau is given this much error of stocks and plates too. */
const TAU_ERROR = 0.2;
/** Enough groups to learn a campaign's usual scatter from. */
const MOST_SURVEYED = 5000;

/** Each unit's excess has the same weight, so that the pooled excess is the plain mean that a reader can check. */
export function estimatesOf(units: readonly Unit[]): ByQuantity<Estimate[]> {
  const variance = mean(units.map(({ excess }) => excess.variance));
  return {
    excess: units.map(({ excess }) => ({ value: excess.value, variance, df: Infinity })),
    logTau: units
      .map(({ logTau }) => logTau)
      .filter((logTau) => logTau !== null)
      .map(({ value, variance }) => ({ value, variance: variance + TAU_ERROR ** 2, df: Infinity })),
    z: units.map(({ z }) => ({ value: z, variance: 1, df: Infinity })),
  };
}

/** Evenly spaced groups, enough to learn from. */
export const surveyed = <Group>(groups: readonly Group[]) =>
  groups.filter((_, at) => at % Math.ceil(groups.length / MOST_SURVEYED) === 0);

/** How far the units of a campaign's groups usually scatter. */
export function learnScatter(groups: readonly Unit[][], assumed: ByQuantity<number>): ByQuantity<Scatter> {
  const estimates = groups.map(estimatesOf);
  return byQuantity((quantity) =>
    usualScatter(
      estimates.map((group) => scatterOf(group[quantity])),
      assumed[quantity],
    ),
  );
}

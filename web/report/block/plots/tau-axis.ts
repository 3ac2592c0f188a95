import { clamp } from '../../../../shared/numerics/statistics.js';
import { linearAxis, logAxis, type Axis } from '../../drawing/axes.js';
import { extent } from '../../lists.js';
import { TAU_LABEL } from '../../wording.js';
import type { Interval } from '../estimates.js';

export type TauScale = 'linear' | 'log';

type Tau = Interval & { estimate: number };

/** Logarithmic where the estimates are positive and spread more than fivefold. */
export function usualTauScale(taus: readonly Tau[]): TauScale {
  const [low, high] = extent([1, ...taus.map(({ estimate }) => estimate)]);
  return low > 0 && high > 5 * low ? 'log' : 'linear';
}

/** Holds 1 and every estimate, but lets a huge interval run off the edge sooner than flatten the rest. */
export function tauAxis(taus: readonly Tau[], scale: TauScale): Axis {
  const estimates = [1, ...taus.map(({ estimate }) => estimate)];
  const limits = taus.flatMap(({ lower, upper }) => [lower, upper]).filter((limit) => limit !== null);
  const label = { name: TAU_LABEL };
  if (scale === 'log') {
    const [low, high] = extent(estimates.filter((tau) => tau > 0));
    const axis = logAxis(label, [low, high, ...limits.map((limit) => clamp(limit, low / 10, high * 10))]);
    return { ...axis, at: (tau) => (tau > 0 ? Math.log10(tau) : -Infinity) };
  }
  const [low, high] = extent(estimates);
  const room = Math.max(1, high - low);
  return linearAxis(label, [0, low, high, ...limits.map((limit) => clamp(limit, low - room, high + room))]);
}

import type { Call } from '../../model/results.js';
import type { HitOptions, Overall } from '../results.js';

/** Benjamini-Hochberg q-values, as R's `p.adjust`. NaN marks a block without a test: it is not counted. */
export function benjaminiHochberg(p: ArrayLike<number>): Float64Array {
  const q = new Float64Array(p.length).fill(NaN);
  const order = Uint32Array.from(q.keys())
    .filter((i) => !Number.isNaN(p[i]))
    .sort((a, b) => p[a] - p[b]);
  let least = 1;
  for (let rank = order.length; rank > 0; rank--) {
    const i = order[rank - 1];
    least = Math.min(least, (order.length / rank) * p[i]);
    q[i] = least;
  }
  return q;
}

export const minPeakExcess = (options: Pick<HitOptions, 'minExcess' | 'minPeakExcess'>) =>
  options.minPeakExcess ?? 2 * options.minExcess;

type Sizes = Pick<Overall, 'tau' | 'excess' | 'bliss' | 'hsa' | 'peakExcess' | 'reference'>;

/** The score that measures the excess over a reference. */
export const scoreOf = (reference: Overall['reference']) =>
  reference === 'bliss' || reference === 'hsa' ? reference : 'excess';

/** The mean excess over whatever the block was tested against. */
export const meanExcess = (block: Sizes) => block[scoreOf(block.reference)];

/** A finding needs significance, and size: over the whole block, or in its peak region, whose sign it takes. */
export function sideOf(block: Sizes, q: number | null, options: HitOptions): number {
  if (q === null || !(q <= options.fdr)) return 0;
  return options.test === 'tau' ? sideByTau(block, options) : sideByPeak(block, options);
}

/** Synergy means beyond the chosen reference, so passing the better single drug in its place is no call. */
export function callOf(block: Sizes, q: number | null, options: HitOptions): Call {
  const side = sideOf(block, q, options);
  const standsIn = block.reference === 'hsa' && options.reference !== 'hsa';
  return side > 0 && !standsIn ? 'synergy' : side < 0 ? 'antagonism' : 'none';
}

function sideByPeak(block: Sizes, options: HitOptions): number {
  const peak = block.peakExcess ?? 0;
  const side = Math.sign(peak);
  return side * peak >= minPeakExcess(options) || side * (meanExcess(block) ?? NaN) >= options.minExcess ? side : 0;
}

/** Tau and the mean excess must point the same way. Without a tau the p-value is that of the excess. */
function sideByTau({ tau, excess }: Sizes, { minExcess }: HitOptions): number {
  if (excess === null || Math.abs(excess) < minExcess) return 0;
  return tau === null || Math.sign(1 - tau) === Math.sign(excess) ? Math.sign(excess) : 0;
}

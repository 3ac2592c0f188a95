import { meanExcess } from '../screen/calls/discoveries.js';
import type { ResultRow } from './result-schema.js';

/** For `sort`: largest first, and null last. */
export const descending = (a: number | null, b: number | null) =>
  a === null || b === null ? Number(a === null) - Number(b === null) : b - a;

const CALL_ORDER = { synergy: 0, antagonism: 1, none: 2 } as const;

/**
 * Halfway between the mean excess and the peak's: the first overlooks a sharp interaction, and the second alone is
 * noisy. A run of 1.0 has only the mean.
 */
export function strength(row: ResultRow): number | null {
  const [mean, peak] = [meanExcess(row), row.peakExcess ?? null];
  return mean === null || peak === null ? (mean ?? peak) : (mean + peak) / 2;
}

/** Synergy, antagonism, then the rest. Where the better single drug only stands in, a call says less, and comes later. */
export const tierOf = ({ call, reference }: ResultRow) =>
  CALL_ORDER[call] + (call !== 'none' && reference === 'hsa' ? 0.5 : 0);

/** For `sort`: by tier, and within each the strongest in its own direction first. */
export function byRank(a: ResultRow, b: ResultRow): number {
  const [first, second] = [strength(a), strength(b)];
  const bothAntagonistic = a.call === 'antagonism' && first !== null && second !== null;
  return tierOf(a) - tierOf(b) || (bothAntagonistic ? first - second : descending(first, second));
}

/** Keeps the synergy calls that rank highest, in bounded memory. Ties stay in the order of the file. */
export class TopHits {
  private rows: ResultRow[] = [];

  constructor(private readonly limit: number) {}

  add(row: ResultRow): void {
    if (row.call !== 'synergy') return;
    if (this.rows.push(row) >= 2 * this.limit) this.rows = this.ranked();
  }

  ranked(): ResultRow[] {
    return this.rows.toSorted(byRank).slice(0, this.limit);
  }
}

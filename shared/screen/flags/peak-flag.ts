import { mean } from '../../numerics/statistics.js';
import { isInRegion } from '../calls/region.js';
import type { Cell, Flag, Overall, Region } from '../results.js';

/** A call is in doubt when less than this share of its peak is left once nothing counts as better than untreated. */
const LEAST_LEFT = 0.5;

/** Wells that read above the untreated ones, or are predicted to, give an excess where nothing is inhibited. */
export function peakAboveControl(cells: readonly Cell[], overall: Overall, peak: Region | null): Flag[] {
  if (!peak || !overall.pattern) return [];
  const inhibited = cells.flatMap(({ d1, d2, inhibition, expected }) => {
    if (inhibition === null || expected === null || !isInRegion(peak, d1, d2)) return [];
    return Math.max(0, inhibition) - Math.max(0, expected);
  });
  if (!(mean(inhibited) / peak.excess < LEAST_LEFT)) return [];
  const message =
    'Most of the peak excess lies above the untreated level, so it may be stimulation or bright wells, and not a change in inhibition.';
  return [{ code: 'peak-above-control', message }];
}

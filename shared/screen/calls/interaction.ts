import type { CurveFit } from '../../model/marginals/marginals.js';
import { finiteOrNull } from '../../numerics/statistics.js';
import type { Cell, HitOptions, Region } from '../results.js';
import { excessErrors } from './cell-intervals.js';
import type { Departure } from './departure.js';
import { minPeakExcess, scoreOf } from './discoveries.js';
import { patternOf } from './pattern.js';
import { peakRegion } from './region.js';
import type { Pattern } from './schema.js';
import type { Evidence } from './surface-test.js';

/** Where a block departs from its reference, and how. */
export interface Interaction {
  peak: Region;
  /** Where the pattern is mixed, the region that goes the other way. */
  oppositePeak: Region | null;
  pattern: Pattern;
  /** The simultaneous interval of each cell's excess; NaN where it has none. */
  intervals: number[][];
  /** The standard error of the mean excess. */
  excessSe: number | null;
}

/** The peak of each side that has the evidence, the larger first. Without evidence, just the larger peak. */
function peaksOf({ block }: Departure, excess: number[], evidence: Evidence, { fdr }: HitOptions): Region[] {
  const enough = evidence.p > fdr ? 1 : Math.max(fdr / 2, Math.min(evidence.synergy, evidence.antagonism));
  return [...(evidence.synergy <= enough ? [1] : []), ...(evidence.antagonism <= enough ? [-1] : [])]
    .map((side) => peakRegion(block.cells, excess, side))
    .sort((a, b) => Math.abs(b.excess) - Math.abs(a.excess))
    .slice(0, evidence.p > fdr ? 1 : 2);
}

/** @param meanExcess Under the test of one tau, its sign decides the side. */
export function describeInteraction(
  departure: Departure,
  fit: CurveFit | null,
  scored: readonly Cell[],
  meanExcess: number | null,
  { hits, level }: { hits: HitOptions; level: number },
): Interaction {
  const { block, against, reference, residuals, noise, shapes, shift, evidence } = departure;
  const excess = scored.map((cell, at) => {
    const own = at < block.cells.mono ? NaN : block.observed[at] - reference.expected[at];
    return Number.isNaN(own) ? NaN : (cell[scoreOf(against)] ?? own);
  });
  const [peak, opposite] =
    hits.test === 'tau' && meanExcess
      ? [peakRegion(block.cells, excess, Math.sign(meanExcess))]
      : peaksOf(departure, excess, evidence, hits);
  const isMixed = opposite !== undefined && opposite.excess !== 0 && Math.abs(opposite.excess) >= minPeakExcess(hits);
  const atPoints = residuals.average(excess.map((value) => value || 0));
  const errors = reference.isFloor ? null : excessErrors(block, reference, noise, level);
  return {
    peak,
    oppositePeak: isMixed ? opposite : null,
    pattern: isMixed ? 'mixed' : patternOf(block, fit, peak, { excess: atPoints, shapes, shift }),
    intervals: excess.map((value, cell) => [-1, 1].map((side) => value + side * (errors?.halfWidths[cell] ?? NaN))),
    excessSe: errors && finiteOrNull(errors.ofMean),
  };
}

import { finiteOrNull } from '../../numerics/statistics.js';
import type { BlockSeries } from './block-series.js';
import type { ScoredCell, SingleEffect } from './scored-cell.js';

/** A block in percent inhibition, as every score sees it. */
export interface ScoredBlock {
  /** Every tested dose pair, once. */
  cells: readonly ScoredCell[];
  /** False for a signal with no known maximum, where 100 is only the end of its range. */
  bounded: boolean;
  /** For GR values: 100 is then no growth, and 200 the loss of every cell. */
  growthRate?: boolean;
  /** The marginal fit. */
  curve: SingleEffect;
  /** The observed monotherapy, or the marginal fit at a dose that was not tested alone. */
  single: SingleEffect;
  /** The marginal fit's Loewe-additive prediction for each cell; NaN where there is none. */
  additive: readonly number[];
  /** Its rows and columns. Their curves are there only where the block is `bounded`. */
  series: BlockSeries;
}

/** Observed minus expected at each dose pair, in points of inhibition; positive is synergy. */
export interface Score {
  label: string;
  /** One sentence, for the schemas and the page. */
  meaning: string;
  /** A value for each cell, or null. Only those of the combinations are used. */
  cells(block: ScoredBlock): (number | null)[];
}

/** Scores each cell against what `expected` makes of the two single effects. */
export function beyondSingles({ cells, single }: ScoredBlock, expected: (y1: number, y2: number) => number) {
  return cells.map(({ d1, d2, inhibition }) => {
    const y1 = single(1, d1);
    const y2 = single(2, d2);
    return y1 === null || y2 === null ? null : finiteOrNull(inhibition - expected(y1, y2));
  });
}

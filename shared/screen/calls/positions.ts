import { type Cells, combinationDoses, dosesOf } from '../../model/cells.js';
import { DRUGS } from '../../model/curves.js';

/** A longer dose series is squeezed into this many steps, which bounds the test's work in any block. */
export const MOST_STEPS = 10;

/** Each dose's place in its series, from 0: its rank, scaled down where the series is long. */
export function stepsOf(doses: readonly number[]): Map<number, number> {
  const step = Math.min(1, (MOST_STEPS - 1) / (doses.length - 1));
  return new Map(doses.map((dose, rank) => [dose, Math.min(MOST_STEPS - 1, rank * step)]));
}

/**
 * For each drug, each cell's place among the doses used in combination; NaN at any other dose. Ranks are free of
 * units, and serve linear steps, dilution series and rays alike.
 */
export function positionsOf(cells: Cells): number[][] {
  return DRUGS.map((drug) => {
    const steps = stepsOf(combinationDoses(cells, drug));
    return dosesOf(cells, drug).map((dose) => steps.get(dose) ?? NaN);
  });
}

/** Rounds a hair off centre, so that a tie does not hang on the last digit. */
export const nearestStep = (position: number) => Math.floor(position + 0.501);

/** Where `value` lies in a rising list, as a fractional index. It stops at the ends. */
export function placeIn(rising: readonly number[], value: number): number {
  let low = 0;
  let high = rising.length - 1;
  if (!(value > rising[low])) return low;
  if (value >= rising[high]) return high;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle;
  }
  return low + (value - rising[low]) / (rising[high] - rising[low]);
}

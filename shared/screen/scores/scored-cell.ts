import type { Drug } from '../../model/curves.js';

/** A tested dose pair, with the mean percent inhibition of its `n` wells. */
export interface ScoredCell {
  d1: number;
  d2: number;
  n: number;
  inhibition: number;
}

/** A drug's percent inhibition alone, or null where it is not known. */
export type SingleEffect = (drug: Drug, dose: number) => number | null;

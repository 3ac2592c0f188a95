import type { Cells } from '../../model/cells.js';
import type { Inhibition } from '../scores/inhibition.js';
import { MOST_STEPS, nearestStep } from './positions.js';

/** A block as the test sees it. */
export interface TestedBlock {
  cells: Cells;
  inhibition: Inhibition;
  /** Each cell's mean, in points of inhibition. */
  observed: number[];
  /** The greatest inhibition that the signal can show. */
  ceiling: number;
  /** From `positionsOf`. */
  positions: number[][];
  errors: PlateErrors;
  usualNoise: UsualNoise;
}

/** What is known of a block's noise before its combinations are seen. */
export interface UsualNoise {
  /** The variance of a typical combination cell, at a percent inhibition. */
  at(response: number): number;
  /** The change in log variance from no effect to complete inhibition. */
  trend: number;
  /** How many cells this knowledge is worth. */
  df: number;
}

/** Standard deviations of the errors that a plate's wells share, and that replicates therefore do not show. */
export interface PlateErrors {
  potencyError: number;
  doseError: number;
  levelError: number;
}

/**
 * What a block reads without an interaction, in points of inhibition: `expected`, plus each cell's own noise, plus
 * shared errors. Each shared error is a standard normal variable that moves every cell by that cell's loading.
 */
export interface NullModel {
  /** NaN for a cell that cannot be compared. */
  expected: number[];
  /** The points gained for each unit of log dose of both drugs: the shape of a shift in potency. */
  steepness: number[];
  /** Whether the block may read any amount above `expected` without an interaction. */
  isFloor: boolean;
  errorCount: number;
  /** So many of the last errors are not normal: they are draws, of which one holds. Their loadings give their covariance. */
  drawCount?: number;
  /** Writes a cell's loadings into a row of zeros. */
  load(cell: number, row: Float64Array): void;
}

/** Shares `loading` between the two errors on either side of a fractional place. */
export function spread(row: Float64Array, place: number, loading: number): void {
  const below = Math.floor(place);
  row[below] += (1 - (place - below)) * loading;
  if (place > below) row[below + 1] += (place - below) * loading;
}

/** Errors that remain where no signal is left, as shares of `levelError`: in the background, and in patches. */
const OF_LEVEL = { offset: 0.2, patch: 1 / 3 };
/** The share of its range at which a signal with no known end is taken to stand. */
const UNKNOWN_SIGNAL = 0.7;
/** Uneven patches of a plate are about this many dose steps wide. */
const PATCH = 3;
const PATCHES_A_SIDE = Math.ceil((MOST_STEPS - 1) / PATCH) + 1;
/** Where each kind of plate error starts in a row of loadings. */
const [LEVEL, OFFSET, POTENCY, DOSE, PATCHES] = [0, 1, 2, 5, 5 + 2 * MOST_STEPS];
export const PLATE_ERROR_COUNT = PATCHES + PATCHES_A_SIDE ** 2;

/**
 * Writes a cell's loadings on the plate's errors at the start of `row`.
 * @param gains The points gained for each unit of each drug's log dose.
 */
export function loadPlateErrors(
  block: TestedBlock,
  cell: number,
  expected: number,
  gains: number[],
  row: Float64Array,
) {
  const { cells, positions, errors, inhibition } = block;
  for (let drug = 0; drug < 2; drug++) {
    const position = positions[drug][cell];
    if (position >= 0) row[DOSE + drug * MOST_STEPS + nearestStep(position)] = errors.doseError * gains[drug];
  }
  if (cell < cells.mono) return;

  // An error in level scales the signal that is left.
  const signal = inhibition.bounded ? Math.abs(1 - expected / 100) : UNKNOWN_SIGNAL;
  row[LEVEL] = errors.levelError * signal;
  row[OFFSET] = errors.levelError * OF_LEVEL.offset;
  // Half of the variance in potency is common to both drugs, and half is each stock's own.
  const potency = errors.potencyError * Math.SQRT1_2;
  row[POTENCY] = potency * (gains[0] + gains[1]);
  row[POTENCY + 1] = potency * gains[0];
  row[POTENCY + 2] = potency * gains[1];

  const patch = errors.levelError * OF_LEVEL.patch;
  const across = positions[0][cell] / PATCH;
  const down = positions[1][cell] / PATCH;
  const line = Math.floor(across);
  spread(row, PATCHES + line * PATCHES_A_SIDE + down, (1 - (across - line)) * patch);
  if (across > line) spread(row, PATCHES + (line + 1) * PATCHES_A_SIDE + down, (across - line) * patch);
}

// What the kernel and its callers must agree on. AssemblyScript compiles this file too, so it holds only numbers.

/** Each slot holds a whole number or the address of an array. Those that a problem does not use are zero. */
export const enum Slot {
  /**
   * How many unknowns there are, fixed ones too. It is odd, so that a row and its right side make whole pairs.
   * Where there are cells, the last seven are the curves' parameters.
   */
  Size,
  /** How many of the first of them share no entry of J'J with each other. Even. */
  Uncoupled,
  /** A mask for each unknown, and for the right side's place: all ones where it is not estimated. */
  Fixed,
  Lower,
  Upper,
  /** The upper triangle, in rows of `Size + 1`. */
  Metric,
  /** The metric is diagonal from this unknown on. */
  MetricEnd,
  /** J'J in the same form, with J'r as a last column. */
  Normal,
  Point,
  /** The point to be evaluated. */
  Trial,
  /** The point last evaluated. */
  Values,

  /** A `Source`. */
  Source,
  /** Pairs of whole numbers: a curve parameter that is estimated, and a later one that takes its value. */
  Ties,
  TieCount,
  CellCount,
  Counts,
  Means,
  Records,

  /** Groups of cells with one tau. The cells in none are monotherapy, and come first. */
  GroupCount,
  GroupStart,
  Members,
  Tau,
  /** The tau design in compressed sparse rows. */
  RowStart,
  RowIndex,
  RowValue,
  RowOffset,
  /** Where most entries are not zero, the same design in full rows of `Size - 7`. */
  FullRows,
  /** The derivative of tau, or of log tau, at each entry. The kernel sets it only where there are logs. */
  RowGradient,
  /** For each coefficient, 1 if it is estimated as a logarithm. Unset where none is. */
  Logged,

  SlotCount,
}

/** Where the responses come from. */
export const enum Source {
  /** The caller fills the records, and adds its own parameters' part of the normal equations. */
  Caller,
  /** Loewe's equation, with a tau from the caller. */
  GivenTau,
  /** Loewe's equation, with tau linear in its coefficients. */
  LinearTau,
  /** Loewe's equation, with log tau linear in its coefficients. */
  LinearLogTau,
}

export const enum Outcome {
  Converged,
  Stalled,
  IterationLimit,
  NotFinite,
}

/** A cell's record: the derivative of the response by each of the seven curve parameters, then these. */
export const BY_LOG_TAU = 7;
export const RESPONSE = 8;
/** The last root of Loewe's equation, which starts the next solve. */
export const ROOT = 9;
/** Drug 1's, then drug 2's. */
export const LOG_DOSE = 10;
export const RECORD = 12;

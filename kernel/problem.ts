// The loaded problem, as the solver sees it. One without cells is evaluated wholly by the caller.

import { Slot, Source } from '../shared/numerics/kernel-layout';
import * as caller from './caller';
import { CURVE_COUNT, curves, gatherCells, readCells, reserveCells, SLOPE, sumOfSquares, writeCells } from './cells';
import { reserveLoewe, solveLoewe } from './loewe';
import { get, getInteger, set, slot } from './memory';
import { gatherMonotherapy, reserveMonotherapy, solveMonotherapy, writeMonotherapy } from './monotherapy';
import { isFixed, reserveNormal, writeDesignProducts, writeProducts } from './normal';
import { getPair, ones, over, setInEach, times } from './pair';
import { clear, eliminate, held, reserveSystem, rowBytes } from './symmetric';
import { evaluateTau, reserveTau } from './tau';

/** The part of the sum of squares that no parameter moves. */
let constant = 0.0;

/** Makes room for the work, once the caller has filled the slots. */
export function prepare(constantSquares: f64): void {
  constant = constantSquares;
  reserveSystem();
  reserveCells();
  reserveMonotherapy();
  reserveTau();
  reserveLoewe();
  reserveNormal();
}

/** Reads the counts and means, and the records' doses and roots. */
export function gather(): void {
  const groups = slot(Slot.GroupCount);
  const ungrouped = slot(Slot.CellCount) - (groups > 0 ? getInteger(slot(Slot.GroupStart), groups) : 0);
  const isLoewe = slot(Slot.Source) !== Source.Caller;
  gatherMonotherapy(isLoewe ? ungrouped : 0);
  gatherCells(isLoewe ? 0 : ungrouped);
}

/** Writes the last evaluation into the drawn cells' records. */
export function writeRecords(): void {
  writeMonotherapy();
  writeCells();
}

/**
 * The sum of squares at the trial point; NaN where it cannot be evaluated.
 * @param solved Whether the records are that point's already.
 */
export function evaluate(solved: bool): f64 {
  const values = slot(Slot.Values);
  const trial = slot(Slot.Trial);
  for (let at = 0, end = rowBytes(); at < end; at += 16) v128.store(values + at, v128.load(trial + at));
  for (let tie = 0; tie < slot(Slot.TieCount); tie++) {
    set(curves(), getInteger(slot(Slot.Ties), 2 * tie + 1), get(curves(), getInteger(slot(Slot.Ties), 2 * tie)));
  }
  const source = slot(Slot.Source);
  let total = source <= Source.GivenTau ? caller.evaluate() : 0;
  if (source === Source.Caller) readCells();
  else {
    const hasTau = evaluateTau();
    total += solveMonotherapy();
    if (solved || !hasTau) readCells();
    else if (slot(Slot.GroupCount) > 0) solveLoewe();
    if (!hasTau) return NaN;
  }
  return total + constant + sumOfSquares();
}

/** Writes J'J and J'r at the point last evaluated. */
export function linearise(): void {
  if (slot(Slot.CellCount) > 0) {
    writeProducts();
    // A slope moves in proportion to its size.
    const slopes = getPair(curves(), SLOPE);
    const diagonal = slot(Slot.Metric) + (slot(Slot.Size) - CURVE_COUNT + SLOPE) * (rowBytes() + 8);
    setInEach(diagonal, diagonal + rowBytes() + 8, 0, over(ones(), times(slopes, slopes)));
  } else clear(slot(Slot.Normal), slot(Slot.Size));
  if (slot(Slot.Source) === Source.Caller) caller.linearise();
}

/** The rank of the design, over its free coefficients and the groups that have a drawn cell. */
export function drawnRank(tolerance: f64): i32 {
  writeDesignProducts();
  for (let j = 0, size = slot(Slot.Size); j < size; j++) {
    store<i64>(held + (j << 3), -i64(j >= size - CURVE_COUNT || isFixed(j)));
  }
  return eliminate(0, 0, tolerance);
}

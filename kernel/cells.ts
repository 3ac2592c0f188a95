// The cells that hold wells, as the kernel works on them. A bootstrap replicate leaves out about a third of a block
// without replicates. Under Loewe's equation, the cells of a drug alone are in monotherapy.ts.

import { BY_LOG_TAU, LOG_DOSE, RECORD, RESPONSE, ROOT, Slot } from '../shared/numerics/kernel-layout';
import { get, getInteger, reserve, set, setInteger, slot } from './memory';
import { getFromEach, getPair, minus, Pair, setInEach, setPair, setPairInEach } from './pair';

/** Places in a record and among the curves' parameters, as in shared/model/curves.ts. Drug 2's follow drug 1's. */
export const SLOPE = 0;
export const BASELINE = 2;
export const PLATEAU = 3;
export const LOG_EC50 = 5;
export const CURVE_COUNT = 7;

/**
 * A cell is laid out as its record, but with its residual after the curves' derivatives, and before them those of a
 * design in full rows. That makes a row of J with r beside it. These places follow the record's.
 */
export const RESIDUAL = 7;
/** The derivative by log tau. */
export const BY_TAU = 12;
export const COUNT = 13;
/** For each drug, the log of its dose over tau and its EC50. */
export const LEVEL = 14;
const MEAN = 16;
/** Two whole numbers: the address of its record, and its group's place among the drawn ones. */
const LINKS = 17;
const CELL = 18;

export let firstCell: usize = 0;
export let cellsEnd: usize = 0;
export let cellBytes = 0;
/** The groups that have a drawn cell. */
export let drawnGroups: usize = 0;
export let drawnCount = 0;

/** The curves' parameters at the point last evaluated. */
export function curves(): usize {
  return slot(Slot.Values) + headBytes();
}

/** What the unknowns before the curves' take of a vector. */
export function headBytes(): i32 {
  return (slot(Slot.Size) - CURVE_COUNT) << 3;
}

export function reserveCells(): void {
  const room = slot(Slot.FullRows) ? headBytes() : 0;
  cellBytes = room + CELL * 8;
  firstCell = cellsEnd = reserve(((slot(Slot.CellCount) + 1) * cellBytes) >> 3) + room;
  drawnGroups = reserve(slot(Slot.GroupCount));
  drawnCount = 0;
}

export function recordAt(index: i32): usize {
  return slot(Slot.Records) + index * RECORD * 8;
}

function recordOf(cell: usize): usize {
  return load<usize>(cell, LINKS * 8);
}

export function groupOf(cell: usize): i32 {
  return load<i32>(cell, LINKS * 8 + 4);
}

/** Returns the place for the next cell. It writes an empty cell too, as a branch on a random count is slow. */
function append(cell: usize, index: i32, group: i32): usize {
  const count = get(slot(Slot.Counts), index);
  const record = recordAt(index);
  set(cell, COUNT, count);
  set(cell, MEAN, get(slot(Slot.Means), index));
  set(cell, ROOT, get(record, ROOT));
  setPair(cell, LOG_DOSE, getPair(record, LOG_DOSE));
  store<usize>(cell, record, LINKS * 8);
  store<i32>(cell, group, LINKS * 8 + 4);
  return cell + (-i32(count > 0) & cellBytes);
}

/** Reads the counts and means of the first `ungrouped` cells, and of each group's. */
export function gatherCells(ungrouped: i32): void {
  const start = slot(Slot.GroupStart);
  let cell = firstCell;
  let drawn = 0;
  for (let index = 0; index < ungrouped; index++) cell = inline.always(append(cell, index, 0));
  for (let group = 0, groups = slot(Slot.GroupCount); group < groups; group++) {
    const before = cell;
    for (let i = getInteger(start, group), end = getInteger(start, group + 1); i < end; i++) {
      cell = inline.always(append(cell, getInteger(slot(Slot.Members), i), drawn));
    }
    setInteger(drawnGroups, drawn, group);
    drawn += i32(cell > before);
  }
  cellsEnd = cell;
  drawnCount = drawn;
}

/** Sets two cells' responses and derivatives. `drug`, 0 or 1, has the `own` ones, and its partner the `other`. */
// prettier-ignore
export function setResponses(
  one: usize, two: usize, drug: i32, response: Pair, byLogTau: Pair, byBaseline: Pair,
  ownSlope: Pair, ownPlateau: Pair, ownEc50: Pair, otherSlope: Pair, otherPlateau: Pair, otherEc50: Pair,
): void {
  const residual = minus(getFromEach(one, two, MEAN), response);
  setInEach(one, two, RESPONSE, response);
  setInEach(one, two, BY_TAU, byLogTau);
  if (drug) {
    setPairInEach(one, two, 0, otherSlope, ownSlope); setPairInEach(one, two, 2, byBaseline, otherPlateau);
    setPairInEach(one, two, 4, ownPlateau, otherEc50); setPairInEach(one, two, 6, ownEc50, residual);
  } else {
    setPairInEach(one, two, 0, ownSlope, otherSlope); setPairInEach(one, two, 2, byBaseline, ownPlateau);
    setPairInEach(one, two, 4, otherPlateau, ownEc50); setPairInEach(one, two, 6, otherEc50, residual);
  }
}

function copyDerivatives(from: usize, to: usize): void {
  setPair(to, 0, getPair(from, 0));
  setPair(to, 2, getPair(from, 2));
  setPair(to, 4, getPair(from, 4));
  setPair(to, 6, getPair(from, 6));
  set(to, RESPONSE, get(from, RESPONSE));
}

/** Takes the responses and derivatives from the records. */
export function readCells(): void {
  for (let cell = firstCell; cell < cellsEnd; cell += cellBytes) {
    const record = recordOf(cell);
    inline.always(copyDerivatives(record, cell));
    set(cell, BY_TAU, get(record, BY_LOG_TAU));
    set(cell, RESIDUAL, get(cell, MEAN) - get(record, RESPONSE));
  }
}

export function writeCells(): void {
  for (let cell = firstCell; cell < cellsEnd; cell += cellBytes) {
    const record = recordOf(cell);
    inline.always(copyDerivatives(cell, record));
    set(record, BY_LOG_TAU, get(cell, BY_TAU));
    set(record, ROOT, get(cell, ROOT));
  }
}

/** The weighted sum of the squared residuals. */
export function sumOfSquares(): f64 {
  let total = 0.0;
  for (let cell = firstCell, end = cellsEnd, bytes = cellBytes; cell < end; cell += bytes) {
    total += get(cell, COUNT) * get(cell, RESIDUAL) * get(cell, RESIDUAL);
  }
  return total;
}

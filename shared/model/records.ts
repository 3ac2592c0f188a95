import { loadKernel, type Unknowns } from '../numerics/kernel.js';
import { LOG_DOSE, RECORD, ROOT, Slot, Source } from '../numerics/kernel-layout.js';
import { zeros } from '../numerics/zeros.js';
import type { Cells } from './cells.js';
import { CURVE_COUNT, CURVE_PARAMETERS } from './curves.js';

export { BY_LOG_TAU, RECORD, RESPONSE } from '../numerics/kernel-layout.js';

/** The last correction to a root of Loewe's equation is at most this, and the error left is about its cube. */
export const ROOT_PRECISION = 1e-4;

const unsolved = new WeakMap<Cells, Float64Array>();

/** Records for a block's first cells, with their doses and nothing solved. */
export function emptyRecords(cells: Cells, count: number): Float64Array {
  let all = unsolved.get(cells);
  if (!all) {
    all = zeros(cells.size * RECORD);
    for (let cell = 0; cell < cells.size; cell++) {
      all[cell * RECORD + ROOT] = Infinity;
      all[cell * RECORD + LOG_DOSE] = Math.log(cells.d1[cell]);
      all[cell * RECORD + LOG_DOSE + 1] = Math.log(cells.d2[cell]);
    }
    unsolved.set(cells, all);
  }
  const records = zeros(count * RECORD);
  records.set(count === cells.size ? all : all.subarray(0, records.length));
  return records;
}

const CURVE_PLACES = [...CURVE_PARAMETERS.keys()];
const FIXED_CURVES: Unknowns = { size: CURVE_COUNT, uncoupled: 0, places: [], first: new Int32Array(0) };

/** Every cell's response and derivatives under the curves that `values` starts with, and one tau for all combinations. */
export function loeweRecords(cells: Cells, values: readonly number[], logTau: number): Float64Array {
  return loeweSolver(cells)(values, logTau);
}

/** The same for many points. Each call overwrites the records of the last, and no result depends on an earlier one. */
export function loeweSolver(cells: Cells): (values: readonly number[], logTau: number) => Float64Array {
  const { size, mono } = cells;
  const unsolvedRecords = emptyRecords(cells, size);
  const records = zeros(unsolvedRecords.length);
  const members: number[] = [];
  for (let cell = mono; cell < size; cell++) members.push(cell);
  const kernel = loadKernel();
  // The kernel has nothing to ask of it, but knows its problem by it.
  const caller = { evaluate: () => 0, linearise() {} };
  function layOut(): void {
    kernel.setNumber(Slot.Source, Source.LinearLogTau);
    kernel.setNumber(Slot.CellCount, size);
    kernel.setNumber(Slot.GroupCount, 1);
    kernel.reserve(Slot.Records, records.length);
    kernel.add(Slot.Counts, cells.count);
    kernel.add(Slot.Means, cells.mean);
    kernel.addIntegers(Slot.GroupStart, [0, members.length]);
    kernel.addIntegers(Slot.Members, members);
    kernel.reserve(Slot.FullRows, 0);
    kernel.reserve(Slot.RowOffset, 1);
    kernel.run.setRootPrecision(ROOT_PRECISION);
  }
  return (values, logTau) => {
    if (kernel.caller !== caller) kernel.open(caller, FIXED_CURVES, 0, layOut);
    kernel.write(Slot.Records, unsolvedRecords);
    kernel.scatter(Slot.Trial, values, CURVE_PLACES);
    kernel.write(Slot.RowOffset, [logTau]);
    kernel.run.gather();
    kernel.run.evaluate(false);
    kernel.run.writeRecords();
    return kernel.read(Slot.Records, records);
  };
}

// The fitting kernel, in AssemblyScript. scripts/build-kernel.ts compiles it, and shared/numerics/kernel.ts calls it.

import { Slot } from '../shared/numerics/kernel-layout';
import { reserveSolver } from './least-squares';
import { dropAll, setSlot } from './memory';

export { callCount, tabulate } from './exp-log';
export { acceptedRss, minimise } from './least-squares';
export { setRootPrecision } from './loewe';
export { reserve, slotTable } from './memory';
export { drawnRank, evaluate, gather, linearise, prepare, writeRecords } from './problem';

/** Drops the loaded problem, and starts to lay out a new one. */
export function reset(size: i32, uncoupled: i32): void {
  dropAll();
  reserveSolver(size);
  setSlot(Slot.Uncoupled, uncoupled);
}

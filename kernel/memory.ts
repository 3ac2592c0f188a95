// The kernel holds one problem at a time. Its arrays are laid end to end, and all are dropped together.

import { Slot } from '../shared/numerics/kernel-layout';

const SLOTS = memory.data(4 * Slot.SlotCount, 16);
let top: usize = 0;

export function slotTable(): usize {
  return SLOTS;
}

export function slot(name: Slot): i32 {
  return load<i32>(SLOTS + 4 * name);
}

export function setSlot(name: Slot, value: usize): void {
  store<i32>(SLOTS + 4 * name, i32(value));
}

export function dropAll(): void {
  top = (__heap_base + 15) & ~15;
  for (let name = 0; name < Slot.SlotCount; name++) store<i32>(SLOTS + 4 * name, 0);
}

/** Room for some doubles, and for a zero after them, so that they can be read in pairs. */
export function reserve(doubles: i32): usize {
  const address = top;
  top += ((doubles + 2) & ~1) << 3;
  const missing = i32(top >>> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  v128.store(top - 16, f64x2.splat(0));
  return address;
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + (index << 3));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + (index << 3), value);
}

export function increase(array: usize, index: i32, value: f64): void {
  const address = array + (index << 3);
  store<f64>(address, load<f64>(address) + value);
}

export function getInteger(array: usize, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

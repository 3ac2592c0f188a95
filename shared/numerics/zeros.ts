/** The doubles in a slab. An array of more than an eighth of that gets memory of its own. */
const SLAB = 32_768;

/** Up to this many values, a loop copies faster than `set`. */
const SHORT = 16;

let slab = new ArrayBuffer(0);
let used = SLAB;

/**
 * `new Float64Array(length)`, several times faster: short arrays are cut from a shared slab, as Node's buffers are.
 * An array keeps its slab alive, so this is for those that last no longer than a block's analysis.
 */
export function zeros(length: number): Float64Array {
  if (length > SLAB / 8) return new Float64Array(length);
  if (used + length >= SLAB) {
    slab = new ArrayBuffer(8 * SLAB);
    used = 0;
  }
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}

/** The first `length` values, in such an array. */
export function copyOf(values: ArrayLike<number>, length = values.length): Float64Array {
  const copy = zeros(length);
  if (length === values.length && length > SHORT) copy.set(values);
  else for (let i = 0; i < length; i++) copy[i] = values[i];
  return copy;
}

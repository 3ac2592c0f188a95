// Arithmetic on two doubles at once. A comparison gives a mask, which `choose` takes.

export type Pair = v128;

export function both(value: f64): Pair {
  return f64x2.splat(value);
}
/** A double of an array, twice. */
export function spread(array: usize, index: i32): Pair {
  return v128.load_splat<u64>(array + (index << 3));
}
/** Loops read their constants from memory, since V8 builds a literal pair anew at each use, in three instructions. */
export function constant(address: usize): Pair {
  return v128.load_splat<u64>(address);
}
const ONE = memory.data<f64>([1]);
export function ones(): Pair {
  return constant(ONE);
}
export function pairOf(first: f64, second: f64): Pair {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}
export function firstOf(pair: Pair): f64 {
  return f64x2.extract_lane(pair, 0);
}
export function secondOf(pair: Pair): f64 {
  return f64x2.extract_lane(pair, 1);
}

export function plus(a: Pair, b: Pair): Pair {
  return f64x2.add(a, b);
}
export function minus(a: Pair, b: Pair): Pair {
  return f64x2.sub(a, b);
}
export function times(a: Pair, b: Pair): Pair {
  return f64x2.mul(a, b);
}
export function over(a: Pair, b: Pair): Pair {
  return f64x2.div(a, b);
}
/** `a + b * c`. */
export function plusProduct(a: Pair, b: Pair, c: Pair): Pair {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** The first argument where either is NaN. */
export function least(a: Pair, b: Pair): Pair {
  return f64x2.pmin(a, b);
}
/** The first argument where either is NaN. */
export function greatest(a: Pair, b: Pair): Pair {
  return f64x2.pmax(a, b);
}
export function choose(mask: Pair, yes: Pair, no: Pair): Pair {
  return v128.bitselect(yes, no, mask);
}

/** The pair that starts at a double of an array. */
export function getPair(array: usize, index: i32): Pair {
  return v128.load(array + (index << 3));
}
export function setPair(array: usize, index: i32, value: Pair): void {
  v128.store(array + (index << 3), value);
}
export function increasePair(array: usize, index: i32, value: Pair): void {
  const address = array + (index << 3);
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** The same entry of two arrays. */
export function getFromEach(first: usize, second: usize, index: i32): Pair {
  return v128.load_lane<u64>(second + (index << 3), v128.load_zero<u64>(first + (index << 3)), 1);
}
export function setInEach(first: usize, second: usize, index: i32, value: Pair): void {
  store<f64>(first + (index << 3), f64x2.extract_lane(value, 0));
  v128.store_lane<u64>(second + (index << 3), value, 1);
}

/** Writes a pair into each of two arrays: the first of `a` and `b` into one, and the second of them into the other. */
export function setPairInEach(first: usize, second: usize, index: i32, a: Pair, b: Pair): void {
  setPair(first, index, v128.shuffle<u64>(a, b, 0, 2));
  setPair(second, index, v128.shuffle<u64>(a, b, 1, 3));
}

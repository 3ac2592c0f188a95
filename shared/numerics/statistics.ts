import { copyOf } from './zeros.js';

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The least and the greatest value. */
export function extent(values: Iterable<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** The distinct values, in order. Doses mostly come in order, or repeat, and then this sorts nothing. */
export function distinctRising(values: readonly number[]): number[] {
  const distinct: number[] = [];
  for (let i = 0; i < values.length; i++) {
    const last = distinct.length - 1;
    if (last < 0 || values[i] > distinct[last]) distinct.push(values[i]);
    else if (distinct.lastIndexOf(values[i]) < 0) return [...new Set(values)].sort((a, b) => a - b);
  }
  return distinct;
}

/** R's type 7. */
export function quantile(sorted: ArrayLike<number>, probability: number): number {
  const position = (sorted.length - 1) * probability;
  const below = Math.floor(position);
  return position === below ? sorted[below] : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

/** The same as `quantile` of the sorted values, found without sorting them all. It reorders them. None may be NaN. */
export function selectQuantile(values: Float64Array, probability: number): number {
  const below = Math.floor((values.length - 1) * probability);
  select(values, below);
  let next = below + 1;
  for (let i = below + 2; i < values.length; i++) if (values[i] < values[next]) next = i;
  if (next < values.length) [values[below + 1], values[next]] = [values[next], values[below + 1]];
  return quantile(values, probability);
}

/** The least of this many values lies, as a rule, just above a rank in the lower tail of an interval. */
const TAIL_SAMPLE = 10;

/** A value to part a range by. One near the rank leaves little to do, and makes the comparisons predictable. */
function pivotPlace(values: Float64Array, rank: number, low: number, high: number): number {
  const share = (rank - low) / (high - low);
  const side = share < 1 / TAIL_SAMPLE ? -1 : share > 1 - 1 / TAIL_SAMPLE ? 1 : 0;
  let place = (low + high) >> 1;
  if (side === 0 || high - low < 4 * TAIL_SAMPLE) return place;
  for (let i = place + 1, end = place + TAIL_SAMPLE; i < end; i++)
    if (side * values[i] > side * values[place]) place = i;
  return place;
}

/** Hoare's selection: puts at `rank` what sorting would, with none smaller after it. */
function select(values: Float64Array, rank: number): void {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[pivotPlace(values, rank, low, high)];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}

export function median(values: ArrayLike<number>): number {
  return quantile(copyOf(values).sort(), 0.5);
}

/** The standard deviation of normal deviations from zero, estimated from their median size. */
export function robustSpread(deviations: readonly number[]): number {
  return 1.4826 * median(deviations.map(Math.abs));
}

export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));

/** JSON has no NaN or Infinity. Adding zero turns -0 into 0. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

export function threeDigits(value: number): number {
  return Number(value.toPrecision(3));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

import { distinctRising, extent as extentOfAll } from '../../shared/numerics/statistics.js';

export const ascending = (values: Iterable<number>) => distinctRising([...values]);

/** The smallest and largest of the values that exist. */
export const extent = (values: Iterable<number | null>) =>
  extentOfAll([...values].filter((value): value is number => Number.isFinite(value)));

/** At most `limit` items, evenly spread, with the first and the last. */
export function spread<T>(items: readonly T[], limit: number): T[] {
  if (items.length <= limit) return [...items];
  return Array.from({ length: limit }, (_, i) => items[Math.round((i * (items.length - 1)) / (limit - 1))]);
}

/** `count` equal steps, with both ends. */
export const steps = (from: number, to: number, count: number) =>
  Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

const collator = new Intl.Collator('en', { numeric: true });

/** Numbers by value, even when written as text, and other text in natural order. */
export function compareLevels(a: string | number, b: string | number): number {
  const difference = Number(a) - Number(b);
  return Number.isFinite(difference) ? difference : collator.compare(String(a), String(b));
}

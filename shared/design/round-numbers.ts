import { range } from '../range.js';

/** Without the last digits that arithmetic leaves: 0.3, not 0.30000000000000004. */
export const clean = (value: number) => Number(value.toPrecision(12));

/** Each of `leading` times every power of ten, rising, from below `low` to above `high`. */
export function ladder(leading: readonly number[], low: number, high: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)) - 1, Math.ceil(Math.log10(high))];
  const powers = range(first, last + 1);
  return powers.flatMap((power) => leading.map((digits) => Number(`${digits}e${power}`)));
}

const ROUND = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

export const roundUp = (value: number) => ladder(ROUND, value, value).find((rung) => rung >= clean(value)) ?? value;

export const roundDown = (value: number) =>
  ladder(ROUND, value, value).findLast((rung) => rung <= clean(value)) ?? value;

/** The item with the lowest cost; the first of equals. */
export function cheapest<T>(items: readonly T[], costOf: (item: T) => number): T {
  const costs = items.map(costOf);
  return items[costs.indexOf(Math.min(...costs))];
}

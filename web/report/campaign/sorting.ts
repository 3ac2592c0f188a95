import type { Sorting } from '../controls/table.js';
import { compareLevels } from '../lists.js';

/** The value to sort by, and whether the first click puts the largest first. */
export type SortKey<T> = [(row: T) => string | number | null, boolean];

/** By column heading. */
type SortKeys<T> = ReadonlyMap<string, SortKey<T>>;

/** The order after a click on a heading. */
export function sortedBy<T>(heading: string, current: Sorting | null, keys: SortKeys<T>): Sorting {
  return {
    heading,
    descending: current?.heading === heading ? !current.descending : (keys.get(heading)?.[1] ?? false),
  };
}

/** Missing values come last in either direction, and ties keep their order. */
export function sortByKey<T>(rows: readonly T[], sorting: Sorting | null, keys: SortKeys<T>): T[] {
  const valueOf = sorting && keys.get(sorting.heading)?.[0];
  if (!valueOf) return [...rows];
  const sign = sorting.descending ? -1 : 1;
  return rows
    .map((row) => ({ row, value: valueOf(row) }))
    .sort(({ value: a }, { value: b }) =>
      a === null || b === null ? Number(a === null) - Number(b === null) : sign * compareLevels(a, b),
    )
    .map(({ row }) => row);
}

import { groupBy } from '../../../shared/group-by.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';

/** One pair in one context, at each time or each dose of a third drug, rising. */
export type Series = { at: number; row: ResultRow }[];

/** A key may have words around its number, as "24 h" and "day 3" do. */
const numberIn = (key = '') => Number(/\d*\.?\d+(e[+-]?\d+)?/i.exec(key)?.[0]);

/** Groups the blocks that differ only in `key`. */
export function seriesAlong(rows: readonly ResultRow[], key: string): Series[] {
  const otherKeys = ({ keys, drug1, drug2 }: ResultRow) =>
    JSON.stringify([drug1, drug2, Object.entries(keys).filter(([name]) => name !== key)]);
  return [...groupBy(rows, otherKeys).values()]
    .map((members) =>
      members
        .map((row) => ({ at: numberIn(row.keys[key]), row }))
        .filter(({ at }) => at >= 0)
        .sort((a, b) => a.at - b.at),
    )
    .filter((series) => series.length > 1);
}

import type { Call } from '../../../shared/model/results.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { searchWords } from '../campaign/carried-columns.js';
import { type SortKey, sortByKey } from '../campaign/sorting.js';
import type { Sorting } from '../controls/table.js';
import type { Report } from '../report.js';
import { type Breadth, isPanel, memberCount, type Pair, pairInDoubt, pairName, strongestExcess } from './pairs.js';

/** A call, or a panel's synergy of one breadth. */
export type Kind = Call | Breadth;

export const isOfKind = (pair: Pair, kind: Kind) =>
  pair.call === kind || (pair.call === 'synergy' && isPanel(pair) && pair.breadth === kind);

/** What a list of pairs shows. */
export interface PairQuery {
  search: string;
  kind: Kind | null;
  clean: boolean;
  sorting: Sorting | null;
  page: number;
}

export const OPEN_PAIR_QUERY: PairQuery = { search: '', kind: null, clean: false, sorting: null, page: 0 };

/** By column heading. */
export const PAIR_SORT_KEYS = new Map<string, SortKey<Pair>>([
  ['Pair', [pairName, false]],
  ['Call', [({ call }) => ['synergy', 'antagonism', 'none'].indexOf(call), false]],
  ['Experiments', [memberCount, true]],
  ['Lines', [(pair) => (isPanel(pair) && pair.call !== 'none' ? pair.responding / pair.lines : null), true]],
  ['Excess', [({ excess }) => excess, true]],
  ['Strongest lines', [strongestExcess, true]],
  ['Peak', [({ peakExcess }) => peakExcess, true]],
  ['Tau', [({ tau }) => tau, false]],
  ['q', [({ q }) => q, false]],
]);

const rowsById = new WeakMap<ResultRow[], Map<string, ResultRow>>();

/** The result rows of these blocks, where the page lists them. */
export function rowsOf({ rows }: Report, ids: readonly string[]): ResultRow[] {
  const byId = rowsById.get(rows) ?? new Map(rows.map((row) => [row.id, row]));
  rowsById.set(rows, byId);
  return ids.flatMap((id) => byId.get(id) ?? []);
}

/** The carried columns that belong to the pair and not to one line or experiment, such as its drugs' targets. */
export function annotationsOf(report: Report, { members }: Pair): ResultRow['annotations'] {
  const [first, ...others] = rowsOf(
    report,
    members.map(({ blocks }) => blocks[0]),
  );
  // Blocks may have the drugs, and so their columns, in either order.
  const shared = Object.entries(first?.annotations ?? {}).filter(([, value]) =>
    others.every(({ annotations }) => Object.values(annotations).includes(value)),
  );
  return Object.fromEntries(shared);
}

export function listPairs(report: Report, pairs: readonly Pair[], { search, kind, clean, sorting }: PairQuery): Pair[] {
  const words = searchWords(search);
  const isFound = (pair: Pair) => {
    const text = [pairName(pair), ...Object.values(annotationsOf(report, pair))].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return sortByKey(pairs, sorting, PAIR_SORT_KEYS).filter(
    (pair) =>
      (kind === null || isOfKind(pair, kind)) &&
      (!clean || (pair.call !== 'none' && !pairInDoubt(pair))) &&
      (words.length === 0 || isFound(pair)),
  );
}

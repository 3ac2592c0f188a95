import type { Call } from '../../../shared/model/results.js';
import type { BlockStatus, FlagCode } from '../../../shared/screen/results.js';
import { byRank } from '../../../shared/report/ranking.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { isDoubt } from '../../../shared/screen/flags/kinds.js';
import { SCORE_NAMES, type ScoreName, SCORES } from '../../../shared/screen/scores/table.js';
import { tauDescribes } from '../block/verdict.js';
import { isDoubted } from '../controls/call-badge.js';
import type { Sorting } from '../controls/table.js';
import { compareLevels } from '../lists.js';
import { blockContext, blockTitle, CALL_NAMES, STATUS_NAMES } from '../wording.js';
import { searchWords } from './carried-columns.js';
import { sortByKey, type SortKey } from './sorting.js';

/** What the table shows. A null filter lets every row through. */
export interface Query {
  search: string;
  call: Call | null;
  /** Only calls that no flag puts in doubt. */
  clean: boolean;
  status: BlockStatus | null;
  flag: FlagCode | 'doubt' | 'any' | 'none' | null;
  cellLine: string | null;
  /** In either order. */
  pair: readonly [string, string] | null;
  sorting: Sorting | null;
  page: number;
  allColumns: boolean;
}

export const OPEN_QUERY: Query = {
  search: '',
  call: null,
  clean: false,
  status: null,
  flag: null,
  cellLine: null,
  pair: null,
  sorting: null,
  page: 0,
  allColumns: false,
};

const CALL_ORDER: Record<Call, number> = { synergy: 0, antagonism: 1, none: 2 };

/** Whether a call against Loewe has one tau that does not describe it. */
export const tauMisleads = (row: ResultRow) =>
  row.call !== 'none' && (row.reference ?? 'loewe') === 'loewe' && row.tau !== null && !tauDescribes(row);

/** "Excess" heads the score over the run's reference, so each score goes by its own reference's name. */
export const scoreHeading = (name: ScoreName) => (name === 'excess' ? 'Loewe' : SCORES[name].label);

/** By column heading. */
export const SORT_KEYS = new Map<string, SortKey<ResultRow>>([
  ['Block', [(row) => `${blockTitle(row)} ${blockContext(row)}`, false]],
  ['Call', [({ call, status }) => CALL_ORDER[call] + (status === 'ok' ? 0 : 0.5), false]],
  ['Tau', [(row) => (tauMisleads(row) ? (row.peakTau ?? row.tau) : row.tau), false]],
  ['FIC index', [({ ficIndex }) => ficIndex, false]],
  ['Excess', [meanExcess, true]],
  ['Peak', [({ peakExcess }) => peakExcess, true]],
  ['q', [({ q }) => q, false]],
  ...SCORE_NAMES.map((name): [string, SortKey<ResultRow>] => [scoreHeading(name), [(row) => row[name], true]]),
  ['Expected', [({ expectedExcess }) => expectedExcess, true]],
  ['CSS', [({ css }) => css, true]],
  ['Best model', [({ selectedModel }) => selectedModel, false]],
  ['Flags', [({ flags }) => 100 * flags.filter(isDoubt).length + flags.length, true]],
]);

export const sortRows = (rows: readonly ResultRow[], sorting: Sorting | null) =>
  sortByKey(rows.toSorted(byRank), sorting, SORT_KEYS);

const searchTexts = new WeakMap<ResultRow, string>();

function searchText(row: ResultRow): string {
  const parts = () => [
    row.id,
    blockTitle(row),
    blockContext(row),
    CALL_NAMES[row.call],
    STATUS_NAMES[row.status],
    row.selectedModel,
    ...Object.values(row.annotations),
  ];
  const text = searchTexts.get(row) ?? parts().join(' ').toLowerCase();
  searchTexts.set(row, text);
  return text;
}

function hasFlag({ flags }: ResultRow, flag: NonNullable<Query['flag']>): boolean {
  if (flag === 'doubt') return flags.some(isDoubt);
  return flag === 'any' ? flags.length > 0 : flag === 'none' ? flags.length === 0 : flags.includes(flag);
}

export function filterRows(
  rows: readonly ResultRow[],
  { search, call, clean, status, flag, cellLine, pair }: Query,
): ResultRow[] {
  const words = searchWords(search);
  return rows.filter(
    (row) =>
      (call === null || row.call === call) &&
      (!clean || (row.call !== 'none' && !isDoubted(row))) &&
      (status === null || row.status === status) &&
      (flag === null || hasFlag(row, flag)) &&
      (cellLine === null || row.cellLine === cellLine) &&
      (pair === null ||
        (row.drug1 === pair[0] && row.drug2 === pair[1]) ||
        (row.drug1 === pair[1] && row.drug2 === pair[0])) &&
      words.every((word) => searchText(row).includes(word)),
  );
}

export const cellLinesOf = (rows: readonly ResultRow[]) =>
  [...new Set(rows.flatMap(({ cellLine }) => cellLine ?? []))].sort(compareLevels);

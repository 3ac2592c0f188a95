import type { ResultRow } from '../../../shared/report/result-schema.js';
import { rowsOf } from '../panel/pair-query.js';
import { allPairs, type Pair, pairId } from '../panel/pairs.js';
import type { Report } from '../report.js';
import { sortRows } from './query.js';
import type { Shortlist } from './shortlist.js';

/** Some of a run's pairs and blocks, each in ranked order. */
export interface Selection {
  pairs: Pair[];
  rows: ResultRow[];
}

/** What a shortlist names in this run. A run with other settings may lack some of its ids. */
export function starredIn(report: Report, shortlist: Shortlist): Selection {
  const ids = new Set(shortlist.pairs);
  return {
    pairs: allPairs(report).filter((pair) => ids.has(pairId(pair))),
    rows: sortRows(rowsOf(report, shortlist.blocks), null),
  };
}

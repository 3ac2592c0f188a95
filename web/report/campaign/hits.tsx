import type { Call } from '../../../shared/model/results.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { isDoubt } from '../../../shared/screen/flags/kinds.js';
import { CALL_NAMES } from '../wording.js';

/** A run of 1.0 stored only the flags. */
export const doubtsOf = ({ doubts, flags }: ResultRow) => [...new Set(doubts ?? flags.filter(isDoubt))];

/** A call that a flag puts in doubt. */
export const isDoubted = (row: ResultRow) => row.call !== 'none' && doubtsOf(row).length > 0;

/** A call in doubt is hollow, as its dot is in the plots, and says so. */
export function HitBadge({ call, doubted }: { call: Call; doubted: boolean }) {
  return (
    <span class={`badge ${call}${doubted ? ' doubted' : ''}`}>
      {CALL_NAMES[call]}
      {doubted && ', in doubt'}
    </span>
  );
}

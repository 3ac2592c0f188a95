import type { Call } from '../../../shared/model/results.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { isDoubt } from '../../../shared/screen/flags/kinds.js';
import { CALL_NAMES } from '../wording.js';

/** A run of 1.0 has no `doubts`, so its flags are sorted here. */
export const doubtsOf = ({ doubts, flags }: Pick<ResultRow, 'doubts' | 'flags'>) => [
  ...new Set(doubts ?? flags.filter(isDoubt)),
];

export const isDoubted = (row: Pick<ResultRow, 'call' | 'doubts' | 'flags'>) =>
  row.call !== 'none' && doubtsOf(row).length > 0;

export const callName = (call: Call, doubted = false) => CALL_NAMES[call] + (doubted ? ', in doubt' : '');

/** A doubted call is hollow and says so, so that neither colour nor shape alone tells it from a clean one. */
export const CallBadge = ({ call, doubted }: { call: Call; doubted?: boolean }) => (
  <span class={`badge ${call}${doubted ? ' doubted' : ''}`}>{callName(call, doubted)}</span>
);

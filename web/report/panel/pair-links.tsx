import type { ResultRow } from '../../../shared/report/result-schema.js';
import { CallBadge } from '../controls/call-badge.js';
import type { Report } from '../report.js';
import { pairLink } from '../route.js';
import { allPairs, blocksOf, countedMembers, type Pair, pairId, pairInDoubt } from './pairs.js';

export function LinksToPairs({ pairs }: { pairs: readonly Pair[] }) {
  if (pairs.length === 0) return null;
  return (
    <ul class="pair-links" aria-label="This pair elsewhere">
      {pairs.map((pair) => (
        <li>
          <a href={pairLink(pairId(pair))}>This pair over {countedMembers(pair)}</a>{' '}
          <CallBadge call={pair.call} doubted={pairInDoubt(pair)} />
        </li>
      ))}
    </ul>
  );
}

/** Leads from a block to the verdicts that it is part of, its repeats' first. */
export function PairLinks({ report, row }: { report: Report; row: ResultRow }) {
  return (
    <LinksToPairs
      pairs={allPairs(report)
        .filter((pair) => blocksOf(pair).includes(row.id))
        .reverse()}
    />
  );
}

import type { ResultRow } from '../../../shared/report/result-schema.js';
import type { Report } from '../report.js';
import { blockLink } from '../route.js';

/** Leads from a block to the same pair elsewhere in the run. */
export function PairLinks({ report, row }: { report: Report; row: ResultRow }) {
  const next = report.rows.find(
    (other) => other !== row && row.drug1 !== null && other.drug1 === row.drug1 && other.drug2 === row.drug2,
  );
  return next ? (
    <p class="note">
      <a href={blockLink(next.id)}>This pair in another block ›</a>
    </p>
  ) : null;
}

import type { Notice } from '../../../shared/notices.js';
import { noticesOf, SuggestedChange, Warnings } from '../controls/warnings.js';
import type { Report } from '../report.js';
import { asSentence } from '../wording.js';

const hasCode = (notice: Notice | string, code?: string): notice is Notice =>
  typeof notice !== 'string' && notice.code === code;

export const nothingTested = ({ rows, totalRows }: Report) =>
  rows.length === totalRows && rows.every(({ p }) => p === null);

/** A run older than 1.2 has no notice of this, only its blocks' reasons. */
function whyUntested({ summary, rows }: Report): Pick<Notice, 'message' | 'suggestion'> {
  const reason = rows.find((row) => row.reason)?.reason;
  return (
    summary.notices.find(({ code }) => code === 'nothing-tested') ?? {
      message: `Nothing could be tested. ${reason ? `${asSentence(reason)} ` : ''}Check how the file was read, below.`,
    }
  );
}

/** Why a run has no results, or not all of them. It stands above everything else. */
export function RunProblem({ report }: { report: Report }) {
  const { status, error } = report.summary;
  const untested = status === 'succeeded' && report.totalRows > 0 && nothingTested(report);
  if (status === 'succeeded' && !untested) return null;
  const { message, suggestion } = (untested ? whyUntested(report) : error) ?? {};
  const heading = {
    failed: 'The run failed.',
    partial: 'The run is partial: some blocks have no result.',
    succeeded: 'This run says nothing about synergy.',
  }[status];
  return (
    <div class="notice error" role="alert">
      <strong>{heading}</strong> {message}
      {suggestion && <SuggestedChange suggestion={suggestion} />}
    </div>
  );
}

/** The run's notices, but for those that `RunProblem` gives. */
export function RunNotices({ report: { summary } }: { report: Report }) {
  const notices = noticesOf(summary).filter(
    (notice) => !hasCode(notice, 'nothing-tested') && !hasCode(notice, summary.error?.code),
  );
  return <Warnings messages={notices} />;
}

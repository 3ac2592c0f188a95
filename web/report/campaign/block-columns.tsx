import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { isDoubt } from '../../../shared/screen/flags/kinds.js';
import { SCORE_NAMES } from '../../../shared/screen/scores/table.js';
import { formatIndex, PATTERN_NAMES } from '../block/verdict.js';
import { CallBadge, doubtsOf, isDoubted } from '../controls/call-badge.js';
import type { Column } from '../controls/table.js';
import { ABSENT, formatFixed, formatNumber, formatP, formatScore, formatTau } from '../numbers.js';
import { isAntimicrobial, type Report } from '../report.js';
import { blockContext, blockTitle, STATUS_NAMES } from '../wording.js';
import { flagNames } from './call-marks.js';
import { Estimate, StarredName, TauEstimate } from './estimates.js';
import { scoreHeading, tauMisleads } from './query.js';
import { excessField, overReference, runReference, tauHint } from './reference.js';

const NO_CALL_NAMES: Record<NonNullable<ResultRow['noCall']>, string> = {
  'only-beats-single-drug': 'Beats its better drug',
  'cannot-tell': 'These doses cannot tell',
};

function callNote({ call, pattern, noCall, status, p }: ResultRow): string | null {
  if (call !== 'none') return pattern && PATTERN_NAMES[pattern];
  if (noCall) return NO_CALL_NAMES[noCall];
  return status === 'ok' ? null : `${STATUS_NAMES[status]}${p === null ? ', not tested' : ''}`;
}

function BlockCall({ row }: { row: ResultRow }) {
  const [note, doubts] = [callNote(row), flagNames(doubtsOf(row))];
  return (
    <>
      <CallBadge call={row.call} doubted={isDoubted(row)} />
      {note && <small title={row.reason ?? undefined}>{note}</small>}
      {doubts && <small class="doubts">{doubts}</small>}
    </>
  );
}

/** Where one tau does not describe a call it can seem to contradict it, so the peak's stands in its place. */
function BlockTau({ row }: { row: ResultRow }) {
  if (!tauMisleads(row)) return <TauEstimate {...row} />;
  return row.peakTau === null ? (
    <Estimate value={formatTau(row.tau)} note="differs with the dose" />
  ) : (
    <Estimate value={formatIndex(row.peakTau)} note="at the peak" />
  );
}

const FIC_COLUMN: Column<ResultRow> = {
  heading: 'FIC index',
  hint: '≤ 0.5 is synergy',
  numeric: true,
  cell: ({ ficIndex }) => formatNumber(ficIndex),
};

/** What decides a hit. `noteOf` gives the small print under a block's name. */
export function mainColumns(report: Report, noteOf: (row: ResultRow) => string = () => ''): Column<ResultRow>[] {
  const name = (row: ResultRow) => (
    <StarredName
      kind="block"
      id={row.id}
      title={blockTitle(row)}
      context={blockContext(row)}
      notes={[noteOf(row), !report.hasBlock(row.id) && 'summary only']}
    />
  );
  const otherReference = ({ reference }: ResultRow) =>
    reference !== null && reference !== runReference(report) && 'over the better drug';
  return [
    { heading: 'Block', cell: name },
    { heading: 'Call', cell: (row) => <BlockCall row={row} /> },
    ...(isAntimicrobial(report) ? [FIC_COLUMN] : []),
    {
      heading: 'Excess',
      hint: `points ${overReference(report)}`,
      numeric: true,
      cell: (row) => <Estimate value={formatScore(meanExcess(row))} note={otherReference(row)} />,
    },
    { heading: 'Peak', hint: 'at the best doses', numeric: true, cell: ({ peakExcess }) => formatScore(peakExcess) },
    {
      heading: 'Tau',
      hint: tauHint(report),
      numeric: true,
      cell: (row) => <BlockTau row={row} />,
    },
    { heading: 'q', hint: 'adjusted p', numeric: true, cell: ({ q }) => formatP(q) },
  ];
}

export function furtherColumns(report: Report): Column<ResultRow>[] {
  const notes = ({ flags }: ResultRow) => [...new Set(flags)].filter((code) => !isDoubt(code));
  return [
    ...SCORE_NAMES.filter((name) => name !== excessField(report)).map((name) => ({
      heading: scoreHeading(name),
      hint: 'points',
      numeric: true,
      cell: (row: ResultRow) => formatScore(row[name]),
    })),
    { heading: 'Expected', hint: 'in a repeat', numeric: true, cell: (row) => formatScore(row.expectedExcess) },
    { heading: 'CSS', hint: 'sensitivity', numeric: true, cell: ({ css }) => formatFixed(css, 0) },
    { heading: 'Best model', cell: ({ selectedModel }) => selectedModel ?? ABSENT },
    {
      heading: 'Flags',
      hint: 'notes on the fits',
      cell: (row) => <small>{flagNames(notes(row))}</small>,
    },
  ];
}

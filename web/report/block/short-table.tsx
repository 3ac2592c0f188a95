import { DRUGS } from '../../../shared/model/curves.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { SCORE_NAMES, SCORES } from '../../../shared/screen/scores/table.js';
import { callName, doubtsOf, isDoubted } from '../controls/call-badge.js';
import { CopyButton } from '../controls/copy-button.js';
import { TableCard, type Column } from '../controls/table.js';
import { ABSENT, formatInterval, formatNumber, formatP, formatScore, formatTau } from '../numbers.js';
import { blockContext, blockTitle, FLAG_NAMES, referenceOf } from '../wording.js';
import { formatIndex, PATTERN_NAMES } from './verdict.js';

interface Entry {
  heading: string;
  meaning: string;
  text: (row: ResultRow) => string;
}

const ENTRIES: Entry[] = [
  {
    heading: 'Call',
    meaning: 'Needs both a small q and a large enough excess.',
    text: (row) =>
      `${callName(row.call, isDoubted(row))}${row.pattern ? `: ${PATTERN_NAMES[row.pattern].toLowerCase()}` : ''}`,
  },
  {
    heading: 'Tested against',
    meaning: 'What the call, the peak excess, p and q refer to.',
    text: (row) => (row.q === null ? ABSENT : referenceOf(row).name),
  },
  {
    heading: 'Tau (interval)',
    meaning: 'The share of the additive doses that the pair needs, as one number for all doses. Below 1 is synergy.',
    text: ({ tau, tauLower, tauUpper }) =>
      tau === null ? ABSENT : `${formatTau(tau)} (${formatInterval(tauLower, tauUpper)})`,
  },
  {
    heading: 'Tau at the peak',
    meaning: 'The same, in the few neighbouring doses that depart most.',
    text: ({ peakTau }) => (peakTau === null ? ABSENT : formatIndex(peakTau)),
  },
  {
    heading: 'Peak excess, points',
    meaning: 'The observed minus the expected inhibition, averaged over those doses. Above 0 is synergy.',
    text: ({ peakExcess }) => formatScore(peakExcess),
  },
  ...SCORE_NAMES.map((score) => ({
    heading: `Mean excess over ${score === 'excess' ? 'Loewe' : SCORES[score].label}`,
    meaning: SCORES[score].meaning,
    text: (row: ResultRow) => formatScore(row[score]),
  })),
  {
    heading: 'p',
    meaning: 'How often noise and a plate’s usual errors would give such a departure.',
    text: ({ p }) => formatP(p),
  },
  { heading: 'q', meaning: 'p, corrected for the number of blocks tested.', text: ({ q }) => formatP(q) },
  {
    heading: 'Doubts',
    meaning: 'Faults in the wells that could explain a call.',
    text: (row) =>
      doubtsOf(row)
        .map((code) => FLAG_NAMES[code])
        .join(', ') || 'None',
  },
];

const ANTIMICROBIAL_ENTRIES: Entry[] = [
  {
    heading: 'MICs',
    meaning: 'The lowest dose of each drug alone from which nothing grows.',
    text: (row) =>
      DRUGS.map((drug) => {
        const mic = row[`micDrug${drug}`];
        return mic === null ? ABSENT : `${formatNumber(mic)} ${row[`unit${drug}`] ?? ''}`.trim();
      }).join(' and '),
  },
  {
    heading: 'FIC index',
    meaning: 'The lowest sum of the two doses, each as a share of its MIC, at which nothing grows.',
    text: ({ ficIndex }) => formatNumber(ficIndex),
  },
];

/** A spreadsheet would run a pasted name that begins like a formula. */
export const asCell = (text: string) => text.replace(/\s+/g, ' ').replace(/^(?=[=@"]|[+-](?![\d.]+$))/, "'");

/** One block's numbers, each with its meaning. */
export function NumbersTable({ row, antimicrobial }: { row: ResultRow; antimicrobial?: boolean }) {
  const entries = [...(antimicrobial ? ANTIMICROBIAL_ENTRIES : []), ...ENTRIES];
  const columns: Column<Entry>[] = [
    { heading: 'Result', cell: ({ heading }) => heading },
    { heading: 'Value', cell: ({ text }) => <strong>{text(row)}</strong> },
    { heading: 'Meaning', cell: ({ meaning }) => meaning },
  ];
  const copied = [
    ['Pair', [blockTitle(row), blockContext(row)].filter(Boolean).join(', ')],
    ...entries.map(({ heading, text }) => [heading, text(row)]),
  ]
    .map((cells) => cells.map(asCell).join('\t'))
    .join('\n');
  return (
    <TableCard wide label="Summary" columns={columns} rows={entries} empty="">
      <CopyButton text={copied}>Copy the table</CopyButton>
    </TableCard>
  );
}

import { overReference, runReference } from '../campaign/reference.js';
import type { Selection } from '../campaign/starred.js';
import { formatIndex } from '../block/verdict.js';
import { ABSENT, formatFixed, formatInterval, formatNumber, formatP, formatPercent, formatTau } from '../numbers.js';
import { pairTitle } from '../panel/pairs.js';
import { isAntimicrobial, levelOfIntervals, type Report } from '../report.js';
import { type Hit, type HitColumn, hitsOf, tableOf } from './hit-table.js';

const withInterval = (value: string, interval: string) => (interval === ABSENT ? value : `${value} (${interval})`);

const mic = (dose?: number | null, unit?: string | null) =>
  [formatNumber(dose), dose && unit].filter(Boolean).join(' ');

const MIC_COLUMNS: HitColumn[] = [
  [
    'MICs',
    (hit) => (hit.micDrug1 === undefined ? null : `${mic(hit.micDrug1, hit.unit1)}; ${mic(hit.micDrug2, hit.unit2)}`),
  ],
  [
    'FIC index',
    ({ ficIndex, experiments }) => formatNumber(ficIndex) + (ficIndex && experiments > 1 ? ' (median)' : ''),
  ],
];

/** Without a plus sign, which a spreadsheet would take for the start of a formula. */
const points = (excess: number | null) => formatFixed(excess, 1);

const excessText = ({ excess, excessLower, excessUpper }: Hit) =>
  withInterval(points(excess), excessLower === null ? ABSENT : `${points(excessLower)} to ${points(excessUpper)}`);

function tauText({ tau, tauLower, tauUpper, peakTau, tauMisleads }: Hit): string {
  if (tauMisleads && peakTau) return `${formatIndex(peakTau)} at the peak`;
  return withInterval(formatTau(tau), formatInterval(tauLower, tauUpper));
}

/** Rounded, with each interval beside its estimate, as a journal prints it. The first row is the header. */
export function paperTable(report: Report, selection: Selection): string[][] {
  const hits = hitsOf(report, selection);
  const interval = `${formatPercent(levelOfIntervals(report))} CI`;
  const hasPairs = selection.pairs.length > 0;
  const otherReference = ({ reference }: Hit) => (reference && reference !== runReference(report) ? ' over HSA' : '');
  const table = tableOf(hits, [
    ['Combination', (hit) => (hit.drug1 === null && hit.drug2 === null ? hit.id : pairTitle(hit))],
    ['Cell line', ({ cellLine }) => cellLine],
    ['Condition', ({ condition }) => condition],
    ['Lines responding', ({ lines, responding }) => lines && `${responding ?? ABSENT} of ${lines}`],
    ['Experiments', ({ experiments, lines }) => (hasPairs && experiments !== lines ? experiments : null)],
    ...(isAntimicrobial(report) ? MIC_COLUMNS : []),
    [
      `Excess ${overReference(report)}, points${hasPairs ? ` (${interval})` : ''}`,
      (hit) => excessText(hit) + otherReference(hit),
    ],
    ['In the strongest lines', ({ topExcess = null }) => (topExcess === null ? null : points(topExcess))],
    ['Peak excess, points', ({ peakExcess, lines }) => (peakExcess === null || lines ? null : points(peakExcess))],
    [`Tau (${interval})`, tauText],
    ['Adjusted p', ({ q }) => formatP(q)],
    ['Call', ({ verdict }) => verdict],
  ]);
  return table.map((row) => row.map((cell) => String(cell ?? '')));
}

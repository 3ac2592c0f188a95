import type { BlockReport } from '../../../shared/report/block-schema.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess, minPeakExcess } from '../../../shared/screen/calls/discoveries.js';
import type { Pattern } from '../../../shared/screen/calls/schema.js';
import type { Region } from '../../../shared/screen/results.js';
import { callName, isDoubted } from '../controls/call-badge.js';
import { formatFixed, formatInterval, formatNumber, formatP, formatPercent, formatTau } from '../numbers.js';
import type { Report } from '../report.js';
import { drugName, referenceOf, withUnit } from '../wording.js';

type Thresholds = Report['hits'];
type Doses = Pick<BlockReport, 'drugs' | 'peak' | 'oppositePeak' | 'dosesToTell'>;

/** A block in plain words. Each part is whole sentences, or empty. */
export interface Verdict {
  /** What was found, and how large it is. */
  headline: string;
  /** What the headline's terms mean. */
  terms: string;
  /** The kind of interaction and its doses or, without a call, what the data do show. */
  detail: string;
  /** Whether it could be chance. */
  evidence: string;
}

export const PATTERN_NAMES: Record<Pattern, string> = {
  potency: 'Shift in potency',
  efficacy: 'Change in greatest effect',
  local: 'At a few doses',
  mixed: 'Both ways',
};

const PATTERN_MEANINGS: Record<'synergy' | 'antagonism', Record<Pattern, string>> = {
  synergy: {
    potency: 'It is a shift in potency: lower doses give the same effect',
    efficacy: 'Together the drugs reach an effect beyond that of either alone',
    local: 'The synergy is local, confined to part of the dose range',
    mixed: 'There is synergy at some doses and antagonism at others',
  },
  antagonism: {
    potency: 'It is a shift in potency: the same effect needs higher doses',
    efficacy: 'Together the drugs lose effect that one of them has alone',
    local: 'The antagonism is local, confined to part of the dose range',
    mixed: 'There is antagonism at some doses and synergy at others',
  },
};

/** An index this far from 1, either way, is at the bound of its search and stands for no dose. */
const BOUND_FOLD = 1000;
/** An interval of tau within this factor of 1 shows that a pair is close to additive. */
const CLOSE_FOLD = 1.5;

const sentences = (...parts: (string | false | null | undefined)[]) =>
  parts.flatMap((part) => (part ? `${part[0].toUpperCase()}${part.slice(1)}.` : [])).join(' ');

const isLoewe = ({ reference }: ResultRow) => (reference ?? 'loewe') === 'loewe';

const gap = (excess: number, decimals = 0) =>
  `${formatFixed(Math.abs(excess), decimals)} points ${excess < 0 ? 'weaker' : 'stronger'}`;

const sideOfTau = ({ tauLower, tauUpper }: ResultRow) =>
  (tauUpper ?? 1) < 1 ? 'synergy' : (tauLower ?? 1) > 1 ? 'antagonism' : 'none';

/** Whether one tau tells a call's story. A run older than 1.2 does not say, so its interval and pattern decide. */
export const tauDescribes = (row: ResultRow) =>
  row.tau !== null &&
  sideOfTau(row) === row.call &&
  (row.tauScope ? row.tauScope === 'block' : (row.pattern ?? 'potency') === 'potency');

function dosesOf(block: Doses, region: Region): string {
  const range = (drug: 1 | 2, doses: number[]) =>
    `${drugName(block, drug)} at ${withUnit(block, drug, [...new Set(doses)].map((dose) => formatNumber(dose)).join(' to '))}`;
  return `${range(1, region.d1)} and ${range(2, region.d2)}`;
}

/** Two digits, or as many as keep it apart from 1. */
const formatFold = (fold: number) => formatNumber(fold, [2, 3].find((n) => Number(fold.toPrecision(n)) !== 1) ?? 4);

function doseChange(tau: number): string {
  const fold = Math.max(tau, 1 / tau);
  const size = fold >= BOUND_FOLD ? `over ${BOUND_FOLD}` : `about ${formatFold(fold)}`;
  return `${size}-fold ${tau < 1 ? 'less' : 'more'} drug than additivity needs`;
}

const intervalName = (level: number | null) => (level === null ? 'interval' : `${formatPercent(level)} interval`);

/** Such as "about 3-fold less drug than additivity needs (95% interval 2.6 to 3.6)", for an interval that excludes 1. */
export function foldSentence(
  { tau, tauLower, tauUpper }: { tau: number } & Pick<ResultRow, 'tauLower' | 'tauUpper'>,
  level: number | null,
): string {
  const folds = tau < 1 ? [tauUpper, tauLower].map((limit) => limit && 1 / limit) : [tauLower, tauUpper];
  const range = folds.map((fold) => (fold && fold > 0 ? formatFold(fold) : '?')).join(' to ');
  return `${doseChange(tau)} (${intervalName(level)} ${range})`;
}

function callHeadline(row: ResultRow, level: number | null): string {
  const { call, tau, peakTau, peakExcess } = row;
  if (isLoewe(row) && tau !== null && tauDescribes(row)) return sentences(foldSentence({ ...row, tau }, level));
  const where = peakExcess === null ? 'on average' : 'at its peak';
  const effect = gap(peakExcess ?? meanExcess(row) ?? 0);
  if (row.reference === 'hsa') {
    const does = call === 'synergy' ? 'beats' : 'does less than';
    return sentences(`the pair ${does} the better single drug: ${where}, it is ${effect}`);
  }
  const inPoints = `${where}, the effect is ${effect} than ${referenceOf(row).predictor} predicts`;
  if (!isLoewe(row)) return sentences(inPoints);
  const inDoses =
    peakTau !== null &&
    (peakTau <= 1 / BOUND_FOLD
      ? 'at its peak, the pair does what no dose of either drug does alone'
      : `at its peak, ${doseChange(peakTau)}`);
  // A wide interval that holds the peak's index is no sign that the doses differ.
  const isUnsure =
    peakTau !== null &&
    peakTau >= (row.tauLower ?? Infinity) &&
    peakTau <= (row.tauUpper ?? 0) &&
    row.pattern === 'potency';
  const oneTau = isUnsure
    ? 'one tau for the whole block is too unsure to quote'
    : 'one tau does not describe this block';
  return sentences(inDoses || inPoints, tau !== null && oneTau);
}

/** Says which condition of a call is not met, so that "no call" is never read as "additive". */
function noCallHeadline(row: ResultRow, hits: Thresholds): string {
  const { predictor } = referenceOf(row);
  if (row.noCall === 'only-beats-single-drug') return 'the pair beats the better single drug, which is not yet synergy';
  if (row.noCall === 'cannot-tell') return 'these doses cannot tell whether the drugs interact';
  if (row.q === null) return `the pair could not be tested against ${predictor}`;
  if (!hits) return 'the pair is called neither synergistic nor antagonistic';
  const departure = `the departure from ${predictor}`;
  if (row.q > hits.fdr) {
    return row.p !== null && row.p <= hits.fdr
      ? `${departure} is not significant once all the blocks tested are allowed for`
      : `there is no clear evidence of a departure from ${predictor}`;
  }
  const least = formatNumber(hits.minExcess);
  if (hits.test === 'surface' && row.peakExcess !== null) {
    const peak = formatNumber(minPeakExcess(hits));
    return `${departure} is significant, but under the ${least} points on average, or ${peak} in one region, that a call needs`;
  }
  if (row.excess !== null && Math.abs(row.excess) < hits.minExcess) {
    return `${departure} is significant, but under the ${least} points that a call needs`;
  }
  if (row.tau !== null && row.excess !== null && row.tau < 1 !== row.excess > 0) {
    return 'tau and the excess point in opposite directions, so there is no call';
  }
  return `${departure} is significant, but does not meet every condition of a call`;
}

function terms(row: ResultRow, level: number | null): string {
  const { name, meaning } = referenceOf(row);
  const reference = row.q !== null && `${name} is ${meaning}`;
  if (!isLoewe(row) || (row.tau === null && (row.call === 'none' || row.peakTau === null))) return sentences(reference);
  const tau = 'tau, the share of the additive doses that the pair needs, is';
  if (row.call !== 'none' && tauDescribes(row)) return sentences(reference, `${tau} ${formatTau(row.tau)}`);
  const known = row.tauLower !== null || row.tauUpper !== null;
  const interval = known ? `${intervalName(level)} ${formatInterval(row.tauLower, row.tauUpper)}` : 'no interval';
  const atPeak = row.call === 'none' ? null : row.peakTau;
  const values = [
    atPeak !== null && `${formatIndex(atPeak)} at the peak`,
    row.tau !== null && `${formatTau(row.tau)} (${interval}) as one number for all doses`,
  ];
  return sentences(reference, `${tau} ${values.filter(Boolean).join(', and ')}`);
}

/** A tau that may be at a bound. */
export function formatIndex(tau: number): string {
  return tau <= 1 / BOUND_FOLD ? `below ${1 / BOUND_FOLD}` : tau >= BOUND_FOLD ? `above ${BOUND_FOLD}` : formatTau(tau);
}

const WHY_NOT_ONE_TAU: Partial<Record<Pattern, string>> = {
  potency: ', though not clearly at every dose',
  mixed: ', which offset each other in one tau',
};

function callDetail(row: ResultRow, block: Doses | null): string {
  const { call, pattern, peakExcess } = row;
  if (call === 'none' || !pattern || peakExcess === null) return '';
  const why = isLoewe(row) && row.tau !== null && !tauDescribes(row) ? (WHY_NOT_ONE_TAU[pattern] ?? '') : '';
  const where = block?.peak ? `, with ${dosesOf(block, block.peak)}` : '';
  const opposite = block?.oppositePeak;
  const otherWay = opposite ? `; it is ${gap(opposite.excess)} with ${dosesOf(block, opposite)}` : '';
  return sentences(
    PATTERN_MEANINGS[call][pattern] + why,
    `in the peak region the effect averages ${gap(peakExcess)}${where}${otherWay}`,
  );
}

function noCallDetail(row: ResultRow, hits: Thresholds, block: Doses | null): string {
  if (block?.dosesToTell.length) {
    const wanted = block.dosesToTell.map(({ drug, doses }) => {
      const list = new Intl.ListFormat('en').format(doses.map((dose) => formatNumber(dose)));
      return `${drugName(block, drug)} at ${withUnit(block, drug, list)}`;
    });
    return sentences(`these doses would tell, alone and in combination: ${wanted.join('; ')}`);
  }
  const { tauLower, tauUpper, p } = row;
  if (row.q === null || row.noCall) return '';
  if (isLoewe(row) && hits?.test === 'surface' && sideOfTau(row) !== 'none' && p !== null && p > hits.fdr)
    return sentences('the interval of tau excludes 1, but the errors of real plates could explain that shift');
  const { peakExcess } = row;
  const peak = hits && peakExcess !== null && Math.abs(peakExcess) >= minPeakExcess(hits) ? peakExcess : null;
  const isNarrow = (tauLower ?? 0) >= 1 / CLOSE_FOLD && (tauUpper ?? Infinity) <= CLOSE_FOLD;
  const mean = meanExcess(row);
  const atPeak = peak === null ? '' : `, and ${gap(peak)} in the peak region`;
  return sentences(
    mean !== null && `the effect is ${gap(mean, 1)} than predicted on average${atPeak}`,
    isLoewe(row) && isNarrow && peak === null ? 'the pair is close to additive' : 'an interaction is not ruled out',
  );
}

const statistic = (name: string, value: number | null) =>
  `${name}\u00a0${value === 0 ? '' : '=\u00a0'}${formatP(value)}`;

function evidence({ call, p, q }: ResultRow): string {
  if (q === null) return '';
  if (call !== 'none')
    return sentences(
      `it is unlikely to be chance (${statistic('q', q)}, the expected share of false calls among those this clear)`,
    );
  const corrected = p === q ? '' : `; ${statistic('q', q)} allows for all the blocks tested`;
  return `The chance of such a departure without any interaction is ${statistic('p', p)}${corrected}.`;
}

export function verdictOf(row: ResultRow, hits: Thresholds, level: number | null, block: Doses | null = null): Verdict {
  const called = row.call !== 'none';
  return {
    headline: called ? callHeadline(row, level) : sentences(noCallHeadline(row, hits)),
    terms: terms(row, level),
    detail: called ? callDetail(row, block) : noCallDetail(row, hits, block),
    evidence: evidence(row),
  };
}

/** The call and its size, for a figure's caption. */
export function findingOf(row: ResultRow, hits: Thresholds, level: number | null): string {
  const q = row.q === null ? '' : ` (${statistic('q', row.q)})`;
  return `${callName(row.call, isDoubted(row))}${q}. ${verdictOf(row, hits, level).headline}`;
}

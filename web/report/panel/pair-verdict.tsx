import { verdictText } from '../../../shared/campaign/wording.js';
import { clamp, median } from '../../../shared/numerics/statistics.js';
import { counted } from '../../../shared/text.js';
import { FIC_LIMITS } from '../block/plots/fic-map.js';
import { Line } from '../block/verdict-card.js';
import { foldSentence } from '../block/verdict.js';
import { flagNames } from '../campaign/call-marks.js';
import { scoreInterval } from '../campaign/estimates.js';
import { CallBadge } from '../controls/call-badge.js';
import { extent } from '../lists.js';
import {
  formatFixed,
  formatInterval,
  formatNumber,
  formatP,
  formatPercent,
  formatScore,
  formatTau,
} from '../numbers.js';
import { isAntimicrobial, levelOfIntervals, type Report } from '../report.js';
import { referenceOf } from '../wording.js';
import {
  contrastsOf,
  dosesOf,
  ficIndexesOf,
  isDiscovery,
  selectiveOf,
  selectivityOf,
  selectivityText,
} from './findings.js';

import {
  blocksOf,
  isLocal,
  isNarrow,
  isPanel,
  levelOf,
  memberCount,
  memberNoun,
  type Pair,
  pairInDoubt,
  sideOfExcess,
  sideOfTau,
  strongestLines,
} from './pairs.js';

const LINES_NAMED = 3;

const joined = (...sentences: (string | false | null)[]) => sentences.filter(Boolean).join(' ');

const gap = (excess: number) => `${formatFixed(Math.abs(excess), 0)} points ${excess < 0 ? 'weaker' : 'stronger'}`;

export function headline(pair: Pair, level: number): string {
  if (pair.call === 'none') return verdictText(pair);
  const { tau } = pair;
  if (tau !== null && sideOfTau(pair) === pair.call && !isNarrow(pair))
    return `${verdictText(pair)} It takes ${foldSentence({ ...pair, tau }, level)}.`;
  const [where, size] =
    isPanel(pair) && isNarrow(pair) ? ['In the strongest lines', pair.topExcess] : ['At its peak', pair.peakExcess];
  return joined(
    verdictText(pair),
    size !== null && `${where}, the effect is ${gap(size)} than ${referenceOf(pair).predictor} predicts.`,
  );
}

function size(pair: Pair, level: number): string {
  const { call, excess, peakExcess, tau } = pair;
  if (excess === null) return '';
  const interval = `${formatPercent(level)} interval`;
  return joined(
    `Over all doses${isPanel(pair) ? ' and lines' : ''}, the excess averages ${formatScore(excess)} points of inhibition (${interval} ${scoreInterval(pair.excessLower, pair.excessUpper)})${call === 'none' || peakExcess === null ? '' : `; in the peak region, ${formatScore(peakExcess)}`}.`,
    tau !== null &&
      pair.reference === 'loewe' &&
      `Tau, the share of the additive doses that the pair needs, is ${formatTau(tau)} (${formatInterval(pair.tauLower, pair.tauUpper)}).`,
    isLocal(pair) && 'The call rests on part of the dose range, which these averages dilute.',
  );
}

function bestDoses(pair: Pair): string | false {
  const { map, call } = pair;
  if (!map?.excess.length || call === 'none' || isNarrow(pair)) return false;
  const excess = extent(map.excess)[call === 'synergy' ? 1 : 0];
  const cell = map.excess.indexOf(excess);
  return `The mean departs most at ${dosesOf({ ...pair, ...map, d1: map.d1[cell], d2: map.d2[cell] })}: ${gap(excess)}.`;
}

/** Only a discovery is named as a marker. */
function where(report: Report, pair: Pair): string {
  if (!isPanel(pair)) return joined(bestDoses(pair));
  const markers = contrastsOf(report, pair)
    .filter((row) => row.measure === 'excess' && isDiscovery(report, row))
    .map(
      ({ column, group, difference }) =>
        `${formatFixed(Math.abs(difference), 0)} points ${difference < 0 ? 'lower' : 'higher'} where ${column} is ${group}`,
    );
  const called = pair.call !== 'none';
  return joined(
    bestDoses(pair),
    called && `Strongest in ${strongestLines(pair, clamp(pair.responding, 1, LINES_NAMED)).join(', ')}.`,
    Boolean(pair.heterogeneity) &&
      `Beyond their noise, the lines differ by a standard deviation of ${formatFixed(pair.heterogeneity, 1)} points.`,
    markers.length > 0 && `The excess is ${markers.join('; ')}.`,
  );
}

/** Why there is no call, where an interval or the p-value might suggest one. */
function shortfall({ hits }: Report, pair: Pair): string {
  const { p, q } = pair;
  if (hits && q !== null && q <= hits.fdr) return 'The departure is significant, but too small for a call.';
  if (hits && p !== null && p <= hits.fdr) return 'That is not significant once all the pairs are allowed for.';
  const looksClear = sideOfTau(pair) !== 'none' || sideOfExcess(pair) !== 'none';
  return looksClear
    ? 'One interval points to an interaction, but the test weighs all the evidence together, and falls short.'
    : 'No call does not mean no interaction: any size within the interval is still possible.';
}

function sureness(report: Report, pair: Pair): string {
  const { p, q, synergy, antagonism } = pair;
  if (p === null) return '';
  const pairs = report.summary[levelOf(pair)]?.rows ?? 1;
  const own = Object.entries({ synergy, antagonism }).flatMap(([call, count]) =>
    count > 0 ? `${call} in ${count} of ${memberCount(pair)}` : [],
  );
  return joined(
    `With the ${memberNoun(pair)} as the unit, p is ${formatP(p)}${pairs > 1 ? `, and q, which allows for all ${counted(pairs, 'pair')}, is ${formatP(q)}` : ''}.`,
    pair.call === 'none' && shortfall(report, pair),
    // Any other headline has said so.
    pair.call !== 'none' &&
      (isPanel(pair) || pair.agree) &&
      `Judged alone, the ${memberNoun(pair)}s show ${own.join(', and ') || 'no call'}.`,
    isPanel(pair) &&
      pair.call !== 'none' &&
      pair.experiments === pair.lines &&
      'Each line was measured once, so repeat those that you rely on.',
  );
}

function describeFic(report: Report, pair: Pair): string {
  const indexes = ficIndexesOf(report, pair);
  if (indexes.length === 0) return 'None of its blocks has one.';
  const [lowest, highest] = extent(indexes).map((index) => formatNumber(index));
  const value = lowest === highest ? lowest : `Median ${formatNumber(median(indexes))}, from ${lowest} to ${highest},`;
  return `${value} in ${indexes.length} of ${counted(blocksOf(pair).length, 'block')}. By the usual limits, ${FIC_LIMITS.synergy} or less is synergy, and over ${FIC_LIMITS.antagonism} antagonism.`;
}

function cautions(pair: Pair): string[] {
  return [
    !isPanel(pair) &&
      pair.agree === false &&
      'The experiments differ more than repeats usually do. Compare their stocks, doses and controls before you rely on their mean.',
    pair.doubts.length > 0 &&
      `The strongest ${memberNoun(pair)} behind this verdict, or a third or more of them, are flagged: ${flagNames(pair.doubts)}. Open them, and check their wells.`,
    pair.p !== null && pair.reason,
  ].flatMap((caution) => caution || []);
}

export function PairVerdict({ report, pair }: { report: Report; pair: Pair }) {
  const level = levelOfIntervals(report);
  const doubted = pairInDoubt(pair);
  const { name, meaning } = referenceOf(pair);
  const [selective] = selectiveOf(selectivityOf(report.combined.selectivity, pair));
  const lines = {
    'FIC index': isAntimicrobial(report) && describeFic(report, pair),
    'How large': size(pair, level),
    Where: where(report, pair),
    Selective: selective && selectivityText(report, selective),
    'How sure': sureness(report, pair),
  };
  const warnings = cautions(pair);
  return (
    <section class={`card verdict ${pair.call}${doubted ? ' doubted' : ''}`} aria-label="Verdict">
      <p class="sentence">
        <CallBadge call={pair.call} doubted={doubted} /> <span data-headline>{headline(pair, level)}</span>
      </p>
      {pair.p !== null && (
        <p class="note">
          The excess is the inhibition beyond {name}: {meaning}.
        </p>
      )}
      <dl class="lines pair-facts">
        {Object.entries(lines).map(([name, text]) => text && <Line name={name}>{text}</Line>)}
      </dl>
      {warnings.length > 0 && (
        <ul class="notice warning" aria-label="Reasons for doubt">
          {warnings.map((warning) => (
            <li>{warning}</li>
          ))}
        </ul>
      )}
    </section>
  );
}

import { verdictText } from '../../../shared/campaign/wording.js';
import { median } from '../../../shared/numerics/statistics.js';
import { counted } from '../../../shared/text.js';
import { FIC_LIMITS } from '../block/plots/fic-map.js';
import { Line } from '../block/verdict-card.js';
import { foldSentence } from '../block/verdict.js';
import { flagNames } from '../campaign/call-marks.js';
import { scoreInterval } from '../campaign/cells.js';
import { CallBadge } from '../controls/call-badge.js';
import { clamp, extent } from '../lists.js';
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
import { contrastsOf, isDiscovery, selectiveOf, selectivityOf, selectivityText } from './findings.js';
import { rowsOf } from './pair-query.js';
import {
  blocksOf,
  countedMembers,
  isPanel,
  levelOf,
  memberNoun,
  type Pair,
  pairInDoubt,
  strongestLines,
} from './pairs.js';

const LINES_NAMED = 3;

const joined = (...sentences: (string | false | null)[]) => sentences.filter(Boolean).join(' ');

const gap = (excess: number) => `${formatFixed(Math.abs(excess), 0)} points ${excess < 0 ? 'weaker' : 'stronger'}`;

/** The mean over a panel describes no line of a pair that works in only a few. */
const isNarrow = (pair: Pair) => isPanel(pair) && pair.breadth === 'few';

const sideOfTau = ({ reference, tauLower, tauUpper }: Pair) =>
  reference !== 'loewe' ? 'none' : (tauUpper ?? 1) < 1 ? 'synergy' : (tauLower ?? 1) > 1 ? 'antagonism' : 'none';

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
  );
}

/** Only a discovery is named as a marker. */
function where(report: Report, pair: Pair): string {
  if (!isPanel(pair)) return '';
  const markers = contrastsOf(report, pair)
    .filter((row) => row.measure === 'excess' && isDiscovery(report, row))
    .map(
      ({ column, group, difference }) =>
        `${formatFixed(Math.abs(difference), 0)} points ${difference < 0 ? 'lower' : 'higher'} where ${column} is ${group}`,
    );
  const called = pair.call !== 'none';
  return joined(
    called && `Strongest in ${strongestLines(pair, clamp(pair.responding, 1, LINES_NAMED)).join(', ')}.`,
    Boolean(pair.heterogeneity) &&
      `Beyond their noise, the lines differ by a standard deviation of ${formatFixed(pair.heterogeneity, 1)} points.`,
    markers.length > 0 && `The excess is ${markers.join('; ')}.`,
  );
}

/** Why there is no call, where an interval or the p-value might suggest one. */
function shortfall({ hits }: Report, pair: Pair): string {
  const { p, q, excessLower, excessUpper } = pair;
  if (hits && q !== null && q <= hits.fdr) return 'The departure is significant, but too small for a call.';
  if (hits && p !== null && p <= hits.fdr) return 'That is not significant once all the pairs are allowed for.';
  const looksClear = sideOfTau(pair) !== 'none' || (excessLower ?? 0) > 0 || (excessUpper ?? 0) < 0;
  return looksClear
    ? 'One interval points to an interaction, but the test weighs all the evidence together, and falls short.'
    : 'No call does not mean no interaction: any size within the interval is still possible.';
}

function sureness(report: Report, pair: Pair): string {
  const { p, q, synergy, antagonism } = pair;
  if (p === null) return '';
  const pairs = report.summary[levelOf(pair)]?.rows ?? 1;
  const own = [synergy > 0 && `synergy in ${synergy}`, antagonism > 0 && `antagonism in ${antagonism}`].filter(Boolean);
  return joined(
    `With the ${memberNoun(pair)} as the unit, p is ${formatP(p)}${pairs > 1 ? `, and q, which allows for all ${counted(pairs, 'pair')}, is ${formatP(q)}` : ''}.`,
    pair.call === 'none' && shortfall(report, pair),
    // Any other headline has said so.
    pair.call !== 'none' &&
      (isPanel(pair) || pair.agree) &&
      `Judged one by one, the ${countedMembers(pair)} show ${own.join(' and ') || 'no call'}.`,
    isPanel(pair) &&
      pair.call !== 'none' &&
      pair.experiments === pair.lines &&
      'Each line was measured once, so repeat those that you rely on.',
  );
}

function ficIndexes(report: Report, pair: Pair): string {
  const blocks = blocksOf(pair);
  const indexes = rowsOf(report, blocks).flatMap(({ ficIndex }) => ficIndex ?? []);
  if (indexes.length === 0) return 'None of its blocks has one.';
  const range = [...new Set(extent(indexes))].map((index) => formatNumber(index)).join(' to ');
  const of = indexes.length < blocks.length ? `${indexes.length} of ` : '';
  return `Median ${formatNumber(median(indexes))}, and range ${range}, in ${of}${counted(blocks.length, 'block')}. By the usual limits, ${FIC_LIMITS.synergy} or less is synergy, and over ${FIC_LIMITS.antagonism} antagonism.`;
}

function cautions(pair: Pair): string[] {
  return [
    !isPanel(pair) &&
      pair.agree === false &&
      'The experiments differ more than repeats usually do. Compare their stocks, doses and controls before you rely on their mean.',
    pair.doubts.length > 0 &&
      `A third or more of the ${memberNoun(pair)}s behind this verdict are flagged: ${flagNames(pair.doubts)}. Open them, and check their wells.`,
    pair.p !== null && pair.reason,
  ].flatMap((caution) => caution || []);
}

export function PairVerdict({ report, pair }: { report: Report; pair: Pair }) {
  const level = levelOfIntervals(report);
  const doubted = pairInDoubt(pair);
  const { name, meaning } = referenceOf(pair);
  const [selective] = selectiveOf(selectivityOf(report.combined.selectivity, pair));
  const lines = {
    'FIC index': isAntimicrobial(report) && ficIndexes(report, pair),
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

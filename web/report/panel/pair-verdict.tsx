import { verdictText } from '../../../shared/campaign/wording.js';
import { counted } from '../../../shared/text.js';
import { Line } from '../block/verdict-card.js';
import { foldSentence } from '../block/verdict.js';
import { flagNames } from '../campaign/call-marks.js';
import { scoreInterval } from '../campaign/cells.js';
import { CallBadge } from '../controls/call-badge.js';
import { formatFixed, formatInterval, formatP, formatPercent, formatScore, formatTau } from '../numbers.js';
import { levelOfIntervals, type Report } from '../report.js';
import { referenceOf } from '../wording.js';
import { isPanel, levelOf, memberCount, memberNoun, type Pair, pairInDoubt, strongestLines } from './pairs.js';

const LINES_NAMED = 3;

const joined = (...sentences: (string | false | null)[]) => sentences.filter(Boolean).join(' ');

const gap = (excess: number) => `${formatFixed(Math.abs(excess), 0)} points ${excess < 0 ? 'weaker' : 'stronger'}`;

/** The mean over a panel describes no line of a pair that works in only a few. */
const isNarrow = (pair: Pair) => isPanel(pair) && pair.breadth === 'few';

/** Whether the call can be told as a change of dose. */
function isShift(pair: Pair): boolean {
  const { call, reference, tauLower, tauUpper } = pair;
  const side = (tauUpper ?? 1) < 1 ? 'synergy' : (tauLower ?? 1) > 1 ? 'antagonism' : null;
  return reference === 'loewe' && side === call && !isNarrow(pair);
}

function headline(pair: Pair, level: number): string {
  if (pair.call === 'none') return verdictText(pair);
  const { tau } = pair;
  if (tau !== null && isShift(pair)) return `${verdictText(pair)} It takes ${foldSentence({ ...pair, tau }, level)}.`;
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

function where(pair: Pair): string {
  if (!isPanel(pair) || pair.call === 'none') return '';
  return joined(
    `Most in ${strongestLines(pair, Math.min(LINES_NAMED, Math.max(1, pair.responding))).join(', ')}.`,
    Boolean(pair.heterogeneity) &&
      `Beyond their noise, the lines differ by a standard deviation of ${formatFixed(pair.heterogeneity, 0)} points.`,
  );
}

function sureness(report: Report, pair: Pair): string {
  const { p, q, synergy, antagonism } = pair;
  if (p === null) return '';
  const [noun, pairs] = [memberNoun(pair), report.summary[levelOf(pair)]?.rows ?? 1];
  const own = [synergy > 0 && `${synergy} synergistic`, antagonism > 0 && `${antagonism} antagonistic`].filter(Boolean);
  return joined(
    `With the ${noun} as the unit, p is ${formatP(p)}${pairs > 1 ? `, and q, which allows for all ${counted(pairs, 'pair')}, is ${formatP(q)}` : ''}.`,
    `Of the ${counted(memberCount(pair), noun)}, each judged alone, ${own.length > 0 ? `the calls are ${own.join(' and ')}` : 'none is called'}.`,
    pair.call === 'none' && 'No call does not mean no interaction: any size within the interval is still possible.',
    isPanel(pair) &&
      pair.call !== 'none' &&
      pair.experiments === pair.lines &&
      'Each line was measured once, so repeat those that you rely on.',
  );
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
  const lines = { 'How large': size(pair, level), Where: where(pair), 'How sure': sureness(report, pair) };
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

import { SELECTIVE } from '../../../../shared/campaign/selectivity.js';
import { extent } from '../../lists.js';
import { counted, formatCount } from '../../../../shared/text.js';
import type { Report } from '../../report.js';
import { cite } from '../references.js';
import type { RunSettings } from '../settings.js';
import { listed, type Sentence } from './sentences.js';

/** Such as "3" or "2 to 4". */
const span = (counts: number[]) => [...new Set(extent(counts))].map(formatCount).join(' to ');

const POOLING = `moderated t tests ${cite('Smyth 2004')} of the mean excess, of log tau and of the blocks’ own evidence and, where the doses allowed, a test of the patch of doses that stood out most, all combined with the Cauchy rule ${cite('Liu and Xie 2020')}`;

const threshold = (rows: number, fdr: number) =>
  rows > 1 ? `q ≤ ${fdr} over the ${formatCount(rows)} pairs ${cite('Benjamini and Hochberg 1995')}` : `p ≤ ${fdr}`;

function repeats({ summary, combined }: Report, { hits }: RunSettings): Sentence[] {
  if (!summary.repeats) return [];
  const { rows } = summary.repeats;
  const experiments = span(combined.repeats.map((pair) => pair.experiments));
  return [
    `${rows > 1 ? `Repeated experiments (${experiments} for each of ${formatCount(rows)} pairs, counting each cell line apart)` : `The ${experiments} experiments`} were combined with the experiment as the unit, by ${POOLING}; the intervals allow for variation between experiments.`,
    `A repeated pair was called at ${threshold(rows, hits.fdr)}, if its mean map had the excess that a block needs, or most of its experiments had that call alone.`,
  ];
}

function panel({ summary, combined }: Report, { hits }: RunSettings): Sentence[] {
  if (!summary.panel) return [];
  const { rows } = summary.panel;
  const lines = span(combined.panel.map((pair) => pair.lines));
  const how = summary.repeats ? 'in the same way, each line’s repeats counting once' : `by ${POOLING}`;
  return [
    `${rows > 1 ? 'Each' : 'The'} pair was combined over its ${lines} cell lines with the line as the unit, ${how}.`,
    'Its standard error included an error that all lines share, as from one drug stock, and a further test looked for a few lines that stand out from the rest.',
    `A pair was called across its lines at ${threshold(rows, hits.fdr)}, and a line counted as responding if it had the same call or an excess of at least ${hits.minExcess} points on that side.`,
  ];
}

function groups({ summary: { contrasts, selectivity }, combined }: Report, { hits }: RunSettings): Sentence[] {
  const test = 'the more cautious of Student’s and Welch’s t tests';
  const columns = listed(combined.lines?.columns ?? []);
  return [
    contrasts &&
      `Each pair’s excess and mean inhibition were compared between groups of lines${columns && ` (by ${columns})`} with ${test}; of ${counted(contrasts.rows, 'comparison')}, those with q ≤ ${hits.fdr} counted as discoveries.`,
    selectivity &&
      `A combination of doses counted as selective if it inhibited the tumour lines by at least ${SELECTIVE.kills}% on average and the normal lines by at most ${SELECTIVE.spares}%; the two were compared by ${test}, with q-values over all doses and pairs.`,
  ];
}

/** How blocks were combined over experiments and lines, and lines compared. */
export function pairSentences(report: Report, settings: RunSettings): Sentence[] {
  if (!report.summary.repeats && !report.summary.panel) return [];
  const { combined } = report;
  const apart = new Set([...combined.repeats, ...combined.panel].flatMap(({ context }) => Object.keys(context)));
  return [
    ...repeats(report, settings),
    ...panel(report, settings),
    apart.size > 0 && `Blocks that differed in ${listed([...apart], 'or')} were never pooled.`,
    ...groups(report, settings),
  ];
}

import type { Member, PanelRow, RepeatRow } from '../../../shared/campaign/schema.js';
import { contextText } from '../../../shared/campaign/wording.js';
import { counted } from '../../../shared/text.js';
import type { Report } from '../report.js';
import { blockLink, type Level, type PairLevel, pairLink } from '../route.js';

/** One pair over its experiments, or over its lines. */
export type Pair = RepeatRow | PanelRow;

export const isPanel = (pair: Pair): pair is PanelRow => 'lines' in pair;

export const levelOf = (pair: Pair): PairLevel => (isPanel(pair) ? 'panel' : 'repeats');

/** For the address and the shortlist. A first block tells pairs apart only within a level. */
export const idAt = (level: PairLevel, { firstBlock }: Pick<Pair, 'firstBlock'>) => `${level}-${firstBlock}`;

export const pairId = (pair: Pair) => idAt(levelOf(pair), pair);

export const allPairs = ({ combined }: Report): Pair[] => [...combined.panel, ...combined.repeats];

export const findPair = (report: Report, id: string) => allPairs(report).find((pair) => pairId(pair) === id);

export const blocksOf = ({ members }: Pair) => members.flatMap(({ blocks }) => blocks);

type Named = Pick<Pair, 'drug1' | 'drug2' | 'context'> & Partial<Pick<Pair, 'cellLine'>>;
type Drugs = Pick<Pair, 'drug1' | 'drug2'>;

export const drugsOf = ({ drug1, drug2 }: Drugs): [string, string] => [drug1 ?? 'Drug 1', drug2 ?? 'Drug 2'];

export const pairTitle = (pair: Drugs) => drugsOf(pair).join(' + ');

export const pairContext = (pair: Named) => [pair.cellLine, contextText(pair)].filter(Boolean).join(' · ');

export const pairName = (pair: Named) => [pairTitle(pair), pairContext(pair)].filter(Boolean).join(' · ');

export const LEVEL_NAMES: Record<Level, string> = {
  panel: 'Pairs across lines',
  repeats: 'Repeated experiments',
  blocks: 'Single blocks',
};

export const MEMBER_NOUNS: Record<PairLevel, string> = { panel: 'line', repeats: 'experiment' };

export const memberNoun = (pair: Pair) => MEMBER_NOUNS[levelOf(pair)];

export const memberCount = (pair: Pair) => (isPanel(pair) ? pair.lines : pair.experiments);

export const countedMembers = (pair: Pair) => counted(memberCount(pair), memberNoun(pair));

/** Of a pair or one of its members. */
export const inDoubt = ({ call, doubts }: Pick<Member, 'call' | 'doubts'>) => call !== 'none' && doubts.length > 0;

/** Lines may well differ, but experiments that disagree leave a call as unsafe as a flag does. */
export const pairInDoubt = (pair: Pair) =>
  inDoubt(pair) || (pair.call !== 'none' && !isPanel(pair) && pair.agree === false);

/** A line that was repeated has a page of its own. */
export function memberLink({ combined }: Report, pair: Pair, { blocks: [first] }: Member): string {
  const repeats = isPanel(pair) && combined.repeats.find(({ firstBlock }) => firstBlock === first);
  return repeats ? pairLink(pairId(repeats)) : blockLink(first);
}

/** A screen in which a few pairs happen to recur is still a screen of blocks. */
const LEAST_SHARE_TO_LEAD = 1 / 3;

/** How many of the run's blocks a level combines; null if the page has only some of its pairs. */
export function blocksCombined({ combined, summary }: Report, level: PairLevel): number | null {
  const pairs: Pair[] = combined[level];
  return pairs.length < (summary[level]?.rows ?? 0) ? null : pairs.flatMap(blocksOf).length;
}

export function leadingLevel(report: Report): Level {
  const leads = (level: PairLevel) =>
    report.combined[level].some(({ p }) => p !== null) &&
    (blocksCombined(report, level) ?? Infinity) >= LEAST_SHARE_TO_LEAD * report.totalRows;
  return (['panel', 'repeats'] as const).find(leads) ?? 'blocks';
}

export type Breadth = NonNullable<PanelRow['breadth']>;

export const BREADTH_WORDS: Record<Breadth, string> = {
  most: 'in most lines',
  some: 'in some lines',
  few: 'in a few lines',
};

/** The members that count, from the furthest on the call's side. */
export function rankedMembers({ members, call }: Pair): Member[] {
  const side = call === 'antagonism' ? -1 : 1;
  return members.filter(({ excess }) => excess !== null).sort((a, b) => side * (Number(b.excess) - Number(a.excess)));
}

export const strongestLines = (pair: Pair, count: number) =>
  rankedMembers(pair)
    .slice(0, count)
    .map(({ label }) => label);

/** Each line takes a plate, so a panel is repeated in its strongest. */
const LINES_REPEATED = 6;

export const blocksToRepeat = (pair: Pair) =>
  rankedMembers(pair)
    .slice(0, isPanel(pair) ? LINES_REPEATED : undefined)
    .flatMap(({ blocks }) => blocks.map((id) => ({ id })));

/** The mean over a panel describes no line of a pair that works in only a few. */
export const isNarrow = (pair: Pair) => isPanel(pair) && pair.breadth === 'few';

export const sideOfTau = ({ reference, tauLower, tauUpper }: Pair) =>
  reference !== 'loewe' ? 'none' : (tauUpper ?? 1) < 1 ? 'synergy' : (tauLower ?? 1) > 1 ? 'antagonism' : 'none';

export const sideOfExcess = ({ excessLower, excessUpper }: Pair) =>
  (excessLower ?? 0) > 0 ? 'synergy' : (excessUpper ?? 0) < 0 ? 'antagonism' : 'none';

/** A call that neither mean over all doses shows, and that their intervals might therefore seem to contradict. */
export const isLocal = (pair: Pair) =>
  pair.call !== 'none' && !isNarrow(pair) && sideOfExcess(pair) !== pair.call && sideOfTau(pair) !== pair.call;

/** Without a call there is no side on which a line could be strongest. */
export const strongestExcess = (pair: Pair) => (isPanel(pair) && pair.call !== 'none' ? pair.topExcess : null);

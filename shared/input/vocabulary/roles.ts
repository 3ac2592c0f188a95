import { median, quantile } from '../../numerics/statistics.js';
import { plainName } from './column-names.js';
import { SOLVENT } from './no-drug.js';

export type WellRole = 'vehicle' | 'blank' | 'killed' | 'day0' | 'ignore';

/**
 * What a word says of a well. `medium` is untreated cells in one lab and no cells in the next, and `either`, such as
 * a positive control, may be untreated or killed: only their values tell.
 */
export type RoleWord = WellRole | 'sample' | 'medium' | 'either';

const kind = (words: string) => new RegExp(`^(?:${words})(?:cells|controls?|ctrl|ctl|con|wells?|only)?\\d*$`);

const WORDS: [RoleWord, RegExp][] = [
  [
    'blank',
    kind('blanks?|blk|background|bkg|bg|nocells?|cellfree|steril(?:e|ity)|(?:medi(?:a|um)|broth)(?:only|blank)'),
  ],
  [
    'killed',
    kind('kill(?:ed)?|dead|lysed|lysis|(?:max|full|total)(?:kill|lysis)|(?:un|non?|not|mock)infected|novirus'),
  ],
  ['day0', /^(?:day|d|t|time)(?:0|zero)(?:controls?|ctrl|wells?)?$/],
  ['ignore', kind('ignored?|empty|excluded?|unused|skip')],
  ['sample', /^(?:samples?|treated|treatment|drug|compound|test|combination|combo|single|mono(?:therapy)?)$/],
  ['medium', kind('medi(?:a|um)')],
  ['either', kind('pos|neg|positive|negative|high|low|max|min|cells?|mock|cc|pc|nc')],
];

export function roleWord(text: string): RoleWord | undefined {
  if (text === '' || text.length > 40) return undefined;
  const plain = plainName(text);
  return SOLVENT.test(plain) || SOLVENT.test(text) ? 'vehicle' : WORDS.find(([, pattern]) => pattern.test(plain))?.[0];
}

/** Whether the word alone says that a well holds something else than cells, treated or not. */
export const setsApart = (word?: RoleWord): word is Exclude<WellRole, 'vehicle'> =>
  word === 'blank' || word === 'killed' || word === 'day0' || word === 'ignore';

/** A column that holds roles and nothing else. */
export const isRoleHeader = (name: string) => /^(?:well)?role$|^welltype$/.test(plainName(name));

/** One that may hold them among other words. */
export const mayHoldRoles = (name: string) => /type|role|content|categor|class|control|ctrl/i.test(name);

/** Controls of one kind lie within this share of the effects' range of each other. */
const ALIKE = 0.3;

/** Whether some drug-free wells read unlike the untreated ones. `others` are the effects that show the range. */
export function isUnlikeUntreated(own: number[], untreated: number[], others: number[]): boolean {
  const levels = [...others, median(own), median(untreated)].sort((a, b) => a - b);
  const range = Math.max(quantile(levels, 0.95) - quantile(levels, 0.05), Math.abs(median(untreated)));
  return Math.abs(median(own) - median(untreated)) > ALIKE * range;
}

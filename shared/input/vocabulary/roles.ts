import { plainName } from './column-names.js';
import { fault, type Location, quote } from '../messages.js';
import type { WellRole } from '../plates/types.js';

const WORDS: [WellRole | null, RegExp][] = [
  ['vehicle', /^(?:vehicle|veh|dmso|solvent|untreated)(?:control|ctrl|only)?$/],
  ['blank', /^(?:blanks?|medium|media|background|nocells?)(?:only)?$/],
  ['killed', /^(?:killed|kill|dead)(?:cells|control|ctrl)?$/],
  ['day0', /^(?:day|d|t|time)(?:0|zero)$/],
  ['ignore', /^(?:ignored?|empty|excluded?|unused|skip)$/],
  [null, /^(?:samples?|treated|treatment|drug|compound|test|combination|combo|single|mono(?:therapy)?)$/],
];

/** A positive control is the untreated well in one lab and the killed one in the next. */
const TWO_FACED = /^(?:pos|neg|positive|negative|high|low|max|min)?(?:controls?|ctrl|ctl|con)?$|^[pn]c$/;

export const isRoleHeader = (name: string) => /^(?:well)?role$|^welltype$/.test(plainName(name));

function refuseTwoFaced(text: string, at: () => Location) {
  if (plainName(text) === '' || !TWO_FACED.test(plainName(text))) return;
  const cause = `${quote(text)} means opposite things in different labs. Give such wells the role "vehicle" if they hold untreated cells, "killed" if all their cells were killed, or "blank" if they have no cells.`;
  throw fault('bad-value', at(), cause);
}

/** What a cell of the role column says. Null is a well like any other. */
export function parseRole(text: string, at: () => Location): WellRole | null {
  const found = WORDS.find(([, pattern]) => pattern.test(plainName(text)));
  if (found) return found[0];
  refuseTwoFaced(text, at);
  const cause = `${quote(text)} is not a role. The roles are vehicle, blank, killed, day0 and ignore; leave it empty for a treated well.`;
  throw fault('bad-value', at(), cause);
}

/** The role of a well whose drug is called "blank" or the like, and has no dose. */
export function roleInName(name: string, at: () => Location): WellRole | null {
  const role = WORDS.find(([, pattern]) => pattern.test(plainName(name)))?.[0] ?? null;
  if (!/^(?:control|ctrl)$/i.test(name)) refuseTwoFaced(name, at);
  return role === 'vehicle' ? null : role;
}

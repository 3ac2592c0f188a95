import { groupBy } from '../group-by.js';
import { counted } from '../text.js';
import { impossible, type Pair } from './pairs.js';
import type { Plan } from './plan-schema.js';
import { cheapest } from './round-numbers.js';

/** Pairs that lie together on each of some plates. */
export interface PlateSet {
  pairs: Pair[];
  plates: number;
}

/** Without a budget, a pair gets about a small plate's worth of wells: a checkerboard, or two smaller ones. */
const USUAL_PAIRS_ON_PLATE = { 48: 1, 96: 1, 384: 3, 1536: 12 };

/** Where the `part`th of `parts` nearly equal shares of `total` starts. */
const shareStart = (total: number, parts: number, part: number) => Math.ceil((total * part) / parts);

/** Shares out the plates. A plate has one cell line and one condition, since its controls serve all of its wells. */
export function shareBudget(pairs: Pair[], plan: Plan): PlateSet[] {
  const alike = [...groupBy(pairs, ({ cellLine, condition }) => JSON.stringify([cellLine, condition])).values()];
  const groups = alike.map((own) => ({
    pairs: own,
    plates: plan.plates ? 1 : Math.ceil(own.length / USUAL_PAIRS_ON_PLATE[plan.plate]),
  }));
  if (plan.plates && plan.plates < groups.length) {
    const cause = `The pairs are in ${groups.length} cell lines or conditions, and each needs a plate of its own`;
    throw impossible(
      `${cause}, but the budget is ${counted(plan.plates, 'plate')}. Allow ${groups.length}, or plan fewer pairs.`,
    );
  }
  for (let used = groups.length; used < (plan.plates ?? 0); used++)
    cheapest(groups, (group) => group.plates / group.pairs.length).plates++;

  return groups.flatMap((group) => {
    const sets = Math.min(group.pairs.length, group.plates);
    const bounds = (total: number, set: number) => [shareStart(total, sets, set), shareStart(total, sets, set + 1)];
    return Array.from({ length: sets }, (_, set) => {
      const [from, to] = bounds(group.plates, set);
      return { pairs: group.pairs.slice(...bounds(group.pairs.length, set)), plates: to - from };
    });
  });
}

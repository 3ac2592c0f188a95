import { notice, type Notice } from '../../notices.js';
import { extent, mean, median } from '../../numerics/statistics.js';
import { doseStrengths } from '../readout/effect-levels.js';
import type { BlockWells } from './block-wells.js';

/** Two groups lie apart by this share of the treated wells' range, and by this many times the noise. */
const GAP = { ofRange: 0.45, inNoise: 4 };
/** How many of the most gently treated wells say which group is untreated. */
const GENTLE_WELLS = 4;
/** The share of the way to the strongest effect at which wells are blank or killed, and not just from another plate. */
const NEAR_FULL_EFFECT = 0.75;

/**
 * Leaves out the wells without a drug that read like the full effect, while the others read like the lowest doses:
 * blank, killed or uninfected wells. A single such well is only reported, since it may be a failed control.
 */
export function separateUntreated(block: BlockWells): Notice | undefined {
  const {
    doses: [d1, d2],
    effect,
  } = block;
  const untreated: number[] = [];
  for (let i = 0; i < effect.length; i++) if (d1[i] === 0 && d2[i] === 0) untreated.push(i);
  if (untreated.length < 2 || effect.length - untreated.length < GENTLE_WELLS) return undefined;
  const levels = untreated.map((i) => effect[i]).sort((a, b) => a - b);
  const cut = levels.reduce(
    (best, level, i) => (i > 0 && level - levels[i - 1] > levels[best] - levels[best - 1] ? i : best),
    1,
  );
  const gap = levels[cut] - levels[cut - 1];
  const [least, greatest] = extent(effect.filter((_, i) => d1[i] > 0 || d2[i] > 0));
  if (!(gap > GAP.ofRange * (greatest - least))) return undefined;

  const strength = doseStrengths(d1, d2);
  const byStrength = [...effect.keys()]
    .filter((i) => strength[i] > 0)
    .sort((a, b) => strength[a] - strength[b] || effect[a] - effect[b]);
  const [gentle, harsh] = [byStrength.slice(0, GENTLE_WELLS), byStrength.slice(-GENTLE_WELLS)].map((wells) =>
    wells.map((i) => effect[i]),
  );
  const groups = [levels.slice(0, cut), levels.slice(cut)];
  const [start, end] = [median(gentle), median(harsh)];
  // Where the drugs act, the untreated group is the one further from their effect, however strong the lowest doses.
  const acts = Math.abs(end - start) > (greatest - least) / 3 && Math.abs(end - start) > gap / 5;
  const remoteness = (group: number[]) => (acts ? -1 : 1) * Math.abs(median(group) - (acts ? end : start));
  const [kept, other] = groups.sort((a, b) => remoteness(a) - remoteness(b));
  const scatter = (values: number[]) => mean(values.map((value) => Math.abs(value - median(values))));
  const noise = Math.max(scatter(kept), scatter(other), acts ? 0 : (greatest - least) / 3);
  const way = (median(other) - median(kept)) / (end - median(kept));
  if (gap < GAP.inNoise * noise || (acts && way < NEAR_FULL_EFFECT)) return undefined;

  const twoGroups = 'The untreated wells fall in two groups';
  if (other.length === 1)
    return notice(
      'odd-untreated-well',
      `${twoGroups}. The one well unlike the lowest doses was kept: remove it if it is a blank, killed or uninfected well.`,
    );
  const [low, high] = extent(other);
  block.remove(new Set(untreated.filter((i) => effect[i] >= low && effect[i] <= high)));
  return notice(
    'untreated-groups',
    `${twoGroups}. Those unlike the lowest doses were taken for blank, killed or uninfected wells, and left out.`,
  );
}

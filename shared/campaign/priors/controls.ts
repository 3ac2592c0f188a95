import type { Block } from '../../input/types.js';
import type { UsualControl } from '../../model/marginals/assay.js';
import { mean, median, robustSpread } from '../../numerics/statistics.js';

/** What untreated wells read: in the whole campaign, and in each cell line and context that has enough blocks. */
export interface Controls {
  all: UsualControl;
  groups: Record<string, UsualControl>;
}

/** Fewer blocks than this do not say what controls usually read. */
const BLOCKS_FOR_A_NORM = 3;
/** Every step reads these, so only the largest groups are kept. */
const MOST_GROUPS = 5000;

const groupOf = ({ identity }: Block) => JSON.stringify([identity.cellLine, identity.context]);

function usualOf(levels: number[]): UsualControl {
  const centre = median(levels);
  return { median: centre, spread: robustSpread(levels.map((level) => level - centre)) };
}

export class ControlSurvey {
  private readonly levels = new Map<string, number[]>();

  add(block: Block): void {
    if (block.readout.treatedBaseline) return;
    const { d1, d2, effect } = block.observations;
    const untreated = effect.filter((_, row) => d1[row] === 0 && d2[row] === 0).sort((a, b) => a - b);
    if (untreated.length === 0) return;
    const group = groupOf(block);
    const levels = this.levels.get(group) ?? [];
    levels.push(mean(untreated));
    this.levels.set(group, levels);
  }

  finish(): Controls | null {
    const all = [...this.levels.values()].flat();
    if (all.length < BLOCKS_FOR_A_NORM) return null;
    const groups = [...this.levels]
      .filter(([, levels]) => levels.length >= BLOCKS_FOR_A_NORM)
      .sort(([a, first], [b, second]) => second.length - first.length || (a < b ? -1 : 1))
      .slice(0, MOST_GROUPS);
    return { all: usualOf(all), groups: Object.fromEntries(groups.map(([group, levels]) => [group, usualOf(levels)])) };
  }
}

/** A raw signal differs between cell lines and times by nature, so only its own group can say what is usual. */
export function usualControlOf(block: Block, controls: Controls | null): UsualControl | null {
  if (!controls || block.readout.treatedBaseline) return null;
  return controls.groups[groupOf(block)] ?? (block.readout.untreated === null ? null : controls.all);
}

import type { Block } from '../input/types.js';
import { controlLevel, type ControlSummary, summariseControls } from '../screen/flags/controls.js';

/** What a block's analysis borrows from the rest of its campaign. */
export interface Borrowed {
  controls: ControlSummary | null;
}

/** Learns it while the input is read, from each block in turn. */
export class CampaignSurvey {
  private readonly levels: number[] = [];

  add(block: Block): void {
    const level = controlLevel(block.observations, block.footing);
    if (level !== null) this.levels.push(level);
  }

  finish(): Borrowed {
    return { controls: summariseControls(this.levels) };
  }
}

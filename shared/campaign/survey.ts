import type { Block } from '../input/types.js';
import { Random } from '../numerics/random.js';
import type { HitOptions } from '../screen/results.js';
import type { ScoreOptions } from '../screen/scores/measure-block.js';
import { isSmall, type Priors } from '../screen/small-blocks/priors.js';
import { looksAntimicrobial } from './priors/antimicrobial.js';
import { type Controls, ControlSurvey } from './priors/controls.js';
import { learnPriors, type SampledBlock } from './priors/learn.js';

/** What a block's analysis borrows from the rest of its campaign. */
export interface Borrowed {
  controls: Controls | null;
  /** Null in a campaign without small blocks. */
  priors: Priors | null;
  antimicrobial: boolean;
}

/** So many blocks give the noise to about 3%, in a fraction of a second. */
const SAMPLE = 300;
/** A block with more wells is left out of the sample, which bounds its memory. */
const MOST_WELLS = 2000;

/** Learns it while the input is read, from each block in turn. The order of the blocks changes nothing. */
export class CampaignSurvey {
  private readonly controls = new ControlSurvey();
  /** The small blocks whose ids draw the lowest lots. */
  private sample: (SampledBlock & { id: string; lot: number })[] = [];
  private hasSmallBlocks = false;
  /** Blocks that look antimicrobial, less those that do not. */
  private antimicrobialLead = 0;

  constructor(private readonly config: { hits: HitOptions; scores: ScoreOptions }) {}

  add(block: Block): void {
    const { id, observations, readout } = block;
    this.controls.add(block);
    this.antimicrobialLead += looksAntimicrobial(block) ? 1 : -1;
    if (!isSmall(observations)) return;
    this.hasSmallBlocks = true;
    if (observations.effect.length > MOST_WELLS) return;
    if (this.sample.push({ id, lot: new Random(id).uniform(), observations, readout }) >= 2 * SAMPLE) this.trim();
  }

  finish(): Borrowed {
    const { hits, scores } = this.config;
    this.trim();
    return {
      controls: this.controls.finish(),
      priors: this.hasSmallBlocks ? learnPriors(this.sample, hits.priors) : null,
      antimicrobial: scores.antimicrobial === 'auto' ? this.antimicrobialLead > 0 : scores.antimicrobial,
    };
  }

  private trim(): void {
    this.sample = this.sample.sort((a, b) => a.lot - b.lot || (a.id < b.id ? -1 : 1)).slice(0, SAMPLE);
  }
}

import { usualControlOf } from '../campaign/priors/controls.js';
import { type Borrowed, CampaignSurvey } from '../campaign/survey.js';
import type { Config } from '../config/schema.js';
import type { Block } from '../input/types.js';
import { type Assay, assayOf } from '../model/marginals/assay.js';

/** All that one block's analysis needs to know of its campaign. */
export interface Context extends Borrowed {
  config: Config;
}

/** Takes each of a campaign's blocks once, in any order, and then gives their context. */
export function contextBuilder(config: Config) {
  const survey = new CampaignSurvey(config);
  return {
    add: (block: Block) => survey.add(block),
    finish: (): Context => ({ config, ...survey.finish() }),
  };
}

export function blockAssay(block: Block, { controls }: Context): Assay {
  return assayOf(block.readout, block.drugs, usualControlOf(block, controls));
}

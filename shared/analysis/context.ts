import { type Borrowed, CampaignSurvey } from '../campaign/survey.js';
import type { Config } from '../config/schema.js';
import type { Block } from '../input/types.js';
import type { Scale } from '../model/scale.js';

/** All that one block's analysis needs to know of its campaign. */
export interface Context extends Borrowed {
  config: Config;
  scale: Scale;
}

/** Takes each of a campaign's blocks once, in any order, and then gives their context. */
export function contextBuilder(config: Config, scale: Scale) {
  const survey = new CampaignSurvey();
  return {
    add: (block: Block) => survey.add(block),
    finish: (): Context => ({ config, scale, ...survey.finish() }),
  };
}

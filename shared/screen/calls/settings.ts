import type { Assay } from '../../model/marginals/assay.js';
import type { MarginalOptions } from '../../model/options.js';
import type { HitOptions } from '../results.js';
import type { Priors } from '../small-blocks/priors.js';

/** What a block's tests need to know of the run. */
export interface TestSettings extends Assay {
  marginals: MarginalOptions;
  level: number;
  hits: HitOptions;
  /** Null in a campaign without small blocks. */
  priors: Priors | null;
}

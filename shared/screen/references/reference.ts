import type { Readout } from '../../model/readout.js';
import type { BaseFits } from '../base-fits.js';
import type { NullModel } from '../calls/null-model.js';
import type { PreparedBlock } from '../calls/prepare-block.js';

/** What a block reads if its drugs do not interact. */
export interface Expectation {
  /** From the single drugs alone. The excess is measured from here. */
  reference: NullModel;
  /** The one that fits every well best, where that differs. The test starts from here. */
  closest?: NullModel;
  /** Each cell's response under the block's best single tau. */
  shifted?: number[];
}

/** One meaning of "no interaction". It gives null for a block to which it cannot be applied. */
export type ReferenceModel = (block: PreparedBlock, base: BaseFits, readout: Readout) => Expectation | null;

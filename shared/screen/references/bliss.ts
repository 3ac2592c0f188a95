import { singleDrugNull } from '../calls/single-drug-null.js';
import { blissExpected, blissOfGrowthRates } from '../scores/bliss.js';
import type { ReferenceModel } from './reference.js';

/** Bliss independence: each drug acts on what the other leaves. It needs a level of complete inhibition. */
export const bliss: ReferenceModel = (block, { marginals }, { growthRate }) =>
  block.inhibition.bounded
    ? { reference: singleDrugNull(block, marginals.fit, growthRate ? blissOfGrowthRates : blissExpected) }
    : null;

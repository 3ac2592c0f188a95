import { singleDrugNull } from '../calls/single-drug-null.js';
import type { ReferenceModel } from './reference.js';

/** The highest single agent: the pair does what its better drug does alone. */
export const hsa: ReferenceModel = (block, { marginals }) => ({
  reference: singleDrugNull(block, marginals.fit, Math.max),
});

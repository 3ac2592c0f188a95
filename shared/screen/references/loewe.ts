import { CURVE_COUNT } from '../../model/curves.js';
import { loeweRecords } from '../../model/records.js';
import { fittedSurface, loeweNull, responsesOf } from '../calls/loewe-null.js';
import type { ReferenceModel } from './reference.js';

/** Loewe additivity: the drugs act as dilutions of each other. It needs both curves, going the same way. */
export const loewe: ReferenceModel = (block, { marginals: { fit, status }, overall }) => {
  const uniform = overall?.uniform.values;
  const shifted = uniform && responsesOf(block, loeweRecords(block.cells, uniform, uniform[CURVE_COUNT]));
  if (block.plausible) return { reference: loeweNull(block, block.plausible.surface), shifted };
  if (!fit || status === 'opposed') return null;
  const around = (values: number[]) => loeweNull(block, fittedSurface(block, fit, values));
  return {
    reference: around(fit.optimum.values),
    closest: overall ? around(overall.additive.values) : undefined,
    shifted,
  };
};

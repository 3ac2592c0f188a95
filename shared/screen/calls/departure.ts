import { endsOf } from '../../model/readout.js';
import type { BaseFits } from '../base-fits.js';
import { bliss } from '../references/bliss.js';
import { hsa } from '../references/hsa.js';
import { loewe } from '../references/loewe.js';
import type { ReferenceModel } from '../references/reference.js';
import { estimateNoise } from './noise.js';
import type { PreparedBlock } from './prepare-block.js';
import { residualsOf } from './residuals.js';
import type { Reference } from './schema.js';
import type { TestSettings } from './settings.js';
import { shapesOf } from './shapes.js';
import { testOneSide, testShapes } from './surface-test.js';

export type Departure = NonNullable<ReturnType<typeof testDeparture>>;

const REFERENCES: Record<Reference, ReferenceModel> = { loewe, bliss, hsa };

/** Whether neither drug does anything alone. */
export const isInactive = ({ plausible }: PreparedBlock, { marginals }: BaseFits) =>
  marginals.fit ? marginals.status === 'inactive' : (plausible?.surface.reach.every((reach) => reach === 0) ?? false);

/**
 * Tests a block against any smooth departure from the chosen reference. Where that cannot be applied, the better single
 * drug stands in: every reference expects at least as much, so it can still show antagonism.
 */
export function testDeparture(block: PreparedBlock, base: BaseFits, { readout, hits }: TestSettings) {
  const chosen = REFERENCES[hits.reference](block, base, readout);
  const expectation = chosen ?? hsa(block, base, readout);
  if (!expectation) return null;
  const { reference, closest = reference, shifted } = expectation;
  const against: Reference = chosen && !reference.isFloor ? hits.reference : 'hsa';

  const residuals = residualsOf(block, closest);
  if (residuals.mono === residuals.size) return null;
  const changeFrom = (expected: number[]) =>
    shifted ? residuals.average(shifted.map((response, cell) => response - expected[cell])) : null;
  const noise = estimateNoise(residuals, changeFrom(closest.expected), block.usualNoise);
  const shapes = shapesOf(residuals);

  // Two drugs that do nothing have no effect to antagonise, and one that was not measured may explain any gain.
  const side = reference.isFloor ? -1 : isInactive(block, base) && endsOf(readout) ? 1 : null;
  const evidence = side ? testOneSide(residuals, noise, shapes, side) : testShapes(residuals, noise, shapes);
  if (Number.isNaN(evidence.p)) return null;
  return {
    evidence,
    block,
    against,
    reference,
    residuals,
    noise,
    shapes,
    shifted,
    shift: changeFrom(reference.expected),
  };
}

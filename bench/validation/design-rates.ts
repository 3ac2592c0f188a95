// Simulated campaigns on each design, under each reference.

import { Random } from '../../shared/numerics/random.js';
import type { Reference } from '../../shared/screen/calls/schema.js';
import { type Scenario, simulateScenario, underReference, USUAL_PLATE } from './scenarios.js';
import { blockOf, callAlone, HITS, screenCampaign, share } from './screening.js';
import { thinned, type Thinning } from './thinning.js';

export const SPARSE_DESIGNS: Record<string, Thinning> = {
  '6 x 6': {},
  'two anchors': { first: [2, 4] },
  'one anchor': { first: [3] },
  '3 x 3': { first: [2, 4, 6], second: [2, 4, 6] },
  '2 x 2': { first: [2, 4], second: [2, 4] },
};

/** Doses that count this many times in combination are a tau of 0.35. */
const GAIN = 1 / 0.35;

function campaignOf(scenario: Scenario, design: Thinning, reference: Reference, blocks: number) {
  const random = new Random('design', reference, scenario.truth);
  const simulated = Array.from({ length: blocks }, (_, at) =>
    blockOf(thinned(simulateScenario(scenario, 1, random), design), 'viability-fraction', at),
  );
  return screenCampaign(simulated, { ...HITS, reference });
}

/** Each block is called at its own p-value, since the false discovery rate would hide a bold test among nulls. */
export function designRates(design: Thinning, reference: Reference, blocks: number) {
  const hits = { ...HITS, reference };
  const nulls = campaignOf(
    reference === 'loewe' ? USUAL_PLATE : underReference(reference, 1),
    design,
    reference,
    blocks,
  );
  const synergies = campaignOf(underReference(reference, GAIN), design, reference, blocks / 2);
  const withTau = synergies.filter(({ tau }) => tau !== null);
  return {
    falselyCalled: share(nulls, (block) => callAlone(block, hits) !== 'none'),
    found: share(synergies, (block) => callAlone(block, hits) === 'synergy'),
    coverage: share(
      withTau,
      ({ tauLower, tauUpper }) => (tauLower ?? NaN) <= 1 / GAIN && 1 / GAIN <= (tauUpper ?? NaN),
    ),
    p: nulls.map(({ p }) => p ?? 1),
  };
}

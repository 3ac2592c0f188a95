import type { Block } from '../../input/types.js';
import { collapse } from '../../model/cells.js';
import { dot, sum, threeDigits } from '../../numerics/statistics.js';
import { usualNoiseOf } from '../../screen/calls/usual-noise.js';
import { inhibitionOf, percent } from '../../screen/scores/inhibition.js';
import { BASELINE_WEIGHTS, curveGrids, type SmallBlock } from '../../screen/small-blocks/plausible-curves.js';
import { DEFAULT_PRIORS, FEW, PLATEAUS, type Priors, SLOPES } from '../../screen/small-blocks/priors.js';
import { learnNoise } from './noise.js';

export type SampledBlock = Pick<Block, 'observations' | 'readout'>;

/** The default shares count as this many curves, so a small campaign stays near them and no kind dies out. */
const DEFAULT_CURVES = 20;
const EM_ROUNDS = 10;

/** For each drug with enough doses to show its curve, the likelihood of each slope with each kind of plateau. */
function likelihoodsOf(block: SmallBlock): Float64Array[] {
  return curveGrids(block).grids.flatMap((grid) => {
    if (!grid || grid.doses < FEW.doses) return [];
    const table = new Float64Array(SLOPES.length * PLATEAUS.length);
    grid.likelihoods.forEach((likelihoods, node) => {
      for (let entry = 0; entry < likelihoods.length; entry++) {
        if (likelihoods[entry] === 0) continue;
        const at = grid.slopeAt(entry) * PLATEAUS.length + (entry % PLATEAUS.length);
        table[at] += BASELINE_WEIGHTS[node] * likelihoods[entry];
      }
    });
    return [table];
  });
}

/** The shares of slopes and of plateaus that make the curves likeliest, by expectation and maximisation. */
function learnShares(tables: Float64Array[]): Omit<Priors, 'noise'> {
  let { slopes, plateaus } = DEFAULT_PRIORS;
  for (let round = 0; round < EM_ROUNDS; round++) {
    const counts = [DEFAULT_PRIORS.slopes, DEFAULT_PRIORS.plateaus].map((shares) =>
      shares.map((share) => DEFAULT_CURVES * share),
    );
    const kindsOf = (at: number) => [Math.floor(at / PLATEAUS.length), at % PLATEAUS.length];
    const prior = slopes.flatMap((slope) => plateaus.map((plateau) => slope * plateau));
    for (const table of tables) {
      const total = dot(table, prior);
      if (!(total > 0)) continue;
      prior.forEach((share, at) =>
        kindsOf(at).forEach((kind, which) => (counts[which][kind] += (share * table[at]) / total)),
      );
    }
    [slopes, plateaus] = counts.map((own) => own.map((count) => count / sum(own)));
  }
  return { slopes: slopes.map(threeDigits), plateaus: plateaus.map(threeDigits) };
}

/** What a sample of small blocks says of their noise and curves. The results are rounded, so that they can be copied. */
export function learnPriors(sample: SampledBlock[], given: Partial<Priors> = {}): Priors {
  const blocks = sample.flatMap(({ observations, readout }) => {
    const cells = collapse(observations);
    const inhibition = inhibitionOf(cells, null, readout);
    if (!inhibition) return [];
    const observed = cells.mean.map((effect) => percent(inhibition, effect));
    return observed.every(Number.isFinite) ? [{ cells, observed, inhibition, heldBaseline: null }] : [];
  });
  const noise = given.noise === undefined ? learnNoise(blocks) : given.noise;
  // A lone block's wells must not count twice.
  const teachers = blocks.length > 1 && !(given.slopes && given.plateaus) ? blocks : [];
  const learnt = learnShares(
    teachers.flatMap((block) =>
      likelihoodsOf({ ...block, usualNoise: usualNoiseOf(block.cells, block.inhibition, noise) }),
    ),
  );
  return { noise, slopes: given.slopes ?? learnt.slopes, plateaus: given.plateaus ?? learnt.plateaus };
}

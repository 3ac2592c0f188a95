import { type Cells, wellsOf } from '../../model/cells.js';
import { mean } from '../../numerics/statistics.js';
import type { Inhibition } from '../scores/inhibition.js';
import type { Priors } from '../small-blocks/priors.js';
import type { UsualNoise } from './null-model.js';

/** In points: a single well's noise in public screens, and the error that the wells of one cell share. */
const USUAL_SD = { well: 5, cell: 2 };
/** Where a signal falls toward zero with the effect, its log variance changes by about `slope`, give or take `sd`. */
export const USUAL_TREND = { slope: -0.7, sd: 1.5 };
/** How many cells it is worth to know the noise by a guess, and from the campaign, whose blocks differ in it. */
const WORTH = { guess: 3, campaign: 12 };

/** What the combinations' replicates suggest, where there are any. Equal readings count once, as they may be copies. */
function guessVariance(cells: Cells, inhibition: Inhibition): number {
  const ofMeans: number[] = [];
  for (let cell = cells.mono; cell < cells.size; cell++) {
    const wells = cells.count[cell] > 1 ? wellsOf(cells, cell).filter((well, i, all) => well !== all[i - 1]) : [];
    if (wells.length < 2) continue;
    const centre = mean(wells);
    ofMeans.push(mean(wells.map((well) => (well - centre) * (well - centre))) / (wells.length - 1));
  }
  const isReplicated = 2 * ofMeans.length >= cells.size - cells.mono;
  return isReplicated ? USUAL_SD.cell ** 2 + mean(ofMeans) * inhibition.points ** 2 : USUAL_SD.well ** 2;
}

/** A response as a share of the scale, from its middle. The trend in noise does not go on past the scale's ends. */
export const fromMiddle = (response: number) => Math.max(0, Math.min(1, response / 100)) - 0.5;

/** @param borrowed The campaign's noise, for a small block. */
export function usualNoiseOf(cells: Cells, inhibition: Inhibition, borrowed: Priors['noise']): UsualNoise {
  if (!borrowed) {
    const variance = guessVariance(cells, inhibition);
    return { at: () => variance, trend: inhibition.bounded ? USUAL_TREND.slope : 0, df: WORTH.guess };
  }
  const { atNoEffect, atFullEffect } = borrowed;
  const trend = 2 * Math.log(atFullEffect / atNoEffect);
  return {
    at: (response) => atNoEffect * atFullEffect * Math.exp(trend * fromMiddle(response)),
    trend,
    df: WORTH.campaign,
  };
}

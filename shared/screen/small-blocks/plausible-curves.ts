import { type Cells, controlMean, dosesOf, monotherapyCells } from '../../model/cells.js';
import { type Drug, DRUGS } from '../../model/curves.js';
import { normalCritical } from '../../numerics/distributions.js';
import { extent, sum } from '../../numerics/statistics.js';
import type { UsualNoise } from '../calls/null-model.js';
import { relativeVariances } from '../calls/residuals.js';
import { CurveGrid } from './curve-grid.js';
import { PLATEAUS, type Priors } from './priors.js';

/** A small block's wells, in percent inhibition. */
export interface SmallBlock {
  cells: Cells;
  observed: number[];
  usualNoise: UsualNoise;
  /** Where the curves start, unless the untreated wells say otherwise. Null if those wells are to be trusted. */
  heldBaseline: number | null;
}

/** The mean of this many predictions errs by a tenth of their spread at most. */
const DRAWS = 96;
/** So many are enough where only a tau is sought, and each must be solved many times. */
export const FEWER_DRAWS = 32;
/** In points: how far the level that the drugs' wells start from may be from the untreated level, besides noise. */
const BASELINE_ERROR = 3;
/** In standard deviations. */
const BASELINE_NODES = [-2.4, -1.6, -0.8, 0, 0.8, 1.6, 2.4];
export const BASELINE_WEIGHTS = BASELINE_NODES.map((node) => Math.exp((-node * node) / 2));

/** Multiples of these, less their whole parts, fill five dimensions evenly: draws without a random seed. */
const STRIDES = [2, 3, 5, 7, 11].map(Math.sqrt);
const POINTS = Array.from({ length: DRAWS / 2 }, (_, at) => {
  const [baseline, ...rest] = STRIDES.map((stride) => ((at + 1) * stride) % 1);
  const deviate = (share: number) => Math.sign(share - 0.5) * normalCritical(Math.abs(2 * share - 1));
  return { baseline, curves: [0, 1].map((drug) => ({ share: rest[drug], deviate: deviate(rest[2 + drug]) })) };
});

/** Each drug's grid, over the same baselines. A drug that was not given alone has none. */
export function curveGrids({ cells, observed, usualNoise, heldBaseline }: SmallBlock) {
  const variances = relativeVariances(cells).map((own, cell) => own * usualNoise.at(observed[cell]));
  const measured = heldBaseline === null && controlMean(cells) !== null;
  const error = Math.sqrt(BASELINE_ERROR ** 2 + (measured ? variances[0] : usualNoise.at(0)));
  const baselines = BASELINE_NODES.map((node) => (measured ? observed[0] : (heldBaseline ?? 0)) + node * error);
  const grids = DRUGS.map((drug) => {
    const doses = dosesOf(cells, drug);
    const wells = monotherapyCells(cells, drug).map((cell) => ({
      logDose: Math.log(doses[cell]),
      inhibition: observed[cell],
      weight: 1 / variances[cell],
    }));
    return wells.length > 0 ? new CurveGrid(wells, baselines) : null;
  });
  return { baselines, grids };
}

/** The first place at which running totals pass a share of their last. */
function placeOfShare(totals: ArrayLike<number>, share: number): number {
  let low = 0;
  let high = totals.length - 1;
  const wanted = share * totals[high];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (totals[middle] > wanted) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Pairs of curves from their posterior, given the single drugs' wells: each as `CURVE_PARAMETERS`, in percent inhibition.
 * @param flat A drug that is known to do nothing alone.
 */
export function plausibleCurves(block: SmallBlock, priors: Priors, flat: Drug | null): number[][] {
  const { baselines, grids: all } = curveGrids(block);
  const grids = all.map((grid, at) => (DRUGS[at] === flat ? null : grid));
  const totals = grids.map((grid) =>
    grid?.likelihoods.map((likelihoods) => {
      let total = 0;
      for (let entry = 0; entry < likelihoods.length; entry++) {
        if (likelihoods[entry] > 0)
          total += likelihoods[entry] * priors.slopes[grid.slopeAt(entry)] * priors.plateaus[entry % PLATEAUS.length];
        likelihoods[entry] = total;
      }
      return likelihoods;
    }),
  );
  // Two drugs may each rule out every baseline that the other allows; a trace of weight then lets both have a say.
  const evidence = totals.map((own) => {
    const masses = baselines.map((_, node) => own?.[node].at(-1) ?? 1);
    return masses.map((mass) => mass / extent(masses)[1] + 1e-9);
  });
  const weights = BASELINE_WEIGHTS.map((weight, node) => weight * evidence[0][node] * evidence[1][node]);
  const baselineTotals = weights.map((_, node) => sum(weights.slice(0, node + 1)));

  // Each point serves twice, with the drugs' parts exchanged, so that the order of the drugs changes nothing.
  return POINTS.flatMap(({ baseline, curves }) =>
    [curves, curves.toReversed()].map((points) => {
      const node = placeOfShare(baselineTotals, baseline);
      const b = baselines[node];
      const [first, second] = points.map(({ share, deviate }, at) => {
        const grid = grids[at];
        const own = totals[at];
        if (!grid || !own) return { slope: 1, logEc50: 0, plateau: b };
        const allowed = own[node].at(-1) ? node : evidence[at].indexOf(extent(evidence[at])[1]);
        return grid.curveAt(allowed, placeOfShare(own[allowed], share), deviate);
      });
      const [m1, m2] = [first, second].map(({ plateau }) => Math.max(b, plateau));
      return [first.slope, second.slope, b, m1, m2, first.logEc50, second.logEc50];
    }),
  );
}

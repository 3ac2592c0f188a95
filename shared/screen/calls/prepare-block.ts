import { type Cells, monotherapyCells } from '../../model/cells.js';
import { DRUGS } from '../../model/curves.js';
import { effectRange } from '../../model/fitting/bounds.js';
import { heldBaseline } from '../../model/marginals/baseline.js';
import type { Marginals } from '../../model/marginals/marginals.js';
import { signOf } from '../../model/readout.js';
import { extent } from '../../numerics/statistics.js';
import { type Inhibition, inhibitionOf, percent } from '../scores/inhibition.js';
import { plausibleCurves } from '../small-blocks/plausible-curves.js';
import { type PlausibleSurface, plausibleSurface } from '../small-blocks/plausible-surface.js';
import { DEFAULT_PRIORS, isSmall } from '../small-blocks/priors.js';
import type { TestedBlock } from './null-model.js';
import { positionsOf } from './positions.js';
import { guessVariance } from './residuals.js';
import type { TestSettings } from './settings.js';

/** How many cells it is worth to know the noise by a guess, and from the campaign, whose blocks differ in it. */
const NOISE_DF = { guess: 3, campaign: 12 };

export interface PreparedBlock extends TestedBlock {
  /** In a small block, the curves that its single drugs' wells allow, and their additive surface. */
  plausible: { draws: number[][]; surface: PlausibleSurface } | null;
}

/** Null without combinations, or a drug given alone. */
export function prepareBlock(cells: Cells, marginals: Marginals, settings: TestSettings): PreparedBlock | null {
  if (cells.mono === cells.size || DRUGS.every((drug) => monotherapyCells(cells, drug).length === 0)) return null;
  const { readout, hits } = settings;
  // A signal with no baseline has no scores, but can be tested in percent of its range.
  const inhibition: Inhibition = inhibitionOf(cells, marginals.fit, readout) ?? {
    zero: 0,
    points: (100 * signOf(readout)) / effectRange(cells),
    bounded: false,
  };
  const priors = isSmall(cells) ? (settings.priors ?? DEFAULT_PRIORS) : null;
  const observed = cells.mean.map((effect) => percent(inhibition, effect));
  const block: TestedBlock = {
    cells,
    inhibition,
    observed,
    ceiling: inhibition.bounded && !readout.growthRate ? Math.max(100, extent(observed)[1]) : Infinity,
    positions: positionsOf(cells),
    errors: hits,
    usualNoise: priors?.noise
      ? { variance: priors.noise ** 2, df: NOISE_DF.campaign }
      : { variance: guessVariance(cells, inhibition), df: NOISE_DF.guess },
  };
  if (!priors || !needsPlausibleCurves(cells, marginals, settings)) return { ...block, plausible: null };

  const held = marginals.fit ? marginals.fit.rules.baseline : (heldBaseline(cells, settings)?.value ?? null);
  const { inactive } = settings.marginals;
  const draws = plausibleCurves(
    { ...block, variance: block.usualNoise.variance, heldBaseline: held === null ? null : percent(inhibition, held) },
    priors,
    typeof inactive === 'number' ? inactive : null,
  );
  return { ...block, plausible: { draws, surface: plausibleSurface(block, draws) } };
}

/** A configuration that fixes, ties or bounds the curves has said what is plausible, wherever they can be fitted. */
function needsPlausibleCurves(cells: Cells, { fit, status }: Marginals, { marginals }: TestSettings): boolean {
  const { fixed, bounds, sharedPlateau, inactive } = marginals;
  if (!fit) return DRUGS.every((drug) => drug === inactive || monotherapyCells(cells, drug).length > 0);
  return status !== 'opposed' && Object.keys(fixed).length === 0 && bounds === 'auto' && !sharedPlateau;
}

import { type Cells, monotherapyCells } from '../../model/cells.js';
import { DRUGS } from '../../model/curves.js';
import { effectRange } from '../../model/fitting/bounds.js';
import { heldBaseline } from '../../model/marginals/baseline.js';
import type { Marginals } from '../../model/marginals/marginals.js';
import { signOf } from '../../model/readout.js';
import { extent } from '../../numerics/statistics.js';
import { controlShift } from '../flags/well-flags.js';
import { type Inhibition, inhibitionOf, percent } from '../scores/inhibition.js';
import { plausibleCurves } from '../small-blocks/plausible-curves.js';
import { type PlausibleSurface, plausibleSurface } from '../small-blocks/plausible-surface.js';
import { DEFAULT_PRIORS, isSmall } from '../small-blocks/priors.js';
import type { TestedBlock } from './null-model.js';
import { positionsOf } from './positions.js';
import type { TestSettings } from './settings.js';
import { usualNoiseOf } from './usual-noise.js';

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
    errors: { ...hits, levelError: Math.max(hits.levelError, controlShift(cells, marginals.fit, inhibition)) },
    usualNoise: usualNoiseOf(cells, inhibition, priors?.noise ?? null),
  };
  if (!priors || !needsPlausibleCurves(cells, marginals, settings)) return Object.assign(block, { plausible: null });

  const held = marginals.fit ? marginals.fit.rules.baseline : (heldBaseline(cells, settings)?.value ?? null);
  const { inactive } = settings.marginals;
  const draws = plausibleCurves(
    { ...block, heldBaseline: held === null ? null : percent(inhibition, held) },
    priors,
    typeof inactive === 'number' ? inactive : null,
  );
  const surface = plausibleSurface(block, draws);
  // A curve's misfit recurs in the combinations, at doses that a short series cannot place. So what there is
  // of it beyond the noise takes the noise's place, where it is the larger.
  const usual = block.usualNoise;
  const misfit = Math.max(1, surface.misfit - 1);
  const usualNoise = { ...usual, at: (response: number) => misfit * usual.at(response) };
  return { ...block, usualNoise, plausible: { draws, surface } };
}

/** A configuration that fixes, ties or bounds the curves has said what is plausible, wherever they can be fitted. */
function needsPlausibleCurves(cells: Cells, { fit, status }: Marginals, { marginals }: TestSettings): boolean {
  const { fixed, bounds, sharedPlateau, inactive } = marginals;
  if (!fit) return DRUGS.every((drug) => drug === inactive || monotherapyCells(cells, drug).length > 0);
  return status !== 'opposed' && Object.keys(fixed).length === 0 && bounds === 'auto' && !sharedPlateau;
}

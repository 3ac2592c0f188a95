import { loadKernel } from '../../numerics/kernel.js';
import { Slot } from '../../numerics/kernel-layout.js';
import { Random } from '../../numerics/random.js';
import { monotherapyCells } from '../cells.js';
import { curveProblem } from '../marginals/curve-fit.js';
import { CURVE_COUNT, DRUGS, placesOf } from '../curves.js';
import type { BootstrapOptions } from '../options.js';
import { DEPENDENT_COLUMN } from '../tau/projection.js';
import { Refit } from './refit.js';
import { Resampler } from './resampler.js';
import { type LoeweProblem, loeweProblem } from '../loewe-surface.js';
import { widenTauBounds, type TauFit } from '../tau/tau-fit.js';
import type { TauModel } from '../tau/tau-model.js';

export type BootstrapSettings = Omit<BootstrapOptions, 'models'> & { blockId: string };

/** A replicate is stored as its parameter vector, then one of these. */
export const FAILED = 0;
const COMPLETE = 1;
/** It lacks the rows that decide some coefficients, such as a factor level, and counts only for the groups it has. */
export const PARTIAL = 2;

export function replicateWidth({ problem }: TauModel): number {
  return problem.values.length + 1;
}

/** Each replicate has a random stream of its own, so that sharding cannot change a result. */
export function resamplerOf({ cells, spec }: TauModel, { seed, blockId, resample }: BootstrapSettings): Resampler {
  return new Resampler(cells, resample, new Random(seed, blockId, spec.name));
}

export function hasGroup({ design: { start, members } }: TauModel, { count }: Resampler, group: number): boolean {
  for (let at = start[group]; at < start[group + 1]; at++) if (count[members[at]] > 0) return true;
  return false;
}

/** Replicates `from` up to `to`. Each one estimates the curves again, in either stage. */
export function runReplicates(fit: TauFit, settings: BootstrapSettings, from: number, to: number): Float64Array {
  const { cells, curves, design, spec } = fit.model;
  const model = { ...fit.model, problem: loeweProblem(cells, fit.model.problem.space, design) };
  widenTauBounds(model, fit.optimum.values);
  const resampler = resamplerOf(model, settings);
  const width = replicateWidth(model);
  const replicates = new Float64Array((to - from) * width);

  /** Stores each replicate's estimates and state. With `held`, it goes on from those that have their curves. */
  function fitEach(refit: Refit, held: boolean, stateOf: () => number): void {
    const hasCurves = curveSupport(refit.problem, resampler);
    for (let replicate = from, at = 0; replicate < to; replicate++, at += width) {
      if (held && replicates[at + width - 1] === FAILED) continue;
      resampler.draw(replicate);
      const fitted = held ? refit.run(replicates.subarray(at, at + CURVE_COUNT)) : hasCurves() && refit.run();
      if (fitted) replicates.set(refit.problem.values, at);
      replicates[at + width - 1] = fitted ? stateOf() : FAILED;
    }
  }

  if (spec.stage === 2) {
    const marginal = new Refit(curveProblem(cells, curves.rules, curves.fixed), curves.optimum, resampler);
    fitEach(marginal, false, () => COMPLETE);
  }
  const refit = new Refit(model.problem, fit.optimum, resampler);
  const rankLost = rankLoss(model, resampler);
  fitEach(refit, spec.stage === 2, () => (rankLost() ? PARTIAL : COMPLETE));
  return replicates;
}

/**
 * A test of whether the drawn rows leave open a coefficient that the full data decide. The model's problem is in the
 * kernel: now with the full data, and at each test with the drawn rows.
 */
function rankLoss(model: TauModel, resampler: Resampler): () => boolean {
  const { rows } = model.design;
  const entries = rows.rows.kind === 'linear' ? rows.rows.value : rows.gradient.slice();
  const kernel = loadKernel();
  function drawnRank(): number {
    kernel.write(Slot.RowGradient, entries);
    return kernel.run.drawnRank(DEPENDENT_COLUMN);
  }
  const rank = drawnRank();
  return () => {
    for (let group = 0; group < rows.size; group++) if (!hasGroup(model, resampler, group)) return drawnRank() < rank;
    return false;
  };
}

/**
 * A test of whether the drawn rows can place the curves. If they cannot, the fit would stay near its start and pass
 * for a precise one. A marginal fit needs a dose for each parameter; in stage 1 the combinations help.
 */
function curveSupport({ cells, space, surface: { design } }: LoeweProblem, { count }: Resampler): () => boolean {
  const needs = DRUGS.map((drug) => {
    const free = placesOf(drug).filter((j) => space.freeIndex[j] >= 0 && !space.rules.inactive.includes(drug)).length;
    return { own: monotherapyCells(cells, drug), least: design ? Math.min(1, free) : free };
  });
  return () => {
    for (const { own, least } of needs) {
      let doses = 0;
      for (let i = 0; i < own.length && doses < least; i++) if (count[own[i]] > 0) doses++;
      if (doses < least) return false;
    }
    return true;
  };
}

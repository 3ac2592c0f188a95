import { copyOf } from '../../numerics/zeros.js';
import { PLATEAU } from '../curves.js';
import { hasDeepLocalMinima, nearsWeakerPlateau } from '../fitting/weaker-plateau.js';
import { freeTau, project } from './projection.js';
import type { Optimum } from '../fitting/search.js';
import type { TauModel } from './tau-model.js';

const LEAST_TAU = 1e-3;
const LOG_TAU_OFFSETS = [-2, -1.4, -0.9, -0.5, -0.2, 0.2, 0.5, 0.9, 1.4, 2];

/** Starts on the other side of the weaker plateau (see `crossRidge`), for when many cells must cross it together. */
export function plateauStarts(model: TauModel, { values, rss }: Optimum): number[][] {
  const { problem, design } = model;
  problem.evaluate(problem.pack(values));
  if (freeTau(model).length === 0 || !nearsWeakerPlateau(problem)) return [];
  const tau = [...design.rows.tau].map((value) => Math.max(LEAST_TAU, value));
  const targets = design.rows.isPartition() ? scanGroups(model, tau) : [];
  if (!hasDeepLocalMinima(problem)) return targets.map((target) => project(model, values, target, LEAST_TAU));

  targets.push(...[0.5, 2].map((factor) => tau.map((value) => value * factor)));
  const sigma = Math.sqrt(rss / model.df);
  const plateaus = [PLATEAU, PLATEAU + 1].filter((j) => problem.space.free.includes(j));
  return [
    ...targets.map((target) => project(model, values, target, LEAST_TAU)),
    ...plateaus.flatMap((j) => [-sigma, sigma].map((shift) => values.with(j, values[j] + shift))),
  ];
}

/** With the curves held, the groups are independent: each takes its best tau from a grid. Empty if none moves. */
function scanGroups({ problem, design, cells }: TauModel, tau: number[]): number[][] {
  const x = problem.pack(problem.values);
  const trial = copyOf(tau);
  function squares(): number[] {
    problem.surface.givenTau = trial;
    problem.evaluate(x);
    problem.surface.givenTau = null;
    const totals = tau.map(() => 0);
    for (let cell = cells.mono; cell < cells.size; cell++) {
      const residual = cells.mean[cell] - problem.response(cell);
      totals[design.groupOfCell[cell - cells.mono]] += cells.count[cell] * residual * residual;
    }
    return totals;
  }

  const best = [...tau];
  const least = squares().map((total) => total * (1 - 1e-6));
  for (const offset of LOG_TAU_OFFSETS) {
    // A tau that has run far out is on a flat, so its grid is centred where the response can move.
    tau.forEach((value, group) => (trial[group] = Math.exp(Math.max(-3, Math.min(3, Math.log(value))) + offset)));
    squares().forEach((total, group) => {
      if (total < least[group]) {
        best[group] = trial[group];
        least[group] = total;
      }
    });
  }
  return best.some((value, group) => value !== tau[group]) ? [best] : [];
}

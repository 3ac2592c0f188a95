import type { Solver } from '../../numerics/least-squares.js';
import { copyOf, zeros } from '../../numerics/zeros.js';
import { BASELINE, CURVE_COUNT, PLATEAU } from '../curves.js';
import type { ResponseProblem } from './response-problem.js';

/** A walk gives up when it has climbed this many residual variances. */
const RIDGE_HEIGHT = 12;
/** In standard errors, with the other parameters held. */
const FIRST_STRIDE = 3;
const GROWTH = 1.8;
const STRIDES = 6;
const FEW_TAU = 6;
const NEAR_PLATEAU = 0.9;
const ROWS_FOR_DEEP_MINIMA = 60;

/**
 * The response levels off where it passes the weaker drug's plateau, and the sum of squares has a local minimum for
 * each set of cells that rest there. This pushes one parameter at a time away from an optimum, with the others free to
 * follow, and returns the first lower point beyond a ridge.
 */
export function crossRidge(problem: ResponseProblem, solver: Solver, x: Float64Array): Float64Array | null {
  const { space, lower, upper } = problem;
  const size = x.length;
  const rows = problem.cells.effects.length;
  if (!problem.surface.design) return null;
  const rss = problem.evaluate(x);
  if (!nearsWeakerPlateau(problem)) return null;
  const variance = rss / Math.max(1, rows - size);
  const normal = zeros(size * size);
  problem.linearise(normal, zeros(size));
  const settings = { tolerance: 0.03 / rows, maxIterations: 8, damping: 1 / rows };

  for (const place of placesToPush(problem)) {
    const least = lower[place];
    const greatest = upper[place];
    const unit = space.unit[space.free[place]];
    const stride = Math.min(0.2 * unit, FIRST_STRIDE * Math.sqrt(variance / normal[place * size + place]));
    for (const direction of [-1, 1]) {
      const trial = copyOf(x);
      let distance = stride;
      for (let step = 0; step < STRIDES; step++, distance *= GROWTH) {
        const limit = Math.min(greatest, Math.max(least, x[place] + direction * distance));
        if (limit === x[place]) break;
        (direction > 0 ? lower : upper)[place] = limit;
        solver.minimise(trial, settings);
        lower[place] = least;
        upper[place] = greatest;
        if (solver.rss < rss - 0.001 * variance) return trial;
        if (!(solver.rss < rss + RIDGE_HEIGHT * variance) || limit === least || limit === greatest) break;
      }
    }
  }
  return null;
}

/** Whether any combination comes near the weaker plateau. Short of that, the surface is smooth. */
export function nearsWeakerPlateau(problem: ResponseProblem): boolean {
  const { cells, values } = problem;
  const b = values[BASELINE];
  const weaker = Math.min(...[PLATEAU, PLATEAU + 1].map((j) => Math.abs(values[j] - b) || Infinity));
  for (let cell = cells.mono; cell < cells.size; cell++) {
    if (Math.abs(problem.response(cell) - b) > NEAR_PLATEAU * weaker) return true;
  }
  return false;
}

/** In a small block the local minima are shallow beside the noise, and a wide search seldom gains a residual variance. */
export function hasDeepLocalMinima({ cells, space }: ResponseProblem): boolean {
  return cells.effects.length >= ROWS_FOR_DEEP_MINIMA || !space.rules.bounded;
}

/** The plateaus, and the coefficients that move many cells at once. */
function placesToPush(problem: ResponseProblem): number[] {
  const {
    space,
    surface: { design },
    values,
  } = problem;
  const reach = (j: number) => Math.abs(values[j] - values[BASELINE]);
  const plateaus = space.free.filter((j) => j === PLATEAU || j === PLATEAU + 1).sort((a, b) => reach(a) - reach(b));
  const tau = space.free.filter((j) => j >= CURVE_COUNT);
  if (tau.length > 1 && !hasDeepLocalMinima(problem)) return plateaus.slice(0, 1).map((j) => space.freeIndex[j]);
  const shaped = tau.length === 1 || (tau.length <= FEW_TAU && !design?.rows.isPartition());
  return [...plateaus, ...(shaped ? tau : [])].map((j) => space.freeIndex[j]);
}

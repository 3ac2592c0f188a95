import { clamp, mean } from '../../numerics/statistics.js';
import { type Cells, controlMean, dosesOf, lowestDoseMeans, monotherapyCells } from '../cells.js';
import { BASELINE, type Curves, curvesFrom, type Drug, DRUGS, hill, placesOf } from '../curves.js';
import { type CurveRules, parameterSpace, type ParameterSpace } from '../fitting/parameter-space.js';
import { type LoeweProblem, loeweProblem } from '../loewe-surface.js';
import { type Optimum, search } from '../fitting/search.js';

const START_SLOPES = [[0.5, 1, 2, 4, 8], [1], [4]];
const GRID_STEPS = 16;

export function curveProblem(cells: Cells, rules: CurveRules, fixed: Partial<Curves>): LoeweProblem {
  return loeweProblem(cells, parameterSpace(rules, fixed, null), null);
}

/** Least squares on the monotherapy cells, from the best points of a grid. */
export function fitCurves(problem: LoeweProblem, traced = false): Optimum {
  const starts = START_SLOPES.map((slopes) => gridStart(problem.cells, problem.space, slopes));
  const optimum = search(problem, starts, { traced });
  if (!optimum) throw new Error('The curves cannot be evaluated at any start.');
  return optimum;
}

/** The fitted change from the baseline at the highest dose given alone. */
export function topEffect(cells: Cells, values: number[], drug: Drug): number {
  const top = dosesOf(cells, drug)[monotherapyCells(cells, drug).at(-1) ?? 0];
  return hill(curvesFrom(values), drug, top) - values[BASELINE];
}

function gridStart(cells: Cells, space: ParameterSpace, slopes: number[]): number[] {
  const values = [...space.values];
  if (space.freeIndex[BASELINE] >= 0) values[BASELINE] = controlMean(cells) ?? mean(lowestDoseMeans(cells));
  for (const drug of DRUGS) if (!space.rules.inactive.includes(drug)) placeCurve(cells, space, drug, slopes, values);
  return values;
}

/** A point of a drug's grid, with the weighted sums over its wells of the plateau's share times itself and the effect. */
interface GridPoint {
  logEc50: number;
  square: number;
  cross: number;
}

/** A block's curves are fitted several times, with and without each drug, over the same grids. */
let recent = { cells: null as Cells | null, grids: new Map<string, GridPoint[]>() };

function gridOf(cells: Cells, drug: Drug, b: number, slope: number, least: number, greatest: number): GridPoint[] {
  if (recent.cells !== cells) recent = { cells, grids: new Map() };
  const key = `${drug} ${b} ${slope} ${least} ${greatest}`;
  let points = recent.grids.get(key);
  if (points) return points;
  recent.grids.set(key, (points = []));

  const own = monotherapyCells(cells, drug);
  const logDoses = own.map((cell) => Math.log(dosesOf(cells, drug)[cell]));
  const from = logDoses[0] - 1;
  const to = logDoses[own.length - 1] + 1;
  for (let step = 0; step <= GRID_STEPS; step++) {
    const logEc50 = clamp(from + ((to - from) * step) / GRID_STEPS, least, greatest);
    let cross = 0;
    let square = 0;
    for (let i = 0; i < own.length; i++) {
      const share = 1 / (1 + Math.exp(slope * (logEc50 - logDoses[i])));
      cross += cells.count[own[i]] * share * (cells.mean[own[i]] - b);
      square += cells.count[own[i]] * share * share;
    }
    points.push({ logEc50, square, cross });
  }
  return points;
}

/** Given a slope and an EC50 the plateau is linear, so the grid has two dimensions. */
function placeCurve(cells: Cells, space: ParameterSpace, drug: Drug, slopes: number[], values: number[]): void {
  const [h, m, e] = placesOf(drug);
  const b = values[BASELINE];
  const allowed = (j: number, value: number) =>
    space.freeIndex[j] < 0 ? space.values[j] : clamp(value, space.lower[j], space.upper[j]);

  let least = Infinity;
  for (const candidate of slopes) {
    const slope = allowed(h, candidate);
    for (const point of gridOf(cells, drug, b, slope, allowed(e, -Infinity), allowed(e, Infinity))) {
      const reach = allowed(m, b + (point.cross / point.square || 0)) - b;
      const change = reach * (reach * point.square - 2 * point.cross);
      if (!(change < least)) continue;
      least = change;
      values[h] = slope;
      values[m] = b + reach;
      values[e] = point.logEc50;
    }
  }
}

import type { LinearRows } from '../../formula/types.js';
import { DenseProblem } from '../../numerics/dense-problem.js';
import { factorise, solve } from '../../numerics/envelope.js';
import { Solver } from '../../numerics/least-squares.js';
import { zeros } from '../../numerics/zeros.js';
import { CURVE_COUNT } from '../curves.js';
import { addOuterProduct } from '../fitting/gram.js';
import type { TauModel } from './tau-model.js';

/** A column that keeps less than this share of its square depends on the others. */
export const DEPENDENT_COLUMN = 1e-13;

/** The places in the parameter vector of the free tau parameters. They are also the first free parameters. */
export function freeTau({ problem }: TauModel): number[] {
  return problem.space.free.filter((j) => j >= CURVE_COUNT);
}

/** Regresses one value a group on the free columns of a linear design. */
export function regress(model: TauModel, linear: LinearRows, target: number[]) {
  const { freeIndex } = model.problem.space;
  const first = model.problem.first.slice(0, freeTau(model).length);
  const gram = zeros(first.length ** 2);
  for (let group = 0; group < target.length; group++) {
    addOuterProduct(gram, first.length, freeIndex, model.design.rows, linear.value, group, 1);
  }
  factorise(gram, first, DEPENDENT_COLUMN);
  const coefficients = zeros(first.length);
  const residuals = [...target];
  const eachEntry = (visit: (group: number, place: number, entry: number) => void) => {
    for (let group = 0; group < target.length; group++) {
      for (let at = linear.start[group]; at < linear.start[group + 1]; at++) {
        const place = freeIndex[CURVE_COUNT + linear.index[at]];
        if (place >= 0) visit(group, place, linear.value[at]);
      }
    }
  };
  // The second pass recovers the digits that normal equations lose on collinear columns.
  for (let pass = 0; pass < 2; pass++) {
    const change = zeros(coefficients.length);
    eachEntry((group, place, entry) => (change[place] += entry * residuals[group]));
    solve(gram, first, change);
    eachEntry((group, place, entry) => (residuals[group] -= entry * change[place]));
    change.forEach((value, place) => (coefficients[place] += value));
  }
  return { coefficients, residuals };
}

/**
 * The parameter vector with the given curves whose tau is closest to a target, given for each group.
 * @param floor The least value given to a tau, or to a coefficient, whose logarithm is needed.
 */
export function project(model: TauModel, curves: readonly number[], target: number[], floor: number): number[] {
  const { rows, logged } = model.design.rows;
  const { space } = model.problem;
  const values = [...curves.slice(0, CURVE_COUNT), ...space.values.slice(CURVE_COUNT)];
  if (rows.kind === 'general') return projectByFitting(model, values, target);

  const wanted = target.map((tau, group) => {
    let rest = (rows.link === 'exp' ? Math.log(Math.max(floor, tau)) : tau) - rows.offset[group];
    for (let at = rows.start[group]; at < rows.start[group + 1]; at++) {
      const j = CURVE_COUNT + rows.index[at];
      if (space.freeIndex[j] < 0) rest -= rows.value[at] * (logged[rows.index[at]] ? Math.exp(values[j]) : values[j]);
    }
    return rest;
  });
  const { coefficients } = regress(model, rows, wanted);
  freeTau(model).forEach((j, place) => {
    const least = floor * space.unit[j];
    values[j] = logged[j - CURVE_COUNT] ? Math.log(Math.max(least, coefficients[place])) : coefficients[place];
  });
  return values;
}

function projectByFitting(model: TauModel, values: number[], target: number[]): number[] {
  const { rows } = model.design;
  const free = freeTau(model);
  const fill = (x: Float64Array) => free.forEach((j, place) => (values[j] = x[place]));
  const problem = new DenseProblem(free.length, rows.size, (group, x, gradient) => {
    if (group === 0) {
      fill(x);
      rows.evaluate(values);
    }
    free.forEach((j, place) => (gradient[place] = rows.gradient[rows.start[group] + j - CURVE_COUNT]));
    return target[group] - rows.tau[group];
  });
  const solver = new Solver(problem);
  let best = { x: new Float64Array(free.length).fill(1), rss: Infinity };
  for (const start of [1, 0.1, -0.1, 10]) {
    const x = new Float64Array(free.length).fill(start);
    solver.minimise(x, { tolerance: 1e-10, maxIterations: 100 });
    if (solver.rss < best.rss - 1e-12) best = { x, rss: solver.rss };
  }
  fill(best.x);
  return values;
}

/** The mean, within each of `model`'s groups, of a value given for each of `source`'s groups. */
export function regroupTau(source: TauModel, values: ArrayLike<number>, model: TauModel): number[] {
  const groupOfRow = ({ cells, design }: TauModel, row: number) =>
    design.groupOfCell[cells.cellOfRow[row] - cells.mono];
  const total = new Array<number>(model.design.rows.size).fill(0);
  const count = [...total];
  const add = (group: number, from: number) => {
    total[group] += values[from];
    count[group]++;
  };
  if (source.cells === model.cells) {
    model.design.groupOfCell.forEach((group, cell) => add(group, source.design.groupOfCell[cell]));
  } else {
    // Sorted pairs, so that the order of the rows cannot change a sum.
    const size = source.design.rows.size;
    const pairs = new Set<number>();
    model.cells.cellOfRow.forEach((cell, row) => {
      if (cell >= model.cells.mono) pairs.add(groupOfRow(model, row) * size + groupOfRow(source, row));
    });
    for (const pair of Float64Array.from(pairs).sort()) add(Math.floor(pair / size), pair % size);
  }
  return total.map((value, group) => value / count[group]);
}

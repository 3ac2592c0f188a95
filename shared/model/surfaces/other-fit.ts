import { extent } from '../../numerics/statistics.js';
import { type Cells, combinationDoses, controlMean } from '../cells.js';
import { CURVE_COUNT, type Curves, DRUGS, placesOf, PLATEAU } from '../curves.js';
import { curveBounds, effectRange, logDoseRange, type Range } from '../fitting/bounds.js';
import { type CurveRules, parameterSpace, type ParameterSpace } from '../fitting/parameter-space.js';
import { ResponseProblem } from '../fitting/response-problem.js';
import { type Optimum, search } from '../fitting/search.js';
import type { Assay } from '../marginals/assay.js';
import { heldBaseline } from '../marginals/baseline.js';
import type { Marginals } from '../marginals/marginals.js';
import type { MarginalOptions } from '../options.js';
import type { Refusal } from '../tau/tau-model.js';
import { ClosedFormSurface, type OtherModel } from './other-model.js';
import { startingCurves } from './starting-curves.js';

/** A block, as another model needs it. */
export interface OtherModelInput {
  cells: Cells;
  marginals: Marginals;
  options: MarginalOptions;
  assay: Assay;
}

/** Wider than the tau models', since these surfaces have no root to find and the combinations inform both curves. */
const SLOPE_RANGE: Range = [0.1, 20];
/** How far the log EC50 may lie outside the tested log doses. */
const EC50_REACH = 7;
/** Plateaus closer than this share of the effects' range may have stopped on a crease. */
const NEAR_CREASE = 0.02;
const LEAST_DOSES = 2;
/** A grid of this many doses of each drug can give the curves without the drugs alone. */
const DOSES_WITHOUT_MONOTHERAPY = 4;

/**
 * Every curve parameter that the configuration does not fix is estimated. A drug that does nothing alone keeps its
 * curve, which says at what dose it changes its partner.
 */
function rulesOf({ cells, options, assay }: OtherModelInput): CurveRules {
  const given = typeof options.bounds === 'object' ? options.bounds : {};
  const bounds = curveBounds(cells, assay.readout.scale, given);
  for (const drug of DRUGS) {
    const [slope, , logEc50] = placesOf(drug);
    if (!given[`h${drug}`]) bounds[slope] = SLOPE_RANGE;
    if (!given[`e${drug}`]) bounds[logEc50] = logDoseRange(cells, drug, EC50_REACH);
  }
  // Untreated wells that are dead must not set the baseline. Without any, the low doses do.
  const held = controlMean(cells) === null || given.b ? null : heldBaseline(cells, assay);
  return {
    inactive: [],
    sharedPlateau: options.sharedPlateau,
    bounded: true,
    bounds,
    baseline: held?.value ?? null,
    effectUnit: effectRange(cells),
  };
}

/** The curves' space, with the model's own parameters in the first places. */
function spaceOf(model: OtherModel, rules: CurveRules, fixed: Partial<Curves>): ParameterSpace {
  const curves = parameterSpace(rules, fixed, null);
  const { own } = model;
  const plateaus = extent([...rules.bounds[PLATEAU], ...rules.bounds[PLATEAU + 1]]);
  const ranges = own.map(({ range }) => (range === 'plateau' ? plateaus : range));
  return {
    names: [...curves.names, ...own.map(({ name }) => name)],
    values: [...curves.values, ...own.map(() => 0)],
    freeIndex: Int32Array.of(...curves.freeIndex.map((place) => (place < 0 ? -1 : place + own.length)), ...own.keys()),
    free: [...own.map((_, j) => CURVE_COUNT + j), ...curves.free],
    lower: [...curves.lower, ...ranges.map(([lower]) => lower)],
    upper: [...curves.upper, ...ranges.map(([, upper]) => upper)],
    unit: [...curves.unit, ...own.map(({ range }) => (range === 'plateau' ? rules.effectUnit : 1))],
    rules,
  };
}

/** @param tied Whether the two plateaus are one, whatever the configuration says. */
export function otherProblem(model: OtherModel, input: OtherModelInput, tied = false): ResponseProblem {
  const rules = rulesOf(input);
  const space = spaceOf(model, { ...rules, sharedPlateau: rules.sharedPlateau || tied }, input.options.fixed);
  return new ResponseProblem(input.cells, space, new ClosedFormSurface(input.cells, model));
}

/** Why a block cannot have the model, if it cannot. */
function obstacle({ label }: OtherModel, { cells, marginals }: OtherModelInput): string | null {
  if (marginals.status === 'opposed') return `The drugs act in opposite directions, so ${label} is not fitted.`;
  if (marginals.status === 'inactive') return `Neither drug is active alone, so ${label} has nothing to compare with.`;
  const fewest = Math.min(...DRUGS.map((drug) => combinationDoses(cells, drug).length));
  if (fewest < LEAST_DOSES) return `${label} needs combinations at ${LEAST_DOSES} or more doses of each drug.`;
  const standsAlone =
    fewest >= DOSES_WITHOUT_MONOTHERAPY && cells.size - cells.mono >= DOSES_WITHOUT_MONOTHERAPY * fewest;
  return marginals.status === 'insufficient' && !standsAlone ? marginals.reason : null;
}

/** Least squares on every well of the block, from several starts. */
export function fitOtherModel(model: OtherModel, input: OtherModelInput): Optimum | Refusal {
  const { cells } = input;
  const reason = obstacle(model, input);
  if (reason) return { status: 'skipped', reason };
  const problem = otherProblem(model, input);
  const { space } = problem;
  if (cells.effects.length <= space.free.length)
    return { status: 'skipped', reason: `${model.label} needs more wells than its ${space.free.length} parameters.` };

  let best = search(problem, model.starts(startingCurves(cells, input.marginals.fit)));
  if (!best) return { status: 'failed', reason: 'The model cannot be evaluated at any start.' };

  const gap = Math.abs(best.values[PLATEAU] - best.values[PLATEAU + 1]) / space.rules.effectUnit;
  if (model.creased && gap < NEAR_CREASE && hasTwoFreePlateaus(space)) {
    // Steps across a crease fail, so the search follows it with the plateaus tied, and then lets them go.
    const along = search(otherProblem(model, input, true), [best.values]);
    best = (along && search(problem, [along.values], { toBeat: best })) ?? best;
  }
  return best;
}

function hasTwoFreePlateaus({ free }: ParameterSpace): boolean {
  return free.includes(PLATEAU) && free.includes(PLATEAU + 1);
}

import { InputError } from '../../errors.js';
import { type Notice, notice } from '../../notices.js';
import { type Activity, flatDrugs, shiftedControl, testActivity } from './activity.js';
import type { Assay } from './assay.js';
import { heldBaseline } from './baseline.js';
import { autoBounds, curveBounds, effectRange, type Range } from '../fitting/bounds.js';
import { type Cells, monotherapyCells } from '../cells.js';
import { curveProblem, fitCurves, topEffect } from './curve-fit.js';
import { BASELINE, CURVE_PARAMETERS, type Curves, curvesFrom, type Drug, DRUGS, placesOf } from '../curves.js';
import type { MarginalOptions } from '../options.js';
import type { CurveRules } from '../fitting/parameter-space.js';
import type { Readout } from '../readout.js';
import type { Optimum } from '../fitting/search.js';

export interface CurveFit {
  rules: CurveRules;
  fixed: Partial<Curves>;
  optimum: Optimum;
}

/** A block's monotherapy curves, and whether a Loewe model can stand on them. Plain JSON. */
export type Marginals = { notices: Notice[] } & (
  | { status: 'ok'; reason: null; fit: CurveFit }
  | { status: 'inactive' | 'opposed'; reason: string; fit: CurveFit }
  | { status: 'insufficient'; reason: string; fit: null }
);

export const NEITHER_ACTIVE = 'Neither drug is active alone, so there is no tau.';
const OPPOSED = 'The two drugs move the response in opposite directions, so there is no Loewe model.';

const shiftNotice = (name: string) =>
  notice(
    'shifted-control',
    `${name} reads the same at every dose, away from the untreated level. That points to a shifted control, so the drug is treated as inactive and the baseline is held at its level. Check the untreated wells.`,
  );

export function fitMarginalCurves(cells: Cells, options: MarginalOptions, assay: Assay): Marginals {
  const { readout, names } = assay;
  const declared: Drug[] = typeof options.inactive === 'number' ? [options.inactive] : [];
  const shortage = findShortage(cells, options, declared, assay);
  if (shortage) return { status: 'insufficient', reason: shortage, fit: null, notices: [] };

  if (Math.abs(Math.log10(effectRange(cells))) > 100) {
    throw new InputError('bad-value', 'The effects are too large or too small to be squared; rescale them.');
  }

  const { fixed, bounds } = options;
  const bounded = bounds !== 'none';
  const baselineIsGiven = fixed.b !== undefined || (typeof bounds === 'object' && bounds.b !== undefined);
  const held = bounded && !baselineIsGiven ? heldBaseline(cells, assay) : null;
  let rules: CurveRules = {
    inactive: declared,
    sharedPlateau: options.sharedPlateau,
    bounded,
    bounds: curveBounds(cells, readout.scale, bounds),
    baseline: held?.value ?? null,
    effectUnit: effectRange(cells),
  };
  const notices = held ? [held.notice] : [];

  let opposed = false;
  if (declared.length === 0 && (bounded || options.inactive === 'auto')) {
    let activities = activitiesOf(cells, rules, fixed, readout);
    const shifted =
      bounded && options.inactive === 'auto' && !baselineIsGiven && shiftedControl(cells, activities, readout);
    if (shifted) {
      rules = { ...rules, baseline: shifted.level };
      activities = activitiesOf(cells, rules, fixed, readout).map((activity) =>
        activity.drug === shifted.drug ? { ...activity, active: false } : activity,
      );
      notices.splice(0, 1, shiftNotice(names[shifted.drug]));
    }
    const flat = flatDrugs(cells, activities, readout);
    opposed = flat === 'opposed';
    if (flat !== 'opposed' && options.inactive === 'auto') {
      rules = { ...rules, inactive: flat.filter((drug) => freeCount(drug, fixed) > 0) };
      notices.push(...activities.flatMap((activity) => overruled(activity, rules, assay)));
    }
  }

  let optimum = fitCurves(curveProblem(cells, rules, fixed), options.trace);
  if (bounded && !opposed && rules.inactive.length < 2) {
    rules = { ...rules, bounds: oneSided(cells, rules, options, optimum.values) };
    if (goOppositeWays(optimum.values)) optimum = fitCurves(curveProblem(cells, rules, fixed), options.trace);
  }
  const fit = { rules, fixed, optimum };
  if (opposed || (!bounded && goOppositeWays(optimum.values)))
    return { status: 'opposed', reason: OPPOSED, fit, notices };
  if (rules.inactive.length === 2 || DRUGS.every((drug) => topEffect(cells, optimum.values, drug) === 0)) {
    return { status: 'inactive', reason: NEITHER_ACTIVE, fit, notices };
  }
  return { status: 'ok', reason: null, fit, notices };
}

function freeCount(drug: Drug, fixed: Partial<Curves>): number {
  return placesOf(drug).filter((j) => fixed[CURVE_PARAMETERS[j]] === undefined).length;
}

function findShortage(cells: Cells, { fixed }: MarginalOptions, inactive: Drug[], { names }: Assay): string | null {
  if (cells.size === 0) return 'The block has no measured effects.';
  if (cells.mono === 0) return 'Neither drug was measured alone, so there are no curves to compare with.';
  for (const drug of DRUGS.filter((each) => !inactive.includes(each))) {
    const doses = monotherapyCells(cells, drug).length;
    const needed = Math.max(1, freeCount(drug, fixed));
    if (doses === 0) return `${names[drug]} was not measured alone, so it has no curve.`;
    if (doses < needed)
      return `${names[drug]} was measured alone at ${doses} of the ${needed} doses that a curve needs.`;
  }
  return null;
}

/** The test gives each drug a curve of its own, whatever the configuration ties or fixes. */
function activitiesOf(cells: Cells, rules: CurveRules, { b }: Partial<Curves>, readout: Readout): Activity[] {
  return testActivity(
    cells,
    { ...rules, sharedPlateau: false, bounds: autoBounds(cells, readout.scale) },
    { b },
    readout,
  );
}

function overruled({ drug, active, effect }: Activity, rules: CurveRules, { names }: Assay): Notice[] {
  if (!active || !rules.inactive.includes(drug)) return [];
  const points = Math.round(100 * Math.abs(effect));
  const message = `${names[drug]} alone moves the response about ${points} points the other way; it is treated as inactive. Check its wells alone.`;
  return [notice('drug-goes-other-way', message)];
}

export function goOppositeWays(values: readonly number[]): boolean {
  const { b, m1, m2 } = curvesFrom(values);
  return (m1 - b) * (m2 - b) < 0;
}

/** Keeps both plateaus on the side of the baseline where the larger effect lies. */
function oneSided(cells: Cells, rules: CurveRules, { bounds: own }: MarginalOptions, values: number[]): Range[] {
  const rising = topEffect(cells, values, 1) + topEffect(cells, values, 2) > 0;
  const b = values[BASELINE];
  return rules.bounds.map(([lower, upper], j) => {
    const name = CURVE_PARAMETERS[j];
    if (!name.startsWith('m') || (typeof own === 'object' && own[name]) || b < lower || b > upper)
      return [lower, upper];
    return rising ? [b, upper] : [lower, b];
  });
}

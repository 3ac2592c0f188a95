import { type Cells, dosesOf, monotherapyCells } from '../../model/cells.js';
import { topEffect } from '../../model/marginals/curve-fit.js';
import { BASELINE, CURVE_COUNT, curvesFrom, type Drug, DRUGS, placesOf } from '../../model/curves.js';
import { loeweResponse } from '../../model/loewe.js';
import type { Assay } from '../../model/marginals/assay.js';
import type { CurveFit } from '../../model/marginals/marginals.js';
import { isAtBound, parameterSpace } from '../../model/fitting/parameter-space.js';
import type { TauFit } from '../../model/tau/tau-fit.js';
import { mean } from '../../numerics/statistics.js';
import type { Inhibition } from '../scores/inhibition.js';
import type { Flag } from '../results.js';

/** The typical distance, in points, from a drug's wells to its curve that makes the fit poor. */
const POOR_FIT = 10;
/** The share of its plateau that a drug should reach at its top dose. */
const NEAR_PLATEAU = 0.8;

/** In the order of `CURVE_PARAMETERS`. */
const PARAMETER_WORDS = ['slope', 'slope', 'baseline', 'plateau', 'plateau', 'EC50', 'EC50'];

function inWords(parameter: number, names: Assay['names']): string {
  const drug = DRUGS.find((each) => placesOf(each).includes(parameter));
  return parameter >= CURVE_COUNT ? 'tau' : `the ${PARAMETER_WORDS[parameter]}${drug ? ` of ${names[drug]}` : ''}`;
}

/** What is doubtful about the fitted curves. */
export function curveFlags(
  cells: Cells,
  fit: CurveFit,
  uniform: TauFit | null,
  inhibition: Inhibition | null,
  { names }: Assay,
): Flag[] {
  const named = (drugs: Drug[]) => (drugs.length === 2 ? 'each drug' : names[drugs[0]]);
  const { values } = fit.optimum;
  const curves = curvesFrom(values);
  const space = parameterSpace(fit.rules, fit.fixed, null);
  const active = DRUGS.filter((drug) => !fit.rules.inactive.includes(drug));
  const flags: Flag[] = [];

  const misses = DRUGS.map((drug) => {
    const gaps = monotherapyCells(cells, drug).map(
      (c) => cells.mean[c] - loeweResponse(curves, cells.d1[c], cells.d2[c], 1),
    );
    return Math.sqrt(mean(gaps.map((gap) => gap * gap))) * Math.abs(inhibition?.points ?? NaN);
  });
  const poor = DRUGS.filter((drug) => misses[drug - 1] > POOR_FIT);
  if (poor.length > 0) {
    const points = Math.round(Math.min(...poor.map((drug) => misses[drug - 1])));
    const message = `The curve of ${named(poor)} misses its wells by about ${points} points, so the additive prediction is doubtful. Check its wells alone.`;
    flags.push({ code: 'poor-marginal-fit', message });
  }

  const outside = active.filter((drug) => {
    const logDoses = monotherapyCells(cells, drug).map((cell) => Math.log(dosesOf(cells, drug)[cell]));
    const logEc50 = values[placesOf(drug)[2]];
    return logEc50 < logDoses[0] || logEc50 > logDoses[logDoses.length - 1];
  });
  if (outside.length > 0) {
    flags.push({
      code: 'ec50-outside-doses',
      message: `The EC50 of ${named(outside)} lies outside the tested doses. A wider series would place it.`,
    });
  }

  const climbing = active.filter((drug) => {
    const plateau = placesOf(drug)[1];
    return (
      space.freeIndex[plateau] >= 0 &&
      topEffect(cells, values, drug) / (values[plateau] - values[BASELINE]) < NEAR_PLATEAU
    );
  });
  if (climbing.length > 0) {
    const message = `The curve of ${named(climbing)} has not levelled off at the top dose, so its plateau is extrapolated.`;
    flags.push({ code: 'no-plateau', message });
  }

  const fits = [
    { space, values },
    ...(uniform ? [{ space: uniform.model.problem.space, values: uniform.optimum.values }] : []),
  ];
  const bound = new Set(fits.flatMap((each) => each.space.free.filter((j) => isAtBound(each.space, each.values, j))));
  if (bound.size > 0) {
    const words = [...bound].sort((a, b) => a - b).map((parameter) => inWords(parameter, names));
    flags.push({ code: 'at-bound', message: `A bound, and not the data, set ${words.join(', ')}.` });
  }
  return flags;
}

import { fTail } from '../../numerics/distributions.js';
import { finiteOrNull } from '../../numerics/statistics.js';
import { criteria } from './model-report.js';
import { isNested } from './nesting.js';
import type { ComparisonOptions } from '../options.js';
import { parameterSpace } from '../fitting/parameter-space.js';
import type { Comparison } from '../results.js';
import { improveFrom, type TauFit } from './tau-fit.js';
import { shareCurves } from './tau-model.js';

export type NestedPair = [reduced: TauFit, full: TauFit];

/** Sums of squares closer than this share are equal. */
const ROUNDING = 1e-9;

export function nestedPairs(fits: readonly TauFit[], declared: ComparisonOptions['nested']): NestedPair[] {
  const isDeclared = ({ model: a }: TauFit, { model: b }: TauFit) =>
    a.df > b.df && declared.some(([reduced, full]) => reduced === a.spec.name && full === b.spec.name);
  const pairs: NestedPair[] = [];
  for (const full of fits) {
    for (const reduced of fits)
      if (isDeclared(reduced, full) || isNested(reduced.model, full.model)) pairs.push([reduced, full]);
  }
  return pairs;
}

/** Refits each model, simplest first, from the best of the models nested in it. Replaces the optima in place. */
export function settleNested(fits: readonly TauFit[], pairs: readonly NestedPair[]): void {
  for (const fit of fits.toSorted((a, b) => b.model.df - a.model.df)) {
    const nested = pairs
      .filter((pair) => pair[1] === fit && shareCurves(pair[0].model, fit.model))
      .map((pair) => pair[0])
      .sort((a, b) => a.optimum.rss - b.optimum.rss);
    const shaped = nested.filter(({ model }) => model.design.rows.size > 1);
    fit.optimum = improveFrom(fit, shaped.slice(0, 2), nested);
  }
}

/** An exact fit leaves only rounding error, which must not decide a test or a ranking. */
function aboveRounding({ model, optimum }: TauFit): TauFit {
  const floor = model.cells.effects.length * (1e-9 * model.curves.rules.effectUnit) ** 2;
  return { model, optimum: { ...optimum, rss: Math.max(floor, optimum.rss) } };
}

/** A stage 2 model's criteria leave out its curves, which came from the same rows. A choice across stages cannot. */
function withCurvesCounted({ model, optimum }: TauFit): TauFit {
  const { rules, fixed } = model.curves;
  const curves = model.spec.stage === 2 ? parameterSpace(rules, fixed, null).free.length : 0;
  return { model: { ...model, df: model.df - curves }, optimum };
}

export function compareFits(
  fits: readonly TauFit[],
  pairs: readonly NestedPair[],
  criterion: 'aic' | 'bic',
): Comparison {
  const tests = pairs.map((pair) => {
    const [reduced, full] = pair.map(aboveRounding);
    const df = reduced.model.df - full.model.df;
    const gain = reduced.optimum.rss - full.optimum.rss;
    // Coefficients estimated as logs are positive, which can keep a design from reaching a model that it spans.
    const f = gain < -ROUNDING * full.optimum.rss ? NaN : Math.max(0, gain) / df / (full.optimum.rss / full.model.df);
    const p = Number.isFinite(f) ? fTail(f, df, full.model.df) : null;
    return { reduced: reduced.model.spec.name, full: full.model.spec.name, df, f: finiteOrNull(f), p };
  });

  const converged = fits.filter(({ optimum }) => optimum.converged);
  let best: { name: string; score: number } | undefined;
  for (const fit of converged.length > 0 ? converged : fits) {
    const score = criteria(withCurvesCounted(aboveRounding(fit)))[criterion];
    if (!best || score < best.score - 1e-6) best = { name: fit.model.spec.name, score };
  }
  return { criterion, selected: best?.name ?? null, tests };
}

import { fTail } from '../../numerics/distributions.js';
import { extent, mean, sum } from '../../numerics/statistics.js';
import { type Cells, controlMean } from '../cells.js';
import { constantLevel } from './baseline.js';
import { curveProblem, fitCurves, topEffect } from './curve-fit.js';
import { BASELINE, type Curves, type Drug, DRUGS } from '../curves.js';
import type { CurveRules } from '../fitting/parameter-space.js';
import { endsOf, type Readout, signOf } from '../readout.js';

/** The evidence that a drug does something alone. */
export interface Activity {
  drug: Drug;
  baseline: number;
  /** The fitted change from the baseline at the top dose, as a share of the scale. */
  effect: number;
  active: boolean;
  /** Both large and significant: enough to overrule the other drug's direction. */
  clear: boolean;
}

/**
 * Tests each drug's curve against a flat line. Doubt goes toward active: a flat drug that keeps its term does
 * little harm, while an active drug that loses it shows up as false synergy.
 */
export function testActivity(cells: Cells, rules: CurveRules, fixed: Partial<Curves>, readout: Readout): Activity[] {
  const problem = curveProblem(cells, rules, fixed);
  const full = fitCurves(problem);
  const baseline = full.values[BASELINE];
  const noise = noiseOf(cells, full.rss, problem.space.free.length);
  const [least, greatest] = extent(cells.mean);
  const ends = endsOf(readout);
  // Beside a third drug, the pair has only what that drug leaves to act on.
  const unit =
    ends && !readout.treatedBaseline
      ? Math.abs(ends.full - ends.untreated)
      : Math.max(Math.abs(baseline - (readout.full ?? 0)), greatest - least);

  return DRUGS.map((drug) => {
    const flat = fitCurves(curveProblem(cells, { ...rules, inactive: [drug] }, fixed));
    // Under a flat truth, a bounded Hill curve gains about two degrees of freedom.
    const p = noise.df > 0 ? fTail(Math.max(0, flat.rss - full.rss) / 2 / noise.variance, 2, noise.df) : NaN;
    const change = topEffect(cells, full.values, drug);
    const size = Math.abs(change) / unit;
    const visible = Math.abs(change) > 0.05 * (greatest - least) && size > 1e-13;
    // Against a baseline that was assumed, part of any change may be the plate's and not the drug's.
    const large = rules.baseline === null ? 0.2 : 0.4;
    return {
      drug,
      baseline,
      effect: change / unit,
      active: size >= 0.2 || (size >= 0.1 && !(p > 0.1)) || (visible && p <= 0.005),
      clear: size >= large && (noise.df > 0 ? p <= 0.01 : size >= 0.4),
    };
  });
}

/** Wells of one cell can share an error, or be copies, so the scatter of the cell means sets a floor. */
function noiseOf(cells: Cells, rss: number, parameters: number): { variance: number; df: number } {
  const df = cells.start[cells.mono] - parameters;
  const lackOfFitDf = cells.mono - parameters;
  const lackOfFit = lackOfFitDf > 0 ? (rss - sum(cells.within.slice(0, cells.mono))) / lackOfFitDf : 0;
  return lackOfFit > 2 * (rss / df) ? { variance: lackOfFit, df: lackOfFitDf } : { variance: rss / df, df };
}

/** Which drugs have no Loewe term. `opposed` when both clearly have one, in opposite directions. */
export function flatDrugs(cells: Cells, activities: Activity[], readout: Readout): Drug[] | 'opposed' {
  const active = activities.filter((activity) => activity.active);
  const direction = signOf(readout);
  const along = active.filter(({ effect }) => effect * direction > 0);
  const against = active.filter(({ effect, clear }) => effect * direction < 0 && clear);
  if (along.length > 0 && against.length > 0) return 'opposed';
  // Drugs that only stimulate have a Loewe model of their own, unless together they inhibit.
  const together = mean(cells.mean.slice(cells.mono)) - activities[0].baseline;
  const stimulating = against.length > 0 && !(together * direction > 0);
  const kept = stimulating ? active.filter(({ effect }) => effect * direction < 0) : along;
  return activities.filter((activity) => !kept.includes(activity)).map(({ drug }) => drug);
}

/**
 * A drug that seems to go clearly against inhibition, by the same amount at every dose, shows no dose response: the
 * untreated wells are off. Gives that drug, and the level that it reads.
 */
export function shiftedControl(cells: Cells, activities: Activity[], readout: Readout) {
  const active = activities.filter((activity) => activity.active);
  const levels = active.map(({ drug, baseline }) => constantLevel(cells, drug, controlMean(cells) ?? baseline));
  const direction = signOf(readout);
  const at = active.findIndex(({ effect, clear }, i) => clear && effect * direction < 0 && levels[i] !== null);
  const level = levels[at] ?? null;
  return level === null ? null : { drug: active[at].drug, level };
}

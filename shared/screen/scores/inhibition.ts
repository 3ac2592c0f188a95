import { type Cells, controlMean, lowestDoseMeans } from '../../model/cells.js';
import { curvesFrom } from '../../model/curves.js';
import type { CurveFit } from '../../model/marginals/marginals.js';
import { endsOf, type Readout, signOf } from '../../model/readout.js';
import { extent, mean } from '../../numerics/statistics.js';

/** Puts a block's effects in percent inhibition: `(effect - zero) * points`. */
export interface Inhibition {
  zero: number;
  points: number;
  /** Whether 100 means complete inhibition. If not, it is the end of the signal's range. */
  bounded: boolean;
}

/** What a third drug leaves counts as at least this share of the scale: less would be nothing but noise. */
const LEAST_LEFT = 0.03;

/** Null where the block has no level to start from. */
export function inhibitionOf(cells: Cells, fit: CurveFit | null, readout: Readout): Inhibition | null {
  const ends = endsOf(readout);
  const sign = signOf(readout);
  if (ends && !readout.treatedBaseline)
    return { zero: ends.untreated, points: 100 / (ends.full - ends.untreated), bounded: true };

  const curves = fit && curvesFrom(fit.optimum.values);
  const zero = curves?.b ?? controlMean(cells) ?? mean(lowestDoseMeans(cells));
  if (Number.isNaN(zero)) return null;
  if (readout.full !== null) {
    // The pair acts on what a third drug leaves, or Bliss would count that drug twice.
    const left = sign * (readout.full - zero);
    const least = ends ? LEAST_LEFT * Math.abs(ends.full - ends.untreated) : 0;
    if (left > least) return { zero, points: (sign * 100) / left, bounded: true };
    return ends && { zero, points: (sign * 100) / least, bounded: false };
  }
  // With no known end, 100 is the further plateau. Flat or short curves have none, and a range may be only noise.
  const reach = curves ? Math.max(sign * (curves.m1 - zero), sign * (curves.m2 - zero)) : 0;
  const [least, greatest] = extent(cells.mean);
  const range = reach > 0 ? reach : Math.max(Math.abs(zero), greatest - least);
  return range > 0 ? { zero, points: (sign * 100) / range, bounded: false } : null;
}

export function percent({ zero, points }: Inhibition, effect: number): number {
  return (effect - zero) * points;
}

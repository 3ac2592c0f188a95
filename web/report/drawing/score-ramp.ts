import { quantile } from '../../../shared/numerics/statistics.js';
import { formatScore } from '../numbers.js';
import { synergyColour } from './colours.js';
import type { Ramp } from './legend.js';

/** Never narrower than this, so that noise does not look like a strong effect. */
const LEAST_RANGE = 20;
/** The few scores beyond this quantile take the darkest shade, sooner than bleach all the others. */
const COVERED = 0.98;

/** The score that takes the darkest shade, unless the user fixes it. */
export function scoreRange(scores: readonly (number | null)[]): number {
  const sizes = Float64Array.from(scores, (score) => Math.abs(score ?? 0)).sort();
  return Math.max(LEAST_RANGE, 10 * Math.ceil(quantile(sizes, COVERED) / 10) || 0);
}

/** A colour scale for scores in points, symmetric about zero. */
export function scoreRamp(
  label: string,
  scores: readonly (number | null)[],
  range = scoreRange(scores),
): Ramp & { colourOf: (score: number) => string } {
  const beyond = scores.some((score) => Math.abs(score ?? 0) > range) ? ['≤ ', '', '', '', '≥ '] : [];
  return {
    label,
    colourOf: (score) => synergyColour(score / range),
    colourAt: (position) => synergyColour(2 * position - 1),
    ticks: [0, 0.25, 0.5, 0.75, 1].map((position, i) => ({
      position,
      label: (beyond[i] ?? '') + formatScore((2 * position - 1) * range, 0),
    })),
  };
}

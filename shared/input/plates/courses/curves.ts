// One number from each well's curve.

import { mean, median, sum } from '../../../numerics/statistics.js';
import type { PlateWell } from '../plate.js';

/** The median of some wells at each time; 0 where there are none. */
export const medianCurve = (wells: readonly PlateWell[], times: readonly number[]) =>
  times.map((_, i) => median(wells.map(({ curve }) => curve?.[i] ?? NaN).filter(Number.isFinite)) || 0);

/** By trapezoids, which bridge a missing reading. NaN for a curve that lacks an end. */
export function areaUnder(curve: Float64Array, times: readonly number[]): number {
  const known = [...times.keys()].filter((i) => i === 0 || i === times.length - 1 || !Number.isNaN(curve[i]));
  return sum(known.slice(1).map((i, k) => ((times[i] - times[known[k]]) * (curve[i] + curve[known[k]])) / 2));
}

/** Within this many of the blanks' SDs of them, or this share of the controls' growth, a logarithm is only noise. */
const FLOOR = { inNoise: 3, ofGrowth: 1e-4 };

/**
 * The slope of `ln(signal - blank)` while the controls grow exponentially: from when they stand clear of the blanks
 * until they are half grown. All wells share those times, since a flat well's own steepest stretch is noise.
 */
export function growthRates(vehicle: readonly PlateWell[], blanks: readonly PlateWell[], times: readonly number[]) {
  const background = medianCurve(blanks, times);
  const controls = medianCurve(vehicle, times).map((level, i) => level - background[i]);
  const most = Math.max(...controls);
  const deviations = blanks.flatMap(({ curve = [] }) => Array.from(curve, (level, i) => (level - background[i]) ** 2));
  const floor = Math.max(
    FLOOR.inNoise * (Math.sqrt(mean(deviations.filter(Number.isFinite))) || 0),
    FLOOR.ofGrowth * most,
  );
  const to = Math.max(
    1,
    controls.findIndex((level) => level >= (controls[0] + most) / 2),
  );
  const from = Math.max(
    0,
    Math.min(
      to - 1,
      controls.findIndex((level) => level > floor),
    ),
  );
  const rateOf = (curve: Float64Array) => {
    const known = [...times.keys()].filter((i) => i >= from && i <= to && !Number.isNaN(curve[i]));
    const centre = mean(known.map((i) => times[i]));
    const logs = known.map((i) => Math.log(Math.max(curve[i] - background[i], floor) / floor));
    return sum(known.map((i, k) => (times[i] - centre) * logs[k])) / sum(known.map((i) => (times[i] - centre) ** 2));
  };
  return { from, to, rateOf };
}

import type { Drug } from '../../model/curves.js';
import { mean } from '../../numerics/statistics.js';
import { LEAST_DOSES, pointsOf } from './block-series.js';
import { fitSeries, type SeriesPoint } from './dose-series.js';
import { type Measure, Unsupported } from './measure.js';

/** The midpoint rule with this many steps is good to a tenth of a point, for the steepest curve. */
const STEPS = 48;
/** A curve that is only averaged need not be settled to its last digits, which cost most of the search. */
export const FOR_AN_AVERAGE = { tolerance: 1e-3, maxIterations: 20 };

/** The mean of a Hill curve through the points, over their range of log dose. Two points are joined by a line. */
export function meanOverLogDose(points: readonly SeriesPoint[]): number {
  if (points.length < LEAST_DOSES) return mean(points.map(({ inhibition }) => inhibition));
  const curve = fitSeries(points, null, FOR_AN_AVERAGE);
  const low = points[0].dose;
  const high = points[points.length - 1].dose;
  const factor = (high / low) ** (1 / STEPS);
  let total = 0;
  for (let step = 0, dose = low * Math.sqrt(factor); step < STEPS; step++, dose *= factor) total += curve.at(dose);
  return total / STEPS;
}

/** SynergyFinder's RI: the area under the dose-response curve, as a share of the most that it could be. */
export const relativeInhibition = (drug: Drug): Measure => ({
  label: 'relative inhibition',
  meaning: `The mean inhibition by drug ${drug} alone, over its range of log dose.`,
  drug,
  unit: 'percent',
  of({ series }) {
    const { cells } = series.alone[drug];
    return cells.length > 0
      ? meanOverLogDose(pointsOf(cells, drug))
      : new Unsupported('The drug was not tested alone.');
  },
});

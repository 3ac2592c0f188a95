import { type Cells, wellsOf } from '../../model/cells.js';
import type { Assay } from '../../model/marginals/assay.js';
import type { BlockData } from '../../model/tau/tau-model.js';
import { extent, median, quantile, robustSpread, threeDigits } from '../../numerics/statistics.js';
import { neighbours } from '../grid.js';
import type { Inhibition } from '../scores/inhibition.js';
import type { Flag } from '../results.js';
import { dosesInWords } from './dispensing.js';

/** A well is out of line when it is both this many points and this many standard deviations away. */
const FAR_IN_POINTS = 25;
const FAR_IN_SPREADS = 5;

/** Wells within this many points of each other read the same. */
const SAME_READING = 10;

export interface Outlier {
  /** Its place in the observations. */
  row: number;
  cell: number;
  effect: number;
  points: number;
}

/** The wells that are out of line, the worst first. */
export function outlyingWells(
  { observations, cells }: BlockData,
  fitted: number[] | null,
  inhibition: Inhibition,
): Outlier[] {
  const near = neighbours(cells);
  const wells: { cell: number; effect: number; gap: number }[] = [];
  for (let cell = 0; cell < cells.size; cell++) {
    const own = wellsOf(cells, cell);
    const middle = own.length >= 3 ? quantile(own, 0.5) : NaN;
    for (const effect of own) {
      const offFit = own.length < 3 && fitted ? gapFromFit(cells, fitted, cell, near[cell], effect) : 0;
      const gap =
        own.length >= 3
          ? Math.abs(effect - middle)
          : Math.max(offFit, gapFromNeighbours(cells, cell, near[cell], effect));
      wells.push({ cell, effect, gap });
    }
  }
  // The middle one of an odd number of replicates has no gap by construction.
  const gaps = wells.map(({ gap }) => gap).filter((gap) => gap !== 0);
  const spread = gaps.length > wells.length / 4 ? robustSpread(gaps) : 0;
  const far = wells
    .map(({ cell, effect, gap }) => ({ cell, effect, gap, points: gap * Math.abs(inhibition.points) }))
    .filter(
      ({ cell, gap, points }) =>
        points > FAR_IN_POINTS && gap > FAR_IN_SPREADS * Math.max(spread, spreadAround(cells, cell, inhibition)),
    )
    .filter(
      ({ cell, effect }) =>
        cell < cells.mono || cells.count[cell] >= 3 || !isOnEdge(cells, cell, near[cell], effect, inhibition),
    )
    .sort((a, b) => b.gap - a.gap);
  // Wells with equal readings each take a row of their own.
  const found: Outlier[] = [];
  for (const { cell, effect, points } of far) {
    const after = found.findLast((other) => other.cell === cell && other.effect === effect)?.row ?? -1;
    const row = observations.effect.findIndex(
      (value, at) => at > after && value === effect && cells.cellOfRow[at] === cell,
    );
    found.push({ row, cell, effect, points });
  }
  return found;
}

/**
 * Where growth is all or none, a fit cannot follow its edge exactly. A well there is sound if it reads as every
 * neighbour at a lower dose does, or every one at a higher dose, and the others lie in order.
 */
function isOnEdge({ d1, d2, mean }: Cells, cell: number, near: number[], effect: number, { points }: Inhibition) {
  const stepTo = (other: number) => (mean[other] - effect) * points;
  const isHigher = (other: number) => d1[other] > d1[cell] || d2[other] > d2[cell];
  const sides = [
    near.filter(isHigher).map(stepTo),
    near.filter((other) => !isHigher(other)).map((other) => -stepTo(other)),
  ];
  return (
    sides.every((steps) => steps.length > 0 && steps.every((step) => step > -SAME_READING)) &&
    sides.some((steps) => steps.every((step) => step < SAME_READING))
  );
}

/** A well must stand out from the fit and from its neighbours' residuals, so that a region of misfit does not count. */
function gapFromFit(cells: Cells, fitted: number[], cell: number, near: number[], effect: number): number {
  const shift = near.length > 0 ? median(near.map((other) => cells.mean[other] - fitted[other])) : 0;
  return Math.min(Math.abs(effect - fitted[cell]), Math.abs(effect - fitted[cell] - shift));
}

/** A fit can bend to a bad well. But a response between a lower and a higher dose should not pass them both. */
function gapFromNeighbours({ d1, d2, mean }: Cells, cell: number, near: number[], effect: number): number {
  const higher = near.filter((other) => d1[other] > d1[cell] || d2[other] > d2[cell]).length;
  if (higher === 0 || higher === near.length) return 0;
  const [least, greatest] = extent(near.map((other) => mean[other]));
  return Math.max(0, least - effect, effect - greatest);
}

/** Noise often grows with the signal: this is the spread of the other replicates at about a cell's response. */
function spreadAround(cells: Cells, cell: number, { points }: Inhibition): number {
  let squares = 0;
  let df = 0;
  for (let other = 0; other < cells.size; other++) {
    if (other === cell || Math.abs((cells.mean[other] - cells.mean[cell]) * points) > FAR_IN_POINTS) continue;
    squares += cells.within[other];
    df += cells.count[other] - 1;
  }
  return df > 0 ? Math.sqrt(squares / df) : 0;
}

export function outlierFlag(cells: Cells, outliers: Outlier[], assay: Assay): Flag[] {
  if (outliers.length === 0) return [];
  const { cell, effect, points } = outliers[0];
  const others = outliers.length > 1 ? `, the worst of ${outliers.length} such wells` : '';
  const place = `The well with ${dosesInWords(cells, cell, assay)}`;
  const message = `${place} reads ${threeDigits(effect)}, ${Math.round(points)} points out of line${others}.`;
  return [{ code: 'outlying-well', message }];
}

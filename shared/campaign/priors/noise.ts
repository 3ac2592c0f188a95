// What small blocks show of their noise, whether or not their drugs interact.

import { groupBy } from '../../group-by.js';
import type { Cells } from '../../model/cells.js';
import { distinctRising, dot, median, sum, threeDigits } from '../../numerics/statistics.js';
import { fromMiddle, USUAL_TREND } from '../../screen/calls/usual-noise.js';
import { fitSeries } from '../../screen/scores/dose-series.js';
import type { Priors } from '../../screen/small-blocks/priors.js';

interface Scatter {
  /** Each residual, with the percent inhibition that was fitted there. */
  residuals: { gap: number; level: number }[];
  df: number;
}

/** A Hill curve with a start of its own. */
const HILL_PARAMETERS = 4;
/** A grid is taken to be a sum of this many products of a row and a column. */
const RANK = 2;
const POWER_STEPS = 40;
/** In points, at half inhibition. Fits hide some noise, and smoothed or normalised data more. */
const LEAST_NOISE = 3;
/** Fewer blocks than this say no more of the noise than each says for itself. */
const FEWEST_BLOCKS = 8;
/** The changes in log variance from no effect to full effect that are tried: up to about fourfold in the noise. */
const TRENDS = Array.from({ length: 25 }, (_, at) => (at - 12) / 4);

/** What Hill curves leave of the series that are longer than a curve needs: along the rows or the columns. */
function alongSeries({ d1, d2 }: Cells, observed: number[]): Scatter {
  const scatter: Scatter = { residuals: [], df: 0 };
  for (const [moved, held] of [
    [d1, d2],
    [d2, d1],
  ]) {
    for (const cells of groupBy(held.keys(), (cell) => held[cell]).values()) {
      // Without a dose of zero, the series starts from the untreated level.
      const start = held[cells[0]] === 0 && moved[cells[0]] > 0 ? 0 : null;
      const df = cells.length - HILL_PARAMETERS + (start === null ? 0 : 1);
      if (df < 1 || cells.length <= HILL_PARAMETERS) continue;
      const points = cells.map((cell) => ({ dose: moved[cell], n: 1, inhibition: observed[cell] }));
      const curve = fitSeries(points, start);
      for (const { dose, inhibition } of points)
        scatter.residuals.push({ gap: inhibition - curve.at(dose), level: curve.at(dose) });
      scatter.df += df;
    }
  }
  return scatter;
}

/** What a surface of low rank leaves of a whole grid of what survives. A missing untreated cell counts as 100. */
function aroundLowRank({ d1, d2 }: Cells, observed: number[]): Scatter {
  const [rows, columns] = [d1, d2].map((doses) => distinctRising([0, ...doses]));
  let grid = rows.map((row) => columns.map((column): number => (row === 0 && column === 0 ? 100 : NaN)));
  observed.forEach((value, cell) => (grid[rows.indexOf(d1[cell])][columns.indexOf(d2[cell])] = 100 - value));
  if (Math.min(rows.length, columns.length) <= RANK || grid.flat().some(Number.isNaN)) return { residuals: [], df: 0 };

  for (let rank = 0; rank < RANK; rank++) {
    let direction = grid.reduce((longest, row) => (dot(row, row) > dot(longest, longest) ? row : longest));
    for (let step = 0; step < POWER_STEPS; step++) {
      const heights = grid.map((row) => dot(row, direction));
      const next = columns.map((_, j) => sum(grid.map((row, i) => row[j] * heights[i])));
      const length = Math.hypot(...next) || 1;
      direction = next.map((value) => value / length);
    }
    grid = grid.map((row) => row.map((value, j) => value - dot(row, direction) * direction[j]));
  }
  // Such a surface moves its residuals about the grid, so they have no level of their own.
  const residuals = grid.flat().map((gap) => ({ gap, level: 50 }));
  return { residuals, df: (rows.length - RANK) * (columns.length - RANK) };
}

/** The median of chi-square over its degrees of freedom, after Wilson and Hilferty. */
const medianShare = (df: number) => (1 - 2 / (9 * df)) ** 3;

/** A block's sum of squares, as it would be at half inhibition. */
const squaresAtHalf = ({ residuals }: Scatter, trend: number) =>
  sum(residuals.map(({ gap, level }) => gap * gap * Math.exp(-trend * fromMiddle(level))));

/** The likeliest trend of log variance along the response, where each block has a noise level of its own. */
function likeliestTrend(scatters: Scatter[]): number {
  const deviances = TRENDS.map(
    (trend) =>
      ((trend - USUAL_TREND.slope) / USUAL_TREND.sd) ** 2 +
      sum(
        scatters.map((scatter) => {
          const levels = scatter.residuals.map(({ level }) => fromMiddle(level));
          // A block that is fitted exactly says nothing of the trend.
          const least = levels.length * Math.exp((-trend * sum(levels)) / levels.length);
          return levels.length * Math.log(squaresAtHalf(scatter, trend) + least) + trend * sum(levels);
        }),
      ),
  );
  return TRENDS[deviances.indexOf(Math.min(...deviances))];
}

/** The noise of the median block. `observed` is each cell's percent inhibition. */
export function learnNoise(blocks: { cells: Cells; observed: number[] }[]): Priors['noise'] {
  const scatters = blocks
    .map(({ cells, observed }) => {
      const series = alongSeries(cells, observed);
      return series.df > 0 ? series : aroundLowRank(cells, observed);
    })
    .filter(({ df }) => df > 0);
  if (scatters.length < FEWEST_BLOCKS) return null;
  const trend = likeliestTrend(scatters);
  const variance = median(
    scatters.map((scatter) => squaresAtHalf(scatter, trend) / scatter.df / medianShare(scatter.df)),
  );
  const [atNoEffect, atFullEffect] = [0, 100].map((level) =>
    threeDigits(Math.max(LEAST_NOISE, Math.sqrt(variance)) * Math.exp((trend * fromMiddle(level)) / 2)),
  );
  return { atNoEffect, atFullEffect };
}

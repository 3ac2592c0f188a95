// What a small block shows of its noise, whether or not its drugs interact.

import { groupBy } from '../../group-by.js';
import type { Cells } from '../../model/cells.js';
import { dot, sum } from '../../numerics/statistics.js';
import { fitSeries } from '../../screen/scores/dose-series.js';

export interface Scatter {
  squares: number;
  df: number;
}

/** A Hill curve with a start of its own. */
const HILL_PARAMETERS = 4;
/** A grid is taken to be a sum of this many products of a row and a column. */
const RANK = 2;
const POWER_STEPS = 40;

/** What Hill curves leave of the series that are longer than a curve needs: along the rows or the columns. */
function alongSeries({ d1, d2 }: Cells, observed: number[]): Scatter {
  const scatter = { squares: 0, df: 0 };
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
      scatter.squares += sum(points.map(({ dose, inhibition }) => (inhibition - curve.at(dose)) ** 2));
      scatter.df += df;
    }
  }
  return scatter;
}

/** What a surface of low rank leaves of a whole grid of what survives. A missing untreated cell counts as 100. */
function aroundLowRank({ d1, d2 }: Cells, observed: number[]): Scatter {
  const [rows, columns] = [d1, d2].map((doses) => [...new Set([0, ...doses])].sort((a, b) => a - b));
  let grid = rows.map((row) => columns.map((column): number => (row === 0 && column === 0 ? 100 : NaN)));
  observed.forEach((value, cell) => (grid[rows.indexOf(d1[cell])][columns.indexOf(d2[cell])] = 100 - value));
  if (Math.min(rows.length, columns.length) <= RANK || grid.flat().some(Number.isNaN)) return { squares: 0, df: 0 };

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
  return { squares: sum(grid.map((row) => dot(row, row))), df: (rows.length - RANK) * (columns.length - RANK) };
}

/** @param observed Each cell's percent inhibition. */
export function scatterOf(cells: Cells, observed: number[]): Scatter {
  const series = alongSeries(cells, observed);
  return series.df > 0 ? series : aroundLowRank(cells, observed);
}

import { blissExpected } from './bliss.js';
import type { Score } from './score.js';

/**
 * ZIP (Yadav et al. 2015): the mean of the Hill fits along a cell's row and its column, less Bliss on the fitted single
 * effects. It is null for a cell whose row or column is too short, as along a ray, and for GR values.
 */
export const zip: Score = {
  label: 'ZIP',
  meaning: 'The smoothed effect minus the Bliss prediction of the fitted curves.',
  cells: ({ cells, single, series, growthRate }) =>
    cells.map(({ d1, d2 }) => {
      const row = series.along[1].get(d2)?.curve;
      const column = series.along[2].get(d1)?.curve;
      if (growthRate || !row || !column || single(1, d1) === null || single(2, d2) === null) return null;
      const y1 = series.single(1, d1);
      const y2 = series.single(2, d2);
      return y1 === null || y2 === null ? null : (row.at(d1) + column.at(d2)) / 2 - blissExpected(y1, y2);
    }),
};

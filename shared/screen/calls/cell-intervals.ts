import { tCritical } from '../../numerics/distributions.js';
import { zeros } from '../../numerics/zeros.js';
import { dot } from '../../numerics/statistics.js';
import type { Noise } from './noise.js';
import type { NullModel, TestedBlock } from './null-model.js';
import { Precision } from './precision.js';
import { covarianceOf, relativeVariances, residualsOf } from './residuals.js';

/**
 * How well the excess over `model` is known, which stands on the single drugs alone: the half-width of each cell's
 * interval, NaN where it has no excess, and the standard error of their mean. Sidak's rule makes the intervals hold
 * together, however they are correlated.
 *
 * The excess errs by the cell's own noise, and by the shared errors. The single drugs' wells reveal part of the
 * latter: that part counts as a bias, and the rest by its variance.
 */
export function excessErrors(block: TestedBlock, model: NullModel, noise: Noise, level: number) {
  const { cells, observed } = block;
  const alone = residualsOf(block, { ...model, expected: model.expected.slice(0, cells.mono) });
  const variances = alone.variances.map((own, point) => own * noise.at(alone.observed[point]));
  const precision = new Precision(covarianceOf(alone, variances), alone.size);
  const hasExcess = model.expected.map((expected, cell) => cell >= cells.mono && !Number.isNaN(expected));
  const count = hasExcess.filter(Boolean).length;
  const critical = tCritical(level ** (1 / count), noise.df);

  const shared = zeros(alone.size);
  const weights = zeros(alone.size);
  function sharedError(row: Float64Array): number {
    // Most loadings are zero.
    shared.fill(0);
    let squares = 0;
    for (let k = 0; k < row.length; k++) {
      if (row[k] === 0) continue;
      squares += row[k] * row[k];
      for (let point = 0; point < alone.size; point++) shared[point] += alone.loadings[point][k] * row[k];
    }
    precision.times(shared, weights);
    return Math.max(0, squares - dot(weights, shared)) + dot(weights, alone.values) ** 2;
  }

  const row = zeros(model.errorCount);
  const total = zeros(model.errorCount);
  let totalNoise = 0;
  const halfWidths = relativeVariances(cells).map((own, cell) => {
    if (!hasExcess[cell]) return NaN;
    model.load(cell, row.fill(0));
    for (let k = 0; k < row.length; k++) total[k] += row[k];
    const variance = own * noise.at(observed[cell]);
    totalNoise += variance;
    return critical * Math.sqrt(variance + sharedError(row));
  });
  return { halfWidths, ofMean: Math.sqrt(totalNoise + sharedError(total)) / count };
}

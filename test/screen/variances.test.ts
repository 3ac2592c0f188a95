// Each p-value's variance, worked out again from its definition with dense matrices and numerical derivatives.
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { checkerboard } from '../../examples/simulate.js';
import { observationsOf } from '../../shared/analysis/rows.js';
import { curvesFrom } from '../../shared/model/curves.js';
import { loeweResponse } from '../../shared/model/loewe.js';
import { assayOf } from '../../shared/model/marginals/assay.js';
import { marginalOptionsSchema } from '../../shared/model/options.js';
import { readoutOf } from '../../shared/model/readout.js';
import { blockData } from '../../shared/model/tau/tau-model.js';
import { tTails } from '../../shared/numerics/distributions.js';
import { mean, sum } from '../../shared/numerics/statistics.js';
import { fitBase } from '../../shared/screen/base-fits.js';
import { testDeparture } from '../../shared/screen/calls/departure.js';
import { testAgainstFlat } from '../../shared/screen/calls/flat-test.js';
import { prepareBlock } from '../../shared/screen/calls/prepare-block.js';
import { robustVariance } from '../../shared/screen/calls/sandwich.js';
import { overallFits } from '../../shared/screen/overall-fits.js';
import { hitOptionsSchema } from '../../shared/screen/results.js';
import { wells } from '../model/blocks.js';

const SCALE = 'viability-fraction';
const HITS = hitOptionsSchema.parse({});
const [MARGINALS, ASSAY] = [marginalOptionsSchema.parse({}), assayOf(readoutOf(SCALE))];

function fitted(rows) {
  const data = blockData(observationsOf(rows));
  return { data, cells: data.cells, base: fitBase(data, MARGINALS, ASSAY) };
}

describe('the sandwich variance of log tau', () => {
  function byDefinition(cells, values) {
    const response = (at, c) => loeweResponse(curvesFrom(at), cells.d1[c], cells.d2[c], Math.exp(at[7]));
    const moved = (j, step) => values.with(j, values[j] + step);
    const all = [...cells.mean.keys()];
    const X = new Matrix(
      all.map((c) =>
        values.map(
          (_, j) => (Math.sqrt(cells.count[c]) * (response(moved(j, 1e-5), c) - response(moved(j, -1e-5), c))) / 2e-5,
        ),
      ),
    );
    const estimator = inverse(X.transpose().mmul(X)).mmul(X.transpose());
    const residualMaker = Matrix.eye(cells.size).sub(X.mmul(estimator));
    const freedom = residualMaker.diag();
    const pulls = estimator.getRow(7).map((pull) => pull ** 2);
    const levels = all.map((c) => response(values, c));
    const range = Math.max(...levels) - Math.min(...levels);

    // A cell's variance is a fifth its own, and otherwise the intercept of a weighted line through like cells'.
    const weights = all.map(() => 0);
    for (const c of all) {
      const gaps = levels.map((level) => (level - levels[c]) / range);
      const kernel = all.map(
        (o) => 0.005 + (c < cells.mono === o < cells.mono ? Math.exp(-((gaps[o] / 0.4) ** 2) / 2) : 0),
      );
      const line = new Matrix(gaps.map((gap) => [1, gap]));
      const weighted = line.transpose().mmul(Matrix.diag(all.map((o) => kernel[o] * freedom[o])));
      const ridge = Matrix.diag([0, 0.003 * sum(weighted.getRow(0))]);
      const intercept = inverse(weighted.mmul(line).add(ridge)).mmul(weighted).getRow(0);
      for (const o of all)
        weights[o] += ((pulls[c] / sum(pulls)) * (0.8 * intercept[o] + (o === c ? 0.2 : 0))) / freedom[o];
    }
    const terms = all.map((c) => weights[c] * cells.count[c] * (cells.mean[c] - levels[c]) ** 2);
    const form = Matrix.diag(weights).mmul(residualMaker);
    return {
      pooled: sum(terms),
      positive: sum(terms.filter((term) => term > 0)),
      df: form.trace() ** 2 / form.mmul(form).trace(),
      factor: sum(pulls),
    };
  }

  function bothWays(rows) {
    const { data, cells, base } = fitted(rows);
    const { uniform, additive } = overallFits(data, base.marginals.fit, base.overall);
    return [robustVariance(uniform, additive.optimum.values), byDefinition(cells, uniform.optimum.values)];
  }
  const rows = wells({ tau: 0.5, sd: 0.01, replicates: 2 });

  test('is the pooled HC2 variance, with Satterthwaite degrees of freedom', () => {
    const [ours, { pooled, positive, df, factor }] = bothWays(rows);
    expect(pooled).toBeGreaterThan(0.75 * positive);
    expect(ours.variance / pooled).toBeCloseTo(1, 3);
    expect(ours.df / df).toBeCloseTo(1, 3);
    expect(ours.standardError / Math.sqrt(pooled * factor)).toBeCloseTo(1, 3);
  });

  test('keeps three quarters of its positive terms where a far cell would cancel them', () => {
    // This cell lies on a plateau, far from those that carry tau, and the line gives it a negative weight.
    const [ours, { pooled, positive }] = bothWays(
      wells({ tau: 0.5, sd: 0.002, replicates: 2 }).map((row) =>
        row.d1 === 0.333 && row.d2 === 486 ? { ...row, effect: row.effect - 0.05 } : row,
      ),
    );
    expect(pooled).toBeLessThan(0.5 * positive);
    expect(ours.variance / positive).toBeCloseTo(0.75, 2);
  });
});

describe('the test of two inactive drugs', () => {
  const ALONE = [0, 0.01, -0.01, 0.02, -0.02, 0.01, -0.01];
  function flatP(step, scale) {
    const alone = ALONE.values();
    const rows = checkerboard([1, 2, 3], [1, 2, 3]).map(({ d1, d2 }) => ({
      d1,
      d2,
      effect: d1 * d2 > 0 ? 0.95 - step * ((d1 + d2) % 2) : 1 + alone.next().value,
    }));
    const { cells, base } = fitted(rows);
    expect(base.status).toBe('inactive');
    return testAgainstFlat(cells, base.marginals.fit, readoutOf(scale));
  }
  // Seven single-drug cells about their mean give six degrees of freedom, and twelve steps an eighth each.
  const byHand = (difference, variance) => tTails(difference / Math.sqrt(variance / 9 + variance / 7), 6 + 12 / 8);

  test("takes the single drugs' scatter, and the baseline's own error", () => {
    expect(flatP(0, 'raw') / byHand(0.05, 0.0012 / 6)).toBeCloseTo(1, 5);
    expect(flatP(0, SCALE) / byHand(0.05, 0.0012 / 6)).toBeCloseTo(0.5, 5);
  });

  test('takes the steps between combinations where they are larger', () => {
    expect(flatP(0.09, 'raw') / byHand(0.05 + (4 * 0.09) / 9, (1.4826 * 0.09) ** 2 / 2)).toBeCloseTo(1, 5);
  });
});

describe('the test of any smooth departure', () => {
  const departure = (rows, errors = HITS) => {
    const { cells, base } = fitted(rows);
    const settings = { ...ASSAY, marginals: MARGINALS, level: 0.95, hits: { ...HITS, ...errors }, priors: null };
    return { cells, base, ...testDeparture(prepareBlock(cells, base.marginals, settings), base, settings) };
  };

  test('combines generalised least-squares t tests by the Cauchy rule', () => {
    const { residuals, noise, shapes, evidence } = departure(wells({ tau: 0.7, seed: 2 }));
    expect(noise.outliers).toEqual([]);
    const Z = new Matrix(residuals.loadings.map((row) => [...row]));
    const own = Matrix.diag(noise.variances);
    const covariance = Z.mmul(Z.transpose()).add(own);
    const precision = inverse(covariance);
    const terms = shapes.map(({ values, weight }) => {
      const contrast = Matrix.rowVector([...values]).mmul(precision);
      const varianceBy = (matrix) => contrast.mmul(matrix).dot(contrast);
      const t = contrast.dot([...residuals.values]) / Math.sqrt(varianceBy(covariance));
      const p = tTails(t, Math.min(1000, noise.df * (varianceBy(covariance) / varianceBy(own)) ** 2));
      return weight * Math.tan((0.5 - Math.min(0.9, p)) * Math.PI);
    });
    expect(sum(shapes.map(({ weight }) => weight))).toBeCloseTo(1, 12);
    expect(evidence.p / (0.5 - Math.atan(sum(terms)) / Math.PI)).toBeCloseTo(1, 5);
  });

  test('gives a cell the variance that each error of the plate would cause', () => {
    const rows = wells();
    const none = { potencyError: 0, doseError: 0, levelError: 0 };
    const { cells, base, residuals } = departure(rows, none);
    const cell = cells.d1.findIndex((d1, c) => d1 === 1 && cells.d2[c] === 18);
    const added = (errors) =>
      departure(rows, { ...none, ...errors }).residuals.shared[cell * (cells.size + 1)] -
      residuals.shared[cell * (cells.size + 1)];
    const at = (fold1, fold2) => 100 * loeweResponse(curvesFrom(base.overall.additive.values), fold1, 18 * fold2, 1);
    const [gain1, gain2] = [(at(1.001, 1) - at(1, 1)) / 0.001, (at(1, 1.001) - at(1, 1)) / 0.001];

    expect(added({ doseError: 0.1 }) / (0.01 * (gain1 ** 2 + gain2 ** 2))).toBeCloseTo(1, 1.7);
    expect(added({ potencyError: 0.1 }) / (0.01 * (gain1 ** 2 + gain2 ** 2 + gain1 * gain2))).toBeCloseTo(1, 1.7);
    // The cell lies a third and two thirds of the way between patches, whose four weights have squares of 25/81.
    expect(added({ levelError: 3 }) / (9 * ((at(1, 1) / 100) ** 2 + 0.2 ** 2 + 25 / 81 / 9))).toBeCloseTo(1, 5);
  });

  test.each([
    [1, 0.05],
    [0.1, 0.05],
    [1, 0.12],
  ])('finds the true noise where tau is %f and the noise %f', (tau, sd) => {
    const variances = Array.from({ length: 25 }, (_, seed) =>
      mean(departure(wells({ tau, sd, replicates: 1, seed })).noise.variances),
    );
    expect(Math.sqrt(mean(variances)) / (100 * sd)).toBeGreaterThan(0.88);
    expect(Math.sqrt(mean(variances)) / (100 * sd)).toBeLessThan(1.12);
  });
});

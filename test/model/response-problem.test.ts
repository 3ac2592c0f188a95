import fc from 'fast-check';
import { expect, test } from 'vitest';
import { observationsOf } from '../../shared/analysis/rows.js';
import { CURVE_PARAMETERS } from '../../shared/model/curves.js';
import { assayOf } from '../../shared/model/marginals/assay.js';
import { readoutOf } from '../../shared/model/readout.js';
import { fitMarginalCurves } from '../../shared/model/marginals/marginals.js';
import { modelSpec } from '../../shared/model/model-spec.js';
import { marginalOptionsSchema, modelOptionsSchema } from '../../shared/model/options.js';
import { blockData, tauModel } from '../../shared/model/tau/tau-model.js';
import { anyCurves, wells } from './blocks.js';

const rows = wells({ replicates: 2 });
const data = blockData(observationsOf(rows));

const CASES = [
  [{ model: 'linear1' }, {}, 0.3],
  [{ model: 'separate12', tauLog: true }, {}, -0.4],
  [{ model: 'zhao' }, { sharedPlateau: true }, 0.02],
  [{ model: 'separate2', fixed: { tau2: 0.7, h1: 1 } }, { inactive: 2 }, 0.6],
  [{ formula: '~ tau1 + tau2 / (1 + (d1 / 10)^tau3)', tauLog: true }, {}, -0.5],
];

test.each(CASES)('analytic and numerical Jacobians agree: %j %j', (options, marginals, coefficient) => {
  const { fit } = fitMarginalCurves(data.cells, marginalOptionsSchema.parse(marginals), assayOf(readoutOf('raw')));
  const { problem, design, cells } = tauModel(data, fit, modelSpec(modelOptionsSchema.parse(options)));
  const size = problem.first.length;
  const responses = (x) => (problem.evaluate(x), cells.mean.map((_, cell) => problem.response(cell)));
  let [compared, onKinks] = [0, 0];

  const agree = fc.property(anyCurves, (curves) => {
    fc.pre(Math.abs(curves.m1 - curves.m2) > 0.01 || marginals.sharedPlateau === true);
    const x = problem.pack([
      ...CURVE_PARAMETERS.map((name) => curves[name]),
      ...design.names.map((_, j) => coefficient / (1 + (j % 3))),
    ]);
    const here = responses(x);
    const jacobian = cells.mean.map((_, cell) => problem.gradient(cell));
    const [normal, descent] = [new Float64Array(size * size), new Float64Array(size)];
    problem.linearise(normal, descent);

    const total = (term) => cells.count.reduce((sum, count, cell) => sum + count * term(cell), 0);
    for (let i = 0; i < size; i++) {
      expect(descent[i]).toBeCloseTo(
        total((cell) => jacobian[cell][i] * (cells.mean[cell] - here[cell])),
        7,
      );
      for (let j = 0; j <= i; j++) {
        const wanted = total((cell) => jacobian[cell][i] * jacobian[cell][j]);
        if (Math.abs(normal[i * size + j] - wanted) > 1e-9 * (1 + Math.abs(wanted)))
          throw new Error(`J'J at ${i}, ${j}`);
      }
      const [below, above] = [-1e-6, 1e-6].map((by) => responses(x.with(i, x[i] + by)));
      here.forEach((value, cell) => {
        const [left, right] = [(value - below[cell]) / 1e-6, (above[cell] - value) / 1e-6];
        if (Math.abs(left - right) > 1e-3) return onKinks++;
        compared++;
        const gap = Math.abs((left + right) / 2 - jacobian[cell][i]);
        if (!(gap < 1e-5 * (1 + Math.abs(left))))
          throw new Error(`cell ${cell}, parameter ${i}: ${left} and ${jacobian[cell][i]}`);
        return 0;
      });
    }
  });
  fc.assert(agree, { seed: 2, numRuns: 25 });
  expect(onKinks).toBeLessThan(compared / 100);
});

test('collapsed replicates give the sum of squares of the rows', () => {
  const { fit } = fitMarginalCurves(data.cells, marginalOptionsSchema.parse({}), assayOf(readoutOf('raw')));
  const { problem, cells } = tauModel(data, fit, modelSpec('uniform'));
  const rss = problem.evaluate(problem.pack([...fit.optimum.values, 0.7]));
  expect(rss).toBeCloseTo(
    rows.reduce((sum, { effect }, row) => sum + (effect - problem.response(cells.cellOfRow[row])) ** 2, 0),
    12,
  );
});

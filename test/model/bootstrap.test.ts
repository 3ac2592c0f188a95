import { expect, test } from 'vitest';
import { observationsOf } from '../../shared/analysis/rows.js';
import { runReplicates } from '../../shared/model/bootstrap/bootstrap.js';
import { assayOf } from '../../shared/model/marginals/assay.js';
import { readoutOf } from '../../shared/model/readout.js';
import { fitMarginalCurves } from '../../shared/model/marginals/marginals.js';
import { modelSpec } from '../../shared/model/model-spec.js';
import { marginalOptionsSchema, modelOptionsSchema } from '../../shared/model/options.js';
import { fitTau } from '../../shared/model/tau/tau-fit.js';
import { blockData, tauModel } from '../../shared/model/tau/tau-model.js';
import { collapse } from '../../shared/model/cells.js';
import { Resampler } from '../../shared/model/bootstrap/resampler.js';
import { Random } from '../../shared/numerics/random.js';
import { quantile, sum } from '../../shared/numerics/statistics.js';
import { analyse, modelOf, wells } from './blocks.js';

const rows = wells({ tau: 0.5 });

test('each scheme keeps its own totals, and only those', () => {
  const cells = collapse(observationsOf(rows));
  const draws = (scheme) => {
    const resampler = new Resampler(cells, scheme, new Random(1));
    return Array.from({ length: 20 }, (_, replicate) => (resampler.draw(replicate), [...resampler.count]));
  };
  const monoRows = (scheme) => new Set(draws(scheme).map((count) => sum(count.slice(0, cells.mono))));
  expect(new Set(draws('all').map(sum))).toEqual(new Set([rows.length]));
  expect(monoRows('all').size).toBeGreaterThan(1);
  expect(monoRows('mono')).toEqual(new Set([39]));
  expect(draws('mono')[0]).not.toEqual(cells.count);
  for (const count of draws('stratified')) expect(count).toEqual(cells.count);
});

test('the interval is the type 7 percentile of the kept replicates', () => {
  const [model] = analyse(rows, { models: ['uniform'], level: 0.9, bootstrap: { replicates: 200, keep: true } }).models;
  const { parameters, values } = model.bootstrap.kept;
  const taus = values.map((row) => row[parameters.indexOf('tau1')]).sort((a, b) => a - b);
  expect(model.tau[0].bootstrap.lower).toBeCloseTo(taus[9] + 0.95 * (taus[10] - taus[9]), 12);
  expect(model.tau[0].bootstrap.upper).toBeCloseTo(quantile(taus, 0.95), 12);
  expect(model.tau[0].bootstrap.call).toBe('synergy');
});

test('stage 2 estimates the curves again, so its interval is wider than Wald’s', () => {
  const [model] = analyse(rows, { models: [{ model: 'uniform', stage: 2 }], bootstrap: { replicates: 300 } }).models;
  const [{ lower, upper, bootstrap }] = model.tau;
  expect(bootstrap.upper - bootstrap.lower).toBeGreaterThan(1.5 * (upper - lower));
  expect(model.warnings.join()).toMatch(/Stage 2 Wald/);
});

test.each(['~ 0 + factor(d1):factor(d2)', '~ factor(d1) * factor(d2)'])(
  'a replicate without a level counts for the others: %s',
  (formula) => {
    const [model] = analyse(wells({ replicates: 2 }), { models: [{ formula }], bootstrap: { replicates: 400 } }).models;
    expect(model.bootstrap.converged).toBeGreaterThan(380);
    // Both wells of a cell are missed in exp(-2) of the draws.
    for (const { bootstrap } of model.tau)
      expect(Math.abs(bootstrap.replicates / model.bootstrap.converged - 0.865)).toBeLessThan(0.06);
  },
);

test('the selected model is resampled, or uniform where that is additive', () => {
  const resampled = (each, models) =>
    analyse(each, { bootstrap: { replicates: 20, models } }).models.flatMap(({ name, bootstrap }) =>
      bootstrap ? [name] : [],
    );
  expect(analyse(wells()).comparison.selected).toBe('additive');
  expect(resampled(wells())).toEqual(['uniform']);
  expect(resampled(wells({ tau: ({ d2 }) => 1.2 - 0.4 * Math.log10(d2) }))).toEqual(['linear2']);
  expect(resampled(rows, ['zhao'])).toEqual(['zhao']);
  expect(resampled(rows, 'all')).toHaveLength(7);
});

test('the seed decides the replicates', () => {
  const lower = (seed) =>
    analyse(rows, { models: ['uniform'], bootstrap: { replicates: 50, seed } }).models[0].tau[0].bootstrap.lower;
  expect(lower(1)).toBe(lower(1));
  expect(lower(1)).not.toBe(lower(2));
});

test('stratified resampling without replicates gives a warning, and no interval of zero width', () => {
  const report = analyse(wells({ replicates: 1 }), { bootstrap: { replicates: 50, resample: 'stratified' } });
  expect(modelOf(report, 'uniform').bootstrap).toBeNull();
  expect(report.warnings.join()).toMatch(/needs replicates/);
});

test('replicates that cannot place the curves fail, are counted, and raise a flag', () => {
  const report = analyse(wells({ replicates: 1 }), {
    models: [{ model: 'uniform', stage: 2 }],
    bootstrap: { replicates: 300, keep: true },
  });
  const { converged, kept } = report.models[0].bootstrap;
  expect(converged).toBeLessThan(270);
  expect(kept.values.filter((row) => row !== null)).toHaveLength(converged);
  expect(report.flags.map(({ code }) => code)).toContain('bootstrap-failures');
});

test.each([{ model: 'zhao' }, { model: 'separate1', tauLog: true, stage: 2 }, { formula: '~ tau1 * d1^tau2' }])(
  'a replicate owes nothing to what the kernel did before: %j',
  (options) => {
    const data = blockData(observationsOf(wells({ tau: 0.5, replicates: 1 })));
    const { fit: curves } = fitMarginalCurves(data.cells, marginalOptionsSchema.parse({}), assayOf(readoutOf('raw')));
    const model = tauModel(data, curves, modelSpec(modelOptionsSchema.parse(options)));
    const fit = { model, optimum: fitTau(model, []) };
    const run = (from, to) => [...runReplicates(fit, { seed: 1, resample: 'all', blockId: '' }, from, to)];
    const whole = run(0, 30);
    const later = run(13, 30);
    analyse(rows, { models: ['separate12'] });
    expect([...run(0, 13), ...later]).toEqual(whole);
    expect(whole.filter((value) => value !== 0).length).toBeGreaterThan(whole.length / 2);
  },
);

test('a tau that no replicate moves has no bootstrap interval, and no call', () => {
  // Drug 2 is at its plateau from its lowest dose and drug 1 does nothing, so no tau changes any prediction.
  const saturated = wells({ curves: { m1: 1, m2: 0.5, e2: -20 }, sd: 0.01 });
  const marginals = { fixed: { h2: 4, e2: -20 }, inactive: 1 };
  const models = [{ model: 'uniform', tauLog: true, tauStart: -3 }];
  const [row] = analyse(saturated, { marginals, models, bootstrap: { replicates: 100 } }).models[0].distinctTau;
  expect(row.reason).toMatch(/cannot identify/);
  expect(row.bootstrap).toMatchObject({ lower: null, upper: null, call: 'none' });
});

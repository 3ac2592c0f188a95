import { describe, expect, test } from 'vitest';
import { checkerboard, dilutions } from '../../examples/simulate.js';
import { readoutOf } from '../../shared/model/readout.js';
import { callOf } from '../../shared/screen/calls/discoveries.js';
import { hitOptionsSchema } from '../../shared/screen/results.js';
import { analyse, GRID, wells } from '../model/blocks.js';

const screen = (rows, context, settings) => analyse(rows, { models: [], ...settings }, context);
const call = ({ overall }) => callOf(overall, overall.p, hitOptionsSchema.parse({ fdr: 0.01 }));
const codes = (report) => report.flags.map(({ code }) => code);
const changed = (rows, change) => rows.map((row) => ({ ...row, ...change(row) }));
const FLAT = { m1: 1, m2: 1 };

describe('every block ends with a tau or a true reason', () => {
  test('synergy and antagonism are called, with an interval around the truth', () => {
    for (const [tau, wanted] of [
      [0.3, 'synergy'],
      [3, 'antagonism'],
      [1, 'none'],
    ]) {
      const report = screen(wells({ tau }));
      expect(call(report)).toBe(wanted);
      expect(report.overall.tauLower).toBeLessThan(tau);
      expect(report.overall.tauUpper).toBeGreaterThan(tau);
    }
  });

  test('synergy so strong that tau is at its bound is still a hit', () => {
    const report = screen(
      changed(wells(), ({ d1, d2, effect }) => ({ effect: d1 > 0 && d2 > 0 ? effect / 100 : effect })),
    );
    expect(report.overall.tau).toBeLessThan(0.01);
    expect(call(report)).toBe('synergy');
    expect(report.warnings.join()).toMatch(/runs to a bound/);
  });

  test('one flat, noisy drug is inactive, and the block keeps its tau', () => {
    const reports = Array.from({ length: 30 }, (_, seed) =>
      screen(wells({ curves: { m1: 1 }, sd: 0.05, replicates: 1, seed })),
    );
    expect(reports.every(({ status, overall }) => status === 'ok' && overall.p !== null)).toBe(true);
    expect(reports.filter(({ marginals }) => marginals.inactive.join() === '1').length).toBeGreaterThanOrEqual(27);
  });

  test('two inactive drugs are a hit only if they work together', () => {
    const rows = wells({ curves: FLAT, replicates: 1 });
    const together = screen(
      changed(rows, ({ d1, d2, effect }) => ({ effect: effect - (d1 >= 9 && d2 >= 54 ? 0.6 : 0) })),
    );
    expect(together).toMatchObject({
      status: 'inactive',
      overall: { tau: null },
      region: { d1: [9, 81], d2: [54, 486] },
    });
    expect(together.overall.excess).toBeCloseTo(15, -0.6);
    expect(call(together)).toBe('synergy');

    const idle = Array.from({ length: 200 }, (_, seed) => screen(wells({ curves: FLAT, replicates: 1, seed })));
    expect(idle.filter(({ status }) => status === 'inactive').length).toBeGreaterThan(185);
    expect(idle.filter(({ overall }) => overall.p < 0.05).length).toBeLessThanOrEqual(14);
  });

  test('two inactive drugs cannot antagonise, and on a raw signal they can work upward', () => {
    const rows = changed(wells({ curves: FLAT }), ({ d1, d2, effect }) => ({ effect: effect + (d1 * d2 > 0 ? 2 : 0) }));
    expect(call(screen(rows))).toBe('none');
    expect(call(screen(rows, { readout: readoutOf('raw', 'rises') }))).toBe('synergy');
  });

  test.each(['auto', 'none'])('opposed drugs keep their curves and their other scores, with bounds %s', (bounds) => {
    const report = screen(
      wells({ curves: { m1: 1.6 } }),
      {},
      { marginals: { bounds, inactive: bounds }, models: ['uniform'] },
    );
    expect(report).toMatchObject({
      status: 'opposed',
      overall: { tau: null, excess: null },
      models: [{ status: 'skipped' }],
    });
    expect(report.marginals.parameters.m1.estimate).toBeCloseTo(1.6, 1);
    expect(report.overall.hsa).toBeTypeOf('number');
  });

  test.each([
    ['no measured effects', () => false],
    ['Neither drug was measured alone', ({ d1, d2 }) => d1 > 0 && d2 > 0],
    ['Drug 2 was not measured alone', ({ d1 }) => d1 > 0],
    ['no combination', ({ d1, d2 }) => d1 === 0 || d2 === 0],
  ])('insufficient: %s', (reason, keep) => {
    const report = analyse(wells().filter(keep));
    expect(report.status).toBe('insufficient');
    expect(report.reason).toContain(reason);
  });

  test('too few doses for a curve still give Bliss and HSA', () => {
    const rows = [
      [0, 0, 1],
      [1, 0, 0.8],
      [0, 1, 0.5],
      [1, 1, 0.3],
    ].map(([d1, d2, effect]) => ({ d1, d2, effect }));
    const { overall } = screen(rows);
    expect(overall.bliss).toBeCloseTo(10, 9);
    expect(overall.hsa).toBeCloseTo(20, 9);
  });

  test.each(['viability-fraction', 'raw'])('constant effects are inactive, on the scale %s', (scale) => {
    for (const effect of [0, 1]) {
      const report = analyse(
        GRID.map((cell) => ({ ...cell, effect })),
        {},
        { scale },
      );
      expect(report.status).toBe('inactive');
      expect(call(report)).toBe('none');
    }
  });
});

describe('scales', () => {
  const rows = wells({ tau: 0.4, sd: 0.05, replicates: 1 });
  const { overall } = screen(rows);

  test.each([
    ['molar doses', ({ d1, d2 }) => ({ d1: d1 * 1e-9, d2: d2 * 1e-6 }), 'viability-fraction'],
    ['swapped drugs', ({ d1, d2 }) => ({ d1: d2, d2: d1 }), 'viability-fraction'],
    ['percent inhibition', ({ effect }) => ({ effect: 100 - 100 * effect }), 'inhibition-percent'],
  ])('%s change nothing', (_, change, scale) => {
    const other = screen(changed(rows, change), { scale }).overall;
    // A number that belongs to one drug follows that drug, and an IC50 its unit.
    const drugs = { d1: 1, d2: 2, ...change({ d1: 1, d2: 2, effect: 0 }) };
    const [first, second] = drugs.d1 > drugs.d2 ? [2, 1] : [1, 2];
    const ic50s = { d1: overall.ic50Drug1, d2: overall.ic50Drug2 };
    const { d1, d2 } = { ...ic50s, ...change({ ...ic50s, effect: 0 }) };
    const expected = {
      ...overall,
      ic50Drug1: d1,
      ic50Drug2: d2,
      relativeInhibitionDrug1: overall[`relativeInhibitionDrug${first}`],
      relativeInhibitionDrug2: overall[`relativeInhibitionDrug${second}`],
    };
    for (const [key, value] of Object.entries(expected)) {
      if (typeof value === 'number') expect(other[key] / value, key).toBeCloseTo(1, 4);
      else expect(other[key]).toBe(value);
    }
  });

  test('a falling raw signal is divided by its baseline', () => {
    const report = screen(
      changed(rows, ({ effect }) => ({ effect: 5000 * effect })),
      { scale: 'raw' },
    );
    expect((report.overall.excess * report.marginals.parameters.b.estimate) / 5000).toBeCloseTo(overall.excess, 3);
  });

  test.each([
    ['rises', (effect) => 9000 - 8000 * effect, readoutOf('raw', 'rises')],
    ['falls from zero', (effect) => 100 * effect - 100, { ...readoutOf('raw'), full: null }],
  ])('a raw signal that %s has an excess but no Bliss or ZIP', (_, change, readout) => {
    const report = screen(
      changed(rows, ({ effect }) => ({ effect: change(effect) })),
      { readout },
    );
    expect(report.overall).toMatchObject({ bliss: null, zip: null });
    expect(report.overall.excess / overall.excess).toBeCloseTo(1, 0);
    expect(call(report)).toBe('synergy');
  });

  test('without untreated wells the baseline is the scale’s, and off-grid doses use the curves', () => {
    const alone = GRID.filter(({ d1, d2 }) => (d1 === 0) !== (d2 === 0));
    const report = screen(
      wells({ cells: [...alone, ...checkerboard([2, 5], [10, 40]).filter(({ d1, d2 }) => d1 * d2 > 0)] }),
    );
    expect(report.marginals.parameters.b).toMatchObject({ estimate: 1, fixed: true });
    expect(report.warnings.join()).toMatch(/no untreated wells.*stand in/);
  });
});

describe('flags', () => {
  const at = (rows, d1, d2, effect) =>
    changed(rows, (row) => (row.d1 === d1 && row.d2 === d2 && row.replicate === 1 ? { effect } : {}));

  test('clean blocks have none, synergistic or not', () => {
    for (const tau of [0.2, 1])
      for (const replicates of [1, 3]) expect(codes(screen(wells({ tau, replicates })))).toEqual([]);
  });

  test('a curve that the doses do not span', () => {
    const cells = checkerboard(dilutions(2, 6, 2), dilutions(486, 6, 3));
    expect(codes(screen(wells({ cells, sd: 0.002 })))).toEqual(['ec50-outside-doses', 'no-plateau']);
  });

  test('a poor marginal fit', () => {
    const rows = changed(wells(), ({ d1, d2 }) => (d1 === 27 && d2 === 0 ? { effect: 0.9 } : {}));
    expect(codes(screen(rows))).toContain('poor-marginal-fit');
  });

  test.each([1, 3])('an outlying well, with %i replicates', (replicates) => {
    const { flags } = screen(at(wells({ replicates }), 9, 54, 1));
    expect(flags.find(({ code }) => code === 'outlying-well').message).toMatch(/Drug 1 at 9 and Drug 2 at 54 reads 1,/);
  });

  test('a dead monotherapy well makes no hit', () => {
    const reports = Array.from({ length: 20 }, (_, seed) =>
      screen(at(wells({ curves: { m1: 1 }, replicates: 1, seed }), 0, 2, 0.03)),
    );
    for (const report of reports) {
      expect(report.flags.find(({ code }) => code === 'outlying-well').message).toMatch(/with Drug 2 at 2 reads 0.03/);
      expect(call(report)).toBe('none');
    }
  });

  test('a dead control is flagged, and does not cost the block its tau', () => {
    const report = screen(at(wells({ replicates: 1 }), 0, 0, 0.02), {
      controls: { all: { median: 1.05, spread: 0.05 }, groups: {} },
    });
    expect(codes(report)).toContain('unusual-control');
    expect(report.overall.tau).toBeCloseTo(1, 0);
    expect(call(report)).toBe('none');
  });

  test("without untreated wells, the baseline is held where the campaign's controls read", () => {
    const rows = wells({ curves: { b: 1.16 } }).filter(({ d1, d2 }) => d1 + d2 > 0);
    const report = screen(rows, { controls: { all: { median: 1.16, spread: 0.05 }, groups: {} } });
    expect(report.marginals.parameters.b).toMatchObject({ estimate: 1.16, fixed: true });
  });

  test('combinations that got no drug are doubted', () => {
    const rows = changed(wells(), ({ d1, d2 }) => (d1 > 0 && d2 > 0 ? { effect: 0.97 } : {}));
    expect(codes(screen(rows))).toContain('no-effect-in-combination');
  });

  test('a lowest dose that does far more than the next is doubted, and a rescue is not', () => {
    const diagonal = wells().filter(({ d1, d2 }) => d1 * d2 === 0 || Math.round(d2 / d1) === 6);
    const lowest = Math.min(...diagonal.filter(({ d1 }) => d1 > 0).map(({ d1 }) => d1));
    const spiked = changed(diagonal, ({ d1, d2 }) => (d1 === lowest && d2 > 0 ? { effect: 0.02 } : {}));
    expect(codes(screen(spiked))).toContain('dose-out-of-order');
    const rescued = changed(wells(), ({ d1, d2 }) => (d1 > 0 && d2 > 100 ? { effect: 1 } : {}));
    expect(codes(screen(rescued))).not.toContain('dose-out-of-order');
  });

  test('copies are flagged, and do not sharpen the robust test', () => {
    const single = wells({ tau: 0.8, replicates: 1 });
    const copied = screen([...single, ...single, ...single, ...single]);
    expect(codes(copied)).toEqual(['copied-replicates']);
    expect(copied.overall.p / screen(single).overall.p).toBeCloseTo(1, 4);
  });
});

import { describe, expect, test } from 'vitest';
import { checkerboard, dilutions } from '../../examples/simulate.js';
import { analyseCampaign } from '../../shared/analysis/campaign.js';
import { hill } from '../../shared/model/curves.js';
import { callOf } from '../../shared/screen/calls/discoveries.js';
import { hitOptionsSchema } from '../../shared/screen/results.js';
import { analyse, CURVES, wells } from '../model/blocks.js';
import { swapped } from '../scores/blocks.js';

const ANCHORED = checkerboard([1, 3], dilutions(486, 7, 3));
const screen = (rows, hits = {}) => analyse(rows, { models: [], hits });
const call = ({ overall }, hits = {}) => callOf(overall, overall.p, hitOptionsSchema.parse(hits));

describe('two anchors', () => {
  test.each([
    [1, 'none'],
    [0.3, 'synergy'],
    [4, 'antagonism'],
  ])('with tau %d are called %s, and the interval holds that tau', (tau, expected) => {
    const report = screen(wells({ cells: ANCHORED, tau }));
    expect([report.status, call(report), report.anchors.length]).toEqual(['ok', expected, 2]);
    expect(report.overall.tauLower).toBeLessThan(tau);
    expect(report.overall.tauUpper).toBeGreaterThan(tau);
  });

  test('give the same result in any units, and either way round', () => {
    const rows = wells({ cells: ANCHORED, tau: 0.5 });
    const [first, second] = [rows, swapped(rows, 1e-9, 1e3)].map((own) => screen(own).overall);
    for (const name of ['p', 'tau', 'excess', 'peakTau']) expect(second[name] / first[name]).toBeCloseTo(1, 3);
  });

  test('that leave no room for synergy ask for lower doses', () => {
    const report = screen(wells({ cells: checkerboard([300, 900], dilutions(486, 7, 3)), curves: { m1: 0.02 } }));
    expect(report.overall.noCall).toBe('cannot-tell');
    expect(report.dosesToTell).toEqual([{ drug: 1, doses: [11, 33, 100] }]);
  });
});

test('priors do not depend on the order of the rows, and the configuration can fix them', async () => {
  const rows = Array.from({ length: 8 }, (_, seed) =>
    wells({ cells: ANCHORED, replicates: 1, sd: 0.07, seed }).map((row) => ({ ...row, block: `b${seed}` })),
  ).flat();
  const config = { models: [], bootstrap: { replicates: 0 } };
  const { summary, results } = await analyseCampaign(rows, config);
  const { atNoEffect, atFullEffect } = summary.priors.noise;
  expect(Math.sqrt(atNoEffect * atFullEffect) / 7).toBeCloseTo(1, 0.4);
  expect((await analyseCampaign(rows.toReversed(), config)).summary.priors).toEqual(summary.priors);

  const first = rows.filter(({ block }) => block === 'b0');
  const alone = await analyseCampaign(first, { ...config, hits: { priors: summary.priors } });
  expect(alone.summary.priors).toEqual(summary.priors);
  expect(alone.results[0].p).toBe(results[0].p);
});

test('a pair that follows Bliss is synergy by HSA alone, and each cell has its expected value', () => {
  const independent = ({ d1, d2 }) => hill(CURVES, 1, d1) * hill(CURVES, 2, d2);
  const rows = wells({ tau: 1, sd: 0 }).map((row) => ({ ...row, effect: independent(row) }));
  const [bliss, hsa] = ['bliss', 'hsa'].map((reference) => screen(rows, { reference }));
  expect([call(bliss, { reference: 'bliss' }), call(hsa, { reference: 'hsa' })]).toEqual(['none', 'synergy']);
  const top = bliss.cells.at(-1);
  expect([bliss.overall.reference, top.expected]).toEqual(['bliss', expect.closeTo(100 - 100 * independent(top), 6)]);
});

import { describe, expect, test } from 'vitest';
import { combineRows, fitRows } from '../../bench/panels/fitting.js';
import { wellsOf } from '../../bench/panels/simulate.js';
import { judgeRepeats } from '../../shared/campaign/repeats.js';
import { verdictText } from '../../shared/campaign/wording.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import { blockWith, experiments } from './blocks.js';

const repeatsOf = (rows, config?) => [...combineRows(rows, undefined, config).tables.repeats];

describe('the verdict', () => {
  test('is the mean of the experiments, with an interval wider than their own errors give', () => {
    const [row] = repeatsOf(experiments([12, 15, 18]));
    expect(row).toMatchObject({ experiments: 3, call: 'synergy', agree: true, synergy: 3, reason: null });
    expect([row.excess, row.spread, row.tau]).toEqual([15, 3, Math.exp(-1)].map((value) => expect.closeTo(value, 2)));
    expect(row.excessUpper - row.excess).toBeGreaterThan(1.5 * ((1.96 * 2.5) / Math.sqrt(3)));
    expect(row.members.map(({ label }) => label)).toEqual(['experiment 1', 'experiment 2', 'experiment 3']);
    expect(verdictText(row)).toBe('Synergy over 3 experiments, which agree.');
    expect(judgeRepeats(experiments([12, 15, 18]), resolveConfig({})).p).toBe(row.p);
  });

  test.each([
    [[-14, -16], 'antagonism', true],
    [[8, 1, -1], 'none', true],
    [[15, -12], 'none', false],
    [[25, 24, 0], 'none', false],
    [[4, 4, 4.5, 4, 3.5, 4, 4, 4, 4, 4, 4, 4], 'none', true],
  ])('of excesses %j is %s', (excesses, call, agree) => {
    expect(repeatsOf(experiments(excesses))).toMatchObject([{ call, agree }]);
  });

  test('carries the doubts of its experiments, and not their notes', () => {
    const rows = [
      blockWith(15, { flags: ['failed-plate', 'at-bound'] }),
      blockWith(16, { run: 2 }),
      blockWith(14, { run: 3 }),
    ];
    expect(repeatsOf(rows)[0].doubts).toEqual(['failed-plate']);
  });

  test('needs no tau', () => {
    const rows = experiments([14, 16], { tau: null, tauLower: null, tauUpper: null });
    expect(repeatsOf(rows)).toMatchObject([{ call: 'synergy', tau: null, tauLower: null }]);
  });

  test('follows the chosen reference, and never takes beating the better drug for synergy', () => {
    const bliss = repeatsOf(experiments([2, 4], { reference: 'bliss', peakExcess: -20 }), {
      hits: { reference: 'bliss' },
    });
    expect(bliss).toMatchObject([{ reference: 'bliss', excess: expect.closeTo(-17), call: 'antagonism' }]);
    const fallback = experiments([20, 22], { reference: 'hsa', tau: null });
    expect(repeatsOf(fallback)).toMatchObject([{ reference: 'hsa', call: 'none' }]);
    expect(repeatsOf(fallback, { hits: { reference: 'hsa' } })).toMatchObject([{ call: 'synergy' }]);
  });

  test('does not average away a guess at the curves that every experiment makes alike', () => {
    expect(repeatsOf(experiments([14, 15, 16, 15, 15, 15, 15, 15], { excessSe: 12, p: 0.2, tau: null }))).toMatchObject(
      [{ call: 'none' }],
    );
  });

  test('is less sure where the experiments share their single drugs', () => {
    const [[own], [shared]] = [{}, { singleDrugs: 1 }].map((fields) => repeatsOf(experiments([9, 10, 11], fields)));
    expect(shared.excessUpper).toBeGreaterThan(own.excessUpper);
  });
});

describe('what counts as a repeat', () => {
  test('not another time, third dose, line or pair', () => {
    const others = [{ context: { time: '48' } }, { context: { conc3: '1' } }, { line: 'HeLa' }, { drugs: ['A', 'C'] }];
    expect(repeatsOf([blockWith(15), ...others.map((fields) => blockWith(15, { run: 2, ...fields }))])).toEqual([]);
    const times = ['24', '48'].flatMap((time) => experiments([15, 16], { context: { time } }));
    expect(
      repeatsOf(times)
        .map(({ context }) => context.time)
        .sort(),
    ).toEqual(['24', '48']);
  });

  test('the other order in another experiment, but not in the same one', () => {
    const both = [blockWith(10), blockWith(20, { drugs: ['B', 'A'] })];
    expect(repeatsOf(both)).toEqual([]);
    const [row] = repeatsOf([...both, blockWith(19, { drugs: ['B', 'A'], run: 2 })]);
    expect(row).toMatchObject({ drug1: 'A', drug2: 'B', experiments: 2, excess: expect.closeTo(17) });
  });

  test('not a block without a test, nor one tested against another reference', () => {
    const [row] = repeatsOf([
      ...experiments([14, 16]),
      blockWith(90, { run: 3, p: null }),
      blockWith(90, { run: 4, reference: 'hsa' }),
    ]);
    expect(row).toMatchObject({
      experiments: 2,
      excess: expect.closeTo(15),
      reason: expect.stringContaining('2 of 4'),
    });
    expect(row.members.map(({ used }) => used)).toEqual([true, true, false, false]);
    expect(repeatsOf(experiments([1, 2], { p: null }))).toMatchObject([
      { experiments: 0, excess: null, p: null, call: 'none' },
    ]);
  });

  test('not a copy', () => {
    const first = blockWith(20);
    const { verdicts, notices } = combineRows([
      first,
      { ...blockWith(20, { run: 2 }), grid: first.grid, singleDrugs: first.singleDrugs },
    ]);
    expect(verdicts.repeats).toMatchObject([{ experiments: 1, p: null, call: 'none' }]);
    expect(notices).toMatchObject([{ code: 'copied-experiment' }]);
  });

  test('unnamed blocks only if the user says so, which a few of them suggest', () => {
    const unnamed = (count: number) => experiments([...Array(count).keys()], { drugs: [null, null] });
    const { summary, notices } = combineRows(unnamed(3));
    expect(summary.repeats).toBeNull();
    expect(notices).toMatchObject([{ code: 'unnamed-repeats', suggestion: { combine: 'all' } }]);
    expect(repeatsOf(unnamed(3), notices[0].suggestion)).toMatchObject([{ drug1: null, experiments: 3 }]);
    expect(combineRows(unnamed(12)).notices).toEqual([]);
    expect(repeatsOf(experiments([14, 16]), { combine: 'none' })).toEqual([]);
  });
});

test('a patch is found in fitted experiments that differ in their order and units', async () => {
  const curves = { h1: 1.2, h2: 1.5, b: 1, m1: 0.1, m2: 0.1, e1: 3, e2: 3.2 };
  const [first, second] = [1, 2].map((experiment) =>
    wellsOf(
      { curves, tau: 1, patch: { tau: 0.15, steps: [0, 2] }, noise: 0.03 },
      { drug1: 'A', drug2: 'B', experiment },
    ),
  );
  const turned = second.map((well) => ({
    ...well,
    drug1: 'B',
    drug2: 'A',
    d1: well.d2 / 1000,
    d2: well.d1 / 1000,
    unit: 'uM',
  }));
  const rows = [...(await fitRows(first.map((well) => ({ ...well, unit: 'nM' })))), ...(await fitRows(turned))];
  const [row] = repeatsOf(rows);
  expect(row).toMatchObject({ experiments: 2, call: 'synergy', agree: true });
  expect(row.excess).toBeLessThan(5);
  expect(row.peakExcess).toBeGreaterThan(25);
  const { d1, d2, excess, unit1 } = row.members[1].map;
  const peak = excess.indexOf(Math.max(...excess));
  expect([unit1, d1[peak] <= 0.003, d2[peak] >= 0.009]).toEqual(['uM', true, true]);
});

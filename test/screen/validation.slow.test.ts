// Small seeded versions of `npm run validate`.
import { describe, expect, test } from 'vitest';
import { boldness, discoveryRates, errorRates, LAYOUTS } from '../../bench/validation/error-rates.js';
import { designRates, SPARSE_DESIGNS } from '../../bench/validation/design-rates.js';
import { answerRates, invariance, readScreen, screenAsIs, splitHalves } from '../../bench/validation/public-screens.js';
import { readStrongBlocks, shamCalls, strongCalls } from '../../bench/validation/real-calls.js';
import { DESIGNS, rateAlone, scenarioRates } from '../../bench/validation/scenario-rates.js';
import { scoreGaps } from '../../bench/validation/score-gaps.js';
import { thinnedCalls, THINNINGS } from '../../bench/validation/thinning.js';
import { mean } from '../../shared/numerics/statistics.js';
import { describeOutside, outside } from '../outside-data.js';

describe('simulated screens', () => {
  test('over the five designs, at most 7% are false positives and intervals cover 92% to 98%', () => {
    const additive = LAYOUTS.map((layout) => errorRates(layout, 1, 120));
    for (const name of ['p', 'pTau'])
      expect(mean(additive.map((rates) => rates[name].significant))).toBeLessThanOrEqual(0.07);
    const coverage = mean(LAYOUTS.map((layout) => errorRates(layout, 0.5, 80).coverage));
    expect(coverage).toBeGreaterThanOrEqual(0.92);
    expect(coverage).toBeLessThanOrEqual(0.98);
  });

  test.each(['p', 'pTau'])('%s is not too bold, and half of it would be', (name) => {
    const p = errorRates(LAYOUTS[4], 1, 300).results.map((block) => block[name] ?? 1);
    expect(boldness(p)).toBeLessThan(2.5);
    expect(boldness(p.map((own) => own / 2))).toBeGreaterThan(2.5);
  });

  test.each([
    ['two anchors', 'loewe'],
    ['one anchor', 'loewe'],
    ['3 x 3', 'loewe'],
    ['6 x 6', 'bliss'],
    ['6 x 6', 'hsa'],
  ])('%s under %s: at most 3 in 100 are falsely called, and half of the synergies found', (design, reference) => {
    const { falselyCalled, found, p } = designRates(SPARSE_DESIGNS[design], reference, 200);
    expect(falselyCalled).toBeLessThanOrEqual(0.03);
    expect(found).toBeGreaterThanOrEqual(0.5);
    expect(boldness(p)).toBeLessThan(2.5);
  });

  test('a mixed campaign has at most 7% false discoveries and at least 85% power', () => {
    const { falseDiscoveries, power } = discoveryRates(400, 1);
    expect(falseDiscoveries).toBeLessThanOrEqual(0.07);
    expect(power).toBeGreaterThanOrEqual(0.85);
  });

  test('a campaign finds 90% of each shape and 70% of the local one, and calls at most 7% under faults', () => {
    const rates = scenarioRates(100);
    for (const { name, called } of rates.filter(({ truth }) => truth !== 'none')) {
      expect(called, name).toBeGreaterThanOrEqual(name.includes('middle') ? 0.7 : 0.9);
    }
    for (const { name, called } of rates.filter(({ truth }) => truth === 'none')) {
      expect(called, name).toBeLessThanOrEqual(0.07);
    }
  });

  test.each(Object.keys(DESIGNS).slice(1))('one block alone is called on the design %s', (name) => {
    expect(rateAlone('an inactive drug abolishes the effect', DESIGNS[name], 15)).toBeGreaterThanOrEqual(0.7);
    expect(rateAlone('no fault', DESIGNS[name], 15)).toBeLessThanOrEqual(0.07);
  });
});

describeOutside('public screens', () => {
  const path = (name) => outside('data', 'screens', name);

  function expectStrongBlocksCalled(screen, results, name) {
    const { strong, called, ofFiveLargest } = strongCalls(screen, results, readStrongBlocks(outside())[name]);
    expect(called / strong).toBeGreaterThanOrEqual(0.85);
    expect(ofFiveLargest).toBe(5);
    expect(answerRates(results).withP).toBe(1);
  }

  test("Cokol's drugs with themselves are left alone", async () => {
    const screen = await readScreen(path('cokol.csv'));
    const { shams, others } = shamCalls(screen, screenAsIs(screen));
    expect(shams.blocks).toBe(13);
    expect(shams.called).toBeLessThanOrEqual(1);
    expect(shams.significant).toBeLessThanOrEqual(2);
    expect(others.called).toBeGreaterThanOrEqual(40);
  });

  test.each([
    ['two anchors', 0.5],
    ['one anchor', 0.3],
    ['3 x 3', 0.6],
  ])("Cokol's grids keep their calls when thinned to %s", async (design, found) => {
    const screen = await readScreen(path('cokol.csv'));
    const calls = thinnedCalls(screen.blocks, screenAsIs(screen), THINNINGS.cokol[design]);
    expect(calls.shamsCalled).toBeLessThanOrEqual(1);
    expect(calls.reversed / calls.fullCalls).toBeLessThan(0.05);
    expect(calls.strongFound / calls.strong).toBeGreaterThanOrEqual(found);
  });

  test('Mathews Griner', async () => {
    const screen = await readScreen(path('mathews-griner.csv.gz'));
    const results = screenAsIs(screen);
    const block = (number) => results[screen.blocks.findIndex(({ id }) => id.startsWith(`block-${number}_`))];
    expect(answerRates(results).withTauAndP).toBeGreaterThanOrEqual(0.97);
    expect(answerRates(results).failed).toBe(0);
    // Ibrutinib with itself; with everolimus; a dead monotherapy well.
    expect([209, 7, 445].map((number) => block(number).call)).toEqual(['none', 'synergy', 'none']);
    // Navitoclax, MK-2206 and idelalisib.
    expect([166, 114, 107].map((number) => block(number).call)).toEqual(['synergy', 'synergy', 'synergy']);
    expectStrongBlocksCalled(screen, results, 'mathews-griner');
    expect(block(145).flags.map(({ code }) => code)).toContain('unusual-control');

    const some = { ...screen, blocks: screen.blocks.slice(0, 40) };
    for (const { logTau, excess, logP, calls } of invariance(some, screenAsIs(some))) {
      expect(Math.max(logTau, excess, logP)).toBeLessThan(1e-4);
      expect(calls).toBe(0);
    }
  });

  test("O'Neil", async () => {
    const screen = await readScreen(path('oneil-combo.csv'), path('oneil-single.csv'));
    const results = screenAsIs(screen);
    expectStrongBlocksCalled(screen, results, 'oneil');
    const { withTauAndP, failed } = answerRates(results);
    expect(withTauAndP).toBeGreaterThanOrEqual(0.94);
    expect(failed).toBe(0);
    const { spearman, calledInBoth, changedDirection } = splitHalves(screen);
    expect(spearman).toBeGreaterThanOrEqual(0.8);
    expect(changedDirection / calledInBoth).toBeLessThanOrEqual(0.02);
  });

  test("block scores match synergyfinder's", async () => {
    const { bliss, hsa, zip } = await scoreGaps(outside());
    expect(bliss).toBeLessThan(5e-8);
    expect(hsa).toBeLessThan(5e-7);
    expect(zip).toBeLessThan(0.37);
  });
});

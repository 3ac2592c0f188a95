import { describe, expect, it } from 'vitest';
import { noticeText } from '../../../shared/notices.js';
import { verdictOf } from '../../../web/report/block/verdict.js';
import { namingOne } from '../../../web/report/block/wells/listing.js';
import { noticesOf } from '../../../web/report/controls/warnings.js';
import {
  doseFormat,
  formatInterval,
  formatNumber,
  formatP,
  formatScore,
  formatTau,
} from '../../../web/report/numbers.js';
import { settingsInWords } from '../../../web/report/suggestions.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { syntheticRow } from './synthetic.js';

describe('numbers', () => {
  it.each([
    [2e-7, '2e-7'],
    [1e-10, '1e-10'],
    [9.9996e-7, '1e-6'],
    [-1.234e-5, '−1.23e-5'],
    [0.1 + 0.2, '0.3'],
    [12345, '12345'],
    [2.5e6, '2.5e6'],
    [0, '0'],
    [null, '–'],
  ])('writes %s as %s', (value, text) => expect(formatNumber(value)).toBe(text));

  it('never rounds a tau to 0, a limit to 1 or a p-value to 0', () => {
    expect([0.0009119, 0.456, 12.34, 1096.6, -0.25].map(formatTau)).toEqual([
      '9.1e-4',
      '0.46',
      '12.3',
      '1097',
      '−0.25',
    ]);
    expect(formatInterval(0.8, 0.9981)).toBe('0.80 to 0.998');
    expect(formatInterval(1.0003, 2)).toBe('1.0003 to 2.00');
    expect([3e-20, 0].map(formatP)).toEqual(['3e-20', '≈ 0']);
  });

  it('signs scores, but not one that rounds to zero', () => {
    expect([3.14, -3.14, -0.01, 0.01].map((score) => formatScore(score))).toEqual(['+3.1', '−3.1', '0.0', '0.0']);
  });

  it('tells close doses apart', () => {
    const doses = [0.12341, 0.12349];
    expect(doses.map(doseFormat(doses))).toEqual(['0.1234', '0.1235']);
  });
});

describe('the verdict', () => {
  const base = { tau: 0.5, tauLower: 0.4, tauUpper: 0.625, p: 0.001, q: 0.01, excess: 12.34, call: 'none' } as const;
  const of = (changes: Partial<ResultRow>, block = null) =>
    verdictOf(syntheticRow(0, { ...base, bliss: 7, hsa: 20, ...changes }), { fdr: 0.05, minExcess: 5 }, 0.9, block);
  const peaked = { call: 'synergy', pattern: 'local', peakExcess: 60, tauScope: 'peak' } as const;

  it.each<[Partial<ResultRow>, string]>([
    [{ call: 'synergy' }, 'About 2-fold less drug than additivity needs (90% interval 1.6 to 2.5).'],
    [
      { call: 'antagonism', tau: 1.3, tauLower: 1.004, tauUpper: 1.7 },
      'About 1.3-fold more drug than additivity needs (90% interval 1.004 to 1.7).',
    ],
    [
      { ...peaked, tau: 1.14, tauLower: 1.08, tauUpper: 1.2, peakTau: 0.25 },
      'At its peak, about 4-fold less drug than additivity needs. One tau does not describe this block.',
    ],
    [
      { ...peaked, pattern: 'potency', tauLower: 0.06, tauUpper: 1.9, peakTau: 0.4 },
      'At its peak, about 2.5-fold less drug than additivity needs. One tau for the whole block is too unsure to quote.',
    ],
    [
      { ...peaked, peakTau: 0.0009 },
      'At its peak, the pair does what no dose of either drug does alone. One tau does not describe this block.',
    ],
    [
      { ...peaked, tauScope: null, tauLower: 0.4, tauUpper: 1.1 },
      'At its peak, the effect is 60 points stronger than additivity predicts. One tau does not describe this block.',
    ],
    [
      { ...peaked, tauScope: 'block', reference: 'bliss' },
      'At its peak, the effect is 60 points stronger than Bliss independence predicts.',
    ],
    [{ ...peaked, reference: 'hsa' }, 'The pair beats the better single drug: at its peak, it is 60 points stronger.'],
    [
      { status: 'inactive', call: 'synergy', tau: null },
      'On average, the effect is 12 points stronger than additivity predicts.',
    ],
  ])('leads %j with its size', (changes, words) => expect(of(changes).headline).toBe(words));

  it.each<[Partial<ResultRow>, string]>([
    [{ p: 0.4, q: 0.6 }, 'no clear evidence of a departure from additivity'],
    [{ p: 0.4, q: 0.6, reference: 'bliss' }, 'departure from Bliss independence'],
    [{ p: 0.02, q: 0.2 }, 'not significant once all the blocks'],
    [{ excess: 3 }, 'under the 5 points'],
    [{ excess: -9 }, 'opposite directions'],
    [{ status: 'failed', tau: null, p: null, q: null, excess: null }, 'could not be tested'],
    [{ noCall: 'only-beats-single-drug', reference: 'hsa' }, 'beats the better single drug, which is not'],
    [{ noCall: 'cannot-tell' }, 'These doses cannot tell'],
  ])('says why %j has no call', (changes, words) => expect(of(changes).headline).toContain(words));

  it('names the doses that would tell', () => {
    const drugs = [
      { name: 'A', unit: 'nM' },
      { name: 'B', unit: null },
    ];
    const { detail } = of({ noCall: 'cannot-tell' }, { drugs, dosesToTell: [{ drug: 1, doses: [3, 10] }] });
    expect(detail).toContain('A at 3 and 10 nM');
  });

  it('says that a pair is close to additive only where the interval of tau is narrow', () => {
    const quiet = { p: 0.5, q: 0.5, tau: 1, excess: 0 };
    expect(of({ ...quiet, tauLower: 0.9, tauUpper: 1.1 }).detail).toContain('close to additive');
    expect(of({ ...quiet, tauLower: 0.9, tauUpper: 1.1, peakExcess: -40 }).detail).toMatch(
      /40 points weaker.*not ruled out/,
    );
    expect(of({ ...quiet, tauLower: 0.3, tauUpper: 3 }).detail).not.toContain('close to additive');
  });
});

it('words a suggestion, and loses no warning that is not a notice', () => {
  const suggestion = { input: { scale: 'raw', plates: { time: [24, 48] } } };
  expect(settingsInWords(suggestion)).toEqual(['A raw signal, such as counts or absorbance', 'Time = 24, 48']);
  const notices = [{ code: 'scale', message: 'Check the scale.', suggestion }];
  expect(noticesOf({ notices, warnings: [noticeText(notices[0]), 'Older.'] })).toEqual([...notices, 'Older.']);
});

it('names a well by its place where its replicate number recurs', () => {
  const well = (replicate: number, place = {}) => ({ d1: 1, d2: 2, effect: 50, replicate, place });
  expect(namingOne(well(1), [])).toEqual({});
  expect(namingOne(well(1), [well(2)])).toEqual({ replicate: 1 });
  expect(namingOne(well(1, { plate: 'P', well: 'B7' }), [well(1)])).toEqual({ plate: 'P', well: 'B7' });
  expect(namingOne(well(1, { line: 9 }), [well(1)])).toEqual({ replicate: 1, line: 9 });
});

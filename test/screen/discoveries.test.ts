import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { benjaminiHochberg, callOf } from '../../shared/screen/calls/discoveries.js';
import { hitOptionsSchema } from '../../shared/screen/results.js';

describe('Benjamini-Hochberg', () => {
  it('rejects four of the fifteen hypotheses in the paper of 1995', () => {
    const p = [1, 4, 19, 95, 201, 278, 298, 344, 459, 3240, 4262, 5719, 6528, 7590, 10000].map((x) => x / 10000);
    const q = benjaminiHochberg(p);
    expect(q.filter((value) => value <= 0.05)).toHaveLength(4);
    expect(q[3]).toBeCloseTo((0.0095 * 15) / 4, 15);
    // The sixth takes the seventh's smaller value.
    expect(q[5]).toBeCloseTo((0.0298 * 15) / 7, 15);
  });

  it('does not count blocks without a test', () => {
    expect([...benjaminiHochberg([0.01, NaN, 0.04, NaN])]).toEqual([0.02, NaN, 0.04, NaN]);
    expect([...benjaminiHochberg([])]).toEqual([]);
  });

  it('equals its definition, with ties and in any order', () => {
    const pValue = fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0, 0.01, 0.5, 1));
    const property = fc.property(fc.array(pValue, { maxLength: 40, size: 'max' }), (p) => {
      const adjusted = (cut: number) => (cut * p.length) / p.filter((other) => other <= cut).length;
      benjaminiHochberg(p).forEach((q, i) => {
        expect(q).toBeCloseTo(Math.min(1, ...p.filter((cut) => cut >= p[i]).map(adjusted)), 14);
      });
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('a call', () => {
  it.each([
    [{ excess: 5, peakExcess: 7 }, {}, 'synergy'],
    [{ excess: 1, peakExcess: 10 }, {}, 'synergy'],
    [{ excess: 4.9, peakExcess: 9.9 }, {}, 'none'],
    [{ excess: -5, peakExcess: -7 }, {}, 'antagonism'],
    [{ excess: 2, peakExcess: -10 }, {}, 'antagonism'],
    [{ excess: -8, peakExcess: 3 }, {}, 'none'],
    [{ excess: 1, peakExcess: 12 }, { minExcess: 7 }, 'none'],
    [{ excess: 1, peakExcess: 12 }, { minExcess: 7, minPeakExcess: 12 }, 'synergy'],
    [{ excess: 0, peakExcess: 0 }, { minExcess: 0 }, 'none'],
    [{ excess: 20, peakExcess: 30 }, { fdr: 0.04 }, 'none'],
    [{ excess: null, hsa: 6, reference: 'hsa', peakExcess: 7 }, { reference: 'hsa' }, 'synergy'],
    [{ excess: null, hsa: 6, reference: 'hsa', peakExcess: 7 }, {}, 'none'],
    [{ excess: 1, bliss: 6, reference: 'bliss', peakExcess: 7 }, { reference: 'bliss' }, 'synergy'],
    [{ excess: 1, hsa: 6, reference: 'loewe', peakExcess: 7 }, {}, 'none'],
  ])('for %j under %j is %s, whatever tau', (sizes, options, call) => {
    for (const tau of [0.5, 2, null])
      expect(callOf({ tau, ...sizes }, 0.05, hitOptionsSchema.parse(options))).toBe(call);
  });
});

describe('a call by the test of one tau', () => {
  it.each([
    [0.5, 8, 0.01, 'synergy'],
    [2, -8, 0.01, 'antagonism'],
    [0.5, 5, 0.05, 'synergy'],
    [0.5, 8, 0.051, 'none'],
    [0.5, 4.9, 0.01, 'none'],
    [2, -4.9, 0.01, 'none'],
    [2, 8, 0.01, 'none'],
    [0.5, -8, 0.01, 'none'],
    [1, 8, 0.01, 'none'],
    [null, 8, 0.01, 'synergy'],
    [null, -8, 0.01, 'antagonism'],
    [0.5, null, 0.01, 'none'],
    [0.5, 8, null, 'none'],
  ])('for tau %s, excess %s and q %s is %s', (tau, excess, q, call) => {
    expect(callOf({ tau, excess }, q, { fdr: 0.05, minExcess: 5, test: 'tau' })).toBe(call);
  });

  it('is none for an excess of zero, even when any size counts', () => {
    expect(callOf({ tau: null, excess: 0 }, 0, { fdr: 0.05, minExcess: 0, test: 'tau' })).toBe('none');
  });
});

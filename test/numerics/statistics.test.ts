import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distinctRising, quantile, selectQuantile } from '../../shared/numerics/statistics.js';

test('selection gives the quantile that sorting does, with ties and on values that it has reordered', () => {
  const values = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 100, size: 'max' });
  const same = fc.property(values, (numbers) => {
    const [sorted, unsorted] = [Float64Array.from(numbers).sort(), Float64Array.from(numbers)];
    for (const p of [0.025, 0.975, 0, 1, 0.5]) expect(selectQuantile(unsorted, p)).toBe(quantile(sorted, p));
  });
  fc.assert(same, { seed: 1, numRuns: 300 });
});

test('distinct values come in order, whether or not they were given so', () => {
  const same = fc.property(fc.array(fc.integer({ min: 0, max: 5 })), (numbers) => {
    for (const given of [numbers, numbers.toSorted()])
      expect(distinctRising(given)).toEqual([...new Set(numbers)].sort());
  });
  fc.assert(same, { seed: 1 });
});

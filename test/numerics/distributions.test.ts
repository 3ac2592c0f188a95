import betainc from '@stdlib/math-base-special-betainc';
import { expect, test } from 'vitest';
import { fTail, tTails } from '../../shared/numerics/distributions.js';

test("the tail of F agrees with stdlib's, far out and for any degrees of freedom", () => {
  let worst = 0;
  for (const top of [0.3, 1, 2, 5, 17.5, 400]) {
    for (const bottom of [0.4, 1, 2, 7.3, 26, 950, 10_000]) {
      for (const f of [1e-4, 0.1, 0.9, 1, 1.1, 3, 4, 30, 500, 1e5]) {
        const [x, rest] = [bottom, top * f].map((part) => part / (bottom + top * f));
        // Near 1, x has lost the digits that its complement keeps.
        const wanted = x < rest ? betainc(x, bottom / 2, top / 2) : betainc(rest, top / 2, bottom / 2, true, true);
        if (wanted > 1e-290) worst = Math.max(worst, Math.abs(fTail(f, top, bottom) / wanted - 1));
      }
    }
  }
  expect(worst).toBeLessThan(1e-10);
});

test('the tails of t at their ends', () => {
  expect([0, Infinity, NaN].map((t) => tTails(t, 5))).toEqual([1, 0, NaN]);
  expect(tTails(1, 1)).toBeCloseTo(0.5, 14);
  expect(tTails(1.959963984540054, 1e9)).toBeCloseTo(0.05, 6);
});

// A block has some seventy p-values. A general library's function took a twentieth of the whole analysis.

import { sameExp } from './same-exp.js';

/** From here on, Stirling's series is exact to the last digit. */
const STIRLING_FROM = 15;
/** The fraction needs about the square root of the larger shape. */
const MOST_TERMS = 100_000;
const TINY = 1e-300;

/** log gamma(x), less Stirling's (x - 1/2) log x - x + log(2 pi) / 2. */
function stirlingError(x: number): number {
  let shifted = x;
  let product = 1;
  while (shifted < STIRLING_FROM) product *= shifted++;
  const s = 1 / (shifted * shifted);
  const series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / shifted;
  if (shifted === x) return series;
  return series + (shifted - 0.5) * Math.log(shifted) - (x - 0.5) * Math.log(x) - (shifted - x) - Math.log(product);
}

/** The continued fraction of DLMF 8.17.22, by Lentz's method. It converges quickly below x = (a + 1) / (a + b + 2). */
function fraction(x: number, a: number, b: number): number {
  let c = 1;
  let d = 1 / (1 - ((a + b) * x) / (a + 1) || TINY);
  let value = d;
  for (let term = 2; term < MOST_TERMS; term++) {
    const m = term >> 1;
    const top = term & 1 ? -(a + m) * (a + b + m) : m * (b - m);
    const coefficient = (top * x) / ((a + term - 1) * (a + term));
    d = 1 / (1 + coefficient * d || TINY);
    c = 1 + coefficient / c || TINY;
    value *= c * d;
    if (term & 1 && Math.abs(c * d - 1) <= Number.EPSILON) break;
  }
  return value;
}

/** The regularised incomplete beta function at x = 1 / (1 + odds), which keeps the digits of both x and 1 - x. */
export function incompleteBeta(odds: number, a: number, b: number): number {
  if (!(odds >= 0 && a > 0 && b > 0 && a + b < Infinity)) return NaN;
  if (odds === 0 || odds === Infinity) return odds === 0 ? 1 : 0;
  const x = 1 / (1 + odds);
  // x^a (1 - x)^b / B(a, b), in a form whose large terms cancel before they are rounded.
  const exponent = a * (Math.log1p(b / a) - Math.log1p(odds)) + b * (Math.log1p(a / b) - Math.log1p(1 / odds));
  const corrections = stirlingError(a + b) - stirlingError(a) - stirlingError(b);
  const front = Math.sqrt((a * b) / (a + b) / (2 * Math.PI)) * sameExp(exponent + corrections);
  return x < (a + 1) / (a + b + 2) ? (front * fraction(x, a, b)) / a : 1 - (front * fraction(odds * x, b, a)) / b;
}

import { factorise, solve } from '../../../numerics/envelope.js';
import { dot } from '../../../numerics/statistics.js';

/** So small that it changes no fit, while a term that the wells do not determine gets a vast variance. */
const RIDGE = 1e-8;

export interface Regression {
  predict(terms: readonly number[]): number;
  /** The variance of that prediction, in units of one observation's. */
  leverage(terms: readonly number[]): number;
}

/** Least squares on a few terms of about unit size. */
export function regress(design: readonly number[][], values: readonly number[]): Regression {
  const size = design[0].length;
  const gram = new Float64Array(size * size);
  const coefficients = new Float64Array(size);
  design.forEach((terms, row) => {
    for (let i = 0; i < size; i++) {
      coefficients[i] += terms[i] * values[row];
      for (let j = 0; j <= i; j++) gram[i * size + j] += terms[i] * terms[j];
    }
  });
  for (let i = 0; i < size; i++) gram[i * size + i] += RIDGE;
  const dense = new Int32Array(size);
  factorise(gram, dense, 0);
  solve(gram, dense, coefficients);
  return {
    predict: (terms) => dot(terms, coefficients),
    leverage(terms) {
      const solved = Float64Array.from(terms);
      solve(gram, dense, solved);
      return dot(terms, solved);
    },
  };
}

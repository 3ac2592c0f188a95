import { factorise } from '../../numerics/envelope.js';
import { zeros } from '../../numerics/zeros.js';

/** The inverse of a covariance matrix, from which cells can be left out. */
export class Precision {
  private readonly entries: Float64Array;

  /** @param covariance Square and row by row. Only its lower triangle is read, and it is overwritten. */
  constructor(
    covariance: Float64Array,
    readonly size: number,
  ) {
    factorise(covariance, new Int32Array(size), 0);
    // Row j of the upper triangle becomes column j of the factor's inverse.
    const inverse = zeros(size * size);
    for (let j = 0; j < size; j++) {
      inverse[j * size + j] = covariance[j * size + j];
      for (let i = j + 1; i < size; i++) {
        let total = 0;
        for (let k = j; k < i; k++) total -= covariance[i * size + k] * inverse[j * size + k];
        inverse[j * size + i] = total * covariance[i * size + i];
      }
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let total = 0;
        for (let k = i; k < size; k++) total += inverse[i * size + k] * inverse[j * size + k];
        covariance[i * size + j] = covariance[j * size + i] = total;
      }
    }
    this.entries = covariance;
  }

  row(i: number): Float64Array {
    return this.entries.subarray(i * this.size, (i + 1) * this.size);
  }

  diagonal(i: number): number {
    return this.entries[i * this.size + i];
  }

  /** Zeros at the start of `vector` cost nothing. */
  times(vector: Float64Array, product: Float64Array = zeros(this.size)): Float64Array {
    const { entries, size } = this;
    let first = 0;
    while (first < size && vector[first] === 0) first++;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = first, at = i * size + first; j < size; j++, at++) total += entries[at] * vector[j];
      product[i] = total;
    }
    return product;
  }

  /** Makes this the precision of the other cells, with zeros in the place of cell `out`. */
  leaveOut(out: number): void {
    const { entries, size } = this;
    const column = this.row(out).slice();
    for (let i = 0; i < size; i++) {
      const ratio = column[i] / column[out];
      for (let j = 0; j < size; j++) entries[i * size + j] = j === out ? 0 : entries[i * size + j] - ratio * column[j];
    }
  }
}

export function weightedSquares(weights: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += weights[i] * values[i] * values[i];
  return total;
}

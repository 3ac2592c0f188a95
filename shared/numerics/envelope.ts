/**
 * Symmetric matrices stored row by row in a square array, of which only the lower triangle is used, and of row `i`
 * only the columns from `first[i]`. A Cholesky factor fits in the same envelope, so a diagonal block costs next to
 * nothing when it comes first.
 */
export type Envelope = Int32Array;

/**
 * Replaces a positive semidefinite matrix by its Cholesky factor, with reciprocals on the diagonal, and returns its
 * rank. A column that keeps less than `tolerance` of its diagonal depends on earlier ones, and is dropped.
 */
export function factorise(matrix: Float64Array, first: Envelope, tolerance: number): number {
  const size = first.length;
  let rank = 0;
  for (let i = 0; i < size; i++) {
    const row = i * size;
    let pivot = matrix[row + i];
    for (let j = first[i]; j < i; j++) {
      const other = j * size;
      let sum = matrix[row + j];
      for (let k = Math.max(first[i], first[j]); k < j; k++) sum -= matrix[row + k] * matrix[other + k];
      sum *= matrix[other + j];
      matrix[row + j] = sum;
      pivot -= sum * sum;
    }
    const independent = pivot > tolerance * matrix[row + i];
    matrix[row + i] = independent ? 1 / Math.sqrt(pivot) : 0;
    if (independent) rank++;
  }
  return rank;
}

/** Solves `L w = v` in place, where L is the factor. The entries before `from` must be zero. */
export function solveLower(factor: Float64Array, first: Envelope, vector: Float64Array | number[], from = 0): void {
  const size = first.length;
  for (let i = from; i < size; i++) {
    let sum = vector[i];
    for (let j = Math.max(from, first[i]); j < i; j++) sum -= factor[i * size + j] * vector[j];
    vector[i] = sum * factor[i * size + i];
  }
}

/** Solves in place, given the factor. Dropped columns get zero. */
export function solve(factor: Float64Array, first: Envelope, vector: Float64Array): void {
  const size = first.length;
  solveLower(factor, first, vector);
  for (let i = size - 1; i >= 0; i--) {
    const value = (vector[i] *= factor[i * size + i]);
    for (let j = first[i]; j < i; j++) vector[j] -= factor[i * size + j] * value;
  }
}

export function clear(matrix: Float64Array, first: Envelope): void {
  const size = first.length;
  for (let i = 0; i < size; i++) {
    for (let j = first[i]; j <= i; j++) matrix[i * size + j] = 0;
  }
}

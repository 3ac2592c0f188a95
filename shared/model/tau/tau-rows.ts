import type { DesignRows } from '../../formula/types.js';
import { zeros } from '../../numerics/zeros.js';
import { CURVE_COUNT } from '../curves.js';

/** exp stays finite and above zero within this. */
const LARGEST_EXPONENT = 600;

/** Tau on some rows of a design, with its derivatives by the parameters as they are estimated: plain, or as logs. */
export class TauRows {
  readonly tau: Float64Array;
  /** Row `i` depends on the coefficients `index[start[i]]` up to `index[start[i + 1]]`; `gradient` is parallel. */
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly gradient: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly denseGradient: Float64Array;

  constructor(
    readonly rows: DesignRows,
    readonly size: number,
    readonly logged: readonly boolean[],
  ) {
    const width = logged.length;
    const linear = rows.kind === 'linear';
    this.start = linear ? rows.start : new Int32Array(size + 1).map((_, row) => row * width);
    this.index = linear ? rows.index : new Int32Array(size * width).map((_, at) => at % width);
    this.tau = zeros(size);
    this.gradient = zeros(this.index.length);
    this.coefficients = zeros(width);
    this.denseGradient = zeros(linear ? 0 : width);
  }

  /** Sets `tau` and `gradient`. `values` holds the curve parameters, then the tau parameters. */
  evaluate(values: ArrayLike<number>): void {
    this.evaluateTau(values, 0);
    const { rows, tau, start, index, gradient, coefficients, logged } = this;
    const inner = rows.kind === 'linear' ? rows.value : gradient;
    const isExp = rows.kind === 'linear' && rows.link === 'exp';
    for (let row = 0; row < tau.length; row++) {
      const outer = isExp ? tau[row] : 1;
      for (let at = start[row], end = start[row + 1]; at < end; at++) {
        gradient[at] = outer * inner[at] * (logged[index[at]] ? coefficients[index[at]] : 1);
      }
    }
  }

  /** Sets `tau` from the parameter vector that starts at `values[from]`, and leaves `gradient` unfinished. */
  evaluateTau(values: ArrayLike<number>, from: number): void {
    const { rows, tau, start, index, coefficients, logged } = this;
    for (let j = 0; j < coefficients.length; j++) {
      coefficients[j] = logged[j] ? Math.exp(values[from + CURVE_COUNT + j]) : values[from + CURVE_COUNT + j];
    }
    if (rows.kind === 'general') {
      for (let row = 0; row < tau.length; row++) {
        tau[row] = rows.evaluate(row, coefficients, this.denseGradient);
        this.gradient.set(this.denseGradient, start[row]);
      }
      return;
    }
    const { offset, value } = rows;
    const isExp = rows.link === 'exp';
    for (let row = 0; row < tau.length; row++) {
      let total = offset[row];
      for (let at = start[row], end = start[row + 1]; at < end; at++) total += value[at] * coefficients[index[at]];
      tau[row] = isExp ? Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, total))) : total;
    }
  }

  /** Whether each row's tau is one coefficient, as in `uniform` and the `separate` models. */
  isPartition(): boolean {
    const { rows } = this;
    if (rows.kind !== 'linear' || rows.link !== 'identity') return false;
    for (let row = 0; row < this.size; row++) {
      if (rows.offset[row] !== 0 || rows.start[row + 1] !== row + 1 || rows.value[row] !== 1) return false;
    }
    return true;
  }
}

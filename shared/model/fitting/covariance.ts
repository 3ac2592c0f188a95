import { type Envelope, factorise, solveLower } from '../../numerics/envelope.js';
import { dot } from '../../numerics/statistics.js';
import { zeros } from '../../numerics/zeros.js';
import { CURVE_COUNT } from '../curves.js';
import { isAtBound } from './parameter-space.js';
import type { ResponseProblem } from './response-problem.js';

/** Added to the unit diagonal of J'J, so that a direction the data leave open gets a huge variance and no error. */
const RIDGE = 1e-12;
/** A variance that collinearity inflates by more than this belongs to such a direction. */
const LARGEST_INFLATION = 1e9;
/** A standard error of this many natural units says nothing. */
const LARGEST_ERROR = 100;

export type ParameterState = 'estimated' | 'at-bound' | 'unidentified';

/** inverse(J'J) at a fit, over its free parameters. Those at a bound, or without any influence, are taken as held. */
export class Covariance {
  readonly states: ParameterState[];
  /** The reciprocal of each free parameter's norm in J, or zero where it is held. */
  private readonly scales: number[];
  /** The Cholesky factor of J'J, which is first scaled to a unit diagonal. */
  private readonly factor: Float64Array;
  private readonly first: Envelope;

  constructor(
    problem: ResponseProblem,
    values: readonly number[],
    readonly variance: number,
  ) {
    const { space, first } = problem;
    const size = space.free.length;
    const normal = zeros(size * size);
    problem.evaluate(problem.pack(values));
    problem.linearise(normal, zeros(size));
    const norms = space.free.map((_, i) => Math.sqrt(normal[i * size + i]));

    const negligible = 1e-8 * space.rules.effectUnit;
    this.states = space.free.map((j, i) => {
      const atBound = isAtBound(space, values, j);
      if (atBound && space.rules.bounded) return 'at-bound';
      return atBound || !(norms[i] * space.unit[j] > negligible) ? 'unidentified' : 'estimated';
    });
    this.scales = norms.map((norm, i) => (this.states[i] === 'estimated' ? 1 / norm : 0));
    this.first = first;
    this.factor = factorScaled(normal, first, this.scales);

    for (let i = 0; i < size; i++) {
      if (this.isHeld(i)) continue;
      const error = Math.sqrt(this.unscaledVariance([i], [1]));
      const largest = LARGEST_ERROR * space.unit[space.free[i]] * this.leeway(problem, i);
      if (Number.isNaN(error) || error * Math.sqrt(variance) > largest) this.states[i] = 'unidentified';
    }
  }

  /** The delta method, for a gradient given by its entries at some free parameters. NaN if it is not identified. */
  standardError(places: readonly number[], gradient: readonly number[]): number {
    return Math.sqrt(this.variance * this.unscaledVariance(places, gradient));
  }

  private unscaledVariance(places: readonly number[], gradient: readonly number[]): number {
    let alone = 0;
    for (let at = 0; at < places.length; at++) {
      const weight = this.isHeld(places[at]) ? 0 : gradient[at] * this.scales[places[at]];
      alone += weight * weight;
    }
    const whitened = this.whiten(places, gradient);
    const squared = dot(whitened, whitened);
    return squared <= LARGEST_INFLATION * alone ? squared : NaN;
  }

  /** A vector w(g) such that `w(g) . w(h) = g' inverse(J'J) h`. */
  whiten(places: readonly number[], gradient: readonly number[]): number[] {
    const whitened = this.scales.slice().fill(0);
    let from = whitened.length;
    for (let at = 0; at < places.length; at++) {
      if (this.isHeld(places[at])) continue;
      whitened[places[at]] += gradient[at] * this.scales[places[at]];
      from = Math.min(from, places[at]);
    }
    solveLower(this.factor, this.first, whitened, from);
    return whitened;
  }

  isHeld(place: number): boolean {
    return this.scales[place] === 0;
  }

  /** The coefficients of a formula extrapolate to a dose of 1, so their errors are large wherever doses are far from it. */
  private leeway({ surface: { design }, space }: ResponseProblem, place: number): number {
    return design && space.free[place] >= CURVE_COUNT && !design.design.discrete ? Infinity : 1;
  }
}

/** Scales J'J to a unit diagonal, and factorises it in place. A held parameter is left with no other entry. */
function factorScaled(normal: Float64Array, first: Envelope, scales: readonly number[]): Float64Array {
  const size = first.length;
  for (let i = 0; i < size; i++) {
    for (let j = first[i]; j < i; j++) {
      const scale = scales[i] * scales[j];
      normal[i * size + j] = scale === 0 ? 0 : scale * normal[i * size + j];
    }
    normal[i * size + i] = 1 + RIDGE;
  }
  factorise(normal, first, 0);
  // Where rounding has eaten the ridge, the direction is as open as the ridge allows.
  for (let i = 0; i < size; i++) normal[i * size + i] ||= 1 / Math.sqrt(RIDGE);
  return normal;
}

import type { Problem } from './least-squares.js';
import { zeros } from './zeros.js';

/** Returns observed minus fitted at one point, and writes the derivative of fitted by each parameter. */
export type Residual = (point: number, x: Float64Array, gradient: Float64Array) => number;

/**
 * A small regression given point by point. A step is measured against each parameter's own size as well as its
 * curvature, because damping by curvature alone lets a weak parameter run off for good.
 */
export class DenseProblem implements Problem {
  readonly first: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly metric: Float64Array;
  private curvatureShare = 0;
  private readonly floor: Float64Array;
  private readonly residuals: Float64Array;
  private readonly gradients: Float64Array[] = [];

  constructor(
    size: number,
    points: number,
    private readonly residual: Residual,
  ) {
    this.first = new Int32Array(size);
    this.lower = zeros(size).fill(-Infinity);
    this.upper = zeros(size).fill(Infinity);
    this.metric = zeros(size * size);
    this.floor = zeros(size);
    this.residuals = zeros(points);
    for (let point = 0; point < points; point++) this.gradients.push(zeros(size));
  }

  evaluate(x: Float64Array): number {
    let rss = 0;
    for (let point = 0; point < this.residuals.length; point++) {
      this.residuals[point] = this.residual(point, x, this.gradients[point]);
      rss += this.residuals[point] * this.residuals[point];
    }
    for (let j = 0; j < x.length; j++) this.floor[j] = 1 / (1 + x[j] * x[j]);
    this.curvatureShare = rss > 0 ? 1e-3 / rss : 0;
    return rss;
  }

  linearise(normal: Float64Array, descent: Float64Array): void {
    const size = descent.length;
    normal.fill(0);
    descent.fill(0);
    for (let point = 0; point < this.residuals.length; point++) {
      const gradient = this.gradients[point];
      for (let i = 0; i < size; i++) {
        descent[i] += gradient[i] * this.residuals[point];
        for (let j = 0; j <= i; j++) normal[i * size + j] += gradient[i] * gradient[j];
      }
    }
    for (let j = 0; j < size; j++)
      this.metric[j * size + j] = this.curvatureShare * normal[j * size + j] + this.floor[j];
  }
}

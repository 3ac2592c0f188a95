import { loadKernel } from '../../numerics/kernel.js';
import { type Settings, Solver } from '../../numerics/least-squares.js';
import type { Resampler } from './resampler.js';
import type { LoeweProblem } from '../loewe-surface.js';
import type { Optimum } from '../fitting/search.js';

/**
 * A replicate stops when a step would gain less than this many residual variances: a move of 0.03 standard errors.
 * That step is still taken. Stopping earlier narrows the intervals of blocks whose tau is weakly determined.
 */
const GAIN_IN_VARIANCES = 0.001;
const ROOT_PRECISION = 0.02;

/**
 * Fits one problem again and again on resampled data, always from the full data's optimum and its Jacobian. The problem
 * stays in the kernel, so nothing else may be fitted between its runs.
 */
export class Refit {
  private readonly solver: Solver;
  private readonly settings: Settings;
  private readonly start: Float64Array;
  private readonly x: Float64Array;
  /** The resampler's, for the cells that the problem has. */
  private readonly data: { count: Float64Array; mean: Float64Array };
  private readonly kernel = loadKernel();

  constructor(
    readonly problem: LoeweProblem,
    optimum: Optimum,
    resampler: Resampler,
  ) {
    const used = problem.count.length;
    this.data = { count: resampler.count.subarray(0, used), mean: resampler.mean.subarray(0, used) };
    this.solver = new Solver(problem);
    this.start = problem.pack(optimum.values);
    this.x = this.start.slice();
    problem.evaluate(this.start);
    const rows = problem.cells.start[used];
    this.settings = { tolerance: GAIN_IN_VARIANCES / rows, maxIterations: 200, damping: 1 / rows, solved: true };
    problem.surface.rootPrecision = ROOT_PRECISION;
    problem.load(this.kernel);
  }

  /**
   * Fits the resampler's last draw, leaves the estimates in `problem.values`, and says whether they converged.
   * `held` replaces the leading values.
   */
  run(held?: Float64Array): boolean {
    const { problem, solver, x, kernel } = this;
    if (held) {
      problem.values.set(held);
      problem.load(kernel);
    }
    problem.loadData(kernel, this.data);
    this.settings.solved = !held;
    const stop = solver.approach(this.start, x, this.settings);
    problem.unpack(x);
    return stop === 'converged' || stop === 'stalled';
  }
}

import type { Envelope } from './envelope.js';
import { type Caller, freeUnknowns, type Kernel, loadKernel } from './kernel.js';
import { Outcome, Slot } from './kernel-layout.js';
import { zeros } from './zeros.js';

/** A problem evaluated in JavaScript. Matrices are stored as `Envelope` describes. */
export interface Problem {
  readonly first: Envelope;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The squared length of a step, where 1 is a bold one. `linearise` may change it. */
  readonly metric: Float64Array;
  /** The residual sum of squares; NaN where it cannot be evaluated. */
  evaluate(x: Float64Array): number;
  /** Writes J'J and J'r at the point last evaluated; r is observed minus fitted, and J the derivative of fitted. */
  linearise(normal: Float64Array, descent: Float64Array): void;
}

/** A problem that can put itself in the kernel. */
export interface KernelProblem {
  /** Leaves the kernel ready to solve it, with its bounds and data as they now stand. */
  load(kernel: Kernel): void;
  /** Takes back what the last evaluation worked out. */
  unload?(kernel: Kernel): void;
}

export interface Settings {
  /** Stop when a step promises to lower the sum of squares by less than this share of it. */
  tolerance: number;
  maxIterations: number;
  /** At first, a step of length 1 is charged this share of the sum of squares. Defaults to 1. */
  damping?: number;
  /** The problem was last evaluated at the start, so its responses need not be solved again. */
  solved?: boolean;
  onIteration?: (iteration: number, x: Float64Array, rss: number, damping: number) => void;
}

/** `stalled`: steps that promised a gain brought none, as on a kink or at the limit of rounding. */
export type Stop = 'converged' | 'stalled' | 'iteration-limit' | 'not-finite';

const STOPS: Record<Outcome, Stop> = {
  [Outcome.Converged]: 'converged',
  [Outcome.Stalled]: 'stalled',
  [Outcome.IterationLimit]: 'iteration-limit',
  [Outcome.NotFinite]: 'not-finite',
};

/** Levenberg-Marquardt within bounds, run by kernel/least-squares.ts. One solver serves any number of fits. */
export class Solver {
  /** At the last point evaluated and accepted. */
  rss = NaN;
  private readonly kernel = loadKernel();
  private readonly problem: KernelProblem;

  constructor(problem: Problem | KernelProblem) {
    this.problem = 'load' in problem ? problem : new CalledProblem(problem);
  }

  /** Moves `x` to the best point found. */
  minimise(x: Float64Array, settings: Settings): Stop {
    this.problem.load(this.kernel);
    const stop = this.descend(x, settings);
    this.kernel.gather(Slot.Point, x);
    this.problem.unload?.(this.kernel);
    return stop;
  }

  /**
   * For a loose tolerance: also takes the step that was too small to evaluate. The problem must be loaded, and is left
   * as it was.
   */
  approach(start: Float64Array, result: Float64Array, settings: Settings): Stop {
    const stop = this.descend(start, settings);
    this.kernel.gather(stop === 'converged' ? Slot.Trial : Slot.Point, result);
    return stop;
  }

  private descend(x: Float64Array, settings: Settings): Stop {
    const { tolerance, maxIterations, damping = 1, solved = false, onIteration } = settings;
    const { kernel } = this;
    kernel.scatter(Slot.Point, x);
    kernel.onIteration =
      onIteration && ((iteration, rss, used) => onIteration(iteration, kernel.gather(Slot.Point, x), rss, used));
    const outcome = kernel.run.minimise(tolerance, maxIterations, damping, solved, onIteration !== undefined);
    this.rss = kernel.run.acceptedRss();
    return STOPS[outcome];
  }
}

/** Answers the kernel's calls from a problem in JavaScript. */
class CalledProblem implements KernelProblem, Caller {
  private readonly trial: Float64Array;
  private readonly normal: Float64Array;
  private readonly descent: Float64Array;

  constructor(private readonly problem: Problem) {
    const size = problem.first.length;
    this.trial = zeros(size);
    this.normal = zeros(size * size);
    this.descent = zeros(size);
  }

  load(kernel: Kernel): void {
    if (kernel.caller !== this) kernel.open(this, freeUnknowns(this.problem.first));
    kernel.scatter(Slot.Lower, this.problem.lower);
    kernel.scatter(Slot.Upper, this.problem.upper);
  }

  evaluate(): number {
    return this.problem.evaluate(loadKernel().gather(Slot.Trial, this.trial));
  }

  linearise(): void {
    const { problem, normal, descent } = this;
    const kernel = loadKernel();
    problem.linearise(normal, descent);
    kernel.addToNormal(normal, descent);
    kernel.setMetric(problem.metric);
  }
}

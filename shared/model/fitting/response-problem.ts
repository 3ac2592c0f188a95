import { clear, type Envelope } from '../../numerics/envelope.js';
import { type Caller, type Kernel, loadKernel, uncoupledRows, type Unknowns } from '../../numerics/kernel.js';
import { RECORD, RESPONSE, Slot } from '../../numerics/kernel-layout.js';
import type { KernelProblem } from '../../numerics/least-squares.js';
import { copyOf, zeros } from '../../numerics/zeros.js';
import type { Cells } from '../cells.js';
import { CURVE_COUNT } from '../curves.js';
import { emptyRecords } from '../records.js';
import type { ParameterSpace } from './parameter-space.js';
import type { KernelSurface, ResponseSurface, SurfaceState } from './response-surface.js';

type AnySurface = ResponseSurface | KernelSurface;

/** What the kernel needs of a problem, and no fit changes. */
interface Placement {
  caller: Caller;
  metric: Float64Array;
  unknowns: Unknowns;
  /** Each parameter's place among the unknowns. */
  places: number[];
  /** As `Slot.Ties`. */
  ties: number[];
}

/** Least squares of a response surface on a block's cells. It holds the state, and the kernel works on a copy. */
export class ResponseProblem<Surface extends AnySurface = AnySurface> implements KernelProblem, SurfaceState {
  readonly first: Envelope;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Every parameter, fixed ones too, at the point last evaluated. */
  readonly values: Float64Array;
  readonly records: Float64Array;
  readonly count: Float64Array;
  readonly mean: Float64Array;

  /** The sum of squares within cells. A bootstrap replicate keeps it, since a constant moves no estimate. */
  private readonly within: number;
  private placement?: Placement;

  constructor(
    readonly cells: Cells,
    readonly space: ParameterSpace,
    readonly surface: Surface,
  ) {
    const used = surface.cellCount;
    this.first = surface.envelope(space);
    this.lower = this.pack(space.lower);
    this.upper = this.pack(space.upper);
    this.values = copyOf(space.values);
    this.records = emptyRecords(cells, used);
    this.count = copyOf(cells.count, used);
    this.mean = copyOf(cells.mean, used);
    let within = 0;
    for (let cell = 0; cell < used; cell++) within += cells.within[cell];
    this.within = within;
  }

  /** The free parameters among `values`. */
  pack(values: ArrayLike<number>): Float64Array {
    const { free } = this.space;
    const x = zeros(free.length);
    for (let place = 0; place < free.length; place++) x[place] = values[free[place]];
    return x;
  }

  /** Sets `values` from the free parameters. */
  unpack(x: Float64Array): void {
    const { values, space } = this;
    for (let j = 0; j < values.length; j++) if (space.freeIndex[j] >= 0) values[j] = x[space.freeIndex[j]];
  }

  setValue(parameter: number, value: number): void {
    this.values[parameter] = value;
  }

  load(kernel: Kernel): void {
    const { surface } = this;
    const placement = (this.placement ??= this.place(kernel));
    const { caller, unknowns, places } = placement;
    if (kernel.caller !== caller) kernel.open(caller, unknowns, this.within, () => this.layOut(kernel, placement));
    kernel.scatter(Slot.Lower, this.lower);
    kernel.scatter(Slot.Upper, this.upper);
    kernel.scatter(Slot.Point, this.values, places);
    kernel.write(Slot.Records, this.records);
    if ('load' in surface) surface.load(kernel);
    this.loadData(kernel, this);
  }

  /** Gives the loaded problem other counts and means, as a bootstrap replicate does. */
  loadData(kernel: Kernel, { count, mean }: Pick<SurfaceState, 'count' | 'mean'>): void {
    kernel.write(Slot.Counts, count);
    kernel.write(Slot.Means, mean);
    kernel.run.gather();
  }

  unload(kernel: Kernel): void {
    kernel.run.writeRecords();
    this.readValues(kernel);
    kernel.read(Slot.Records, this.records);
    if ('moveTo' in this.surface) this.surface.moveTo(this.values);
  }

  /** The residual sum of squares; NaN where it cannot be evaluated. */
  evaluate(x: Float64Array): number {
    const kernel = loadKernel();
    this.unpack(x);
    const rss = this.evaluateIn(kernel, false);
    this.unload(kernel);
    return rss;
  }

  /** Writes J'J, as `Envelope` describes, and J'r at the point last evaluated. */
  linearise(normal: Float64Array, descent: Float64Array): void {
    const kernel = loadKernel();
    // Another problem may have used the kernel since.
    this.evaluateIn(kernel, true);
    kernel.run.linearise();
    kernel.readNormal(normal, descent);
  }

  /** The derivative of one cell's response by each free parameter, at the point last evaluated. */
  gradient(cell: number): number[] {
    const { freeIndex, free } = this.space;
    const gradient = free.map(() => 0);
    for (let a = 0; a < CURVE_COUNT; a++)
      if (freeIndex[a] >= 0) gradient[freeIndex[a]] += this.records[cell * RECORD + a];
    this.surface.addToGradient(this, cell, gradient);
    return gradient;
  }

  response(cell: number): number {
    return this.records[cell * RECORD + RESPONSE];
  }

  private evaluateIn(kernel: Kernel, solved: boolean): number {
    this.load(kernel);
    kernel.scatter(Slot.Trial, this.values, this.placement?.places);
    return kernel.run.evaluate(solved);
  }

  private readValues(kernel: Kernel): Float64Array {
    return kernel.gather(Slot.Values, this.values, this.placement?.places);
  }

  /** The kernel has the surface's own parameters first, made up to whole pairs, and then the curves'. */
  private place(kernel: Kernel): Placement {
    const { first, values } = this;
    const { free, freeIndex } = this.space;
    const head = (values.length - CURVE_COUNT + 1) & ~1;
    const places: number[] = [];
    const ties: number[] = [];
    for (let j = 0; j < values.length; j++) {
      places.push(j < CURVE_COUNT ? head + j : j - CURVE_COUNT);
      if (freeIndex[j] >= 0 && free[freeIndex[j]] !== j) ties.push(free[freeIndex[j]], j);
    }
    const freePlaces = free.map((j) => places[j]);
    const uncoupled = Math.min(head, freePlaces[uncoupledRows(first)] ?? head) & ~1;
    const unknowns = { size: head + CURVE_COUNT, uncoupled, places: freePlaces, first };
    return { caller: this.callerIn(kernel), metric: this.stepMetric(), unknowns, places, ties };
  }

  /** The squared length of a step, where 1 is a bold one. */
  private stepMetric(): Float64Array {
    const { free, unit } = this.space;
    const metric = zeros(free.length * free.length);
    for (let i = 0; i < free.length; i++) metric[i * free.length + i] = 1 / (unit[free[i]] * unit[free[i]]);
    this.surface.adjustMetric?.(this.space, metric);
    return metric;
  }

  private layOut(kernel: Kernel, { metric, ties }: Placement): void {
    kernel.setMetric(metric);
    kernel.setNumber(Slot.TieCount, ties.length / 2);
    if (ties.length > 0) kernel.addIntegers(Slot.Ties, ties);
    kernel.setNumber(Slot.CellCount, this.count.length);
    kernel.reserve(Slot.Records, this.records.length);
    kernel.reserve(Slot.Counts, this.count.length);
    kernel.reserve(Slot.Means, this.mean.length);
    if ('layOut' in this.surface) this.surface.layOut(kernel);
  }

  private callerIn(kernel: Kernel): Caller {
    const surface: AnySurface = this.surface;
    const { first, records } = this;
    if ('supply' in surface) {
      return { evaluate: () => (surface.supply(kernel, this.readValues(kernel)), 0), linearise() {} };
    }
    const normal = zeros(first.length ** 2);
    const descent = zeros(first.length);
    return {
      evaluate: () => {
        this.readValues(kernel);
        const solved = surface.solve(this);
        kernel.write(Slot.Records, records);
        return solved ? 0 : NaN;
      },
      linearise: () => {
        clear(normal, first);
        surface.addToNormal(this, normal, descent.fill(0));
        kernel.addToNormal(normal, descent);
      },
    };
  }
}

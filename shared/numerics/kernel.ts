import { base64 } from '#kernel-bytes';
import type { Envelope } from './envelope.js';
import { type Outcome, Slot } from './kernel-layout.js';

/** What kernel/index.ts exports. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  slotTable(): number;
  reset(size: number, uncoupled: number): void;
  reserve(doubles: number): number;
  prepare(constantSquares: number): void;
  gather(): void;
  writeRecords(): void;
  setRootPrecision(precision: number): void;
  evaluate(solved: boolean): number;
  linearise(): void;
  minimise(tolerance: number, maxIterations: number, damping: number, solved: boolean, traced: boolean): Outcome;
  acceptedRss(): number;
  drawnRank(tolerance: number): number;
  callCount(logarithm: boolean): number;
  tabulate(logarithm: boolean, from: number, to: number, length: number, rounds: number): void;
}

/** The owner of the loaded problem, which answers the calls of kernel/caller.ts. */
export interface Caller {
  evaluate(): number;
  linearise(): void;
}

/** Where a problem's free parameters lie among the kernel's unknowns. The others are fixed. */
export interface Unknowns {
  /** As `Slot.Size` and `Slot.Uncoupled`. */
  size: number;
  uncoupled: number;
  /** For each free parameter, rising. */
  places: readonly number[];
  first: Envelope;
}

/** How many of the first rows have nothing to the left of their diagonal. */
export function uncoupledRows(first: Envelope): number {
  let rows = 0;
  while (rows < first.length && first[rows] === rows) rows++;
  return rows;
}

/** The unknowns of a problem in which all are free. */
export function freeUnknowns(first: Envelope): Unknowns {
  const places: number[] = [];
  for (let place = 0; place < first.length; place++) places.push(place);
  return { size: first.length | 1, uncoupled: uncoupledRows(first) & ~1, places, first };
}

// Node's types lack it.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

function instantiate(caller: object): Exports {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), { caller }).exports;
  } catch (cause) {
    const lacksMemory = cause instanceof RangeError;
    const advice = lacksMemory
      ? 'Lift the limit on virtual memory (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler.'
      : "A page's Content Security Policy must allow 'wasm-unsafe-eval'.";
    const error = new Error(`Fitting needs WebAssembly, which could not start (${String(cause)}). ${advice}`, {
      cause,
    });
    // A code marks an error as a fault of the machine.
    throw lacksMemory ? Object.assign(error, { code: 'ENOMEM' }) : error;
  }
}

/** The WebAssembly module that does all fitting. It holds one problem at a time, and nothing from earlier ones. */
export class Kernel {
  readonly run: Exports;
  /** Whose problem is loaded. */
  caller: Caller | null = null;
  onIteration?: (iteration: number, rss: number, damping: number) => void;
  /** The place of the first slot in `integers`. */
  private readonly slots: number;
  private doubles = new Float64Array(0);
  private integers = new Int32Array(0);
  private answering = false;
  private unknowns = freeUnknowns(new Int32Array(0));

  constructor() {
    const caller = {
      evaluate: () => this.answer('evaluate'),
      linearise: () => this.answer('linearise'),
      onIteration: (iteration: number, rss: number, damping: number) => this.onIteration?.(iteration, rss, damping),
    };
    this.run = instantiate(caller);
    this.slots = this.run.slotTable() / 4;
    this.viewMemory();
  }

  /** Drops the loaded problem, and lays out a new one. `fill` sets the slots that the solver alone does not need. */
  open(caller: Caller | null, unknowns: Unknowns, constantSquares = 0, fill?: () => void): void {
    if (this.answering) throw new Error('A fit cannot start while another is being evaluated.');
    this.caller = null;
    this.unknowns = unknowns;
    const { size, uncoupled, places } = unknowns;
    this.run.reset(size, uncoupled);
    this.viewMemory();
    const fixed = 2 * this.start(Slot.Fixed);
    for (const place of places) this.integers[fixed + 2 * place] = this.integers[fixed + 2 * place + 1] = 0;
    fill?.();
    this.run.prepare(constantSquares);
    this.viewMemory();
    this.caller = caller;
  }

  setNumber(slot: Slot, value: number): void {
    this.integers[this.slots + slot] = value;
  }

  reserve(slot: Slot, doubles: number): void {
    const address = this.run.reserve(doubles);
    this.viewMemory();
    this.setNumber(slot, address);
  }

  /** Makes room for an array, and writes it. */
  add(slot: Slot, array: Float64Array | readonly number[]): void {
    this.reserve(slot, array.length);
    this.write(slot, array);
  }

  addIntegers(slot: Slot, array: Int32Array | readonly number[]): void {
    this.reserve(slot, array.length);
    this.integers.set(array, 2 * this.start(slot));
  }

  write(slot: Slot, array: Float64Array | readonly number[]): void {
    this.doubles.set(array, this.start(slot));
  }

  read(slot: Slot, into: Float64Array): Float64Array {
    const start = this.start(slot);
    into.set(this.doubles.subarray(start, start + into.length));
    return into;
  }

  /** Writes some unknowns of a vector: by default, the free ones. */
  scatter(slot: Slot, values: ArrayLike<number>, places = this.unknowns.places): void {
    const { doubles } = this;
    const start = this.start(slot);
    for (let i = 0; i < places.length; i++) doubles[start + places[i]] = values[i];
  }

  gather(slot: Slot, into: Float64Array, places = this.unknowns.places): Float64Array {
    const { doubles } = this;
    const start = this.start(slot);
    for (let i = 0; i < places.length; i++) into[i] = doubles[start + places[i]];
    return into;
  }

  /** Sets the metric of the free parameters, given as `Envelope` describes. */
  setMetric(metric: Float64Array): void {
    const { doubles } = this;
    const { size, places, first } = this.unknowns;
    const start = this.start(Slot.Metric);
    let end = 0;
    for (let i = 0; i < places.length; i++) {
      for (let j = first[i]; j <= i; j++) {
        const entry = metric[i * places.length + j];
        doubles[start + places[j] * (size + 1) + places[i]] = entry;
        if (j < i && entry !== 0) end = places[i] + 1;
      }
    }
    this.setNumber(Slot.MetricEnd, end);
  }

  /** Adds a part of J'J, stored as `Envelope` describes, and of J'r. */
  addToNormal(normal: Float64Array, descent: Float64Array): void {
    const { doubles } = this;
    const { size, places, first } = this.unknowns;
    const start = this.start(Slot.Normal);
    for (let i = 0; i < places.length; i++) {
      for (let j = first[i]; j <= i; j++) {
        doubles[start + places[j] * (size + 1) + places[i]] += normal[i * places.length + j];
      }
      doubles[start + places[i] * (size + 1) + size] += descent[i];
    }
  }

  readNormal(normal: Float64Array, descent: Float64Array): void {
    const { doubles } = this;
    const { size, places, first } = this.unknowns;
    const start = this.start(Slot.Normal);
    for (let i = 0; i < places.length; i++) {
      for (let j = first[i]; j <= i; j++) {
        normal[i * places.length + j] = doubles[start + places[j] * (size + 1) + places[i]];
      }
      descent[i] = doubles[start + places[i] * (size + 1) + size];
    }
  }

  /** The kernel's own exp or log of each number, worked out `rounds` times. */
  tabulate(name: 'exp' | 'log', numbers: Float64Array, rounds = 1): Float64Array {
    const addBoth = () => [Slot.Point, Slot.Trial].forEach((slot) => this.add(slot, numbers));
    this.open(null, freeUnknowns(new Int32Array(0)), 0, addBoth);
    this.run.tabulate(name === 'log', 8 * this.start(Slot.Point), 8 * this.start(Slot.Trial), numbers.length, rounds);
    return this.read(Slot.Trial, numbers.slice());
  }

  /** An array's place in `doubles`. */
  private start(slot: Slot): number {
    return this.integers[this.slots + slot] >>> 3;
  }

  /** Growing the memory empties the views of it. */
  private viewMemory(): void {
    if (this.doubles.length > 0) return;
    this.doubles = new Float64Array(this.run.memory.buffer);
    this.integers = new Int32Array(this.run.memory.buffer);
  }

  private answer(call: keyof Caller) {
    this.answering = true;
    try {
      return this.caller?.[call]();
    } finally {
      this.answering = false;
    }
  }
}

let instance: Kernel | undefined;

/** This thread's kernel. It is compiled on first use, so code that fits nothing needs no WebAssembly. */
export const loadKernel = (): Kernel => (instance ??= new Kernel());

import { base64 } from '#kernel-bytes';
import type { Envelope } from './envelope.js';
import { type Outcome, Slot } from './kernel-layout.js';

/** What kernel/index.ts exports. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  slotTable(): number;
  reset(): void;
  reserve(doubles: number): number;
  prepare(constantSquares: number): void;
  gatherCells(): void;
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
  open(caller: Caller | null, first: Envelope, constantSquares = 0, fill?: () => void): void {
    if (this.answering) throw new Error('A fit cannot start while another is being evaluated.');
    this.caller = null;
    this.run.reset();
    const size = first.length;
    let uncoupled = 0;
    while (uncoupled < size && first[uncoupled] === uncoupled) uncoupled++;
    this.setNumber(Slot.Size, size);
    this.setNumber(Slot.Uncoupled, uncoupled & ~1);
    for (const slot of [Slot.Lower, Slot.Upper, Slot.Point, Slot.Trial, Slot.Step]) this.reserve(slot, size);
    for (const slot of [Slot.Metric, Slot.Normal]) {
      this.reserve(slot, size * rowLength(size));
      this.clearMatrix(slot);
    }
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
  add(slot: Slot, array: Float64Array | Int32Array): void {
    this.reserve(slot, array.length);
    if (array instanceof Int32Array) this.integers.set(array, 2 * this.start(slot));
    else this.write(slot, array);
  }

  write(slot: Slot, array: Float64Array): void {
    this.doubles.set(array, this.start(slot));
  }

  read(slot: Slot, into: Float64Array): Float64Array {
    const { doubles } = this;
    const start = this.start(slot);
    // A view costs as much as copying this many.
    if (into.length > 32) into.set(doubles.subarray(start, start + into.length));
    else for (let i = 0; i < into.length; i++) into[i] = doubles[start + i];
    return into;
  }

  clearMatrix(slot: Slot): void {
    const size = this.integers[this.slots + Slot.Size];
    this.doubles.fill(0, this.start(slot), this.start(slot) + size * rowLength(size));
  }

  /** Adds a matrix stored as `Envelope` describes, and its right side, to one of the kernel's. */
  addMatrix(slot: Slot, first: Envelope, matrix: Float64Array, rightSide?: Float64Array): void {
    const { doubles } = this;
    const size = first.length;
    const length = rowLength(size);
    const start = this.start(slot);
    for (let i = 0; i < size; i++) {
      for (let j = first[i]; j <= i; j++) doubles[start + j * length + i] += matrix[i * size + j];
      if (rightSide) doubles[start + i * length + size] += rightSide[i];
    }
  }

  readNormal(first: Envelope, normal: Float64Array, descent: Float64Array): void {
    const { doubles } = this;
    const size = first.length;
    const length = rowLength(size);
    const start = this.start(Slot.Normal);
    for (let i = 0; i < size; i++) {
      for (let j = first[i]; j <= i; j++) normal[i * size + j] = doubles[start + j * length + i];
      descent[i] = doubles[start + i * length + size];
    }
  }

  /** The kernel's own exp or log of each number, worked out `rounds` times. */
  tabulate(name: 'exp' | 'log', numbers: Float64Array, rounds = 1): Float64Array {
    this.open(null, new Int32Array(0), 0, () => [Slot.Point, Slot.Trial].forEach((slot) => this.add(slot, numbers)));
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

/** As in kernel/symmetric.ts. */
const rowLength = (size: number) => (size + 2) & ~1;

let instance: Kernel | undefined;

/** This thread's kernel. It is compiled on first use, so code that fits nothing needs no WebAssembly. */
export const loadKernel = (): Kernel => (instance ??= new Kernel());

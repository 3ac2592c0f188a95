import type { LinearRows } from '../formula/types.js';
import type { Envelope } from '../numerics/envelope.js';
import type { Kernel } from '../numerics/kernel.js';
import { BY_LOG_TAU, RECORD, Slot, Source } from '../numerics/kernel-layout.js';
import { zeros } from '../numerics/zeros.js';
import type { Cells } from './cells.js';
import { CURVE_COUNT } from './curves.js';
import { addOuterProduct, tauEnvelope } from './fitting/gram.js';
import type { ParameterSpace } from './fitting/parameter-space.js';
import { ResponseProblem } from './fitting/response-problem.js';
import type { KernelSurface, SurfaceState } from './fitting/response-surface.js';
import { ROOT_PRECISION } from './records.js';
import type { TauDesign } from './tau/tau-design.js';
import type { TauRows } from './tau/tau-rows.js';

export type LoeweProblem = ResponseProblem<LoeweSurface>;

export const loeweProblem = (cells: Cells, space: ParameterSpace, design: TauDesign | null): LoeweProblem =>
  new ResponseProblem(cells, space, new LoeweSurface(cells, design));

/** Where each group's tau is one coefficient that is estimated as a logarithm, log tau is that estimate itself. */
const isLogPartition = (rows: TauRows) => !rows.logged.includes(false) && rows.isPartition();

function sourceOf(rows: TauRows): Source {
  if (rows.rows.kind === 'general') return Source.GivenTau;
  return rows.rows.link === 'exp' || isLogPartition(rows) ? Source.LinearLogTau : Source.LinearTau;
}

/** As `Slot.FullRows`. */
function fullRows({ size, logged }: TauRows, { start, index, value }: LinearRows): Float64Array {
  const width = (logged.length + 1) & ~1;
  const full = zeros(size * width);
  for (let row = 0; row < size; row++) {
    for (let at = start[row]; at < start[row + 1]; at++) full[row * width + index[at]] = value[at];
  }
  return full;
}

/** Harbron's surface; tau below 1 is synergy. Without a design it is the marginal model, of monotherapy alone. */
export class LoeweSurface implements KernelSurface {
  readonly cellCount: number;
  rootPrecision = ROOT_PRECISION;
  /** While it is set, each group's tau comes from here and not from the parameters. */
  givenTau: Float64Array | null = null;
  private readonly mono: number;
  private readonly source: Source;

  constructor(
    cells: Cells,
    readonly design: TauDesign | null,
  ) {
    this.mono = cells.mono;
    this.source = design ? sourceOf(design.rows) : Source.LinearTau;
    this.cellCount = design ? cells.size : cells.mono;
  }

  envelope({ freeIndex, free }: ParameterSpace): Envelope {
    return this.design ? tauEnvelope(this.design.rows, freeIndex, free.length) : new Int32Array(free.length);
  }

  layOut(kernel: Kernel): void {
    if (!this.design) return;
    const { rows, members, start } = this.design;
    kernel.setNumber(Slot.GroupCount, rows.size);
    kernel.addIntegers(Slot.GroupStart, start);
    kernel.addIntegers(Slot.Members, members);
    kernel.addIntegers(Slot.RowStart, rows.start);
    kernel.addIntegers(Slot.RowIndex, rows.index);
    kernel.reserve(Slot.Tau, rows.size);
    kernel.reserve(Slot.RowGradient, rows.index.length);
    if (rows.rows.kind !== 'linear') return;
    kernel.add(Slot.RowValue, rows.rows.value);
    kernel.add(Slot.RowOffset, rows.rows.offset);
    if (rows.logged.includes(true) && !isLogPartition(rows)) kernel.add(Slot.Logged, rows.logged.map(Number));
    else if (2 * rows.index.length >= rows.size * rows.logged.length)
      kernel.add(Slot.FullRows, fullRows(rows, rows.rows));
  }

  load(kernel: Kernel): void {
    const rows = this.design?.rows.rows;
    kernel.setNumber(Slot.Source, this.givenTau ? Source.GivenTau : this.source);
    if (rows?.kind === 'linear') kernel.write(Slot.RowGradient, rows.value);
    kernel.run.setRootPrecision(this.rootPrecision);
  }

  supply(kernel: Kernel, values: Float64Array): void {
    if (!this.design) return;
    const { rows } = this.design;
    rows.evaluate(values);
    kernel.write(Slot.Tau, this.givenTau ?? rows.tau);
    kernel.write(Slot.RowGradient, rows.gradient);
  }

  moveTo(values: Float64Array): void {
    this.design?.rows.evaluate(values);
  }

  addToGradient({ records, space }: SurfaceState, cell: number, gradient: number[]): void {
    if (!this.design || cell < this.mono) return;
    const { rows, groupOfCell } = this.design;
    const group = groupOfCell[cell - this.mono];
    const byTau = rows.tau[group] > 0 ? records[cell * RECORD + BY_LOG_TAU] / rows.tau[group] : 0;
    for (let at = rows.start[group]; at < rows.start[group + 1]; at++) {
      const i = space.freeIndex[CURVE_COUNT + rows.index[at]];
      if (i >= 0) gradient[i] = byTau * rows.gradient[at];
    }
  }

  /**
   * A step in linear coefficients is as long as the change that it makes in tau. The search then takes the same path
   * in any dose unit, however collinear the columns are.
   */
  adjustMetric({ freeIndex, free }: ParameterSpace, metric: Float64Array): void {
    const rows = this.design?.rows;
    if (rows?.rows.kind !== 'linear' || rows.logged.includes(true) || rows.index.length === 0) return;
    const size = free.length;
    free.forEach((j, i) => j >= CURVE_COUNT && (metric[i * size + i] *= 1e-12));
    const weight = rows.logged.length / rows.index.length;
    for (let row = 0; row < rows.size; row++)
      addOuterProduct(metric, size, freeIndex, rows, rows.rows.value, row, weight);
  }
}

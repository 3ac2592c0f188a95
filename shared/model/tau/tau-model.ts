import { FormulaError } from '../../formula/formula-error.js';
import { type Cells, collapse } from '../cells.js';
import { CURVE_COUNT, curvesFrom } from '../curves.js';
import type { CurveFit } from '../marginals/marginals.js';
import { type ModelSpec, parameterFault } from '../model-spec.js';
import { parameterSpace } from '../fitting/parameter-space.js';
import { type LoeweProblem, loeweProblem } from '../loewe-surface.js';
import type { Observations } from '../results.js';
import { tauDesign, type TauDesign } from './tau-design.js';

/** A block's rows, and its cells by dose. */
export interface BlockData {
  observations: Observations;
  cells: Cells;
}

/** A tau model set up on one block. */
export interface TauModel {
  spec: ModelSpec;
  curves: CurveFit;
  cells: Cells;
  design: TauDesign;
  problem: LoeweProblem;
  df: number;
}

/** Why a model has no fit. `skipped`: the design cannot support it. */
export interface Refusal {
  status: 'skipped' | 'failed';
  reason: string;
}

/** Every stage starts from a block's cells. Reports keep their observations, so the memory is dropped now and then. */
const REMEMBERED_BLOCKS = 300;
let recent = new WeakMap<Observations, BlockData>();
let added = 0;

export function blockData(observations: Observations): BlockData {
  let data = recent.get(observations);
  if (!data) {
    if (++added % REMEMBERED_BLOCKS === 0) recent = new WeakMap();
    recent.set(observations, (data = { observations, cells: collapse(observations) }));
  }
  return data;
}

/** The columns of the data that a formula uses besides the doses. */
export function furtherColumns({ formula }: ModelSpec): string[] {
  return formula.columns.filter((name) => name !== 'd1' && name !== 'd2');
}

export function tauModel(data: BlockData, curves: CurveFit, spec: ModelSpec): TauModel | Refusal {
  const columns = furtherColumns(spec);
  const cells = columns.length > 0 ? collapse(data.observations, columns) : data.cells;
  if (cells.mono === cells.size) return { status: 'skipped', reason: 'The block has no combination of the two drugs.' };

  const own = spec.fixed ?? {};
  let design: TauDesign;
  try {
    design = tauDesign(cells, spec.formula, (name) => spec.tauLog && !Object.hasOwn(own, name));
  } catch (error) {
    if (error instanceof FormulaError) return { status: 'failed', reason: error.reason };
    throw error;
  }
  const fault = parameterFault(spec, design.design.names);
  if (fault) return { status: 'failed', reason: fault };

  const fixed = spec.stage === 2 ? { ...own, ...curvesFrom(curves.optimum.values) } : (spec.fixed ?? curves.fixed);
  const space = parameterSpace(curves.rules, fixed, design);
  const df = cells.effects.length - space.free.length;
  if (df < 1) {
    const reason = `The model has ${space.free.length} free parameters, and the block only ${cells.effects.length} rows.`;
    return { status: 'skipped', reason };
  }
  return { spec, curves, cells, design, problem: loeweProblem(cells, space, design), df };
}

export function isRefusal(outcome: object): outcome is Refusal {
  return 'reason' in outcome;
}

/** Whether two models treat the curves alike, so that one can start the other. */
export function shareCurves(a: TauModel, b: TauModel): boolean {
  const one = a.problem.space;
  const other = b.problem.space;
  for (let j = 0; j < CURVE_COUNT; j++) {
    const isHeld = one.freeIndex[j] < 0;
    if (isHeld !== other.freeIndex[j] < 0 || (isHeld && one.values[j] !== other.values[j])) return false;
  }
  return a.spec.stage === b.spec.stage;
}

import { FormulaError } from '../../formula/formula-error.js';
import type { Columns } from '../../formula/types.js';
import { normalCritical } from '../../numerics/distributions.js';
import { finiteOrNull } from '../../numerics/statistics.js';
import type { Value } from '../cells.js';
import type { Covariance } from '../fitting/covariance.js';
import { CURVE_COUNT } from '../curves.js';
import type { SurfaceOptions } from '../options.js';
import type { Call, DistinctTau, TauRow } from '../results.js';
import type { TauFit } from './tau-fit.js';
import { furtherColumns, type TauModel } from './tau-model.js';
import { TauRows } from './tau-rows.js';

type Estimate = Pick<TauRow, 'estimate' | 'se' | 'lower' | 'upper' | 'call' | 'reason' | 'bootstrap'>;

/** Bootstrap intervals for some rows of a design. `tested` says that the rows are the model's groups. */
export type Percentiles = (rows: TauRows, tested: boolean) => NonNullable<TauRow['bootstrap']>[];

const UNIDENTIFIED = 'The data cannot identify this tau.';
/** An interval narrower than this share of its estimate comes from replicates that never left their start. */
const UNMOVED = 1e-3;

const FIELDS = ['estimate', 'se', 'lower', 'upper', 'call', 'reason', 'bootstrap', 'requested'];

export function intervalCall(lower: number, upper: number): Call {
  if (upper < 1) return 'synergy';
  return lower > 1 ? 'antagonism' : 'none';
}

/** Whether tau is a function of a dose itself, and not only of its levels. */
export function isContinuous({ spec, design }: TauModel): boolean {
  return !design.design.discrete || spec.formula.columns.length === 0;
}

function wald({ model, optimum }: TauFit, rows: TauRows, covariance: Covariance, level: number): Estimate[] {
  const { freeIndex } = model.problem.space;
  const critical = normalCritical(level);
  const onLogScale = model.spec.tauLog && model.design.design.discrete;
  rows.evaluate(optimum.values);
  function estimateAt(row: number): Estimate {
    const tau = rows.tau[row];
    const places: number[] = [];
    const gradient: number[] = [];
    for (let at = rows.start[row]; at < rows.start[row + 1]; at++) {
      const place = freeIndex[CURVE_COUNT + rows.index[at]];
      if (place < 0) continue;
      places.push(place);
      gradient.push(rows.gradient[at]);
    }
    // A tau can be known where its coefficients are not, unless it is a single one of them.
    const open = places.find((i) =>
      places.length === 1 ? covariance.states[i] !== 'estimated' : covariance.isHeld(i),
    );
    const se = open === undefined ? covariance.standardError(places, gradient) : NaN;
    const estimate = finiteOrNull(tau);
    if (!Number.isFinite(se + tau)) {
      const bound = open !== undefined && covariance.states[open] === 'at-bound';
      const reason = bound ? 'This tau is at a bound.' : UNIDENTIFIED;
      return { estimate, se: null, lower: null, upper: null, call: 'none', reason };
    }
    const reach = critical * se;
    const isLogged = onLogScale && tau > 0;
    const lower = isLogged ? tau * Math.exp(-reach / tau) : tau - reach;
    const upper = isLogged ? tau * Math.exp(reach / tau) : tau + reach;
    const interval = {
      estimate,
      se,
      lower: finiteOrNull(lower),
      upper: finiteOrNull(upper),
      call: intervalCall(lower, upper),
    };
    return interval.upper === null ? { ...interval, reason: 'The data set no upper limit.' } : interval;
  }
  const estimates: Estimate[] = [];
  for (let row = 0; row < rows.size; row++) estimates.push(estimateAt(row));
  return estimates;
}

/** Where tau has no influence on the fit, every replicate keeps the estimate, which would pass for certainty. */
function withBootstrap(row: Estimate, interval: NonNullable<Estimate['bootstrap']>): Estimate {
  const width = (interval.upper ?? NaN) - (interval.lower ?? NaN);
  const unmoved = row.reason === UNIDENTIFIED && width < UNMOVED * Math.abs(row.estimate ?? NaN);
  row.bootstrap = unmoved ? { ...interval, lower: null, upper: null, call: 'none' } : interval;
  return row;
}

function columnsAt(table: Columns, names: readonly string[], row: number): Record<string, Value> {
  let columns: Record<string, Value> = {};
  for (const name of names) {
    if (name === 'd1' || name === 'd2') columns[name] = table[name][row];
    else columns = { ...columns, [FIELDS.includes(name) ? `data.${name}` : name]: table[name][row] };
  }
  return columns;
}

/** Tau at every tested cell and requested dose pair, and its distinct values. */
export function tauSurfaceOf(
  fit: TauFit,
  covariance: Covariance,
  { level, at }: SurfaceOptions & { level: number },
  percentiles?: Percentiles,
): { tau: TauRow[]; distinctTau: DistinctTau[] } {
  const { cells, design, spec } = fit.model;
  const further = furtherColumns(spec);
  function estimates(rows: TauRows, tested: boolean): Estimate[] {
    const bootstrap = percentiles?.(rows, tested);
    return wald(fit, rows, covariance, level).map((row, i) => (bootstrap ? withBootstrap(row, bootstrap[i]) : row));
  }

  const groups = estimates(design.rows, true);
  const tau: TauRow[] = [];
  for (let i = 0; i < design.groupOfCell.length; i++) {
    const doses = { d1: cells.d1[cells.mono + i], d2: cells.d2[cells.mono + i] };
    if (further.length > 0) Object.assign(doses, columnsAt(cells.table, further, i));
    tau.push(Object.assign(doses, groups[design.groupOfCell[i]]));
  }

  for (const point of isContinuous(fit.model) ? at : []) {
    const given = further.filter((name) => Object.hasOwn(point, name));
    const table = Object.fromEntries(Object.entries(point).map(([name, value]) => [name, [value]]));
    let estimate: Estimate;
    try {
      [estimate] = estimates(new TauRows(design.design.rows(table), 1, design.rows.logged), false);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      estimate = { estimate: null, se: null, lower: null, upper: null, call: 'none', reason: error.reason };
    }
    tau.push({ d1: point.d1, d2: point.d2, ...columnsAt(table, given, 0), ...estimate, requested: true });
  }
  const distinctTau = groups.map((row, group) =>
    Object.assign(columnsAt(design.table, spec.formula.columns, group), row),
  );
  return { tau, distinctTau };
}

import { buildDesign } from '../../shared/formula/design.js';
import { FormulaError } from '../../shared/formula/formula-error.js';
import { parseFormula } from '../../shared/formula/parse.js';
import type { DesignRows, Columns } from '../../shared/formula/types.js';

export const design = (text: string, table: Columns) => buildDesign(parseFormula(text), table);

/** Tau and its gradient on one row, from either kind of rows. */
export function tauAt(rows: DesignRows, row: number, coefficients: number[]) {
  if (rows.kind === 'general') {
    const gradient = new Float64Array(coefficients.length).fill(NaN);
    return { tau: rows.evaluate(row, Float64Array.from(coefficients), gradient), gradient: [...gradient] };
  }
  const x = coefficients.map(() => 0);
  for (let at = rows.start[row]; at < rows.start[row + 1]; at++) x[rows.index[at]] = rows.value[at];
  const linear = x.reduce((sum, value, at) => sum + value * coefficients[at], rows.offset[row]);
  if (rows.link === 'identity') return { tau: linear, gradient: x };
  return { tau: Math.exp(linear), gradient: x.map((value) => value * Math.exp(linear)) };
}

/** The model matrix of the design built on `table`, at the rows of `at`. */
export function matrix(text: string, table: Columns, at = table) {
  const built = design(text, table);
  const rows = built.rows(at);
  const zeros = built.names.map(() => 0);
  return Object.values(at)[0].map((_, row) => tauAt(rows, row, zeros).gradient);
}

export function refusal(action: () => unknown): FormulaError {
  try {
    action();
  } catch (error) {
    if (error instanceof FormulaError) return error;
    throw error;
  }
  throw new Error('The formula was accepted');
}

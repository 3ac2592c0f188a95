/** Columns by name, all of one length. `null` is a missing value. */
export type Columns = Readonly<Record<string, readonly (number | string | null)[]>>;

/** tau = link(offset + X * coefficients), with X in compressed sparse rows. */
export interface LinearRows {
  kind: 'linear';
  link: 'identity' | 'exp';
  offset: Float64Array;
  /** Row `i` holds the entries from `start[i]` up to `start[i + 1]`, in rising order of `index`. */
  start: Int32Array;
  index: Int32Array;
  value: Float64Array;
}

/** Any other differentiable function of the coefficients. */
export interface GeneralRows {
  kind: 'general';
  /** Returns tau and writes its derivative by each coefficient. Allocates nothing. */
  evaluate(row: number, coefficients: Float64Array, gradient: Float64Array): number;
}

export type DesignRows = LinearRows | GeneralRows;

/** A formula with the factor levels of one block: it serves fits, predictions and refits. */
export interface Design {
  /** The coefficients' names: `tau1`, `tau2`, ... A literal formula keeps its own numbers, in rising order. */
  names: string[];
  /** What each coefficient multiplies, such as `(Intercept)` or `rayA`; for a literal formula, its name. */
  terms: string[];
  /** Symbolic, with nothing but factors and an intercept. */
  discrete: boolean;
  /** Throws a `FormulaError` for a missing column or value, an unseen level, or a term that is not finite. */
  rows(table: Columns): DesignRows;
}

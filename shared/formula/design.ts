import { generalRows } from './derivatives.js';
import { linearRows } from './linear-form.js';
import { symbolicDesign } from './matrix.js';
import type { Formula, LiteralFormula } from './parse.js';
import type { Design, Columns } from './types.js';
import { TableValues } from './values.js';

/** Fixes a formula's parameters on a block's combination cells. Throws a `FormulaError` where it has no value there. */
export function buildDesign(formula: Formula, table: Columns): Design {
  return formula.kind === 'symbolic' ? symbolicDesign(formula, table) : literalDesign(formula, table);
}

function literalDesign(formula: LiteralFormula, table: Columns): Design {
  function rowsOf(cells: Columns) {
    const data = new TableValues(formula.text, cells);
    return linearRows(formula, data) ?? generalRows(formula, data);
  }
  const own = rowsOf(table);
  return {
    names: [...formula.parameters],
    terms: [...formula.parameters],
    discrete: false,
    rows: (other) => (other === table ? own : rowsOf(other)),
  };
}

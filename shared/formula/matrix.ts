import { LIMITS } from '../limits.js';
import { levelOf, sortedLevels } from './levels.js';
import type { SymbolicFormula } from './parse.js';
import { sparseRows } from './sparse-rows.js';
import { tooManyParameters, type Variable } from './terms.js';
import type { Design, LinearRows, Columns } from './types.js';
import { TableValues, type Values } from './values.js';

/** These columns number things that have no size. */
const ALWAYS_FACTORS = new Set(['ray', 'plate']);

/** A variable as one block has it. `levels` is null unless it is a factor. */
interface Coding extends Variable {
  levels: string[] | null;
  logical: boolean;
}

interface Part {
  variable: number;
  /** 1 where a contrast leaves out the first level. */
  firstLevel: number;
  /** The step of this factor's levels in a term's key; 0 for a number. */
  stride: number;
}

interface CodedTerm {
  parts: Part[];
  /** The matrix column of each combination of levels that the block has. */
  columns: Map<number, number>;
}

/** For each variable and row: a number, or the index of a factor's level. */
type Frame = (readonly number[])[];

/** The model matrix of a symbolic formula, with treatment contrasts. */
export function symbolicDesign(formula: SymbolicFormula, table: Columns): Design {
  const data = new TableValues(formula.text, table);
  const values = formula.variables.map(({ node }) => data.of(node));
  const codings = formula.variables.map((variable, at) => codingOf(variable, values[at]));
  const frame = codings.map((coding, at) => encode(coding, values[at], data));

  const labels = formula.intercept ? ['(Intercept)'] : [];
  const terms = codeTerms(formula, codings).map((parts): CodedTerm => {
    const keys = new Set<number>();
    for (let row = 0; row < data.rowCount; row++) keys.add(keyOf(parts, frame, row));
    keys.delete(NO_COLUMN);
    if (labels.length + keys.size > LIMITS.tauParameters) throw tooManyParameters(formula.text, formula.tree);
    const columns = new Map<number, number>();
    for (const key of [...keys].sort((a, b) => a - b)) columns.set(key, labels.push(labelOf(parts, codings, key)) - 1);
    return { parts, columns };
  });

  return {
    names: labels.map((_, at) => `tau${at + 1}`),
    terms: labels,
    discrete: terms.every(({ parts }) => parts.every((part) => part.stride > 0)),
    rows(other) {
      if (other === table) return matrixRows(formula, codings, terms, frame, data);
      const fresh = new TableValues(formula.text, other);
      const encoded = codings.map((coding) => encode(coding, fresh.of(coding.node), fresh));
      return matrixRows(formula, codings, terms, encoded, fresh);
    },
  };
}

function codingOf({ label, node }: Variable, values: Values): Coding {
  const factor = values.type !== 'number' || node.kind === 'factor' || ALWAYS_FACTORS.has(label);
  return { label, node, levels: factor ? sortedLevels(values.rows) : null, logical: values.type === 'logical' };
}

const showLevel = (coding: Coding, level: string) => (coding.logical ? (level === '1' ? 'TRUE' : 'FALSE') : level);

function encode(coding: Coding, values: Values, data: TableValues): readonly number[] {
  const { label, node, levels } = coding;
  if (!levels) return values.type === 'text' ? data.numbers(node) : values.rows;
  const indexes = new Map(levels.map((level, at) => [level, at]));
  return values.rows.map((value) => {
    const level = levelOf(value);
    const index = indexes.get(level);
    if (index !== undefined) return index;
    throw data.error(`No tested combination has ${label} = ${showLevel(coding, level)}.`, node);
  });
}

/** Decides which factors keep all their levels, and lays out each term's key with its first variable fastest. */
function codeTerms(formula: SymbolicFormula, codings: Coding[]): Part[][] {
  // Without an intercept, the first factor stands in for it.
  let hasConstant = formula.intercept;
  return formula.terms.map((term) => {
    let size = 1;
    return term.map(({ variable, contrast }) => {
      const { levels } = codings[variable];
      if (!levels) return { variable, firstLevel: 0, stride: 0 };
      const part = { variable, firstLevel: contrast && hasConstant ? 1 : 0, stride: size };
      hasConstant = true;
      size *= levels.length;
      if (size > Number.MAX_SAFE_INTEGER) throw tooManyParameters(formula.text, formula.tree);
      return part;
    });
  });
}

const NO_COLUMN = -1;

/** The row's combination of levels within a term. A row at a contrast's first level is in none of its columns. */
function keyOf(parts: Part[], frame: Frame, row: number): number {
  let key = 0;
  for (const { variable, firstLevel, stride } of parts) {
    if (stride === 0) continue;
    const level = frame[variable][row];
    if (level < firstLevel) return NO_COLUMN;
    key += level * stride;
  }
  return key;
}

function labelOf(parts: Part[], codings: Coding[], key: number): string {
  const labels = parts.map(({ variable, stride }) => {
    const coding = codings[variable];
    const { label, levels } = coding;
    return levels ? label + showLevel(coding, levels[Math.floor(key / stride) % levels.length]) : label;
  });
  return labels.join(':');
}

function matrixRows(
  formula: SymbolicFormula,
  codings: Coding[],
  terms: CodedTerm[],
  frame: Frame,
  data: TableValues,
): LinearRows {
  const additive = !formula.intercept && terms.every((term) => term.columns.size === 0);
  const offset = new Float64Array(data.rowCount).fill(additive ? 1 : 0);
  return sparseRows('identity', offset, (row, put) => {
    if (formula.intercept) put(0, 1);
    for (const { parts, columns } of terms) {
      const key = keyOf(parts, frame, row);
      if (key === NO_COLUMN) continue;
      let product = 1;
      for (const { variable, stride } of parts) if (stride === 0) product *= frame[variable][row];
      const column = columns.get(key);
      if (column === undefined || !Number.isFinite(product)) {
        const label = labelOf(parts, codings, key);
        const reason =
          column === undefined ? `No tested combination has ${label}.` : `${label} is not a finite number.`;
        throw data.error(reason, formula.tree);
      }
      put(column, product);
    }
  });
}

import { FormulaError, type FormulaErrorCode } from './formula-error.js';
import { compareText, levelOf } from './levels.js';
import { BINDING, OPERATORS, TRANSFORMS } from './operators.js';
import { descendants, print, type Node } from './tree.js';
import type { Columns } from './types.js';

/** An expression's value on each row. True is 1 and false is 0. */
export type Values =
  { type: 'number' | 'logical'; rows: readonly number[] } | { type: 'text'; rows: readonly (number | string)[] };

/** Evaluates the parts of a formula that hold no parameter, on the rows of one table. */
export class TableValues {
  readonly rowCount: number;

  constructor(
    private readonly text: string,
    private readonly table: Columns,
  ) {
    this.rowCount = Object.values(table)[0]?.length ?? 0;
  }

  /** The values, of any type. Numbers are finite. */
  of(node: Node): Values {
    const values = this.evaluate(node);
    if (values.type !== 'text') this.checkFinite(node, values.rows);
    return values;
  }

  /** The values, as finite numbers. */
  numbers(node: Node): readonly number[] {
    return this.checkFinite(node, this.arithmetic(node));
  }

  checkFinite(node: Node, rows: readonly number[]): readonly number[] {
    const row = rows.findIndex((value) => !Number.isFinite(value));
    if (row >= 0) throw this.error(`${print(node)} is not a finite number${this.where(node, row)}.`, node);
    return rows;
  }

  error(reason: string, node: Node, code: FormulaErrorCode = 'formula-data') {
    return new FormulaError(reason, this.text, node, code);
  }

  private evaluate(node: Node): Values {
    switch (node.kind) {
      case 'number':
        return { type: 'number', rows: new Array<number>(this.rowCount).fill(node.value) };
      case 'text':
        return { type: 'text', rows: new Array<string>(this.rowCount).fill(node.value) };
      case 'column':
        return this.column(node);
      case 'factor':
        return this.evaluate(node.operand);
      case 'transform': {
        if (node.name === '(' || node.name === 'I') return this.evaluate(node.operand);
        const { value, slope } = TRANSFORMS[node.name];
        return { type: slope ? 'number' : 'logical', rows: this.arithmetic(node.operand).map((x) => value(x)) };
      }
      case 'operator': {
        const { binding, value, slopes } = OPERATORS[node.name];
        const [left, right] =
          binding === BINDING.compare
            ? this.comparable(node.left, node.right)
            : [this.arithmetic(node.left), this.arithmetic(node.right)];
        return { type: slopes ? 'number' : 'logical', rows: left.map((a, row) => value(a, right[row])) };
      }
      default:
        throw new Error(`${print(node)} is not an expression of the data alone`);
    }
  }

  private column(node: Extract<Node, { kind: 'column' }>): Values {
    const name = JSON.stringify(node.name);
    if (!Object.hasOwn(this.table, node.name)) {
      const hint = /tau/i.test(node.name) ? ' Parameters are named tau1, tau2, and so on.' : '';
      throw this.error(`There is no column ${name}.${hint}`, node, 'missing-column');
    }
    const rows = this.table[node.name];
    if (rows.every((value) => typeof value === 'number')) return { type: 'number', rows };
    if (rows.every((value) => value !== null)) return { type: 'text', rows };
    throw this.error(`Column ${name} has no value${this.where(node, rows.indexOf(null))}.`, node);
  }

  private arithmetic(node: Node): readonly number[] {
    const values = this.evaluate(node);
    if (values.type !== 'text') return values.rows;
    const example = JSON.stringify(values.rows.find((value) => typeof value === 'string') ?? '');
    throw this.error(`Arithmetic needs numbers, but ${print(node)} holds the text ${example}.`, node);
  }

  /** Two lists of numbers that compare as the operands do. Beside text, a number is compared as text. */
  private comparable(leftNode: Node, rightNode: Node): (readonly number[])[] {
    const [left, right] = [this.evaluate(leftNode), this.evaluate(rightNode)];
    if (left.type !== 'text' && right.type !== 'text') return [left.rows, right.rows];
    const order = left.rows.map((a, row) => compareText(levelOf(a), levelOf(right.rows[row])));
    return [order, order.map(() => 0)];
  }

  /** Names a row by its doses and by the columns that the expression reads. */
  private where(node: Node, row: number): string {
    const read = descendants(node).flatMap((part) => (part.kind === 'column' ? [part.name] : []));
    const known = [...new Set(['d1', 'd2', ...read])].filter(
      (name) => Object.hasOwn(this.table, name) && this.table[name][row] !== null,
    );
    return known.length > 0 ? ` at ${known.map((name) => `${name} = ${this.table[name][row]}`).join(', ')}` : '';
  }
}

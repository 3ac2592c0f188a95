import { buildDesign } from '../../formula/design.js';
import type { Formula } from '../../formula/parse.js';
import type { Design, DesignRows, Columns } from '../../formula/types.js';
import { type Cells, compareValues } from '../cells.js';
import { TauRows } from './tau-rows.js';

/** A formula on one block. Combination cells that agree in the formula's columns form a group, with one tau. */
export interface TauDesign {
  design: Design;
  /** The parameters as they are estimated: `tau1` or `logtau1`, and so on. */
  names: string[];
  /** One row a group. */
  rows: TauRows;
  table: Columns;
  /** For each combination cell. */
  groupOfCell: Int32Array;
  /** Group `g` holds the cells from `members[start[g]]` up to `members[start[g + 1]]`. */
  members: Int32Array;
  start: Int32Array;
}

/** The part of a design that no fit changes. */
type Grouping = Omit<TauDesign, 'names' | 'rows'> & { rows: DesignRows };

/** A block sets each model up several times, and a screen's blocks have few layouts of doses. */
const REMEMBERED = { cells: 20_000, inLayout: 400 };
const layouts = new Map<string, WeakMap<Formula, Grouping>>();
let rememberedCells = 0;
const layoutOfCells = new WeakMap<Cells, WeakMap<Formula, Grouping>>();

function groupingsOf(cells: Cells): WeakMap<Formula, Grouping> {
  let groupings = layoutOfCells.get(cells);
  if (groupings) return groupings;
  groupings = new WeakMap();
  if (cells.size <= REMEMBERED.inLayout && Object.keys(cells.table).length === 2) {
    const key = `${cells.mono} ${cells.table.d1.join()} ${cells.table.d2.join()}`;
    groupings = layouts.get(key) ?? groupings;
    if (!layouts.has(key) && (rememberedCells += cells.size) > REMEMBERED.cells) {
      layouts.clear();
      rememberedCells = cells.size;
    }
    layouts.set(key, groupings);
  }
  layoutOfCells.set(cells, groupings);
  return groupings;
}

/** Throws a `FormulaError` where the formula has no value on these cells. */
export function tauDesign(cells: Cells, formula: Formula, isLogged: (name: string) => boolean): TauDesign {
  const groupings = groupingsOf(cells);
  const grouping = groupings.get(formula) ?? group(cells, formula);
  groupings.set(formula, grouping);
  const { design, rows, table, groupOfCell, members, start } = grouping;
  const logged = design.names.map(isLogged);
  const names = design.names.map((name, j) => (logged[j] ? `log${name}` : name));
  return { design, names, rows: new TauRows(rows, start.length - 1, logged), table, groupOfCell, members, start };
}

function group(cells: Cells, formula: Formula): Grouping {
  const columns = formula.columns.flatMap((name) => (Object.hasOwn(cells.table, name) ? [cells.table[name]] : []));
  function compare(a: number, b: number): number {
    let order = 0;
    for (let j = 0; order === 0 && j < columns.length; j++) order = compareValues(columns[j][a], columns[j][b]);
    return order;
  }

  const sorted = cells.table.d1.map((_, cell) => cell).sort(compare);
  const groupOfCell = new Int32Array(sorted.length);
  const start: number[] = [];
  sorted.forEach((cell, at) => {
    if (at === 0 || compare(sorted[at - 1], cell) !== 0) start.push(at);
    groupOfCell[cell] = start.length - 1;
  });
  const table = Object.fromEntries(
    Object.entries(cells.table).map(([name, values]) => [name, start.map((at) => values[sorted[at]])]),
  );

  const design = buildDesign(formula, table);
  return {
    design,
    rows: design.rows(table),
    table,
    groupOfCell,
    members: new Int32Array(sorted.map((cell) => cells.mono + cell)),
    start: new Int32Array([...start, sorted.length]),
  };
}

import { distinctRising } from '../numerics/statistics.js';
import type { Columns } from '../formula/types.js';
import { DRUGS } from './curves.js';
import type { Observations } from './results.js';

/**
 * Replicates collapsed, which is exact: rss = within-cell sum of squares + sum of count * (mean - fitted)^2.
 * Cells and their rows are sorted, so the order of the input changes nothing. Monotherapy cells come first.
 */
export interface Cells {
  size: number;
  /** How many cells have a dose of zero. */
  mono: number;
  d1: number[];
  d2: number[];
  count: number[];
  mean: number[];
  /** Each cell's sum of squares about its mean. */
  within: number[];
  /** Cell `c` holds the effects from `start[c]` up to `start[c + 1]`. */
  start: number[];
  effects: number[];
  /** For each observation, in the input's order. */
  cellOfRow: Int32Array;
  /** The combination cells' doses and further columns. */
  table: Columns;
}

export type Value = Columns[string][number];

export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0;
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return typeof a + String(a) < typeof b + String(b) ? -1 : 1;
}

/** Combination cells are distinct in their doses and in `columns`; monotherapy cells in their doses alone. */
export function collapse(observations: Observations, columns: readonly string[] = []): Cells {
  const { d1, d2, effect } = observations;
  const present = columns.filter((name) => Object.hasOwn(observations.columns, name));
  const further = present.map((name) => observations.columns[name]);
  const combined = (row: number) => (d1[row] > 0 && d2[row] > 0 ? 1 : 0);

  function compareCells(a: number, b: number): number {
    let order = combined(a) - combined(b) || d1[a] - d1[b] || d2[a] - d2[b];
    if (order !== 0 || !combined(a)) return order;
    for (let j = 0; order === 0 && j < further.length; j++) order = compareValues(further[j][a], further[j][b]);
    return order;
  }

  const rows = effect.map((_, row) => row).sort((a, b) => compareCells(a, b) || effect[a] - effect[b]);
  const effects = rows.map((row) => effect[row]);
  const cellOfRow = new Int32Array(rows.length);
  const start: number[] = [];
  rows.forEach((row, at) => {
    if (at === 0 || compareCells(rows[at - 1], row) !== 0) start.push(at);
    cellOfRow[row] = start.length - 1;
  });
  const leaders = start.map((at) => rows[at]);
  start.push(rows.length);

  const count: number[] = [];
  const mean: number[] = [];
  const within: number[] = [];
  for (let cell = 0; cell < leaders.length; cell++) {
    const from = start[cell];
    const to = start[cell + 1];
    let total = 0;
    let squares = 0;
    for (let at = from; at < to; at++) total += effects[at];
    for (let at = from; at < to; at++) squares += (effects[at] - total / (to - from)) ** 2;
    count.push(to - from);
    mean.push(total / (to - from));
    within.push(squares);
  }

  const combinations = leaders.filter(combined);
  const pick = (values: readonly Value[]) => combinations.map((row) => values[row]);
  return {
    size: leaders.length,
    mono: leaders.length - combinations.length,
    d1: leaders.map((row) => d1[row]),
    d2: leaders.map((row) => d2[row]),
    count,
    mean,
    within,
    start,
    effects,
    cellOfRow,
    table: { ...Object.fromEntries(present.map((name, j) => [name, pick(further[j])])), d1: pick(d1), d2: pick(d2) },
  };
}

/** The cells in which a drug was given alone, in rising order of dose. */
export function monotherapyCells(cells: Cells, drug: 1 | 2): number[] {
  const doses = dosesOf(cells, drug);
  const own: number[] = [];
  for (let cell = 0; cell < cells.mono; cell++) if (doses[cell] > 0) own.push(cell);
  return own;
}

/** The mean effect of each drug's lowest dose alone. */
export function lowestDoseMeans(cells: Cells): number[] {
  return DRUGS.flatMap((drug) => monotherapyCells(cells, drug).slice(0, 1)).map((cell) => cells.mean[cell]);
}

export function dosesOf(cells: Cells, drug: 1 | 2): number[] {
  return drug === 1 ? cells.d1 : cells.d2;
}

/** A drug's distinct doses in combination, rising. */
export function combinationDoses(cells: Cells, drug: 1 | 2): number[] {
  return distinctRising(dosesOf(cells, drug).slice(cells.mono));
}

/** The mean of the untreated wells. */
export function controlMean(cells: Cells): number | null {
  return cells.size > 0 && cells.d1[0] === 0 && cells.d2[0] === 0 ? cells.mean[0] : null;
}

/** A cell's effects, rising. */
export function wellsOf({ effects, start }: Cells, cell: number): number[] {
  return effects.slice(start[cell], start[cell + 1]);
}

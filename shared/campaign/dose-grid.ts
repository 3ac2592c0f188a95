import { convertDose, parseUnit } from '../input/vocabulary/units.js';
import { groupBy } from '../group-by.js';
import { clamp, distinctRising, extent } from '../numerics/statistics.js';

/** A block's combinations, column by column, in points of inhibition. */
export interface DoseGrid {
  d1: number[];
  d2: number[];
  units: (string | null)[];
  excess: number[];
  inhibition: number[];
}

export interface GridCell {
  d1: number;
  d2: number;
  excess: number;
  inhibition: number;
}

/** A grid in a few bytes a cell. Blocks of one design have the same `design`, which is therefore held once. */
export interface PackedGrid {
  design: string;
  values: string;
}

/** A larger grid keeps evenly spaced doses. */
const MOST_DOSES = 16;
const MOST_CELLS = MOST_DOSES ** 2;

/** A whole number is two printable characters, so that tenths of a point reach 400 points on either side. */
const [FIRST_CHARACTER, BASE, REACH] = [35, 91, 4000];

function packNumber(number: number): string {
  const whole = REACH + clamp(Math.round(number), -REACH, REACH);
  return String.fromCharCode(FIRST_CHARACTER + Math.floor(whole / BASE), FIRST_CHARACTER + (whole % BASE));
}

const numberAt = (text: string, at: number) =>
  (text.charCodeAt(2 * at) - FIRST_CHARACTER) * BASE + text.charCodeAt(2 * at + 1) - FIRST_CHARACTER - REACH;

const levelsIn = (cells: GridCell[]) => [
  distinctRising(cells.map(({ d1 }) => d1)),
  distinctRising(cells.map(({ d2 }) => d2)),
];

/** Up to `most` evenly spaced items, the last among them. */
function thinned<T>(items: T[], most: number): T[] {
  const step = Math.ceil(items.length / most);
  return items.filter((_, at) => (items.length - 1 - at) % step === 0);
}

function withinBounds(cells: GridCell[]): GridCell[] {
  if (cells.length <= MOST_CELLS) return cells;
  const [first, second] = levelsIn(cells);
  const isRays = 2 * cells.length < first.length * second.length;
  if (isRays) return thinned(cells, MOST_CELLS);
  const [kept1, kept2] = [first, second].map((levels) => new Set(thinned(levels, MOST_DOSES)));
  return cells.filter(({ d1, d2 }) => kept1.has(d1) && kept2.has(d2));
}

export function packGrid(all: GridCell[], units: DoseGrid['units']): PackedGrid {
  const cells = withinBounds(all.toSorted((a, b) => a.d1 - b.d1 || a.d2 - b.d2));
  const [first, second] = levelsIn(cells);
  const places = cells.map(({ d1, d2 }) => packNumber(first.indexOf(d1)) + packNumber(second.indexOf(d2))).join('');
  return {
    design: JSON.stringify([first, second, units, places]),
    values: cells.map(({ excess, inhibition }) => packNumber(10 * excess) + packNumber(10 * inhibition)).join(''),
  };
}

export type Design = Pick<DoseGrid, 'd1' | 'd2' | 'units'>;

export function unpackDesign(design: string): Design {
  const [first, second, units, places] = JSON.parse(design) as [number[], number[], DoseGrid['units'], string];
  const doses = (levels: number[], drug: number) =>
    Array.from({ length: places.length / 4 }, (_, cell) => levels[numberAt(places, 2 * cell + drug)]);
  return { d1: doses(first, 0), d2: doses(second, 1), units };
}

export function unpackGrid({ d1, d2, units }: Design, values: string): DoseGrid {
  const excess: number[] = [];
  const inhibition: number[] = [];
  for (let cell = 0; cell < d1.length; cell++) {
    excess.push(numberAt(values, 2 * cell) / 10);
    inhibition.push(numberAt(values, 2 * cell + 1) / 10);
  }
  return { d1, d2, units, excess, inhibition };
}

const isSameList = <T>(a: T[], b: T[]) => a === b || (a.length === b.length && a.every((item, at) => item === b[at]));

export const isSameDesign = (a: Design, b: Design) =>
  isSameList(a.d1, b.d1) && isSameList(a.d2, b.d2) && isSameList(a.units, b.units);

/** The design that most of the grids have. */
export function commonDesign(grids: Design[]): Design {
  if (grids.every((grid) => isSameDesign(grid, grids[0]))) return grids[0];
  const alike = groupBy(grids, ({ d1, d2, units }) => JSON.stringify([d1, d2, units]));
  return [...alike.values()].sort((a, b) => b.length - a.length)[0][0];
}

/** How far apart, as a ratio, two doses may be and still count as one. */
export const TOLERANCES = {
  /** An excess changes slowly with dose: half a step of a tenfold series. */
  excess: 3.2,
  /** An effect does not: only rounding, and a slightly different stock. */
  inhibition: 1.3,
};

/** A drug's doses in the design's unit. Where that cannot be known, an excess is compared from the top dose down. */
function inUnitOf(grid: Design, design: Design, drug: 0 | 1, column: keyof typeof TOLERANCES): number[] {
  const [doses, wanted] = [grid, design].map(({ d1, d2 }) => (drug === 0 ? d1 : d2));
  const own = grid.units[drug];
  const other = design.units[drug];
  if (own === other) return doses;
  const [from, to] = [own, other].map((unit) => (unit === null ? null : parseUnit(unit)));
  if (from && from.kind === to?.kind) return doses.map((dose) => convertDose(dose, from, to));
  if (column === 'inhibition') return from && to ? doses.map(() => NaN) : doses;
  const factor = extent(wanted)[1] / extent(doses)[1];
  return doses.map((dose) => dose * factor);
}

/** In log dose. Of two cells that are this nearly as near, the first stands, whatever the last digits say. */
const SAME_DOSE = 1e-9;

const isTested = (logDoses: number[], logDose: number) => logDoses.some((own) => Math.abs(own - logDose) < SAME_DOSE);

/**
 * A grid's column at the design's doses: from the nearest cell, or NaN where none is near. A grid that has both doses but
 * not their cell has lost it, as when a well is left out, and no neighbour stands in.
 */
export function valuesAt(design: Design, grid: DoseGrid, column: keyof typeof TOLERANCES): number[] {
  if (isSameDesign(grid, design)) return grid[column];
  const [first, second] = ([0, 1] as const).map((drug) => inUnitOf(grid, design, drug, column).map(Math.log));
  const reach = Math.log(TOLERANCES[column]);
  return design.d1.map((dose, at) => {
    const x = Math.log(dose);
    const y = Math.log(design.d2[at]);
    let value = NaN;
    let least = Infinity;
    for (let cell = 0; cell < first.length; cell++) {
      const across = Math.abs(first[cell] - x);
      const down = Math.abs(second[cell] - y);
      if (across <= reach && down <= reach && across + down < least - SAME_DOSE) {
        value = grid[column][cell];
        least = across + down;
      }
    }
    return least > 2 * SAME_DOSE && isTested(first, x) && isTested(second, y) ? NaN : value;
  });
}

/** The mean at each combination of the common design that most of the grids have. Null where they share none. */
export function meanGrid(all: (DoseGrid | null)[]): DoseGrid | null {
  const grids = all.filter((grid) => grid !== null);
  if (grids.length <= 1) return grids[0] ?? null;
  const design = commonDesign(grids);
  const means = (column: keyof typeof TOLERANCES, least: number) => {
    const columns = grids.map((grid) => valuesAt(design, grid, column));
    return design.d1.map((_, cell) => {
      let total = 0;
      let count = 0;
      for (let at = 0; at < columns.length; at++) {
        if (Number.isNaN(columns[at][cell])) continue;
        total += columns[at][cell];
        count++;
      }
      return count > least ? total / count : NaN;
    });
  };
  const excess = means('excess', grids.length / 2);
  const inhibition = means('inhibition', 0);
  const { d1, d2, units } = design;
  if (!excess.some(Number.isNaN)) return { d1, d2, units, excess, inhibition };
  if (excess.every(Number.isNaN)) return null;
  const shared = (values: number[]) => values.filter((_, cell) => !Number.isNaN(excess[cell]));
  return { d1: shared(d1), d2: shared(d2), units, excess: shared(excess), inhibition: shared(inhibition) };
}

import { mean, median } from '../numerics/statistics.js';
import { bestRegion, isInRegion, peakRegion } from '../screen/calls/region.js';
import { type DoseGrid, valuesAt } from './dose-grid.js';
import { pool, pValue } from './pool.js';

/** A smaller map has no room for a patch and the ring around it. */
const LEAST_CELLS = 9;
/** The variance of a patch of four cells less the ring around it, as a share of one cell's. */
const PATCH_VARIANCE = 0.4;
/** Neighbouring cells err together, so this many of them give one degree of freedom. */
const CELLS_A_DF = 4;
/** A curve's misfit is the same in every experiment. In a patch it is about this many times a block's standard error. */
const MISFIT = 1.5;

/** A map's peaks toward synergy (`side` 1) and antagonism (-1). Finding one is slow, so it waits until it is needed. */
export class Peaks {
  private readonly found = new Map<number, number>();

  constructor(private readonly grid: DoseGrid) {}

  /** The excess of the region that departs most on that side. */
  on(side: number): number {
    const peak = this.found.get(side) ?? peakRegion(this.grid, this.grid.excess, side).excess + 0;
    this.found.set(side, peak);
    return peak;
  }

  reaches(side: number, size: number): boolean {
    return this.grid.excess.some((excess) => side * excess >= size) && side * this.on(side) >= size;
  }
}

export const hasRoomForPatch = ({ d1 }: DoseGrid) => d1.length >= LEAST_CELLS;

/** A range of doses, and one more on either side. */
function widened(doses: number[], range: [number, number]): [number, number] {
  let below = 0;
  let above = Infinity;
  for (const dose of doses) {
    if (dose < range[0]) below = Math.max(below, dose);
    if (dose > range[1]) above = Math.min(above, dose);
  }
  return [below, above];
}

/** The cells of the best window of 2 x 2 doses, and those within one dose of it. */
function patchOf(grid: DoseGrid, side: number) {
  const region = bestRegion(
    grid,
    grid.excess.map((excess) => side * excess),
    2,
  );
  const around = { d1: widened(grid.d1, region.d1), d2: widened(grid.d2, region.d2), excess: region.excess };
  const inside: number[] = [];
  const ring: number[] = [];
  grid.d1.forEach((d1, cell) => {
    if (isInRegion(region, d1, grid.d2[cell])) inside.push(cell);
    else if (isInRegion(around, d1, grid.d2[cell])) ring.push(cell);
  });
  return { inside, ring };
}

const known = (values: number[]) => values.filter((value) => !Number.isNaN(value));

/**
 * Whether the same patch of doses stands out in every unit's map, though no unit alone may show it. The patch is
 * measured from the ring around it, which an error of stocks moves too, and by its median, which one bad well cannot
 * carry. The p-value allows for the choice of the patch, by Bonferroni's rule.
 * @param variance That of a unit's mean excess.
 */
export function patchP(common: DoseGrid, grids: DoseGrid[], side: number, variance: number): number {
  const size = common.d1.length;
  const { inside, ring } = patchOf(common, side);
  const maps = grids.map((grid) => valuesAt(common, grid, 'excess').map((excess) => side * excess));
  const heights = known(
    maps.map((map) => {
      const patch = known(inside.map((cell) => map[cell]));
      const around = known(ring.map((cell) => map[cell]));
      return patch.length > 1 ? median(patch) - Math.max(0, mean(around)) : NaN;
    }),
  );
  if (heights.length < 2 || mean(heights) <= 0) return 1;

  let squares = 0;
  let df = -size;
  for (const map of maps) {
    for (let cell = 0; cell < size; cell++) {
      if (Number.isNaN(map[cell])) continue;
      squares += (map[cell] - side * common.excess[cell]) ** 2;
      df++;
    }
  }
  const usual = { ratio: (PATCH_VARIANCE * squares) / df, df: df / CELLS_A_DF };
  const estimates = heights.map((value) => ({ value, variance: 1, df: Infinity }));
  return Math.min(1, size * pValue(pool(estimates, usual, MISFIT ** 2 * variance)));
}

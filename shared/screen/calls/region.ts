import type { Cells } from '../../model/cells.js';
import type { Range } from '../../model/fitting/bounds.js';
import { distinctRising, extent, mean } from '../../numerics/statistics.js';
import { zeros } from '../../numerics/zeros.js';
import { fillsGrid } from '../grid.js';
import type { Region } from '../results.js';

const WIDEST = 3;
/** A mean of 2 x 2 cells is this much noisier than one of 3 x 3, so it must be this much larger to be the peak. */
const NARROW_HANDICAP = 1.5;

type Doses = Pick<Cells, 'd1' | 'd2'>;

/**
 * The region that departs most toward synergy (`side` 1) or antagonism (-1). Its excess is 0 where none goes that way.
 * `excess` has a value for every cell, which is NaN where there is none.
 */
export function peakRegion(cells: Doses, excess: number[], side: number): Region {
  const known = (values: number[]) => values.filter((_, cell) => !Number.isNaN(excess[cell]));
  const toward = known(excess).map((value) => side * value);
  const best = regionFinder(known(cells.d1), known(cells.d2), toward);
  const wide = best(WIDEST);
  const narrow = best(2);
  const peak = narrow.excess > NARROW_HANDICAP * wide.excess ? narrow : wide;
  return { d1: peak.d1, d2: peak.d2, excess: peak.excess > 0 ? side * peak.excess : 0 };
}

/** The neighbouring doses with the largest mean excess. `excess` has a value for each cell after the `mono` first. */
export function bestRegion({ d1, d2, mono = 0 }: Doses & { mono?: number }, excess: number[], widest = WIDEST): Region {
  return regionFinder(d1.slice(mono), d2.slice(mono), excess)(widest);
}

/** In a checkerboard, a region is a window of up to `widest` doses of each drug, and no more than half of either series. */
function regionFinder(d1: number[], d2: number[], excess: number[]): (widest: number) => Region {
  const doses1 = distinctRising(d1);
  const doses2 = distinctRising(d2);
  const columns = doses2.length;
  if (!fillsGrid(d1.length, doses1.length, columns)) return () => aroundPeak(d1, d2, excess);
  const grid = zeros(doses1.length * columns).fill(NaN);
  for (let at = 0; at < excess.length; at++)
    grid[doses1.indexOf(d1[at]) * columns + doses2.indexOf(d2[at])] = excess[at];

  return (widest) => {
    const width1 = Math.min(widest, Math.ceil(doses1.length / 2));
    const width2 = Math.min(widest, Math.ceil(columns / 2));
    const best: Region = { d1: extent(doses1), d2: extent(doses2), excess: mean(excess) };
    for (let i = 0; i + width1 <= doses1.length; i++) {
      for (let j = 0; j + width2 <= columns; j++) {
        let total = 0;
        let count = 0;
        for (let a = i; a < i + width1; a++) {
          for (let at = a * columns + j, end = at + width2; at < end; at++) {
            if (Number.isNaN(grid[at])) continue;
            total += grid[at];
            count++;
          }
        }
        if (!(2 * count > width1 * width2 && total / count > best.excess)) continue;
        best.d1 = [doses1[i], doses1[i + width1 - 1]];
        best.d2 = [doses2[j], doses2[j + width2 - 1]];
        best.excess = total / count;
      }
    }
    return best;
  };
}

/** On rays: the cell with the largest excess, and its nearest neighbours in log dose. */
function aroundPeak(d1: number[], d2: number[], excess: number[]): Region {
  const peak = excess.indexOf(extent(excess)[1]);
  const distance = d1.map((_, i) =>
    Math.round(1e9 * Math.hypot(Math.log(d1[i] / d1[peak]), Math.log(d2[i] / d2[peak]))),
  );
  const radius = distance.toSorted((a, b) => a - b)[Math.min(WIDEST, distance.length) - 1];
  const [range1, range2] = [d1, d2].map((doses) => extent(doses.filter((_, i) => distance[i] <= radius)));
  const holds = ([from, to]: Range, dose: number) => dose >= from && dose <= to;
  return {
    d1: range1,
    d2: range2,
    excess: mean(excess.filter((_, i) => holds(range1, d1[i]) && holds(range2, d2[i]))),
  };
}

export const isInRegion = ({ d1, d2 }: Region, dose1: number, dose2: number) =>
  dose1 >= d1[0] && dose1 <= d1[1] && dose2 >= d2[0] && dose2 <= d2[1];

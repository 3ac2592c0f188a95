import { groupBy } from '../../../../shared/group-by.js';
import type { Observations } from '../../../../shared/model/results.js';
import { fillsGrid } from '../../../../shared/screen/grid.js';
import { ascending, compareLevels } from '../../lists.js';
import { formatNumber } from '../../numbers.js';
import { doseKey, isCombination, wellsOf, type Doses, type Well } from './wells.js';

export interface Ray {
  name: string;
  /** By rising total dose. */
  cells: Doses[];
}

/** How the combinations are laid out. The doses are those of combinations: monotherapy may use others. */
export interface Design {
  doses1: number[];
  doses2: number[];
  /** Empty unless this is a ray design. */
  rays: Ray[];
  /** Whether the rays are named by the data's `ray` column, not by their ratio of doses. */
  namedRays: boolean;
  rayOf(doses: Doses): Ray | undefined;
}

/** Rounded doses put one ray's ratios a few percent apart. */
const SAME_RATIO = 1.05;
const MIN_CELLS_A_RAY = 2.5;

function byRatio(cells: Well[]): Map<string, Well[]> {
  let first = 0;
  const ratio = ({ d1, d2 }: Doses) => d1 / d2;
  return groupBy(
    cells.toSorted((a, b) => ratio(a) - ratio(b)),
    (cell) => {
      if (ratio(cell) > first * SAME_RATIO) first = ratio(cell);
      return first >= 1 ? `${formatNumber(first)}:1` : `1:${formatNumber(1 / first)}`;
    },
  );
}

export function designOf(observations: Observations): Design {
  const cells = [...groupBy(wellsOf(observations).filter(isCombination), doseKey).values()].map(([first]) => first);
  const doses1 = ascending(cells.map(({ d1 }) => d1));
  const doses2 = ascending(cells.map(({ d2 }) => d2));

  const names = Object.entries(observations.columns).find(([name]) => name.toLowerCase() === 'ray')?.[1];
  const groups = names
    ? [...groupBy(cells, ({ index }) => String(names[index]))].sort(([a], [b]) => compareLevels(a, b))
    : [...byRatio(cells)];
  const byDose1 = cells.toSorted((a, b) => a.d1 - b.d1);
  const sparse = !fillsGrid(cells.length, doses1.length, doses2.length);
  // Two series that are diluted together by different factors have no one ratio.
  const isDiagonal = cells.length > MIN_CELLS_A_RAY && [doses1, doses2].every(({ length }) => length === cells.length);
  const diagonal = isDiagonal && byDose1.every(({ d2 }, i) => d2 === doses2[i]) ? [['diagonal', cells] as const] : [];
  const rays = (sparse && cells.length >= MIN_CELLS_A_RAY * groups.length ? groups : diagonal).map(
    ([name, members]) => ({
      name,
      cells: members.map(({ d1, d2 }) => ({ d1, d2 })).sort((a, b) => a.d1 + a.d2 - b.d1 - b.d2),
    }),
  );

  // Keyed by numbers: a plot asks this of every well for every ray, and writing doses as text is slow.
  const rayAt = new Map(doses1.map((d1) => [d1, new Map<number, Ray>()]));
  for (const ray of rays) for (const { d1, d2 } of ray.cells) rayAt.get(d1)?.set(d2, ray);
  return { doses1, doses2, rays, namedRays: names !== undefined, rayOf: ({ d1, d2 }) => rayAt.get(d1)?.get(d2) };
}

import { type Cells, dosesOf, monotherapyCells, wellsOf } from '../../model/cells.js';
import { DRUGS } from '../../model/curves.js';
import { groupBy } from '../../group-by.js';
import { median } from '../../numerics/statistics.js';
import { copyOf, zeros } from '../../numerics/zeros.js';
import { topCells } from '../grid.js';
import { percent } from '../scores/inhibition.js';
import { type NullModel, type TestedBlock } from './null-model.js';
import { MOST_STEPS, nearestStep, stepsOf } from './positions.js';

/** What is left of a block after its null model. In a large block, neighbouring cells are averaged into one point. */
export interface Residuals {
  size: number;
  /** The points of single drugs come first, and there are this many. */
  mono: number;
  values: Float64Array;
  observed: number[];
  /** Each point's noise variance, relative to that of a typical combination cell. */
  variances: number[];
  steepness: Float64Array;
  positions: number[][];
  /** Whether a point needs no neighbour to bear it out. */
  confirmed: boolean[];
  /** Each point's loadings on the shared errors. */
  loadings: Float64Array[];
  /** As in the null model. */
  drawCount: number;
  /** The covariance that the shared errors give: the lower triangle of a square matrix. */
  shared: Float64Array;
  /** Averages any value of the cells into the points. */
  average(ofCell: number[]): Float64Array;
}

/** The share of a typical cell's variance that its wells have in common, and that more wells would not lessen. */
const COMMON = 0.3;

/** Each cell's noise variance, relative to a typical combination's. */
export function relativeVariances(cells: Cells): number[] {
  const typical = median(cells.count.slice(cells.mono));
  return cells.count.map((count) => COMMON + ((1 - COMMON) * typical) / count);
}

/** The cells of each point. */
function pointsOf({ cells, positions }: TestedBlock, compared: number[]): number[][] {
  const alone = DRUGS.map((drug) => stepsOf(monotherapyCells(cells, drug).map((cell) => dosesOf(cells, drug)[cell])));
  const crowded = cells.size - cells.mono > MOST_STEPS ** 2;
  // Single drugs get negative keys, and a dose of zero comes before the first step.
  const pair = (first: number, second: number) => first * (MOST_STEPS + 1) + second;
  const stepAlone = (drug: number, dose: number) => 1 + nearestStep(alone[drug].get(dose) ?? -1);
  const keyOf = (cell: number) => {
    if (cell < cells.mono) return -1 - pair(stepAlone(0, cells.d1[cell]), stepAlone(1, cells.d2[cell]));
    return crowded ? pair(nearestStep(positions[0][cell]), nearestStep(positions[1][cell])) : cell;
  };
  return [...groupBy(compared, keyOf).values()];
}

/** The lower triangle of `rows rows'`. Most loadings are zero, so the sums go error by error over the others. */
function products(rows: Float64Array, size: number, width: number): Float64Array {
  const total = zeros(size * size);
  const loaded = new Int32Array(size);
  for (let k = 0; k < width; k++) {
    let count = 0;
    for (let i = 0; i < size; i++) {
      const loading = rows[i * width + k];
      if (loading === 0) continue;
      loaded[count++] = i;
      for (let at = 0; at < count; at++) total[i * size + loaded[at]] += loading * rows[loaded[at] * width + k];
    }
  }
  return total;
}

/** The covariance of the residuals under the null model, given each point's noise. */
export function covarianceOf({ shared, size }: Residuals, variances: number[]): Float64Array {
  const covariance = copyOf(shared);
  variances.forEach((own, i) => (covariance[i * size + i] += own));
  return covariance;
}

/** An interaction can begin at the very top doses. There, replicates that are not copies can vouch for one cell. */
function isConfirmed({ cells, observed, inhibition }: TestedBlock, cell: number, expected: number): boolean {
  const shares = [...new Set(wellsOf(cells, cell))].map(
    (well) => (percent(inhibition, well) - expected) / (observed[cell] - expected),
  );
  return shares.length >= 2 && shares.every((share) => share > 0.5);
}

export function residualsOf(block: TestedBlock, model: NullModel): Residuals {
  const { cells, observed } = block;
  const points = pointsOf(
    block,
    [...model.expected.keys()].filter((cell) => !Number.isNaN(model.expected[cell])),
  );
  const size = points.length;
  const top = new Set(topCells(cells));
  const meansOf = (ofCell: number[]) =>
    points.map((own) => {
      let total = 0;
      for (const cell of own) total += ofCell[cell];
      return total / own.length;
    });
  const average = (ofCell: number[]) => copyOf(meansOf(ofCell));

  const row = zeros(model.errorCount);
  const all = zeros(size * row.length);
  const loadings = points.map((own, point) => {
    const total = all.subarray(point * row.length, (point + 1) * row.length);
    if (own.length === 1) model.load(own[0], total);
    else
      for (const cell of own) {
        model.load(cell, row.fill(0));
        for (let k = 0; k < row.length; k++) total[k] += row[k] / own.length;
      }
    return total;
  });

  return {
    size,
    mono: points.filter((own) => own[0] < cells.mono).length,
    values: average(observed.map((value, cell) => value - model.expected[cell])),
    observed: meansOf(observed),
    variances: meansOf(relativeVariances(cells)).map((variance, point) => variance / points[point].length),
    steepness: average(model.steepness),
    positions: block.positions.map(meansOf),
    confirmed: points.map((own) => top.has(own[0]) && isConfirmed(block, own[0], model.expected[own[0]])),
    loadings,
    drawCount: model.drawCount ?? 0,
    shared: products(all, size, row.length),
    average,
  };
}

/**
 * For each combination, a Gaussian bump of height 1, centred `offset` steps above both its doses.
 * `width` is a standard deviation in dose steps.
 */
export function bumps({ size, mono, positions }: Residuals, width: number, offset = 0): Float64Array[] {
  // A bump is the product of one bell for each drug, and a grid has few distinct doses.
  const [across, down] = positions.map((own) => {
    const places = [...new Set(own.slice(mono))];
    const bells = places.map((centre) =>
      places.map((place) => {
        const distance = (place - centre - offset) / width;
        return Math.exp(-(distance * distance) / 2);
      }),
    );
    return { bells, index: own.map((place) => places.indexOf(place)) };
  });
  const entries = zeros((size - mono) * size);
  const all: Float64Array[] = [];
  for (let centre = mono; centre < size; centre++) {
    const bump = entries.subarray((centre - mono) * size, (centre - mono + 1) * size);
    const first = across.bells[across.index[centre]];
    const second = down.bells[down.index[centre]];
    for (let i = mono; i < size; i++) bump[i] = first[across.index[i]] * second[down.index[i]];
    all.push(bump);
  }
  return all;
}

import { expect, test } from 'vitest';
import { differenceOf } from '../../shared/campaign/difference.js';
import { meanGrid, packGrid, unpackDesign, unpackGrid } from '../../shared/campaign/dose-grid.js';
import { intervalOf, pool, pValue, scatterOf, usualScatter } from '../../shared/campaign/pool.js';
import { Random } from '../../shared/numerics/random.js';

const estimates = (values: number[]) => values.map((value) => ({ value, variance: 1, df: Infinity }));

test("without a usual scatter, pooling is Student's t test", () => {
  // The mean is 4, its standard error 2 / sqrt(3), and t(0.975, 2) is 4.302653.
  const pooled = pool(estimates([2, 4, 6]), { ratio: 1, df: 0 });
  expect(pValue(pooled)).toBeCloseTo(1 - Math.sqrt(12 / 14), 10);
  expect(intervalOf(pooled, 0.95)[1]).toBeCloseTo(4 + (4.302653 * 2) / Math.sqrt(3), 5);
});

test('estimates that agree by chance keep most of the usual variance, and a shared error stays whole', () => {
  expect(pool(estimates([5, 5]), { ratio: 10, df: 4 })).toEqual({ value: 5, variance: 4, df: 5 });
  expect(pool(estimates(Array(1000).fill(5)), { ratio: 1, df: 4 }, 9).variance).toBeCloseTo(9, 3);
});

test("a campaign's own scatter replaces the assumed one, but never goes below the estimates' own errors", () => {
  const random = new Random('scatter');
  const groups = (spread: number) =>
    Array.from({ length: 400 }, () => scatterOf(estimates([0, 0, 0].map(() => spread * random.normal()))));
  const wide = usualScatter(groups(3), 2);
  expect(wide.df).toBe(16);
  expect(Math.abs(wide.ratio / 9 - 1)).toBeLessThan(0.2);
  expect(usualScatter(groups(0.1), 2).ratio).toBe(1);
  expect(usualScatter(groups(3).slice(0, 1), 2)).toEqual({ ratio: 2, df: 4 });
});

test('one extreme line in a small group makes no difference', () => {
  const others = Array.from({ length: 30 }, (_, at) => (at % 5) - 2);
  expect(differenceOf([0, 1, 40], others, 0.95).p).toBeGreaterThan(0.1);
  expect(differenceOf([13, 14, 14], others, 0.95).p).toBeLessThan(0.001);
});

function gridOf(doses: number[], unit: string | null, excess: (step: number) => number) {
  const cells = doses.flatMap((d1, step) => [1, 2].map((d2) => ({ d1, d2, excess: excess(step), inhibition: -12.34 })));
  const { design, values } = JSON.parse(JSON.stringify(packGrid(cells, [unit, 'nM'])));
  return unpackGrid(unpackDesign(design), values);
}

test('a packed grid keeps its doses, and its values to a tenth of a point', () => {
  expect(gridOf([0.0137, 5e-9], 'M', (step) => 399.94 - 500 * step)).toEqual({
    d1: [5e-9, 5e-9, 0.0137, 0.0137],
    d2: [1, 2, 1, 2],
    units: ['M', 'nM'],
    excess: [-100.1, -100.1, 399.9, 399.9],
    inhibition: [-12.3, -12.3, -12.3, -12.3],
  });
  const large = gridOf(
    [...Array(300).keys()].map((step) => step + 1),
    'nM',
    () => 0,
  );
  expect(large.d1.length).toBeLessThanOrEqual(256);
  expect(large.d1.at(-1)).toBe(300);
});

test('maps are averaged at the doses that they share, whatever their units', () => {
  const first = gridOf([10, 100, 1000], 'nM', (step) => step);
  const shifted = meanGrid([first, gridOf([0.1, 1, 10], 'uM', (step) => 11 + step)]);
  expect(shifted).toMatchObject({ d1: [100, 100, 1000, 1000], excess: [6, 6, 7, 7] });
  expect(meanGrid([first, gridOf([1, 10, 100], 'ug/mL', (step) => step)])?.excess).toEqual(first.excess);
  expect(meanGrid([first, gridOf([1, 10], 'mM', () => 0)])).toBeNull();
});

test('a cell that one map has lost takes no value from its neighbours', () => {
  const whole = gridOf([10, 25, 62.5], 'nM', (step) => 10 * step);
  const without = (values) => values.toSpliced(2, 1);
  const [d1, d2, excess, inhibition] = [whole.d1, whole.d2, whole.excess, whole.inhibition].map(without);
  const holed = { ...whole, d1, d2, excess, inhibition };
  expect(meanGrid([whole, whole, holed])?.excess).toEqual(whole.excess);
  expect(meanGrid([whole, holed])).toEqual(holed);
});

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../shared/numerics/random.js';
import { mean } from '../../shared/numerics/statistics.js';
import { fitSeries } from '../../shared/screen/scores/dose-series.js';
import { applyScores, scoredBlock } from '../../shared/screen/scores/score-cells.js';
import type { ScoredCell, SingleEffect } from '../../shared/screen/scores/scored-cell.js';
import { describeOutside, outside } from '../outside-data.js';

const DOSES = [0, 0.1, 0.3, 1, 3, 10];
const NO_SCORES = { bliss: null, hsa: null, zip: null };

const curve = (drug: 1 | 2, dose: number) => (drug === 1 ? 80 / (1 + (1 / dose) ** 1.5) : 60 / (1 + 2 / dose));
const independent = (d1: number, d2: number) => 100 - ((100 - curve(1, d1)) * (100 - curve(2, d2))) / 100;
const noCurve = () => null;

const grid = (inhibition: (d1: number, d2: number) => number, doses1 = DOSES, doses2 = DOSES) =>
  doses1.flatMap((d1) => doses2.map((d2) => ({ d1, d2, n: 1, inhibition: inhibition(d1, d2) })));
function referenceScores(cells, curve, { bounded }) {
  const scores = applyScores(scoredBlock({ cells, curve, bounded, additive: [] }));
  return { ...scores, cells: scores.cells.map(({ bliss, hsa, zip }) => ({ bliss, hsa, zip })) };
}
const score = (cells: ScoredCell[], fitted: SingleEffect = noCurve) =>
  referenceScores(cells, fitted, { bounded: true });
const combinations = (cells: ScoredCell[], fitted?: SingleEffect) =>
  score(cells, fitted).cells.filter((_, at) => cells[at].d1 > 0 && cells[at].d2 > 0);

describe('referenceScores', () => {
  const square = [
    { d1: 0, d2: 0, n: 1, inhibition: 2 },
    { d1: 1, d2: 0, n: 1, inhibition: 20 },
    { d1: 0, d2: 5, n: 1, inhibition: 50 },
    { d1: 1, d2: 5, n: 1, inhibition: 75 },
  ];

  it('takes Bliss and HSA from the observed single effects, in combination cells only', () => {
    expect(score(square, curve)).toEqual({
      cells: [NO_SCORES, NO_SCORES, NO_SCORES, { bliss: 15, hsa: 25, zip: null }],
      standIn: false,
    });
  });

  it('gives an unbounded signal HSA alone', () => {
    const { cells } = referenceScores(grid(independent), curve, { bounded: false });
    expect(cells.at(-1)).toEqual({ bliss: null, hsa: independent(10, 10) - curve(1, 10), zip: null });
  });

  it('lets the fitted curve stand in for a missing well, and says so', () => {
    const cells = square.toSpliced(1, 1);
    expect(score(cells, () => 60)).toMatchObject({ cells: { 2: { bliss: -5, hsa: 15 } }, standIn: true });
    for (const fitted of [noCurve, () => NaN]) {
      expect(score(cells, fitted)).toEqual({ cells: [NO_SCORES, NO_SCORES, NO_SCORES], standIn: false });
    }
  });

  it.each<[string, (cell: ScoredCell) => boolean]>([
    ['a full grid', () => true],
    ['a grid without a control', ({ d1, d2 }) => d1 + d2 > 0],
    ['a grid with holes', ({ d1, d2 }) => d1 + d2 !== 3],
    ['a grid without single drugs', ({ d1, d2 }) => d1 * d2 > 0],
  ])('scores independent drugs as 0 on %s', (_, kept) => {
    for (const { bliss, zip } of combinations(grid(independent).filter(kept), curve)) {
      expect(Math.abs(bliss ?? NaN)).toBeLessThan(1e-10);
      expect(Math.abs(zip ?? NaN)).toBeLessThan(1e-6);
    }
  });

  it('gives ZIP the sign and size of a shift in potency', () => {
    for (const shift of [3, 1 / 3]) {
      const cells = combinations(grid((d1, d2) => (d1 * d2 > 0 ? independent(d1 * shift, d2) : independent(d1, d2))));
      const [bliss, zip] = [mean(cells.map((cell) => cell.bliss!)), mean(cells.map((cell) => cell.zip!))];
      expect(zip * Math.log(shift)).toBeGreaterThan(5);
      expect(zip / bliss).toBeCloseTo(1, 0);
    }
  });

  it('has no ZIP along a ray or in short rows', () => {
    const ray = grid(independent).filter(({ d1, d2 }) => d1 === d2);
    for (const cells of [ray, grid(independent, DOSES, [0, 1, 3])]) {
      for (const cell of combinations(cells, curve))
        expect(cell).toMatchObject({ bliss: expect.closeTo(0), zip: null });
    }
  });

  it('scores a flat block as 0', () => {
    for (const cell of combinations(grid(() => 0))) expect(cell).toEqual({ bliss: 0, hsa: 0, zip: 0 });
  });

  it('does not depend on dose units, on which drug is first, or on the order of cells', () => {
    const unit = fc.constantFrom(1e-9, 1e-6, 0.37, 1e3);
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 1), unit, unit, (seed, signal, unit1, unit2) => {
        const random = new Random(seed);
        const cells = grid((d1, d2) => signal * independent(d1, d2) + 8 * random.normal());
        const changed = cells.map((cell) => ({ ...cell, d1: cell.d2 * unit1, d2: cell.d1 * unit2 })).reverse();
        const others = combinations(changed).reverse();
        combinations(cells).forEach(({ bliss, hsa, zip }, at) => {
          expect(others[at]).toEqual({ bliss, hsa, zip: expect.closeTo(zip ?? NaN, 6) });
        });
      }),
      { seed: 4, numRuns: 200 },
    );
  });
});

describe('fitSeries', () => {
  it('weighs each point by its wells', () => {
    // A monotone curve cannot follow the dip, so it pools the last two points.
    const points = [
      { dose: 1, n: 1, inhibition: 10 },
      { dose: 10, n: 3, inhibition: 60 },
      { dose: 100, n: 1, inhibition: 40 },
    ];
    const fitted = fitSeries(points, 0);
    expect(points.map(({ dose }) => fitted.at(dose))).toEqual([10, 55, 55].map((value) => expect.closeTo(value, 3)));
  });
});

describeOutside('against synergyfinder', () => {
  it('has its Bliss and HSA to 1e-6, and its ZIP within 1.5 points', () => {
    const reference = JSON.parse(readFileSync(outside('reference/other/synergyfinder.json'), 'utf8'));
    const lines = readFileSync(outside('data', reference.data), 'utf8').trim().split('\n');
    const rows = lines.slice(1).map((line) => line.split(',').map(Number));
    expect(reference.blocks).toHaveLength(6);
    for (const block of reference.blocks) {
      const own = rows.filter(([id]) => id === block.block);
      const cells = combinations(own.map(([, , , d1, d2, inhibition]) => ({ d1, d2, n: 1, inhibition })));
      const gap = (name: keyof typeof NO_SCORES) =>
        Math.abs(mean(cells.map((cell) => cell[name] ?? NaN)) - block[name]);
      expect(gap('bliss')).toBeLessThan(1e-6);
      expect(gap('hsa')).toBeLessThan(1e-6);
      expect(gap('zip')).toBeLessThan(1.5);
    }
  });
});

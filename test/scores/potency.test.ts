import { readFileSync } from 'node:fs';
import { readoutOf } from '../../shared/model/readout.js';
import { describe, expect, it } from 'vitest';
import { checkerboard } from '../../examples/simulate.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import { Random } from '../../shared/numerics/random.js';
import { MEASURE_NAMES } from '../../shared/screen/scores/table.js';
import { analyse } from '../model/blocks.js';
import { describeOutside, outside } from '../outside-data.js';
import { DOSES, GRID, inhibited, rowsOf, swapped } from './blocks.js';

/** Slope 1 and IC50s of 1 and 1.5, so every row is a Hill curve. A combination's doses count 1 / tau times. */
const loewe = (tau: number) => (d1: number, d2: number) => {
  const dose = (d1 + d2 / 1.5) / (d1 * d2 > 0 ? tau : 1);
  return (100 * dose) / (1 + dose);
};
const near = (value: number, digits = 3) => expect.closeTo(value, digits);
const additive = inhibited(rowsOf(loewe(1)));

describe('sensitivity', () => {
  it('gives the IC50s, the mean inhibition over log dose, and the greatest inhibition', () => {
    const area = (ic50: number) => (100 * Math.log((ic50 + 16) / (ic50 + 0.125))) / Math.log(128);
    expect(additive.overall).toMatchObject({
      ic50Drug1: near(1),
      ic50Drug2: near(1.5),
      relativeInhibitionDrug1: near(area(1), 1),
      relativeInhibitionDrug2: near(area(1.5), 1),
      maxInhibition: near(loewe(1)(16, 16)),
    });
    expect(additive.nullReasons).toEqual({});
  });

  it('takes the IC50 at 50% inhibition, not halfway to the plateau', () => {
    const { overall, nullReasons } = inhibited(rowsOf((d1, d2) => (75 * d1) / (1 + d1) + (20 * d2) / (1 + d2)));
    expect(overall).toMatchObject({ ic50Drug1: near(2), ic50Drug2: null });
    expect(nullReasons).toEqual({ ic50Drug2: 'The tested doses do not reach 50% inhibition.' });
  });

  it('extrapolates no IC50 beyond either end of the doses', () => {
    const { overall, nullReasons } = inhibited(rowsOf((d1, d2) => loewe(1)(d1 * 20, d2 / 20)));
    expect(overall).toMatchObject({ ic50Drug1: null, ic50Drug2: null });
    expect(nullReasons).toEqual({
      ic50Drug1: expect.stringMatching(/lowest/),
      ic50Drug2: expect.stringMatching(/reach/),
    });
  });

  it('has the CSS of its definition, in a checkerboard and in a cross', () => {
    // With its partner at the EC50, a drug gives 100 - 100 / (2 + dose / IC50).
    const half = (ic50: number) => 100 - (50 * Math.log((128 * (2 * ic50 + 0.125)) / (2 * ic50 + 16))) / Math.log(128);
    const css = near((half(1) + half(1.5)) / 2, 1);
    expect(additive.overall.css).toEqual(css);
    const cross = checkerboard([...DOSES], [...DOSES, 1.5]).filter(
      ({ d1, d2 }) => d1 * d2 === 0 || d1 === 1 || d2 === 1.5,
    );
    expect(inhibited(rowsOf(loewe(1), cross)).overall.css).toEqual(css);
  });

  it('gives a signal without a known maximum none of the numbers', () => {
    const report = analyse(
      rowsOf((d1, d2) => 500 + 30 * loewe(1)(d1, d2)),
      { models: [] },
      { readout: readoutOf('raw', 'rises') },
    );
    for (const name of [...MEASURE_NAMES, 'ic50Shifts', 'combinationIndex', 'fic']) {
      expect({ ...report, ...report.overall }[name]).toBeNull();
      expect(report.nullReasons[name]).toMatch(/complete inhibition/);
    }
  });

  it('reads a falling raw signal as a share of its baseline', () => {
    const report = analyse(
      rowsOf((d1, d2) => 3000 - 30 * loewe(1)(d1, d2)),
      { models: [] },
      { scale: 'raw' },
    );
    expect(report.overall).toMatchObject({ ic50Drug2: near(1.5), css: near(additive.overall.css!) });
  });
});

describe('IC50 shifts', () => {
  it('follow the additive isobole, until the partner is enough alone', () => {
    const shifts = additive.ic50Shifts!.filter(({ drug }) => drug === 1);
    expect(shifts.map(({ partnerDose }) => partnerDose)).toEqual(DOSES);
    expect(shifts[3]).toEqual({ drug: 1, partnerDose: 1, ic50: near(1 / 3), foldShift: near(3), reason: null });
    expect(shifts[4]).toMatchObject({ ic50: null, foldShift: null, reason: 'The partner alone gives 50% inhibition.' });
  });

  it('give the end of the doses that an IC50 lies beyond', () => {
    const first = (tau: number) => inhibited(rowsOf(loewe(tau))).ic50Shifts![0];
    expect(first(0.1)).toMatchObject({ ic50: null, below: 0.125 });
    expect(first(40)).toMatchObject({ ic50: null, above: 16 });
  });

  it('show what an inactive drug does for its partner', () => {
    const { ic50Shifts } = inhibited(rowsOf((d1, d2) => loewe(1)((d1 * (1 + d2)) / 4, 0)));
    expect(ic50Shifts!.filter(({ drug }) => drug === 1).map(({ foldShift }) => foldShift)).toEqual(
      DOSES.map((dose) => near(1 + dose, 2)),
    );
  });
});

describe("Chou's combination index", () => {
  it('is 1 at each level for additive drugs, with about equal dose reductions', () => {
    expect(additive.combinationIndex).toMatchObject(
      [50, 75, 90].map((inhibition) => ({ inhibition, ratio: null, index: near(1), reason: null })),
    );
    for (const { doseReduction1 } of additive.combinationIndex!)
      expect(Math.abs(doseReduction1! - 2)).toBeLessThan(0.35);
  });

  it('is tau along each ray, where there is no CSS', () => {
    const rays = [1, 4].flatMap((ratio) => DOSES.map((dose) => ({ d1: dose / 4, d2: dose / 4 / ratio })));
    const report = inhibited(rowsOf(loewe(0.4), [...GRID.filter(({ d1, d2 }) => d1 * d2 === 0), ...rays]));
    expect(report.combinationIndex!.map(({ ratio, index }) => [ratio, index])).toEqual(
      [1, 4, 1, 4, 1, 4].map((ratio) => [near(ratio), near(0.4)]),
    );
    expect(report.combinationIndex![0]).toMatchObject({ d1: near(0.24), doseReduction2: near(6.25) });
    expect(report.nullReasons.css).toMatch(/checkerboard/);
  });

  it('is null at a level that a drug does not reach alone', () => {
    const { combinationIndex } = inhibited(rowsOf((d1, d2) => 0.85 * loewe(1)(d1, d2)));
    expect(combinationIndex![2]).toMatchObject({ index: null, reason: expect.stringMatching(/^Drug 1 alone.*90%/) });
  });
});

describe('the FIC index', () => {
  /** MICs of 4 and 2. Growth stops, too, from an eighth of the first with a quarter of the second. */
  const plate = (d1: number, d2: number) => (d1 >= 4 || d2 >= 2 || (d1 >= 0.5 && d2 >= 0.5) ? 95 : d1 >= 2 ? 60 : 0);
  const changed = (at1: number, at2: number, effect: number) =>
    inhibited(rowsOf((d1, d2) => (d1 === at1 && d2 === at2 ? effect : plate(d1, d2)))).fic;
  const reading = {
    threshold: 90,
    background: 5,
    micDrug1: 4,
    micDrug2: 2,
    index: 0.375,
    d1: 0.5,
    d2: 0.5,
    reason: null,
  };

  it('is the lowest among the clear wells', () => expect(inhibited(rowsOf(plate)).fic).toEqual(reading));

  it('passes over a skipped well', () => {
    expect(changed(0.125, 0.125, 99)).toEqual(reading);
    expect(changed(0.25, 0, 99)).toEqual(reading);
  });

  it('is null where an MIC is beyond the doses', () => {
    expect(changed(16, 0, 50)).toMatchObject({
      micDrug1: null,
      micDrug2: 2,
      index: null,
      reason: expect.stringMatching(/above its highest/),
    });
  });

  it('takes its threshold from the configuration, in percent', () => {
    expect(inhibited(rowsOf(plate), { scores: { micThreshold: 60 } }).fic).toMatchObject({ micDrug1: 2, index: 0.5 });
    expect(() => resolveConfig({ scores: { micThreshold: 0.9 } })).toThrow(/micThreshold/);
  });
});

it('no number depends on the dose units, or on which drug is first', () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random('potency', seed);
    const rows = rowsOf((d1, d2) => loewe(0.6)(d1, d2) + 4 * random.normal());
    const [a, b] = [inhibited(rows), inhibited(swapped(rows, 1e-9, 370))];
    const same = (value: number | null, other: number | null, unit = 1) =>
      expect(other && other / unit).toEqual(value && near(value));
    same(a.overall.ic50Drug1, b.overall.ic50Drug2, 370);
    same(a.overall.relativeInhibitionDrug2, b.overall.relativeInhibitionDrug1);
    same(a.overall.css, b.overall.css);
    same(a.fic!.index, b.fic!.index);
    a.combinationIndex!.forEach((row, at) => same(row.doseReduction1, b.combinationIndex![at].doseReduction2));
    DOSES.forEach((_, at) => same(a.ic50Shifts![at].foldShift, b.ic50Shifts![DOSES.length + at].foldShift));
  }
});

describeOutside('against synergyfinder 3.15.0', () => {
  it('has its CSS on its example table', () => {
    const lines = readFileSync(outside('data/formats/exampleTable.csv'), 'utf8').trim().split('\n').slice(1);
    const wells = lines.map((line) => line.split(',').map(Number));
    const gaps = [58.125, 43.357, 51.663, 60.891, 69.115, 48.643].map((css, at) => {
      const rows = wells.filter(([id]) => id === at + 1).map(([, , , d1, d2, effect]) => ({ d1, d2, effect }));
      return Math.abs(inhibited(rows).overall.css! - css);
    });
    // In the third block a drug reaches no plateau, and the two programs stop at different EC50s.
    gaps.forEach((gap, at) => expect(gap).toBeLessThan(at === 2 ? 2 : 0.5));
  });
});

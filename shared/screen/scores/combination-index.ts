// Chou's combination index: d1 / D1 + d2 / D2, where the pair (d1, d2) and each D alone give the same inhibition.
// Below 1 is synergy. D / d is a drug's dose reduction.

import { z } from 'zod';
import { DRUGS } from '../../model/curves.js';
import { maybeNumber } from '../../model/results.js';
import { mean } from '../../numerics/statistics.js';
import { isCombination, LEAST_DOSES, type Series } from './block-series.js';
import { fitSeries } from './dose-series.js';
import { type Detail, type MeasuredBlock, orNull, Unsupported } from './measure.js';
import { doseAlone, doseAlong } from './potency.js';
import type { ScoredCell } from './scored-cell.js';

const LEVELS = [50, 75, 90];
/** Doses are rounded, so the log ratios of one ray differ by up to this. */
const SAME_RAY = 0.1;

const indexSchema = z.object({
  inhibition: z.number().describe('In percent'),
  ratio: maybeNumber.describe('d1 / d2 of the ray; null in a checkerboard'),
  d1: maybeNumber.describe('With d2, the doses that give this inhibition together'),
  d2: maybeNumber,
  index: maybeNumber.describe('Below 1 is synergy'),
  doseReduction1: maybeNumber.describe('The dose of drug 1 that gives this inhibition alone, over d1'),
  doseReduction2: maybeNumber,
  reason: z.string().nullable().describe('Why a number is null'),
});

export type CombinationIndex = z.infer<typeof indexSchema>;

type Pair = [d1: number, d2: number];
type Alone = (number | Unsupported)[];

export const combinationIndex: Detail<CombinationIndex[]> = {
  meaning: "Chou's combination index and dose reduction, at 50%, 75% and 90% inhibition.",
  schema: z.array(indexSchema),
  of(block) {
    const rays = block.checkerboard ? [] : raysOf(block);
    return LEVELS.flatMap((level) => {
      const alone = DRUGS.map((drug) => doseAlone(block, drug, level));
      if (rays.length === 0) return [indexAt(block, level, null, alone, mostBalancedPair(block, level, alone))];
      return rays.map(({ ratio, series }) => {
        const dose = doseAlong(series, level);
        const root = Math.sqrt(ratio);
        return indexAt(block, level, ratio, alone, dose instanceof Unsupported ? dose : [dose * root, dose / root]);
      });
    });
  },
};

function indexAt(
  { names }: MeasuredBlock,
  inhibition: number,
  ratio: number | null,
  alone: Alone,
  pair: Pair | Unsupported,
): CombinationIndex {
  const [d1, d2] = orNull(pair) ?? [null, null];
  const [doseReduction1, doseReduction2] = [d1, d2].map((dose, at) => {
    const single = orNull(alone[at]);
    return dose === null || single === null ? null : single / dose;
  });
  const faults = [...alone, pair].map(
    (value, at) =>
      value instanceof Unsupported && `${[`${names[1]} alone`, `${names[2]} alone`, 'Together'][at]}: ${value.reason}`,
  );
  return {
    inhibition,
    ratio,
    d1,
    d2,
    index: doseReduction1 && doseReduction2 && 1 / doseReduction1 + 1 / doseReduction2,
    doseReduction1,
    doseReduction2,
    reason: faults.find((fault) => fault !== false) ?? null,
  };
}

/** Of the points where a row or a column crosses the level, the nearest to Chou's design: equal shares of each drug. */
function mostBalancedPair({ series }: MeasuredBlock, level: number, alone: Alone): Pair | Unsupported {
  const [alone1, alone2] = alone.map(orNull);
  if (alone1 === null || alone2 === null) return new Unsupported('There are no doses alone to compare with.');
  const pairs = DRUGS.flatMap((drug) =>
    [...series.along[drug]].flatMap(([partnerDose, own]): Pair[] => {
      const dose = orNull(doseAlong(own, level));
      return dose === null ? [] : [drug === 1 ? [dose, partnerDose] : [partnerDose, dose]];
    }),
  );
  const imbalance = ([d1, d2]: Pair) => Math.abs(Math.log(d1 / alone1 / (d2 / alone2)));
  return (
    pairs.sort((a, b) => imbalance(a) - imbalance(b))[0] ??
    new Unsupported(`No row or column crosses ${level}% inhibition between its doses.`)
  );
}

/** The rays with enough doses for a curve. A ray's dose is the geometric mean of the two, which favours no unit. */
function raysOf({ cells, curve }: MeasuredBlock): { ratio: number; series: Series }[] {
  const logRatio = ({ d1, d2 }: ScoredCell) => Math.log(d1 / d2);
  const doseOf = ({ d1, d2 }: ScoredCell) => Math.sqrt(d1) * Math.sqrt(d2);
  const sorted = cells.filter(isCombination).sort((a, b) => logRatio(a) - logRatio(b));
  const groups: ScoredCell[][] = [];
  sorted.forEach((cell, at) => {
    if (at === 0 || logRatio(cell) - logRatio(sorted[at - 1]) > SAME_RAY) groups.push([]);
    groups[groups.length - 1].push(cell);
  });
  const isRay = (group: ScoredCell[]) =>
    group.length >= LEAST_DOSES && logRatio(group[group.length - 1]) - logRatio(group[0]) <= 3 * SAME_RAY;
  return groups.filter(isRay).map((group) => {
    const members = group.sort((a, b) => doseOf(a) - doseOf(b));
    const points = members.map((cell) => ({ dose: doseOf(cell), n: cell.n, inhibition: cell.inhibition }));
    return {
      ratio: Math.exp(mean(members.map(logRatio))),
      series: { doses: members.map(doseOf), cells: members, curve: fitSeries(points, curve(1, 0) ?? 0) },
    };
  });
}

import { groupBy } from '../../group-by.js';
import type { Drug } from '../../model/curves.js';
import { fitSeries, type SeriesCurve } from './dose-series.js';
import type { ScoredCell, SingleEffect } from './scored-cell.js';

/** With its start known, a Hill curve has three parameters. */
export const LEAST_DOSES = 3;

/** The cells in which one drug's dose rises and its partner's stays the same. */
export interface Series {
  /** The drug's doses above zero, rising. */
  doses: number[];
  cells: ScoredCell[];
  /** Null for a series that is too short. */
  curve: SeriesCurve | null;
}

/** A block's rows and columns, each with its own Hill curve. */
export interface BlockSeries {
  /** Each drug alone. As in SynergyFinder, its curve has a baseline of its own. */
  alone: Record<Drug, Series>;
  /** Each drug at each dose of its partner above zero, rising. A curve starts from the partner's effect alone. */
  along: Record<Drug, Map<number, Series>>;
  /** A drug's effect on its own curve. */
  single: SingleEffect;
}

export const partnerOf = (drug: Drug): Drug => (drug === 1 ? 2 : 1);
export const doseOf = (cell: Pick<ScoredCell, 'd1' | 'd2'>, drug: Drug) => (drug === 1 ? cell.d1 : cell.d2);
export const isCombination = ({ d1, d2 }: Pick<ScoredCell, 'd1' | 'd2'>) => d1 > 0 && d2 > 0;
export const byDrug = <T>(valueOf: (drug: Drug) => T): Record<Drug, T> => ({ 1: valueOf(1), 2: valueOf(2) });

export const pointsOf = (cells: readonly ScoredCell[], drug: Drug) =>
  cells.map((cell) => ({ dose: doseOf(cell, drug), n: cell.n, inhibition: cell.inhibition }));

/**
 * @param fallback The single effect where the drug's own series gives no curve at that dose.
 * @param fitted False leaves the curves out.
 */
export function blockSeries(cells: readonly ScoredCell[], fallback: SingleEffect, fitted: boolean): BlockSeries {
  const groups = byDrug((drug) => {
    const dosed = cells.filter((cell) => doseOf(cell, drug) > 0).sort((a, b) => doseOf(a, drug) - doseOf(b, drug));
    return groupBy(dosed, (cell) => doseOf(cell, partnerOf(drug)));
  });
  const seriesOf = (drug: Drug, members: ScoredCell[], fit: () => SeriesCurve | null): Series => ({
    doses: members.map((cell) => doseOf(cell, drug)),
    cells: members,
    curve: fitted && members.length >= LEAST_DOSES ? fit() : null,
  });

  const control = cells.find(({ d1, d2 }) => d1 === 0 && d2 === 0);
  const alone = byDrug((drug) => {
    const members = groups[drug].get(0) ?? [];
    return seriesOf(drug, members, () =>
      control
        ? fitSeries(pointsOf([control, ...members], drug), null)
        : fitSeries(pointsOf(members, drug), fallback(drug, 0) ?? 0),
    );
  });
  const single: SingleEffect = (drug, dose) => {
    const { curve, doses } = alone[drug];
    return curve && doses.includes(dose) ? curve.at(dose) : fallback(drug, dose);
  };

  const along = byDrug((drug) => {
    const combined = [...groups[drug]].filter(([partnerDose]) => partnerDose > 0).sort(([a], [b]) => a - b);
    return new Map(
      combined.map(([partnerDose, members]) => [
        partnerDose,
        seriesOf(drug, members, () => {
          const start = single(partnerOf(drug), partnerDose);
          return start === null ? null : fitSeries(pointsOf(members, drug), start);
        }),
      ]),
    );
  });
  return { alone, along, single };
}

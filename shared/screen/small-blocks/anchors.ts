import { DRUGS } from '../../model/curves.js';
import { scoreOf } from '../calls/discoveries.js';
import type { Reference } from '../calls/schema.js';
import type { Cell } from '../results.js';
import { doseOf, LEAST_DOSES, partnerOf, pointsOf } from '../scores/block-series.js';
import { fitSeries, type SeriesCurve } from '../scores/dose-series.js';
import { orNull } from '../scores/measure.js';
import { doseFor } from '../scores/potency.js';
import type { ScoredBlock } from '../scores/score.js';
import type { Anchor } from './anchor-schema.js';

const CURVE_POINTS = 25;

/** A Hill curve is drawn through the expected cells as through the observed ones, so that the two are compared alike. */
export function anchorsOf(block: ScoredBlock, scored: readonly Cell[], reference: Reference): Anchor[] {
  return DRUGS.flatMap((drug) => {
    const { along, alone } = block.series;
    if (along[drug].size >= LEAST_DOSES || alone[drug].doses.length < LEAST_DOSES) return [];
    const untreated = block.curve(drug, 0) ?? block.single(drug, 0) ?? 0;
    const single = alone[drug].curve ?? fitSeries(pointsOf(alone[drug].cells, drug), untreated);

    return [...along[drug]].flatMap(([anchorDose, series]): Anchor[] => {
      const partner = partnerOf(drug);
      const excess = scored.flatMap((cell) =>
        doseOf(cell, partner) === anchorDose && doseOf(cell, drug) > 0 ? (cell[scoreOf(reference)] ?? []) : [],
      );
      const anchorEffect = block.single(partner, anchorDose);
      if (series.doses.length < LEAST_DOSES || excess.length < series.doses.length || anchorEffect === null) return [];
      const expectedCells = series.cells.map((cell, at) => ({ ...cell, inhibition: cell.inhibition - excess[at] }));
      const [expected, observed] = [expectedCells, series.cells].map((cells) =>
        fitSeries(pointsOf(cells, drug), anchorEffect),
      );

      const lowest = series.doses[0];
      const top = series.doses[series.doses.length - 1];
      const doses = Array.from(
        { length: CURVE_POINTS },
        (_, at) => lowest * (top / lowest) ** (at / (CURVE_POINTS - 1)),
      );
      const ofEach = <T>(valueOf: (curve: SeriesCurve) => T) => ({
        alone: valueOf(single),
        expected: valueOf(expected),
        observed: valueOf(observed),
      });
      const half = (100 + anchorEffect) / 2;
      const ic50 = {
        alone: orNull(doseFor(50, single.at, alone[drug])),
        expected: orNull(doseFor(half, expected.at, { ...series, cells: expectedCells })),
        observed: orNull(doseFor(half, observed.at, series)),
      };
      return [
        {
          drug,
          anchorDose,
          anchorEffect,
          doses,
          curves: ofEach((curve) => doses.map(curve.at)),
          ic50,
          greatestEffect: ofEach((curve) => curve.at(top)),
          ic50Shift: ic50.expected && ic50.observed && ic50.expected / ic50.observed,
          effectShift: observed.at(top) - expected.at(top),
        },
      ];
    });
  });
}

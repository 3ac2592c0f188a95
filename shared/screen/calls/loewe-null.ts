import { dosesOf, monotherapyCells } from '../../model/cells.js';
import { BASELINE, CURVE_COUNT, curvesFrom, type Drug, DRUGS, hill, LOG_EC50, PLATEAU } from '../../model/curves.js';
import { parameterSpace } from '../../model/fitting/parameter-space.js';
import type { CurveFit } from '../../model/marginals/marginals.js';
import { BY_LOG_TAU, loeweRecords, RECORD, RESPONSE } from '../../model/records.js';
import { mean } from '../../numerics/statistics.js';
import { percent } from '../scores/inhibition.js';
import { loadPlateErrors, type NullModel, PLATE_ERROR_COUNT, spread, type TestedBlock } from './null-model.js';
import { MOST_STEPS, placeIn } from './positions.js';

/** How far the curves may lie from their fit: wide enough to leave them to the data, wherever the data can tell. */
const FREE = { logSlope: 1, points: 50, logEc50: 2 };

/**
 * A fit often rests where a cell just reaches the weaker plateau, and the derivatives jump there. So they are averaged
 * at this distance in log dose on either side.
 */
const NEARBY = 0.05;

/** A curve's misfit is taken to be as large as its wells show, and at least this many points. */
const LEAST_MISFIT = 3;
/** A curve's misfit has a value at each dose tested alone, and one more from twice the top dose on. */
const KNOTS = MOST_STEPS + 1;
const [BEYOND_TOP, MISFIT, CURVES] = [PLATE_ERROR_COUNT, PLATE_ERROR_COUNT + 2, PLATE_ERROR_COUNT + 2 + 2 * KNOTS];

export const responsesOf = ({ cells, inhibition }: TestedBlock, records: Float64Array) =>
  cells.mean.map((_, cell) => percent(inhibition, records[cell * RECORD + RESPONSE]));

/** An additive surface and what is not known of it, in points of inhibition. */
export interface AdditiveSurface {
  expected: number[];
  steepness: number[];
  /** The mean square by which a drug's true curve seems to leave its Hill curve. */
  misfitOf(drug: Drug): number;
  /** For each drug: the points that a cell gains for each unit of its log dose. */
  gainsOf(cell: number): number[];
  /** For each drug: the part of a cell's effect that rests on its plateau. */
  partsOf(cell: number): number[];
  /** Each drug's greatest effect; 0 for one that is inactive. */
  reach: number[];
  /** For each drug: a further error of its curve, which grows from nothing at its top dose to this at twice that. */
  beyondTop?: number[];
  curveErrorCount: number;
  drawCount?: number;
  /** Adds a cell's loadings on the errors of the curves to `row`, from the place `from`. */
  loadCurves(cell: number, row: Float64Array, from: number): void;
}

/** Where a drug's true curve may leave its Hill curve, and by how much. */
function misfitOf({ cells }: TestedBlock, surface: AdditiveSurface, drug: Drug) {
  const own = monotherapyCells(cells, drug);
  const doses = dosesOf(cells, drug);
  const logDoses = own.map((cell) => Math.log(doses[cell]));
  return {
    logDoses: [...logDoses, (logDoses.at(-1) ?? 0) + Math.LN2],
    step: Math.min(1, (KNOTS - 1) / own.length),
    size: Math.max(LEAST_MISFIT, Math.sqrt(surface.misfitOf(drug)) || 0),
  };
}

/**
 * Loewe additivity around a surface. Real curves are not quite Hill curves, and a combination inherits each drug's
 * misfit at the dose of that drug that would have the same effect alone. So a misfit is no interaction.
 */
export function loeweNull(block: TestedBlock, surface: AdditiveSurface): NullModel {
  const { cells } = block;
  const { expected, steepness, reach, beyondTop, curveErrorCount, drawCount } = surface;
  const misfits = DRUGS.map((drug) => misfitOf(block, surface, drug));

  function load(cell: number, row: Float64Array): void {
    const gains = surface.gainsOf(cell);
    const parts = surface.partsOf(cell);
    loadPlateErrors(block, cell, expected[cell], gains, row);
    surface.loadCurves(cell, row, CURVES);

    const effect = parts[0] + parts[1];
    for (let drug = 0; drug < 2; drug++) {
      const dose = (drug === 0 ? cells.d1 : cells.d2)[cell];
      if (dose === 0) continue;
      // An inactive drug may have a slight effect, which shows only while the other leaves room for it.
      const room = reach[1 - drug] > 0 ? 1 - effect / reach[1 - drug] : 1;
      const weight = reach[drug] === 0 ? room : cell < cells.mono ? 1 : parts[drug] / effect || 0;
      const share = gains[drug] / (gains[0] + gains[1]) || 1;
      const { logDoses, step, size } = misfits[drug];
      const place = Math.min(KNOTS - 1, step * placeIn(logDoses, Math.log(dose / share)));
      spread(row, MISFIT + drug * KNOTS + place, weight * size);
      const past = (Math.log(dose / share) - logDoses[logDoses.length - 2]) / Math.LN2;
      if (beyondTop && past > 0) row[BEYOND_TOP + drug] = weight * beyondTop[drug] * Math.min(1, past);
    }
  }

  return { expected, steepness, isFloor: false, errorCount: CURVES + curveErrorCount, drawCount, load };
}

/** The surface of the curves `values`, with the freedom to move wherever the block's wells ask. */
export function fittedSurface(block: TestedBlock, fit: CurveFit, values: readonly number[]): AdditiveSurface {
  const { cells, inhibition, observed } = block;
  const { points } = inhibition;
  const expected = responsesOf(block, loeweRecords(cells, values, 0));
  const [records, above] = [-NEARBY, NEARBY].map((logTau) => loeweRecords(cells, values, logTau));
  for (let at = cells.mono * RECORD; at < records.length; at++) records[at] = (records[at] + above[at]) / 2;
  // Untreated wells that were overruled say nothing of the rest.
  if (fit.rules.baseline !== null && cells.d1[0] === 0 && cells.d2[0] === 0) expected[0] = NaN;

  const { freeIndex } = parameterSpace(fit.rules, fit.fixed, null);
  const [slope1, slope2] = [0, 1].map((j) => FREE.logSlope * values[j] * points);
  const freedom = [slope1, slope2, FREE.points, FREE.points, FREE.points, ...[0, 1].map(() => FREE.logEc50 * points)];
  const reach = [0, 1].map((drug) => Math.abs((values[PLATEAU + drug] - values[BASELINE]) * points));
  const alone = curvesFrom(fit.optimum.values);
  const gapOf = (cell: number, drug: Drug) =>
    observed[cell] - percent(inhibition, hill(alone, drug, dosesOf(cells, drug)[cell]));
  return {
    expected,
    steepness: expected.map((_, cell) => (cell < cells.mono ? 0 : -points * records[cell * RECORD + BY_LOG_TAU])),
    misfitOf: (drug) => mean(monotherapyCells(cells, drug).map((cell) => gapOf(cell, drug) ** 2)),
    gainsOf: (cell) => [-points * records[cell * RECORD + LOG_EC50], -points * records[cell * RECORD + LOG_EC50 + 1]],
    partsOf: (cell) => [records[cell * RECORD + PLATEAU] * reach[0], records[cell * RECORD + PLATEAU + 1] * reach[1]],
    reach,
    curveErrorCount: CURVE_COUNT,
    loadCurves(cell, row, from) {
      for (let j = 0; j < CURVE_COUNT; j++)
        if (freeIndex[j] >= 0) row[from + freeIndex[j]] += freedom[j] * records[cell * RECORD + j];
    },
  };
}

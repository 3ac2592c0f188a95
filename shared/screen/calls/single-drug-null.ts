import { controlMean, dosesOf, monotherapyCells } from '../../model/cells.js';
import { curvesFrom, type Drug, DRUGS, hill } from '../../model/curves.js';
import type { CurveFit } from '../../model/marginals/marginals.js';
import { percent } from '../scores/inhibition.js';
import { loadPlateErrors, type NullModel, PLATE_ERROR_COUNT, spread, type TestedBlock } from './null-model.js';
import { MOST_STEPS, placeIn } from './positions.js';

/** A single drug's true effect is known from its wells alone, so it gets this many points of freedom. */
const FREE = 50;
/** No effect is taken to change faster with log dose than this many points: a Hill slope of 2 at its midpoint. */
const STEEPEST = 50;

/** In points: how far the level that the drugs act on may be from 0, if the untreated wells show no more. */
const BASELINE_ERROR = 5;
const [BASELINE, SINGLES] = [PLATE_ERROR_COUNT, PLATE_ERROR_COUNT + 1];

/** A drug's effect alone at each cell's dose. Between the doses tested it follows the curve, or a line in log dose. */
function aloneAt({ cells, observed, inhibition }: TestedBlock, fit: CurveFit | null, drug: Drug) {
  const own = monotherapyCells(cells, drug);
  const doses = dosesOf(cells, drug);
  const logDoses = own.map((cell) => Math.log(doses[cell]));
  const step = Math.min(1, (MOST_STEPS - 1) / (own.length - 1));
  const curves = fit && curvesFrom(fit.optimum.values);
  const untreated = controlMean(cells) === null ? 0 : observed[0];
  const onCurve = (dose: number) => (curves ? percent(inhibition, hill(curves, drug, dose)) : untreated);
  const gaps = own.map((cell) => observed[cell] - onCurve(doses[cell]));
  return doses.map((dose) => {
    if (dose === 0) return null;
    // Only a drug that is declared inactive has a curve without wells.
    if (own.length === 0) return curves && { effect: onCurve(dose), gain: 0, place: null, extrapolated: false };
    const place = placeIn(logDoses, Math.log(dose));
    const below = Math.floor(place);
    const above = Math.ceil(place);
    const before = Math.max(0, above - 1);
    const after = Math.min(own.length - 1, below + 1);
    const gain = (observed[own[after]] - observed[own[before]]) / (logDoses[after] - logDoses[before]) || 0;
    const gap = gaps[below] + (place - below) * (gaps[above] - gaps[below]);
    return {
      // Below the lowest dose, the gap closes in proportion to the dose.
      effect: onCurve(dose) + gap * Math.min(1, dose / doses[own[0]]),
      gain: Math.max(-STEEPEST, Math.min(STEEPEST, gain)),
      place: Math.min(MOST_STEPS - 1, step * place),
      extrapolated: dose > doses[own[own.length - 1]],
    };
  });
}

type Rule = (y1: number, y2: number) => number;

/** The rule's derivatives by each single effect. They are taken across a point, since a rule may have a corner. */
const sensitivities = (rule: Rule, y1: number, y2: number) =>
  [rule(y1 + 0.5, y2) - rule(y1 - 0.5, y2), rule(y1, y2 + 0.5) - rule(y1, y2 - 0.5)].map((slope) => slope || 0);

/**
 * A reference that is a rule of the two single effects. Where no combination has both its doses covered by wells
 * alone, `isFloor` is set: the better drug does at least this much, and the pair may do more.
 */
export function singleDrugNull(block: TestedBlock, fit: CurveFit | null, combine: Rule): NullModel {
  const { cells } = block;
  const alone = DRUGS.map((drug) => aloneAt(block, fit, drug));
  const covered = cells.mean.map((_, cell) => alone.every((drug) => drug[cell]?.extrapolated === false));
  const isFloor = !covered.includes(true);
  const ruleOf = (cell: number) => (covered[cell] ? combine : Math.max);
  const effects = covered.map((_, cell) => alone.map((drug) => drug[cell]?.effect ?? -Infinity));
  const weights = effects.map(([y1, y2], cell) => sensitivities(ruleOf(cell), y1, y2));
  const gains = weights.map((own, cell) => own.map((weight, drug) => weight * (alone[drug][cell]?.gain ?? 0)));
  const expected = effects.map(([y1, y2], cell) =>
    cell < cells.mono || isFloor || covered[cell] ? ruleOf(cell)(y1, y2) : NaN,
  );
  // Both single effects hold the baseline's error, so a rule that adds them counts it twice.
  const twice = weights.map(([first, second], cell) => (covered[cell] ? first * second : 0));
  const usesControl = controlMean(cells) !== null && combine !== Math.max && (fit?.rules.baseline ?? null) === null;
  if (controlMean(cells) !== null) expected[0] = usesControl ? 0 : NaN;
  const baselineError = Math.max(BASELINE_ERROR, usesControl ? Math.abs(block.observed[0]) : 0);

  function load(cell: number, row: Float64Array): void {
    loadPlateErrors(block, cell, expected[cell], gains[cell], row);
    alone.forEach((own, drug) => {
      const place = own[cell]?.place ?? null;
      if (place !== null) spread(row, SINGLES + drug * MOST_STEPS + place, FREE * weights[cell][drug]);
    });
    if (combine !== Math.max) row[BASELINE] = baselineError * (usesControl && cell === 0 ? 1 : -twice[cell]);
  }

  const steepness = gains.map(([first, second], cell) => (cell < cells.mono ? 0 : first + second));
  return { expected, steepness, errorCount: SINGLES + 2 * MOST_STEPS, load, isFloor };
}

import { monotherapyCells } from '../../model/cells.js';
import { BASELINE, DRUGS, LOG_EC50, PLATEAU } from '../../model/curves.js';
import { BY_LOG_TAU, loeweSolver, RECORD, RESPONSE } from '../../model/records.js';
import { mean } from '../../numerics/statistics.js';
import type { AdditiveSurface } from '../calls/loewe-null.js';
import type { TestedBlock } from '../calls/null-model.js';
import { FEW } from './priors.js';

/** A drug whose top dose alone is thought to do less than this many points counts as inactive. */
const ACTIVE = 10;

/** Past its top dose, a real curve may leave every Hill curve by this share of the effect that is still to come. */
const UNSEEN = 0.4;

export interface PlausibleSurface extends AdditiveSurface {
  /** Every cell's mean prediction, those of the single drugs included. */
  predicted: number[];
  /** The mean square by which the worse curve misses its wells, over the usual noise. */
  misfit: number;
  /** The standard deviation of each cell's prediction. */
  spreadOf(cell: number): number;
}

/** The mean of the surfaces of some plausible curves. Their scatter about it is what is not known of the curves. */
export function plausibleSurface(
  { cells, observed, ceiling, usualNoise }: TestedBlock,
  draws: number[][],
  logTau = 0,
): PlausibleSurface {
  const responses = new Float64Array(cells.size * draws.length);
  const means = new Float64Array(cells.size * RECORD);
  const solve = loeweSolver(cells);
  draws.forEach((values, draw) => {
    const records = solve(values, logTau);
    for (let cell = 0, at = 0; cell < cells.size; cell++, at += RECORD) {
      // A curve may head for a plateau that the signal cannot show. Cutting the response off there keeps it additive.
      if (records[at + RESPONSE] > ceiling) records.fill(0, at + LOG_EC50, at + RESPONSE)[at + RESPONSE] = ceiling;
      responses[cell * draws.length + draw] = records[at + RESPONSE];
      records[at + PLATEAU] *= values[PLATEAU] - values[BASELINE];
      records[at + PLATEAU + 1] *= values[PLATEAU + 1] - values[BASELINE];
      for (let j = PLATEAU; j <= RESPONSE; j++) means[at + j] += records[at + j] / draws.length;
    }
  });
  const predicted = observed.map((_, cell) => means[cell * RECORD + RESPONSE]);
  for (let at = 0; at < responses.length; at++)
    responses[at] = (responses[at] - predicted[Math.floor(at / draws.length)]) / Math.sqrt(draws.length);
  const loadingsOf = (cell: number) => responses.subarray(cell * draws.length, (cell + 1) * draws.length);

  // The single drugs' wells have had their say on the curves. Only a long series has anything left, on its misfit.
  const alone = DRUGS.map((drug) => monotherapyCells(cells, drug));
  const checked = alone.filter((own) => own.length > FEW.doses).flat();
  const baseline = mean(draws.map((values) => values[BASELINE]));
  const topEffects = alone.map((own) => predicted[own[own.length - 1]] - baseline);
  const reach = topEffects.map((effect, drug) =>
    effect >= ACTIVE ? mean(draws.map((values) => values[PLATEAU + drug])) - baseline : 0,
  );
  const squareOf = (cell: number) => (observed[cell] - predicted[cell]) ** 2;
  const noiseOf = (cell: number) => usualNoise.at(predicted[cell]);
  return {
    predicted,
    spreadOf: (cell) => Math.hypot(...loadingsOf(cell)),
    expected: predicted.map((value, cell) => (cell >= cells.mono || checked.includes(cell) ? value : NaN)),
    steepness: predicted.map((_, cell) => (cell < cells.mono ? 0 : -means[cell * RECORD + BY_LOG_TAU])),
    misfit: Math.max(...alone.map((own) => mean(own.map((cell) => squareOf(cell) / noiseOf(cell))) || 0)),
    misfitOf: (drug) => mean(alone[drug - 1].map((cell) => squareOf(cell) - noiseOf(cell))),
    gainsOf: (cell) => [-means[cell * RECORD + LOG_EC50], -means[cell * RECORD + LOG_EC50 + 1]],
    partsOf: (cell) => [means[cell * RECORD + PLATEAU], means[cell * RECORD + PLATEAU + 1]],
    reach,
    // An anchor's draws already differ by far more there.
    beyondTop: alone.map((own, drug) =>
      own.length >= FEW.doses ? UNSEEN * Math.max(0, reach[drug] - topEffects[drug]) : 0,
    ),
    curveErrorCount: draws.length,
    drawCount: draws.length,
    loadCurves(cell, row, from) {
      if (cell >= cells.mono) row.set(loadingsOf(cell), from);
    },
  };
}

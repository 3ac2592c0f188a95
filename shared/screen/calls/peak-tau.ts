import { curvesFrom } from '../../model/curves.js';
import { loeweResponse } from '../../model/loewe.js';
import type { CurveFit } from '../../model/marginals/marginals.js';
import { mean } from '../../numerics/statistics.js';
import type { Cell, Region } from '../results.js';
import { percent } from '../scores/inhibition.js';
import { FEWER_DRAWS } from '../small-blocks/plausible-curves.js';
import { crossing } from './crossing.js';
import type { Departure } from './departure.js';
import type { OverallTau } from './overall-tau.js';
import type { PreparedBlock } from './prepare-block.js';
import { isInRegion } from './region.js';

/** In points. */
const CLOSE_ENOUGH = 0.01;
/** One tau describes a block only if its surface shows this share of the peak's excess. */
const ENOUGH_OF_PEAK = 0.5;

const cellsIn = (peak: Region, { cells }: PreparedBlock) =>
  [...cells.d1.keys()].filter((cell) => isInRegion(peak, cells.d1[cell], cells.d2[cell]));

/** The tau at which the single drugs' curves give what the peak's cells read, on average. */
export function peakTau(block: PreparedBlock, fit: CurveFit | null, scored: readonly Cell[], peak: Region) {
  const { plausible, inhibition, ceiling } = block;
  const curves = (plausible?.draws.slice(0, FEWER_DRAWS) ?? (fit ? [fit.optimum.values] : [])).map(curvesFrom);
  const inPeak = cellsIn(peak, block).map((cell) => scored[cell]);
  const excess = mean(inPeak.map((cell) => cell.excess ?? NaN));
  if (curves.length === 0 || Number.isNaN(excess)) return null;
  function predicted(logTau: number): number {
    const tau = Math.exp(logTau);
    const responses = curves.flatMap((own) => inPeak.map(({ d1, d2 }) => loeweResponse(own, d1, d2, tau)));
    return mean(responses.map((response) => (plausible ? Math.min(ceiling, response) : percent(inhibition, response))));
  }
  const target = predicted(0) + excess;
  return Math.exp(crossing((logTau) => target - predicted(logTau), 0, CLOSE_ENOUGH));
}

/** Whether a block's one tau tells the same story as its call: on the same side of 1, and with most of the peak. */
export function isUniform({ block, reference, shifted }: Departure, tau: OverallTau, peak: Region): boolean {
  const isOnSide = peak.excess > 0 ? (tau.tauUpper ?? tau.tau) < 1 : (tau.tauLower ?? tau.tau) > 1;
  const surface = tau.surface ?? shifted;
  if (!isOnSide || !surface) return isOnSide;
  const shown = mean(cellsIn(peak, block).map((cell) => surface[cell] - reference.expected[cell]));
  return shown / peak.excess >= ENOUGH_OF_PEAK;
}

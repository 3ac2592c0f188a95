import type { BlockData } from '../../model/tau/tau-model.js';
import { finiteOrNull } from '../../numerics/statistics.js';
import type { BaseFits } from '../base-fits.js';
import type { Outlier } from '../flags/outliers.js';
import type { OverallFits } from '../overall-fits.js';
import type { Cell } from '../results.js';
import { inhibitionOf } from '../scores/inhibition.js';
import { blockScores } from '../scores/score-cells.js';
import { testDeparture } from './departure.js';
import { callOf } from './discoveries.js';
import { testAgainstFlat } from './flat-test.js';
import { describeInteraction } from './interaction.js';
import { refitWithout, retestDeparture, retestTau } from './leave-out.js';
import { overallTau } from './overall-tau.js';
import type { TestSettings } from './settings.js';

/** Both of a block's tests, and what they say of its cells. */
export function judgeBlock(
  data: BlockData,
  base: BaseFits,
  { fits, scored, worstWell }: { fits: OverallFits | null; scored: Cell[]; worstWell: Outlier | undefined },
  settings: TestSettings,
) {
  const { cells } = data;
  const { scale, level, hits } = settings;
  const { fit } = base.marginals;
  const refit = worstWell && refitWithout(data, worstWell, settings);
  const tau = fits && retestTau(overallTau(fits, level), refit, level);
  const pTau = tau?.p ?? (fit && base.status === 'inactive' ? testAgainstFlat(cells, fit, scale) : null);

  const tested = testDeparture(cells, base, scale, hits);
  // The test itself allows for a bad well among the combinations. One among the single drugs bends their curves.
  const departure =
    tested && worstWell && worstWell.cell < cells.mono ? retestDeparture(tested, refit, settings) : tested;
  const scores = blockScores(scored);
  const hasPoints = inhibitionOf(cells, base.marginals, scale) !== null;
  const interaction = departure && hasPoints ? describeInteraction(departure, scored, scores.excess, settings) : null;

  const overall = {
    tau: tau?.tau ?? null,
    tauLower: tau?.tauLower ?? null,
    tauUpper: tau?.tauUpper ?? null,
    p: hits.test === 'tau' ? pTau : (departure?.evidence.p ?? null),
    ...scores,
    pTau,
    peakExcess: interaction?.peak.excess ?? null,
    peakTau: null,
    tauScope: null,
    noCall: null,
    excessSe: null,
    reference: departure && (departure.fit ? ('loewe' as const) : ('hsa' as const)),
  };
  const pattern = interaction && callOf(overall, overall.p, hits) !== 'none' ? interaction.pattern : null;
  return {
    overall: { ...overall, pattern },
    tau,
    peak: interaction?.peak ?? null,
    oppositePeak: pattern === 'mixed' ? (interaction?.oppositePeak ?? null) : null,
    isFloor: departure?.reference.isFloor ?? false,
    cells: scored.map((cell, at): Cell => {
      const [excessLower, excessUpper] = (interaction?.intervals[at] ?? [NaN, NaN]).map(finiteOrNull);
      const gap = overall.reference === 'hsa' ? cell.hsa : cell.excess;
      const expected = gap === null || cell.inhibition === null ? null : cell.inhibition - gap;
      return { ...cell, expected, excessLower, excessUpper };
    }),
  };
}

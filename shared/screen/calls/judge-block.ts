import type { BlockData } from '../../model/tau/tau-model.js';
import { finiteOrNull } from '../../numerics/statistics.js';
import type { BaseFits } from '../base-fits.js';
import type { Outlier } from '../flags/outliers.js';
import type { OverallFits } from '../overall-fits.js';
import type { Cell, Overall } from '../results.js';
import { blockScores } from '../scores/score-cells.js';
import { dosesToTell } from '../small-blocks/doses-to-tell.js';
import { plausibleTau } from '../small-blocks/plausible-tau.js';
import { type Departure, isInactive, testDeparture } from './departure.js';
import { callOf, scoreOf, sideOf } from './discoveries.js';
import { testAgainstFlat } from './flat-test.js';
import { describeInteraction, type Interaction } from './interaction.js';
import { refitWithout, retestDeparture, retestTau } from './leave-out.js';
import { type OverallTau, overallTau } from './overall-tau.js';
import { isUniform, peakTau } from './peak-tau.js';
import type { PreparedBlock } from './prepare-block.js';
import type { TestSettings } from './settings.js';

interface Findings {
  block: PreparedBlock | null;
  fits: OverallFits | null;
  scored: Cell[];
  worstWell: Outlier | undefined;
}

export type Judged = ReturnType<typeof judgeBlock>;

/** Both of a block's tests, and what they say of its cells. */
export function judgeBlock(data: BlockData, base: BaseFits, findings: Findings, settings: TestSettings) {
  const { cells } = data;
  const { block, fits, scored, worstWell } = findings;
  const { readout, level, hits } = settings;
  const { fit } = base.marginals;
  const refit = worstWell && refitWithout(data, worstWell, settings);
  const tested = block && testDeparture(block, base, settings);
  // The test itself allows for a bad well among the combinations. One among the single drugs bends their curves.
  const departure =
    tested && worstWell && worstWell.cell < cells.mono ? retestDeparture(tested, refit, settings) : tested;

  const inactive = block !== null && isInactive(block, base);
  const tau = fits
    ? retestTau(overallTau(fits, level), refit, level)
    : block?.plausible && departure && !inactive
      ? plausibleTau(block, block.plausible.draws, departure.noise, level)
      : null;
  const pTau = tau?.p ?? (fit && base.status === 'inactive' ? testAgainstFlat(cells, fit, readout) : null);

  const scores = blockScores(scored);
  const hasPoints = scored.some((cell) => cell.inhibition !== null);
  const interaction =
    departure && hasPoints ? describeInteraction(departure, fit, scored, scores.excess, settings) : null;
  const sizes = {
    tau: tau?.tau ?? null,
    tauLower: tau?.tauLower ?? null,
    tauUpper: tau?.tauUpper ?? null,
    p: hits.test === 'tau' ? pTau : (departure?.evidence.p ?? null),
    ...scores,
    pTau,
    peakExcess: interaction?.peak.excess ?? null,
    reference: departure?.against ?? null,
  };

  const isCalled = callOf(sizes, sizes.p, hits) !== 'none';
  const kind = departure && interaction && isCalled ? kindOfCall(departure, interaction, tau) : null;
  const doses = departure && interaction && !isCalled ? dosesToTell(departure, interaction.peak, hits) : [];
  const beatsSingleDrug = !isCalled && sideOf(sizes, sizes.p, hits) > 0;
  const noCall: Overall['noCall'] = beatsSingleDrug
    ? 'only-beats-single-drug'
    : doses.length > 0
      ? 'cannot-tell'
      : null;
  return {
    overall: {
      ...sizes,
      pattern: kind?.pattern ?? null,
      peakTau: block && interaction && !inactive ? peakTau(block, fit, scored, interaction.peak) : null,
      tauScope: kind?.tauScope ?? null,
      noCall,
      excessSe: interaction?.excessSe ?? null,
    },
    tau,
    inactive,
    peak: interaction?.peak ?? null,
    oppositePeak: kind?.pattern === 'mixed' ? (interaction?.oppositePeak ?? null) : null,
    dosesToTell: doses,
    isFloor: departure?.reference.isFloor ?? false,
    cells: scored.map((cell, at): Cell => {
      const excessLower = finiteOrNull(interaction?.intervals[at][0] ?? NaN);
      const excessUpper = finiteOrNull(interaction?.intervals[at][1] ?? NaN);
      const expected = finiteOrNull((cell.inhibition ?? NaN) - (cell[scoreOf(sizes.reference)] ?? NaN));
      return { ...cell, expected, excessLower, excessUpper };
    }),
  };
}

/** Tau is measured against Loewe, so it need not agree with a call against another reference. */
function kindOfCall(
  departure: Departure,
  { pattern, peak }: Interaction,
  tau: OverallTau | null,
): Pick<Overall, 'pattern' | 'tauScope'> {
  if (!tau || departure.against !== 'loewe') return { pattern, tauScope: null };
  if (pattern !== 'mixed' && isUniform(departure, tau, peak)) return { pattern, tauScope: 'block' };
  // A shift in potency that the block as a whole goes against holds at a few doses only.
  const goesAgainst = (1 - tau.tau) * peak.excess < 0;
  return { pattern: pattern === 'potency' && goesAgainst ? 'local' : pattern, tauScope: 'peak' };
}

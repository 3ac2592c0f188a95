import { NEITHER_ACTIVE } from '../model/marginals/marginals.js';
import type { TauFit } from '../model/tau/tau-fit.js';
import type { BlockData } from '../model/tau/tau-model.js';
import { notice } from '../notices.js';
import type { BaseFits } from './base-fits.js';
import { type Judged, judgeBlock } from './calls/judge-block.js';
import { prepareBlock } from './calls/prepare-block.js';
import { bestRegion } from './calls/region.js';
import type { TestSettings } from './calls/settings.js';
import { curveFlags } from './flags/curve-flags.js';
import { doseOutOfOrder, noEffectInCombination } from './flags/dispensing.js';
import { callNotices, extrapolationNotices, scaleNotices, tauNotices } from './flags/notices.js';
import { outlierFlag, outlyingWells } from './flags/outliers.js';
import { peakAboveControl } from './flags/peak-flag.js';
import { controlFlags, copiedReplicates, littleSignalLeft } from './flags/well-flags.js';
import { overallFits } from './overall-fits.js';
import type { Cell, Overall } from './results.js';
import { growthOf } from './scores/fic.js';
import { inhibitionOf } from './scores/inhibition.js';
import { measureBlock, type ScoreOptions } from './scores/measure-block.js';
import { scoreCells } from './scores/score-cells.js';
import { anchorsOf } from './small-blocks/anchors.js';

export interface ScreenSettings extends TestSettings {
  scores?: ScoreOptions;
}

const STAND_IN = notice(
  'doses-not-tested-alone',
  'Some doses were not tested alone; the fitted curves stand in for them in Bliss and HSA.',
);

/** A block's overall tau, test, scores and flags. None of them depends on the configured models. */
export function screenBlock(data: BlockData, base: BaseFits, settings: ScreenSettings) {
  const { cells } = data;
  const { status, marginals, overall } = base;
  const { fit } = marginals;
  const inhibition = inhibitionOf(cells, fit, settings.readout);
  const prepared = prepareBlock(cells, marginals, settings);
  const plausible = prepared?.plausible?.surface.predicted;
  const { scored, standIn, block } = scoreCells(cells, marginals, inhibition, settings.readout, plausible);
  const { measures, details } = measureBlock(block, cells, settings, settings.scores);
  const fits = fit && overall && overallFits(data, fit, overall);
  const excess = scored.map((cell) => cell.excess).filter((value) => value !== null);
  const fitted = fits ? fittedCells(fits.uniform) : status === 'inactive' ? scored.map((c) => c.additive ?? NaN) : null;
  const outliers = inhibition ? outlyingWells(data, fitted, inhibition) : [];
  const judged = judgeBlock(data, base, { block: prepared, fits, scored, worstWell: outliers[0] }, settings);
  const { micDrug1 = null, micDrug2 = null, index: ficIndex = null } = details.fic ?? {};
  const overallResult: Overall = Object.assign(judged.overall, measures, { micDrug1, micDrug2, ficIndex });
  const observed = inhibition && prepared?.observed;

  const outcome =
    plausible && base.status === 'insufficient' ? statusWithoutFit(judged, base) : { status, reason: base.reason };
  return {
    status: outcome.status,
    reason: outcome.reason,
    overall: overallResult,
    peak: judged.peak,
    oppositePeak: judged.oppositePeak,
    region: excess.length > 0 ? bestRegion(cells, excess) : null,
    anchors: block && overallResult.reference ? anchorsOf(block, scored, overallResult.reference) : [],
    dosesToTell: judged.dosesToTell,
    outliers: outliers.map(({ row }) => row),
    flags: [
      ...(fit ? curveFlags(cells, fit, fits?.uniform ?? null, inhibition, settings) : []),
      ...outlierFlag(cells, outliers, settings),
      ...controlFlags(cells, fit, inhibition, settings),
      ...peakAboveControl(judged.cells, overallResult, judged.peak),
      ...(observed ? [noEffectInCombination, doseOutOfOrder].flatMap((flag) => flag(cells, observed, settings)) : []),
      ...copiedReplicates(cells),
      ...littleSignalLeft(inhibition, settings),
    ],
    notices: [
      ...callNotices(cells, judged, settings),
      ...tauNotices(judged.tau, overall),
      ...(standIn ? [STAND_IN] : []),
      ...(fit || plausible ? extrapolationNotices(cells, settings) : []),
      ...(cells.size > 0 ? scaleNotices(marginals, inhibition, settings) : []),
    ],
    cells: judged.cells.map((cell): Cell => Object.assign(cell, growthOf(cell, details.fic))),
    details,
  };
}

/** Plausible curves may give a tau where none can be fitted. */
function statusWithoutFit({ tau, inactive }: Judged, base: BaseFits): Pick<BaseFits, 'status' | 'reason'> {
  if (tau) return { status: 'ok', reason: null };
  if (inactive) return { status: 'inactive', reason: NEITHER_ACTIVE };
  return { status: 'insufficient', reason: `The wells do not bound tau. ${base.reason}` };
}

function fittedCells({ model: { problem, cells }, optimum }: TauFit): number[] {
  problem.evaluate(problem.pack(optimum.values));
  return cells.mean.map((_, cell) => problem.response(cell));
}

import type { TauFit } from '../model/tau/tau-fit.js';
import type { BlockData } from '../model/tau/tau-model.js';
import { overallFits } from './overall-fits.js';
import type { ControlSummary } from './flags/controls.js';
import { curveFlags } from './flags/curve-flags.js';
import type { BaseFits } from './base-fits.js';
import { inhibitionOf } from './scores/inhibition.js';
import { outlierFlag, outlyingWells } from './flags/outliers.js';
import { peakAboveControl } from './flags/peak-flag.js';
import { judgeBlock } from './calls/judge-block.js';
import type { TestSettings } from './calls/settings.js';
import { bestRegion } from './calls/region.js';
import type { Cell, Flag, Overall, Region } from './results.js';
import { type Details, measureBlock, type ScoreOptions } from './scores/measure-block.js';
import { scoreCells } from './scores/score-cells.js';
import { extrapolationWarnings, referenceWarnings, scaleWarnings, tauWarnings } from './flags/warnings.js';
import { controlFlags, copiedReplicates } from './flags/well-flags.js';

export interface ScreenSettings extends TestSettings {
  controls: ControlSummary | null;
  scores?: ScoreOptions;
  /** Whether the effects are GR values. */
  growthRate?: boolean;
}

export interface Screened {
  overall: Overall;
  region: Region | null;
  peak: Region | null;
  oppositePeak: Region | null;
  /** Places in the observations. */
  outliers: number[];
  flags: Flag[];
  warnings: string[];
  cells: Cell[];
  details: Details;
}

/** A block's overall tau, test, scores and flags. None of them depends on the configured models. */
export function screenBlock(data: BlockData, base: BaseFits, settings: ScreenSettings): Screened {
  const { cells } = data;
  const { status, marginals, overall } = base;
  const { fit } = marginals;
  const inhibition = inhibitionOf(cells, marginals, settings.scale);
  const { scored, standIn, block } = scoreCells(cells, marginals, inhibition, settings.growthRate);
  const { measures, details } = measureBlock(block, cells, marginals, settings.scores);
  const fits = fit && overall && overallFits(data, fit, overall);
  const excess = scored.flatMap((cell) => cell.excess ?? []);
  const fitted = fits ? fittedCells(fits.uniform) : status === 'inactive' ? scored.map((c) => c.additive ?? NaN) : null;
  const outliers = inhibition ? outlyingWells(data, fitted, inhibition) : [];
  const judged = judgeBlock(data, base, { fits, scored, worstWell: outliers[0] }, settings);
  const { micDrug1 = null, micDrug2 = null, index: ficIndex = null } = details.fic ?? {};
  const overallResult = { ...judged.overall, ...measures, micDrug1, micDrug2, ficIndex };

  return {
    overall: overallResult,
    peak: judged.peak,
    oppositePeak: judged.oppositePeak,
    region: excess.length > 0 ? bestRegion(cells, excess) : null,
    outliers: outliers.map(({ row }) => row),
    flags: [
      ...(fit ? curveFlags(cells, fit, fits?.uniform ?? null, inhibition) : []),
      ...outlierFlag(cells, outliers),
      ...controlFlags(cells, marginals, inhibition, settings),
      ...peakAboveControl(judged.cells, overallResult, judged.peak),
      ...copiedReplicates(cells),
    ],
    warnings: [
      ...tauWarnings(judged.tau, overall),
      ...referenceWarnings(judged.overall.reference, judged.isFloor),
      ...(standIn ? ['Some doses were not tested alone; the fitted curves stand in for them in Bliss and HSA.'] : []),
      ...(fit ? extrapolationWarnings(cells) : []),
      ...(cells.size > 0 ? scaleWarnings(marginals, inhibition, settings.scale) : []),
    ],
    cells: judged.cells,
    details,
  };
}

function fittedCells({ model: { problem, cells }, optimum }: TauFit): number[] {
  problem.evaluate(problem.pack(optimum.values));
  return cells.mean.map((_, cell) => problem.response(cell));
}

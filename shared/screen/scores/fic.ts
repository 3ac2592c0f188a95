// The reading of an antimicrobial checkerboard. It uses the wells as they are, without a curve.

import { z } from 'zod';
import { type Drug, DRUGS } from '../../model/curves.js';
import { maybeNumber } from '../../model/results.js';
import { doseOf, isCombination, partnerOf } from './block-series.js';
import { type Detail, type MeasuredBlock, orNull, Unsupported } from './measure.js';
import type { ScoredCell } from './score.js';

/** A run older than 1.2 has these only in a block's `fic`. */
export const micFields = {
  micDrug1: maybeNumber.default(null).describe('The lowest dose of drug 1 alone from which nothing grows'),
  micDrug2: maybeNumber.default(null).describe('The lowest dose of drug 2 alone from which nothing grows'),
  ficIndex: maybeNumber
    .default(null)
    .describe('The lowest d1 / micDrug1 + d2 / micDrug2 among the combinations without growth'),
};

const ficSchema = z.object({
  threshold: z.number().describe('The inhibition, in percent, that counts as no growth'),
  background: z
    .number()
    .default(0)
    .describe('What clear wells read, in percent of the untreated signal. The threshold counts from there'),
  micDrug1: maybeNumber.describe('The lowest dose alone from which nothing grows'),
  micDrug2: maybeNumber,
  index: maybeNumber.describe('The lowest d1 / micDrug1 + d2 / micDrug2 among the combinations without growth'),
  d1: maybeNumber.describe('With d2, where the index is lowest'),
  d2: maybeNumber,
  reason: z.string().nullable().describe('Why a number is null'),
});

export type Fic = z.infer<typeof ficSchema>;

/** Converting to percent must not put a well that is exactly at the threshold below it. */
const ROUNDING = 1e-9;

const grows = ({ inhibition }: ScoredCell, { micThreshold }: MeasuredBlock) => inhibition < micThreshold - ROUNDING;

function micOf(block: MeasuredBlock, drug: Drug): number | Unsupported {
  const { cells, doses } = block.series.alone[drug];
  if (cells.length === 0) return new Unsupported(`Drug ${drug} was not tested alone.`);
  const lastGrowth = cells.findLastIndex((cell) => grows(cell, block));
  if (lastGrowth < 0) return new Unsupported(`The MIC of drug ${drug} is at or below its lowest dose.`);
  return doses[lastGrowth + 1] ?? new Unsupported(`The MIC of drug ${drug} is above its highest dose.`);
}

/** A clear well with growth at the next higher dose of either drug is a skipped well, and does not count. */
function isClear(block: MeasuredBlock, cell: ScoredCell): boolean {
  const growsAbove = (drug: Drug) => {
    const line = block.series.along[drug].get(doseOf(cell, partnerOf(drug)))?.cells ?? [];
    const next = line[line.indexOf(cell) + 1];
    return next !== undefined && grows(next, block);
  };
  return !grows(cell, block) && !DRUGS.some(growsAbove);
}

export const fic: Detail<Fic> = {
  meaning: 'The MICs, and the lowest fractional inhibitory concentration (FIC) index.',
  schema: ficSchema,
  of(block) {
    const mics = DRUGS.map((drug) => micOf(block, drug));
    const [micDrug1, micDrug2] = mics.map(orNull);
    const known = { threshold: block.micThreshold, background: 0, micDrug1, micDrug2 };
    const without = (reason: string) => ({ ...known, index: null, d1: null, d2: null, reason });
    if (micDrug1 === null || micDrug2 === null)
      return without(mics.flatMap((mic) => (mic instanceof Unsupported ? mic.reason : [])).join(' '));

    const [lowest] = block.cells
      .filter((cell) => isCombination(cell) && isClear(block, cell))
      .map(({ d1, d2, inhibition }) => ({ index: d1 / micDrug1 + d2 / micDrug2, d1, d2, inhibition }))
      .sort((a, b) => (Math.abs(a.index - b.index) > ROUNDING ? a.index - b.index : b.inhibition - a.inhibition));
    if (!lowest) return without('No combination stops growth.');
    return { ...known, index: lowest.index, d1: lowest.d1, d2: lowest.d2, reason: null };
  },
};

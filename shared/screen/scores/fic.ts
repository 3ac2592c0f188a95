// The reading of an antimicrobial checkerboard. It uses the wells as they are, without a curve.

import { z } from 'zod';
import { type Drug, DRUGS } from '../../model/curves.js';
import { maybeNumber } from '../../model/results.js';
import { extent, median } from '../../numerics/statistics.js';
import { doseOf, isCombination, partnerOf } from './block-series.js';
import { type Detail, type MeasuredBlock, orNull, Unsupported } from './measure.js';
import type { ScoredCell } from './scored-cell.js';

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

/** A level on which wells rest is the background only if it is below this percent of the untreated signal. */
const HIGHEST_BACKGROUND = 35;
/** Clear wells read within this many points of each other. */
const CLEAR_SCATTER = 5;

/**
 * What wells without growth read, where no blank was subtracted. It shows as a floor that both drugs reach alone and
 * that their strongest combinations do not pass. Plateaus that are the drugs' own would seldom agree so.
 */
function backgroundOf({ cells, series, growthRate }: MeasuredBlock): number {
  const tops = DRUGS.map((drug) => series.alone[drug].cells.at(-1)?.inhibition ?? NaN);
  const greatest = extent(cells.map(({ inhibition }) => inhibition))[1];
  const clear = cells.filter(({ inhibition }) => inhibition > greatest - 2 * CLEAR_SCATTER);
  const floor = median(clear.map(({ inhibition }) => inhibition));
  const isFloor =
    !growthRate && clear.some(isCombination) && tops.every((top) => Math.abs(top - floor) <= CLEAR_SCATTER);
  return isFloor && 100 - floor <= HIGHEST_BACKGROUND ? Math.max(0, 100 - floor) : 0;
}

type Grows = (inhibition: number) => boolean;

const growthBy =
  ({ threshold, background }: Pick<Fic, 'threshold' | 'background'>): Grows =>
  (inhibition) =>
    inhibition < threshold * (1 - background / 100) - ROUNDING;

function micOf({ series, names }: MeasuredBlock, drug: Drug, grows: Grows): number | Unsupported {
  const { cells, doses } = series.alone[drug];
  if (cells.length === 0) return new Unsupported(`${names[drug]} was not tested alone.`);
  const lastGrowth = cells.findLastIndex(({ inhibition }) => grows(inhibition));
  if (lastGrowth < 0) return new Unsupported(`The MIC of ${names[drug]} is at or below its lowest dose.`);
  return doses[lastGrowth + 1] ?? new Unsupported(`The MIC of ${names[drug]} is above its highest dose.`);
}

/** A clear well with growth at the next higher dose of either drug is a skipped well, and does not count. */
function isClear(block: MeasuredBlock, cell: ScoredCell, grows: Grows): boolean {
  const growsAbove = (drug: Drug) => {
    const line = block.series.along[drug].get(doseOf(cell, partnerOf(drug)))?.cells ?? [];
    const next = line[line.indexOf(cell) + 1];
    return next !== undefined && grows(next.inhibition);
  };
  return !grows(cell.inhibition) && !DRUGS.some(growsAbove);
}

export const fic: Detail<Fic> = {
  meaning: 'The MICs, and the lowest fractional inhibitory concentration (FIC) index.',
  schema: ficSchema,
  of(block) {
    const line = { threshold: block.micThreshold, background: backgroundOf(block) };
    const grows = growthBy(line);
    const mics = DRUGS.map((drug) => micOf(block, drug, grows));
    const [micDrug1, micDrug2] = mics.map(orNull);
    const known = { ...line, micDrug1, micDrug2 };
    const without = (reason: string) => ({ ...known, index: null, d1: null, d2: null, reason });
    if (micDrug1 === null || micDrug2 === null)
      return without(mics.flatMap((mic) => (mic instanceof Unsupported ? mic.reason : [])).join(' '));

    const [lowest] = block.cells
      .filter((cell) => isCombination(cell) && isClear(block, cell, grows))
      .map(({ d1, d2, inhibition }) => ({ index: d1 / micDrug1 + d2 / micDrug2, d1, d2, inhibition }))
      .sort((a, b) => (Math.abs(a.index - b.index) > ROUNDING ? a.index - b.index : b.inhibition - a.inhibition));
    if (!lowest) return without('No combination stops growth.');
    return { ...known, index: lowest.index, d1: lowest.d1, d2: lowest.d2, reason: null };
  },
};

/** Whether a cell grows, and its own FIC. */
export function growthOf(
  { d1, d2, inhibition }: { d1: number; d2: number; inhibition: number | null },
  read: Fic | null,
) {
  if (!read || inhibition === null) return { grows: null, fic: null };
  const { micDrug1, micDrug2 } = read;
  const index = d1 > 0 && d2 > 0 && micDrug1 !== null && micDrug2 !== null ? d1 / micDrug1 + d2 / micDrug2 : null;
  return { grows: growthBy(read)(inhibition), fic: index };
}

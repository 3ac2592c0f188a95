import { combinationDoses, dosesOf, monotherapyCells } from '../../model/cells.js';
import { type Drug, DRUGS } from '../../model/curves.js';
import { extent, mean } from '../../numerics/statistics.js';
import type { Departure } from '../calls/departure.js';
import { minPeakExcess } from '../calls/discoveries.js';
import type { PreparedBlock } from '../calls/prepare-block.js';
import { isInRegion } from '../calls/region.js';
import type { DosesToTell } from '../calls/schema.js';
import type { HitOptions, Region } from '../results.js';
import { FEW } from './priors.js';

const FOLD = 3;
/** A curve is placed by doses on both sides of this percent inhibition. */
const MIDDLE = 50;
/** A drug that inhibits this much alone leaves a partner little to add. */
const STRONG = 70;

const twoDigits = (dose: number) => Number(dose.toPrecision(2));

/** The doses that would give a short series a curve: each goes on from the end that is further from the middle. */
function furtherDoses({ cells, observed }: PreparedBlock, drug: Drug): number[] {
  const own = monotherapyCells(cells, drug);
  const [lowest, highest] = extent(own.map((cell) => dosesOf(cells, drug)[cell]));
  const [least, greatest] = extent(own.map((cell) => observed[cell]));
  const count = Math.max(2, FEW.doses + 1 - own.length);
  const above = greatest < MIDDLE / 2 ? count : least > STRONG ? 0 : Math.ceil(count / 2);
  return Array.from({ length: count }, (_, at) =>
    at < count - above ? lowest / FOLD ** (count - above - at) : highest * FOLD ** (at - count + above + 1),
  );
}

/** Lower doses of a drug that is strong alone at its lowest dose in combination. */
function lowerDoses({ cells, observed }: PreparedBlock, drug: Drug): number[] {
  const [lowest] = combinationDoses(cells, drug);
  const own = monotherapyCells(cells, drug);
  const nearest = own.find((cell) => dosesOf(cells, drug)[cell] >= lowest) ?? own[own.length - 1];
  return observed[nearest] >= MIDDLE ? [3, 2, 1].map((steps) => lowest / FOLD ** steps) : [];
}

/**
 * For a small block without a call: the doses that would settle it, or none if its wells already speak against an
 * interaction. They cannot tell where the reference leaves no room for synergy, or where a peak large enough for a
 * call is lost in what is not known of a short curve.
 */
export function dosesToTell(
  { block, against, reference, noise }: Departure,
  peak: Region,
  hits: HitOptions,
): DosesToTell {
  const { cells, plausible, inhibition } = block;
  if (!plausible) return [];
  const listed = (dosesFor: (drug: Drug) => number[]) =>
    DRUGS.map((drug) => ({ drug, doses: dosesFor(drug).map(twoDigits) })).filter(({ doses }) => doses.length > 0);

  const room = 100 - extent(reference.expected.slice(cells.mono))[0];
  if (inhibition.bounded && room >= 0 && room < minPeakExcess(hits)) return listed((drug) => lowerDoses(block, drug));
  if (against !== 'loewe' || Math.abs(peak.excess) < minPeakExcess(hits)) return [];
  const inPeak = [...cells.d1.keys()].filter((cell) => isInRegion(peak, cells.d1[cell], cells.d2[cell]));
  const unknown = mean(inPeak.map((cell) => plausible.surface.spreadOf(cell) ** 2));
  if (unknown < mean(inPeak.map((cell) => noise.at(block.observed[cell])))) return [];
  return listed((drug) => {
    const { length } = monotherapyCells(cells, drug);
    return length > 0 && length <= FEW.doses ? furtherDoses(block, drug) : [];
  });
}

import { type Notice, notice } from '../../notices.js';
import { mean, threeDigits } from '../../numerics/statistics.js';
import { type Cells, controlMean, lowestDoseMeans, monotherapyCells } from '../cells.js';
import type { Drug } from '../curves.js';
import { endsOf } from '../readout.js';
import type { Assay } from './assay.js';

/** Untreated wells this far toward complete inhibition, as a share of the scale, have died. */
export const DEAD = 0.5;

/** The value at which to hold the baseline, on a known scale, where the untreated wells cannot give it. */
export function heldBaseline(cells: Cells, { readout, usualControl }: Assay): { value: number; notice: Notice } | null {
  const ends = endsOf(readout);
  if (!ends || readout.treatedBaseline) return null;
  const control = controlMean(cells);
  if (control === null) {
    const value = usualControl?.median ?? ends.untreated;
    const source = usualControl ? ", which is what the campaign's untreated wells read" : '';
    const message = `There are no untreated wells, so the baseline is held at ${threeDigits(value)}${source}. Add them to the data if they were measured.`;
    return { value, notice: notice('no-untreated-wells', message) };
  }

  const inhibition = (effect: number) => (effect - ends.untreated) / (ends.full - ends.untreated);
  const healthy = lowestDoseMeans(cells).filter(
    (effect) => inhibition(effect) < Math.min(DEAD / 2, inhibition(control) - DEAD),
  );
  if (inhibition(control) < DEAD || healthy.length === 0) return null;
  const message =
    'The untreated wells look dead while the lowest doses do not, so the baseline is held at the level of those doses. Check the untreated wells, and exclude them if they failed.';
  return { value: mean(healthy), notice: notice('dead-untreated-wells', message) };
}

/** A drug sits at one level if its lower doses, and its lowest, already show these shares of its upper doses' change. */
const LEVEL = { lowerDoses: 2 / 3, lowestDose: 1 / 2, fewestDoses: 3 };

/** The level of a drug whose every dose reads about the same, away from `baseline`; otherwise null. */
export function constantLevel(cells: Cells, drug: Drug, baseline: number): number | null {
  const changes = monotherapyCells(cells, drug).map((cell) => cells.mean[cell] - baseline);
  if (changes.length < LEVEL.fewestDoses) return null;
  const half = Math.floor(changes.length / 2);
  const upper = mean(changes.slice(-half));
  const lower = mean(changes.slice(0, half)) / upper;
  const isLevel = lower >= LEVEL.lowerDoses && lower <= 1 / LEVEL.lowerDoses && changes[0] / upper >= LEVEL.lowestDose;
  return isLevel ? baseline + mean(changes) : null;
}

import { type Cells, controlMean, wellsOf } from '../../model/cells.js';
import { BASELINE } from '../../model/curves.js';
import type { Assay } from '../../model/marginals/assay.js';
import { DEAD } from '../../model/marginals/baseline.js';
import type { CurveFit } from '../../model/marginals/marginals.js';
import { endsOf } from '../../model/readout.js';
import { threeDigits } from '../../numerics/statistics.js';
import type { Flag } from '../results.js';
import { type Inhibition, percent } from '../scores/inhibition.js';

/** A control is unusual when it is this share of the scale, and this many standard deviations, from the rest. */
const FAR_ON_THE_SCALE = 0.25;
const FAR_IN_SPREADS = 4;

/** Points between the untreated wells and the curves' baseline that put the plate's level in doubt. */
const SHIFTED = 20;
/** Where a third drug leaves less than this share of the scale, shares of what is left are noisy. */
const LITTLE_LEFT = 0.3;

/** How many points living untreated wells are from the level that the drugs' wells start from; 0 if not far. */
export function controlShift(cells: Cells, fit: CurveFit | null, inhibition: Inhibition): number {
  const control = controlMean(cells);
  if (!fit || control === null || percent(inhibition, control) >= 100 * DEAD) return 0;
  const points = Math.abs((fit.optimum.values[BASELINE] - control) * inhibition.points);
  return points > SHIFTED || fit.rules.baseline !== null ? points : 0;
}

export function controlFlags(cells: Cells, fit: CurveFit | null, inhibition: Inhibition | null, assay: Assay): Flag[] {
  const control = controlMean(cells);
  if (control === null) return [];
  const unusual = assay.readout.treatedBaseline ? [] : unusualControl(control, assay);
  if (unusual.length > 0 || !fit || !inhibition) return unusual;
  const baseline = fit.optimum.values[BASELINE];
  if (controlShift(cells, fit, inhibition) === 0 && fit.rules.baseline === null) return [];
  const message = `The untreated wells read ${threeDigits(control)}, but the drugs' curves start from ${threeDigits(baseline)}, so part of the plate may be shifted.`;
  return [{ code: 'unusual-control', message }];
}

function unusualControl(control: number, { readout, usualControl }: Assay): Flag[] {
  const ends = endsOf(readout);
  const usual = usualControl?.median ?? ends?.untreated;
  if (usual === undefined) return [];
  // Raw signals differ between plates far more than normalised ones.
  const span = ends ? Math.abs(ends.full - ends.untreated) : 2 * Math.abs(usual);
  const far = Math.max(FAR_ON_THE_SCALE * span, FAR_IN_SPREADS * (usualControl?.spread ?? 0));
  if (Math.abs(control - usual) <= far) return [];
  const reference = usualControl ? `the campaign's usual ${threeDigits(usual)}` : `the ${usual} that the scale expects`;
  return [
    { code: 'unusual-control', message: `The untreated wells read ${threeDigits(control)}, far from ${reference}.` },
  ];
}

export function littleSignalLeft(inhibition: Inhibition | null, { readout }: Assay): Flag[] {
  const ends = endsOf(readout);
  if (!ends || !inhibition || !readout.treatedBaseline) return [];
  const left = (ends.full - inhibition.zero) / (ends.full - ends.untreated);
  if (left >= LITTLE_LEFT) return [];
  const message = `The third drug alone leaves ${Math.max(0, Math.round(100 * left))}% of the signal. The scores are in percent of that, so a large excess is a small change in the wells.`;
  return [{ code: 'little-signal-left', message }];
}

export function copiedReplicates(cells: Cells): Flag[] {
  const parts = { monotherapy: [0, cells.mono], combination: [cells.mono, cells.size] };
  const copiedParts = Object.entries(parts).flatMap(([part, [from, to]]) => {
    const replicated = [...cells.count.keys()].slice(from, to).filter((cell) => cells.count[cell] > 1);
    // Wells are sorted within a cell, so a copy is next to its original.
    const copied = replicated.filter((cell) =>
      wellsOf(cells, cell).every((value, i, wells) => value === wells[i - 1] || value === wells[i + 1]),
    );
    // Readings clipped at the ends of the scale repeat without being copies.
    const distinct = new Set(copied.map((cell) => cells.mean[cell])).size;
    return distinct >= 3 && distinct >= replicated.length / 3 && copied.length > replicated.length / 2 ? [part] : [];
  });
  if (copiedParts.length === 0) return [];
  const message = `The ${copiedParts.join(' and ')} replicates are copies of each other, so the F tests and the Wald and bootstrap intervals overstate the evidence.`;
  return [{ code: 'copied-replicates', message }];
}

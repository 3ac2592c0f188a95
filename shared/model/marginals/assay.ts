import { threeDigits } from '../../numerics/statistics.js';
import type { Drug } from '../curves.js';
import type { Readout } from '../readout.js';

/** What untreated wells read in the blocks that are like one block. */
export interface UsualControl {
  median: number;
  spread: number;
}

/** What is known of a block besides its wells. */
export interface Assay {
  readout: Readout;
  /** For messages. */
  names: Record<Drug, string>;
  units: Record<Drug, string | null>;
  usualControl: UsualControl | null;
}

export function assayOf(
  readout: Readout,
  [first, second]: readonly { name: string | null; unit: string | null }[] = [],
  usualControl: UsualControl | null = null,
): Assay {
  return {
    readout,
    names: { 1: first?.name ?? 'Drug 1', 2: second?.name ?? 'Drug 2' },
    units: { 1: first?.unit ?? null, 2: second?.unit ?? null },
    usualControl,
  };
}

/** Such as "Alpha at 1, 3 nM". */
export const drugAtDoses = ({ names, units }: Assay, drug: Drug, doses: number[]) =>
  `${names[drug]} at ${doses.map(threeDigits).join(', ')}${units[drug] ? ` ${units[drug]}` : ''}`;

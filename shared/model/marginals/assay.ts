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
  usualControl: UsualControl | null;
}

export function assayOf(
  readout: Readout,
  [first, second]: readonly (string | null)[] = [],
  usualControl: UsualControl | null = null,
): Assay {
  return { readout, names: { 1: first ?? 'Drug 1', 2: second ?? 'Drug 2' }, usualControl };
}

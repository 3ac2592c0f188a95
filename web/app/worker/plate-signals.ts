import { readPlates } from '../../../shared/input/plates/readings/read-plates.js';
import type { InputOptions } from '../../../shared/input/schema.js';
import { dataInputs } from '../../../shared/pipeline/inputs.js';
import type { PlateSignals } from '../finding.js';
import { filesFor, type Job } from '../job.js';
import { nullIfRefused, sourceOf } from './sources.js';

/** They share one layout, so a few are enough to draw it over. */
const MOST_SHOWN = 24;

/** The raw readings of the first plates: the chosen read of each or else its first, at its last time. */
export async function plateSignals(job: Job, { decimal, plates }: InputOptions): Promise<PlateSignals[]> {
  const files = filesFor(job, 'data').slice(0, MOST_SHOWN).map(sourceOf);
  const found = files.length > 0 ? await readPlates({ ...dataInputs(files), decimal }).catch(nullIfRefused) : null;
  return (found?.plates ?? []).slice(0, MOST_SHOWN).map(({ name, reads }) => {
    const { scans } = reads.find((read) => read.name === plates?.read) ?? reads[0];
    const { format, positions, values } = scans[scans.length - 1];
    const signals = Array.from(positions, (position, i) => [position, values[i]] as const);
    return { name, format, signals: new Map(signals.filter(([, value]) => Number.isFinite(value))) };
  });
}

import type { ConfigInput } from '../../shared/public-types.js';
import type { Finding } from './finding.js';
import { filesFor, hasContents } from './job.js';

/** What several files of measurements are to each other. */
export type Kinship = 'repeats' | 'plates' | 'unrelated';

export const KINSHIPS: Record<Kinship, string> = {
  repeats: 'Repeats of an experiment',
  plates: 'Plates of one experiment',
  unrelated: 'Different experiments, not to be combined',
};

/** A zip may hold several too. */
export const countFiles = ({ job, reading }: Finding) => reading?.input.files?.length ?? filesFor(job, 'data').length;

/** Nothing but the user can say that tables without drugs' names hold one pair. */
export function mustSayWhatFilesAre(finding: Finding): boolean {
  const { job, reading } = finding;
  const said = job.settings.combine ?? job.settings.input?.files;
  return reading?.namesDrugs === false && !hasContents(job) && countFiles(finding) > 1 && said === undefined;
}

export function kinshipOf({ job, reading }: Finding): Kinship {
  const { combine, input: { files = hasContents(job) ? 'plates' : 'repeats' } = {} } = job.settings;
  if (files === 'plates') return files;
  return combine === 'all' || (combine !== 'none' && reading?.namesDrugs !== false) ? 'repeats' : 'unrelated';
}

export function settingsFor(kinship: Kinship, { reading }: Finding): ConfigInput {
  const combine = { repeats: reading?.namesDrugs === false ? 'all' : undefined, plates: undefined, unrelated: 'none' } as const;
  return { input: { files: kinship === 'plates' ? kinship : 'repeats' }, combine: combine[kinship] };
}

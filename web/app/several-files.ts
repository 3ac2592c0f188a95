import type { ConfigInput } from '../../shared/public-types.js';
import type { Finding } from './finding.js';
import { filesFor, hasContents } from './job.js';

/** What several files of measurements are to each other. */
export type Kinship = 'repeats' | 'plates' | 'unrelated';

export const KINSHIPS: Record<Kinship, string> = {
  repeats: 'Repeats: independent experiments',
  plates: 'Plates of one experiment',
  unrelated: 'Unrelated',
};

/** A zip may hold several too. */
export const countFiles = ({ job, reading }: Finding) => reading?.input.files?.length ?? filesFor(job, 'data').length;

/**
 * Only the user can say that tables without drugs' names hold one pair, or that plates which are laid out alike were
 * made on different days. The plates of a map, given all at once, are one experiment unless their list says otherwise.
 */
export function mustSayWhatFilesAre(finding: Finding): boolean {
  const { job, reading } = finding;
  const { combine, input } = job.settings;
  if (!reading || countFiles(finding) < 2 || (combine ?? input?.files) !== undefined) return false;
  if (!hasContents(job)) return !reading.namesDrugs;
  return filesFor(job, 'list').length === 0 && (job.grown === true || input?.plates?.layout !== undefined);
}

export function kinshipOf({ job, reading }: Finding): Kinship {
  const { combine, input: { files = hasContents(job) ? 'plates' : 'repeats' } = {} } = job.settings;
  if (files === 'plates') return files;
  return combine === 'all' || (combine !== 'none' && reading?.namesDrugs !== false) ? 'repeats' : 'unrelated';
}

export function settingsFor(kinship: Kinship, { reading }: Finding): ConfigInput {
  const combine = {
    repeats: reading?.namesDrugs === false ? 'all' : undefined,
    plates: undefined,
    unrelated: 'none',
  } as const;
  return { input: { files: kinship === 'plates' ? kinship : 'repeats' }, combine: combine[kinship] };
}

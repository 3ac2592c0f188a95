import type { ConfigInput } from '../../shared/public-types.js';

/** What a file is for. With a plate map, the data are plate readings, in any number of files. */
export type FileRole = 'data' | 'monotherapy' | 'map' | 'list' | 'settings' | 'unused';

export interface GivenFile {
  file: File;
  /** Null until it has been guessed or chosen. */
  role: FileRole | null;
  /** For a file of settings: whether the job's settings came from it. */
  loaded?: boolean;
}

/** The user's files and choices. The choices are a `tauscreen.json`, less the names of files. */
export interface Job {
  files: GivenFile[];
  settings: ConfigInput;
}

export const NO_JOB: Job = { files: [], settings: {} };

export const baseName = (path: string) => path.replace(/^.*[/\\]/s, '');

export const filesFor = ({ files }: Job, wanted: FileRole) =>
  files.flatMap(({ file, role }) => (role === wanted ? [file] : []));

/** A file takes the place, and the role, of one with its name: it has been mended and given again. */
export function withFiles(job: Job, added: readonly File[]): Job {
  const roles = new Map(job.files.map(({ file, role }) => [file.name, role]));
  const kept = job.files.filter(({ file }) => !added.some(({ name }) => name === file.name));
  return { ...job, files: [...kept, ...added.map((file) => ({ file, role: roles.get(file.name) ?? null }))] };
}

const isGroup = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function merge(old: unknown, change: unknown): unknown {
  if (!isGroup(change)) return change;
  const values = new Map(Object.entries(isGroup(old) ? old : {}));
  for (const [key, value] of Object.entries(change)) values.set(key, merge(values.get(key), value));
  const set = [...values].filter(([, value]) => value !== undefined);
  // A group that these changes empty goes. One that was given empty stays: `plates: {}` asks for normalisation.
  const givenEmpty = [old, change].some((group) => isGroup(group) && Object.keys(group).length === 0);
  return set.length > 0 || givenEmpty ? Object.fromEntries(set) : undefined;
}

/** Lays `changes` over the settings, key by key. `undefined` puts a key back to its default. */
export const changed = (settings: ConfigInput, changes: ConfigInput) => (merge(settings, changes) ?? {}) as ConfigInput;

const fileKeys = (nameOf: (role: FileRole) => string | undefined): ConfigInput => ({
  input: { monotherapy: nameOf('monotherapy'), plates: { map: nameOf('map'), list: nameOf('list') } },
});

/** The paths of the files that settings name, by role. */
export function namedFiles({ input }: ConfigInput): [FileRole, string][] {
  const paths = { monotherapy: input?.monotherapy, map: input?.plates?.map, list: input?.plates?.list };
  return Object.entries(paths).filter((entry): entry is [FileRole, string] => entry[1] !== undefined);
}

export const withoutFileNames = (settings: ConfigInput) =>
  changed(
    settings,
    fileKeys(() => undefined),
  );

/** The `tauscreen.json` that makes the command read these files in the same way. */
export const configOf = (job: Job) =>
  changed(
    job.settings,
    fileKeys((role) => filesFor(job, role).at(0)?.name),
  );

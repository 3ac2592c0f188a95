import { FILE_ROLES, type FileRole as FurtherRole, NAMED_FILES } from '../../shared/pipeline/inputs.js';
import type { ConfigInput } from '../../shared/public-types.js';
import { type HeldFile, sameBytes } from './held-file.js';

/** What a file is for. With a plate map or a layout, the data are a plate reader's exports. */
export type FileRole = 'data' | FurtherRole | 'settings' | 'unused';

export interface GivenFile {
  file: HeldFile;
  /** Null until it has been guessed or chosen. */
  role: FileRole | null;
  /** For a file of settings: whether the job's settings came from it. */
  loaded?: boolean;
}

/** The user's files and choices. The choices are a `tauscreen.json`, less the names of files. */
export interface Job {
  files: GivenFile[];
  settings: ConfigInput;
  /** Whether files were added to some that could be analysed already. */
  grown?: boolean;
}

export const NO_JOB: Job = { files: [], settings: {} };

export const PASTED = 'pasted.txt';

export const baseName = (path: string) => path.replace(/^.*[/\\]/s, '');

export const filesFor = ({ files }: Job, wanted: FileRole) =>
  files.flatMap(({ file, role }) => (role === wanted ? [file] : []));

/** Whether the data are a plate reader's exports, whose wells a map or a layout explains. */
export const hasContents = (job: Job) =>
  filesFor(job, 'map').length > 0 || job.settings.input?.plates?.layout !== undefined;

/** Each paste is a file of its own, unless the same cells were pasted before. */
function pasteName({ files }: Job, pasted: HeldFile): string {
  for (let number = 1; ; number++) {
    const name = number === 1 ? PASTED : PASTED.replace('.', `${number}.`);
    const namesake = files.find(({ file }) => file.name === name);
    if (!namesake || sameBytes(namesake.file, pasted)) return name;
  }
}

/** A file takes the place, and the role, of one with its name: it has been mended and given again. */
export function withFiles(job: Job, given: readonly HeldFile[], role?: FileRole): Job {
  const added = given.map((file) => (file.name === PASTED ? { ...file, name: pasteName(job, file) } : file));
  const roles = new Map(job.files.map(({ file, role }) => [file.name, role]));
  const kept = job.files.filter((old) => old.role !== role && !added.some(({ name }) => name === old.file.name));
  return { ...job, files: [...kept, ...added.map((file) => ({ file, role: role ?? roles.get(file.name) ?? null }))] };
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

export const withSettings = (job: Job, changes: ConfigInput): Job => ({
  ...job,
  settings: changed(job.settings, changes),
});

const fileKeys = (nameOf: (role: FileRole) => string | undefined): ConfigInput => ({
  input: {
    monotherapy: nameOf('monotherapy'),
    lines: nameOf('lines'),
    plates: { map: nameOf('map'), list: nameOf('list') },
  },
});

/** The paths of the files that settings name, by role. */
export const namedFiles = (settings: ConfigInput) =>
  FILE_ROLES.flatMap((role) => {
    const path = NAMED_FILES[role].of(settings);
    return path === undefined ? [] : [[role, path] as const];
  });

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

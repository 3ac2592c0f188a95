import { accessSync, constants, createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { CONFIG_NAME, decodeConfig, MAX_CONFIG_BYTES, parseConfig, resolveConfig } from '../../config/resolve.js';
import type { Config } from '../../config/schema.js';
import { InputError } from '../../errors.js';
import type { ReadingsRequest } from '../../input/plates/readings/read-plates.js';
import type { Source } from '../../input/types.js';
import { dataInputs, FILE_ROLES, furtherInputs, type Inputs, NAMED_FILES, type NamedFiles } from '../inputs.js';
import { SAVED_INPUTS, unpacked } from '../saved-work.js';
import { filesInFolder } from './folder-files.js';
import type { InputOptions } from './input-options.js';
import { systemReason } from './system-errors.js';

export interface LocalInputs extends Inputs {
  configPath: string | null;
  paths: NamedFiles<string>;
}

/** Finds the data's configuration and the further files. Throws an `InputError` if one cannot be read. */
export function localInputs(
  data: string | readonly string[],
  options: InputOptions,
  signal?: AbortSignal,
): LocalInputs {
  // Saved work may have been unzipped.
  const given = [data]
    .flat()
    .map((path) => (existsSync(join(path, SAVED_INPUTS, CONFIG_NAME)) ? join(path, SAVED_INPUTS) : path));
  if (given.length === 0) throw new InputError('usage', 'No data file is named.');
  const [first] = given;
  const sources = given.length === 1 ? sourceAt(first, signal) : dataInputs(severalSources(given, signal));
  const configPath = configPathOf(first, options.config);
  const config = configPath === null ? resolveConfig(options.config ?? {}) : readConfig(configPath);
  const flags = { monotherapy: options.monotherapy, map: options.map, list: options.plates, lines: options.lines };
  const [paths, further]: [NamedFiles<string>, NamedFiles<Source>] = [{}, {}];
  for (const role of FILE_ROLES) {
    const named = NAMED_FILES[role].of(config);
    const path = flags[role] ?? (named === undefined ? undefined : resolve(dirname(configPath ?? first), named));
    if (path !== undefined) [paths[role], further[role]] = [path, fileSource(path, NAMED_FILES[role].noun, signal)];
  }
  return { ...sources, ...furtherInputs(further), config, configPath, paths };
}

/** The same, with what a zip brings along: its own configuration, and the files that this names. */
export async function openLocalInputs(
  ...[data, options, signal]: Parameters<typeof localInputs>
): Promise<LocalInputs> {
  const inputs = localInputs(data, options, signal);
  const own = await unpacked(
    inputs,
    options.config !== undefined ? 'asked' : inputs.configPath === null ? undefined : 'found',
  );
  return own.config === inputs.config
    ? { ...inputs, ...own }
    : { ...own, paths: {}, configPath: `that in ${inputs.source.name}` };
}

const sourceAt = (path: string, signal?: AbortSignal): Pick<Inputs, 'source' | 'files'> =>
  isFolder(path) ? folderSource(path, signal) : { source: fileSource(path, 'data file', signal) };

/** Each file once, named by its path from the folder that holds them all. */
function severalSources(given: string[], signal?: AbortSignal): Source[] {
  const inFolder = (folder: string) =>
    orRefuse(folder, 'folder', () => filesInFolder(folder)).map((name) => join(folder, name));
  const paths = new Map(
    given.flatMap((path) => (isFolder(path) ? inFolder(path) : path)).map((path) => [resolve(path), path]),
  );
  let root = dirname([...paths.keys()].at(0) ?? '.');
  while (root !== dirname(root) && ![...paths.keys()].every((path) => path.startsWith(root + sep)))
    root = dirname(root);
  return [...paths].map(([whole, path]) => ({
    ...fileSource(path, 'data file', signal),
    name: relative(root, whole).replaceAll(sep, '/'),
  }));
}

/** A plate reader's export on its own, without the files that its configuration names. */
export function localReadings(path: string, options: InputOptions, signal?: AbortSignal): ReadingsRequest {
  const readings = sourceAt(path, signal);
  const configPath = configPathOf(path, options.config);
  return { ...readings, decimal: configPath === null ? undefined : readConfig(configPath).input.decimal };
}

const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory();

function folderSource(path: string, signal?: AbortSignal): { source: Source; files?: Source[] } {
  const names = orRefuse(path, 'folder', () => filesInFolder(path));
  return {
    source: { name: basename(resolve(path)), open: () => createReadStream(path, { signal }) },
    files: names.map((name) => ({ ...fileSource(join(path, name), 'data file', signal), name })),
  };
}

function configPathOf(dataPath: string, config: InputOptions['config']): string | null {
  if (config !== undefined) return typeof config === 'string' ? config : null;
  const folders = [...(isFolder(dataPath) ? [dataPath] : []), dirname(dataPath)];
  return folders.map((folder) => join(folder, CONFIG_NAME)).find(existsSync) ?? null;
}

const readConfig = (path: string): Config => parseConfig(readSettingsText(path, 'configuration'), basename(path));

export function readSettingsText(path: string, role: string): string {
  // A pipe will do here, as in `--config <(...)`: it is read only once.
  const bytes = orRefuse(path, role, () => {
    const entry = statSync(path);
    if (entry.isDirectory()) throw new Error('it is a folder');
    if (entry.size > MAX_CONFIG_BYTES) throw new Error(`it is larger than ${MAX_CONFIG_BYTES} bytes`);
    return readFileSync(path);
  });
  return decodeConfig(bytes);
}

function fileSource(path: string, role: string, signal?: AbortSignal): Source {
  orRefuse(path, role, () => {
    const entry = statSync(path);
    if (entry.isDirectory()) throw new Error('it is a folder');
    if (!entry.isFile()) throw new Error('it is a pipe or a device, and has to be read more than once; save it first');
    accessSync(path, constants.R_OK);
  });
  return { name: basename(path), open: () => createReadStream(path, { signal }) };
}

function orRefuse<T>(path: string, role: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new InputError('unreadable-file', `Cannot read the ${role} ${path}: ${systemReason(error)}.`);
  }
}

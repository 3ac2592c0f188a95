import { accessSync, constants, createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { SOME_FILE } from '../../notices.js';
import type { Source } from '../../input/types.js';
import type { Config } from '../../config/schema.js';
import { CONFIG_NAME, decodeConfig, MAX_CONFIG_BYTES, parseConfig, resolveConfig } from '../../config/resolve.js';
import type { ReadingsRequest } from '../../input/plates/readings/read-plates.js';
import type { Inputs } from '../steps/ingest.js';
import { filesInFolder } from './folder-files.js';
import type { InputOptions } from './input-options.js';
import { systemReason } from './system-errors.js';

export interface LocalInputs extends Inputs {
  configPath: string | null;
  monotherapyPath: string | null;
  mapPath: string | null;
  listPath: string | null;
}

/** Finds a data file's configuration and the further files. Throws an `InputError` if one cannot be read. */
export function localInputs(path: string, options: InputOptions, signal?: AbortSignal): LocalInputs {
  const file = isFolder(path) ? undefined : fileSource(path, 'data file', signal);
  const configPath = configPathOf(path, options.config);
  const config = configPath === null ? resolveConfig(options.config ?? {}) : readConfig(configPath);
  const further = (role: string, given?: string, named?: string) => {
    const found = given ?? (named === undefined ? null : resolve(dirname(configPath ?? path), named));
    return [found, found === null ? undefined : fileSource(found, role, signal)] as const;
  };
  const [monotherapyPath, monotherapy] = further('monotherapy file', options.monotherapy, config.input.monotherapy);
  const [mapPath, map] = further('plate map', options.map, config.input.plates?.map);
  const [listPath, list] = further('list of plates', options.plates, config.input.plates?.list);
  if (!file && !map) {
    const cause = "it is a folder. A folder of a plate reader's exports needs a plate map.";
    throw new InputError('unreadable-file', `Cannot read the data file ${path}: ${cause}`, {}, { input: { plates: { map: SOME_FILE } } });
  }
  const { source, files: readings } = file ? { source: file, files: undefined } : folderSource(path, signal);
  return {
    source,
    monotherapy,
    plates: { map, list, readings },
    config,
    configPath,
    monotherapyPath,
    mapPath,
    listPath,
  };
}

/** A plate reader's export on its own, without the files that its configuration names. */
export function localReadings(path: string, options: InputOptions, signal?: AbortSignal): ReadingsRequest {
  const readings = isFolder(path) ? folderSource(path, signal) : { source: fileSource(path, 'data file', signal) };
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

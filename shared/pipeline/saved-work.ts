// Saved work is a run's folder, zipped, with its data and a configuration that names the further files under `inputs/`.

import { CONFIG_NAME, decodeConfig, MAX_CONFIG_BYTES, parseConfig } from '../config/resolve.js';
import { InputError } from '../errors.js';
import { joinBytes } from '../input/formats/byte-text.js';
import { baseName } from '../input/formats/file-names.js';
import { zipFiles } from '../input/formats/zip-files.js';
import type { Source } from '../input/types.js';
import type { ConfigInput } from '../public-types.js';
import { printable } from '../text.js';
import {
  dataInputs,
  FILE_ROLES,
  furtherFilesOf,
  furtherInputs,
  type Inputs,
  NAMED_FILES,
  type NamedFiles,
  naming,
} from './inputs.js';

export const SAVED_INPUTS = 'inputs';

export interface SavedWork {
  inputs: Inputs;
  /** As they were written, without the defaults. */
  settings: ConfigInput;
  /** Every file of the zip, by its path there. */
  entries: Source[];
}

/** The files to put in the run's folder, each named by its path there. `settings` are the user's own, without defaults. */
export function savedEntries(inputs: Omit<Inputs, 'config'>, settings: ConfigInput): Source[] {
  const given = furtherFilesOf(inputs);
  const further = FILE_ROLES.flatMap((role) => {
    const file = given[role];
    return file ? { role, file: { ...file, name: `${role}/${baseName(file.name)}` } } : [];
  });
  const text = `${JSON.stringify(naming(settings, Object.fromEntries(further.map(({ role, file }) => [role, file.name]))), null, 2)}\n`;
  const config: Source = {
    name: CONFIG_NAME,
    async *open() {
      yield new TextEncoder().encode(text);
    },
  };
  return [config, ...(inputs.files ?? [inputs.source]), ...further.map(({ file }) => file)].map((file) => ({
    ...file,
    name: `${SAVED_INPUTS}/${file.name}`,
  }));
}

/**
 * What a zip with a configuration in it holds; undefined for any other file.
 * @param onlySaved Whether a configuration counts only where saved work has it, because the run has another.
 */
export async function openSavedWork(source: Source, onlySaved = false): Promise<SavedWork | undefined> {
  const entries = (await zipFiles(source)) ?? [];
  const configs = entries
    .filter(({ name }) => baseName(name) === CONFIG_NAME)
    .sort((a, b) => a.name.length - b.name.length);
  const saved = configs.find(({ name }) => `/${name}`.endsWith(`/${SAVED_INPUTS}/${CONFIG_NAME}`));
  const found = saved ?? (onlySaved ? undefined : configs.at(0));
  if (!found) return undefined;
  const place = `${printable(source.name)}, ${printable(found.name)}`;
  if (found.size > MAX_CONFIG_BYTES)
    throw new InputError('invalid-config', `${place} is larger than ${MAX_CONFIG_BYTES} bytes.`);
  const pieces: Uint8Array[] = [];
  for await (const piece of found.open()) pieces.push(piece);
  const text = decodeConfig(joinBytes(pieces));
  const config = parseConfig(text, place);

  const folder = found.name.slice(0, -CONFIG_NAME.length);
  const inside = entries.flatMap((entry) =>
    entry !== found && entry.name.startsWith(folder) ? { ...entry, name: entry.name.slice(folder.length) } : [],
  );
  const rest = new Map(inside.map((entry) => [entry.name, entry]));
  const further: NamedFiles<Source> = {};
  for (const role of FILE_ROLES) {
    const name = NAMED_FILES[role].of(config)?.replace(/^\.\//, '');
    if (name === undefined) continue;
    const file = rest.get(name);
    if (!file)
      throw new InputError(
        'missing-file',
        `${place} names the ${NAMED_FILES[role].noun} ${printable(name)}, which is not in the zip.`,
      );
    further[role] = { ...file, name: baseName(name) };
    rest.delete(name);
  }
  if (rest.size === 0) throw new InputError('no-data', `${place} has no data beside it.`);
  return {
    inputs: { ...dataInputs([...rest.values()]), ...furtherInputs(further), config },
    settings: JSON.parse(text) as ConfigInput,
    entries,
  };
}

/**
 * The inputs, or those that their zip holds. Files that were named outside it come first.
 * @param configured `asked` for a configuration that the user named, which then stands; `found` for one beside the data.
 */
export async function unpacked(inputs: Inputs, configured?: 'asked' | 'found'): Promise<Inputs> {
  const saved = inputs.files
    ? undefined
    : await openSavedWork(inputs.source, configured !== undefined || inputs.plates?.map !== undefined);
  if (!saved) return inputs;
  const [inside, outside] = [saved.inputs, inputs].map(furtherFilesOf);
  const further = FILE_ROLES.map((role) => [
    role,
    (configured === 'found' ? undefined : outside[role]) ?? inside[role],
  ]);
  return {
    ...saved.inputs,
    ...furtherInputs(Object.fromEntries(further)),
    config: configured === 'asked' ? inputs.config : saved.inputs.config,
  };
}

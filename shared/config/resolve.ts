import type { z } from 'zod';
import { InputError, type Place } from '../errors.js';
import { checkModels } from './models.js';
import { explainIssues } from './faults.js';
import { type Config, configSchema } from './schema.js';
import { describePlace, type Path, readJsonText } from './text.js';

export const CONFIG_NAME = 'tauscreen.json';
export const MAX_CONFIG_BYTES = 1_000_000;

/** UTF-8, or the UTF-16 that Windows PowerShell writes. */
export function decodeConfig(bytes: Uint8Array): string {
  const utf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return new TextDecoder(utf16 ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** Reads the text of a configuration file called `name`. Throws an `InputError` with the cause and the place. */
export function parseConfig(text: string, name: string): Config {
  if (text.length > MAX_CONFIG_BYTES) {
    throw new InputError('invalid-config', `${name} is larger than ${MAX_CONFIG_BYTES} bytes.`);
  }
  const { value, placeOf } = readJsonText(text.replace(/^\uFEFF/, ''), name);
  return resolveConfig(value, name, placeOf);
}

/** Checks settings of any kind, and fills in their defaults. Throws an `InputError` with each fault and its place. */
export function checkedBy<S extends z.ZodType>(
  schema: S,
  value: unknown,
  name: string,
  placeOf: (path: Path) => Place = () => ({}),
): z.output<S> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const faults = explainIssues(parsed.error.issues, value, schema).map((fault) => ({
    ...fault,
    place: placeOf(fault.path),
  }));
  const lines = faults.map(({ place, message }) => `${describePlace(name, place)}: ${message}`);
  throw new InputError(faults[0].code, lines.join('\n'), faults[0].place);
}

export function resolveConfig(value: unknown, name = 'The configuration', placeOf?: (path: Path) => Place): Config {
  const config = checkedBy(configSchema, value, name, placeOf);
  checkModels(config);
  return config;
}

import { isSystemFile } from '../../input/formats/clutter.js';
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { InputError } from '../../errors.js';
import { CONFIG_NAME } from '../../config/resolve.js';
import type { Run } from '../messages.js';
import { INCOMING, LATEST_NAME, REPORTS, WORK } from './prefixes.js';

export * from './prefixes.js';

/** S3 allows a key 1,024 bytes. This leaves room for `reports/`, the run's id and the longest name of a block's file. */
export const MAX_PATH_BYTES = 700;

/** Names one run. `path` is the upload's key without `incoming/`. */
export interface RunName {
  path: string;
  runId: string;
}

export function fileName(key: string): string {
  return key.slice(key.lastIndexOf('/') + 1);
}

export function isDataName(name: string): boolean {
  return name !== CONFIG_NAME && !isSystemFile(name);
}

/** The same upload always gets the same id, which is also the execution's name. */
export function runIdOf(key: string, version: string): string {
  return createHash('sha256')
    .update(JSON.stringify([key, version]))
    .digest('hex')
    .slice(0, 32);
}

export function runFolders({ path, runId }: RunName): Run {
  return { work: `${WORK}${runId}/`, out: `${REPORTS}${path}/${runId}/` };
}

export function latestKey(path: string): string {
  return `${REPORTS}${path}/${LATEST_NAME}`;
}

/** Where the configuration of a key may be, nearest first. */
export function configKeys(key: string): string[] {
  const folders = key.split('/').slice(0, -1);
  return folders.map((_, up) => [...folders.slice(0, folders.length - up), CONFIG_NAME].join('/'));
}

/** The key of a file that a configuration names. Null when the name leads out of `incoming/`. */
export function namedKey(configKey: string, name: string): string | null {
  const key = posix.join(posix.dirname(configKey), name);
  return !posix.isAbsolute(name) && key.startsWith(INCOMING) ? key : null;
}

export function checkPathLength(path: string): void {
  const bytes = Buffer.byteLength(path);
  if (bytes > MAX_PATH_BYTES) {
    throw new InputError(
      'path-too-long',
      `The path under ${INCOMING} is ${bytes} bytes long; the limit is ${MAX_PATH_BYTES}. Use a shorter name or folder.`,
    );
  }
}

/** Whether a key in an event is percent-encoded, and how a space is written, differs between sources. */
export function keySpellings(key: string): string[] {
  try {
    return [...new Set([decodeURIComponent(key), decodeURIComponent(key.replaceAll('+', ' ')), key])];
  } catch {
    // A stray `%`: the key is not encoded.
    return [key];
  }
}

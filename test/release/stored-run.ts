import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderWith } from '../pipeline/folders.js';

export const RELEASE = fileURLToPath(new URL('../fixtures/release-1.0', import.meta.url));
export const RELEASE_1_1 = fileURLToPath(new URL('../fixtures/release-1.1', import.meta.url));

/** A copy of a release's files that lasts for one test. */
export function releaseCopy(release = RELEASE): string {
  const folder = folderWith();
  cpSync(release, folder, { recursive: true });
  return folder;
}

export const textOf = (...path: string[]) => readFileSync(join(...path), 'utf8');
export const jsonOf = (...path: string[]) => JSON.parse(textOf(...path));
export const linesOf = (...path: string[]) =>
  textOf(...path)
    .trim()
    .split('\n');

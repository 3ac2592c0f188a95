import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CONFIG_NAME } from '../../config/resolve.js';
import { isClutter } from '../../input/formats/clutter.js';
import { FILES } from '../../report/file-names.js';
import { ownFiles } from './ownership.js';

/** The files in a folder and below it, by their paths from it, without a configuration or an earlier run's results. */
export function filesInFolder(folder: string): string[] {
  const own = existsSync(join(folder, FILES.summary)) ? [...ownFiles(folder), FILES.blocks] : [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !isClutter(name) && name !== CONFIG_NAME && !own.includes(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      // A link to a folder is not followed, since it may lead in a circle.
      if (entry.isDirectory()) return filesInFolder(path).map((name) => `${entry.name}/${name}`);
      return statSync(path, { throwIfNoEntry: false })?.isFile() ? [entry.name] : [];
    });
}

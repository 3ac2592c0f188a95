import { lstatSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { platform } from '#platform';
import type { Design } from '../shared/design/design-schema.js';
import { asJson, DESIGN_FILES } from '../shared/design/bench-files.js';
import { InputError } from '../shared/errors.js';
import { FolderStore } from '../shared/pipeline/local/folder-store.js';
import { codeOf, systemReason } from '../shared/pipeline/local/system-errors.js';

/** Not the plan, which may be what the new design is made from. */
const SOMETIMES_WRITTEN = [DESIGN_FILES.list, DESIGN_FILES.transfers, DESIGN_FILES.sources];

const digest = (contents: string | Uint8Array) => platform.sha256().update(contents).digest('hex');

/** The digests that an earlier design recorded. Null if its file is someone else's. */
function recordedIn(path: string): Record<string, unknown> | null {
  try {
    const { schemaVersion, powerWithoutInteraction, files } = JSON.parse(readFileSync(path, 'utf8')) as Design;
    return schemaVersion && powerWithoutInteraction !== undefined ? (files ?? {}) : null;
  } catch {
    return null;
  }
}

/** A design's folder. A file is ours only while it is as we wrote it: a list with barcodes typed in is the user's. */
export class DesignFolder {
  constructor(private readonly path: string) {}

  /** Refuses a folder where a user's file would be lost. */
  private check(files: Record<string, string>): void {
    const names = [...Object.keys(files), DESIGN_FILES.design];
    const taken = names.find((name) => this.entry(name) && !this.isOurs(name, files[name]));
    if (taken === undefined) return;
    const cause = 'was not written by tauscreen, or has been changed since, and would be overwritten';
    throw new InputError('foreign-file', `${join(this.path, taken)} ${cause}. Move it, or choose another folder.`);
  }

  /** Writes the files, removes those that only an earlier design had, and last records them. */
  async write(design: Design, files: Record<string, string>): Promise<void> {
    const store = new FolderStore(this.path);
    const digests = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, digest(text)]));
    try {
      this.check(files);
      const outdated = SOMETIMES_WRITTEN.filter((name) => !(name in files) && this.isOurs(name));
      for (const [name, text] of Object.entries(files)) await store.put(name, text);
      for (const name of outdated) rmSync(join(this.path, name));
      await store.put(DESIGN_FILES.design, asJson({ ...design, files: digests }));
    } catch (error) {
      if (error instanceof InputError || !codeOf(error)) throw error;
      throw new InputError('unwritable-folder', `Cannot write the design to ${this.path}: ${systemReason(error)}.`);
    }
  }

  private entry(name: string) {
    return lstatSync(join(this.path, name), { throwIfNoEntry: false });
  }

  /** @param text What would replace it. A file that holds just that loses nothing. */
  private isOurs(name: string, text?: string): boolean {
    if (!this.entry(name)?.isFile()) return false;
    const recorded = recordedIn(join(this.path, DESIGN_FILES.design));
    if (name === DESIGN_FILES.design) return recorded !== null;
    const found = digest(readFileSync(join(this.path, name)));
    return found === recorded?.[name] || (text !== undefined && found === digest(text));
  }
}

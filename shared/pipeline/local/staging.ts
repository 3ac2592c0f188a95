import { randomInt } from 'node:crypto';
import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../errors.js';
import { FILES, RESULT_FILES } from '../../report/file-names.js';
import type { Run } from '../messages.js';
import { foreignFiles } from './ownership.js';
import { isStagingName, ownerHasEnded, stagingName } from './staging-name.js';
import { NEW, refuseToOverwrite, swap, undoSwap } from './swap.js';
import { codeOf, systemReason } from './system-errors.js';

const LOCK = 'lock';

/** A swap takes seconds at most, so the holder of an older lock is gone, on whatever machine it ran. */
const STALE_LOCK_MS = 300_000;

const IN_EVERY_RUN = [FILES.summary, FILES.blocks, ...RESULT_FILES];
const MACHINE_FAULTS = ['ENOSPC', 'EDQUOT', 'EIO'];

/** A hidden folder inside the output folder, where a run is built. Nothing else changes until `commit`. */
export class Staging {
  /** The run's prefixes in a store whose root is `path`. */
  readonly run: Run = { work: 'work/', out: `${NEW}/` };
  readonly path: string;
  /** The digest of the run's data, once they have been read. */
  read?: string;
  private readonly name = stagingName();
  /** The outermost folder that did not exist before. */
  private readonly created: string;

  constructor(private readonly out: string) {
    this.path = resolve(out, this.name);
    try {
      this.created = mkdirSync(this.path, { recursive: true }) ?? this.path;
    } catch (error) {
      if (MACHINE_FAULTS.includes(codeOf(error) ?? '')) throw error;
      throw new InputError('unwritable-folder', `Cannot write the results to ${out}: ${systemReason(error)}.`);
    }
  }

  /** Clears up after killed runs, and refuses now, not after the work, a folder whose files are in the way. */
  async prepare(signal?: AbortSignal, needed: readonly string[] = IN_EVERY_RUN): Promise<void> {
    await this.exclusively(signal, () => refuseToOverwrite(this.out, foreignFiles(this.out, needed, this.read)));
  }

  async commit(signal?: AbortSignal): Promise<void> {
    await this.exclusively(signal, () => {
      try {
        swap(this.out, this.path, this.read);
      } finally {
        undoSwap(this.out, this.path);
      }
    });
  }

  /** Removes the staging folder, and the output folder too if it was made for nothing. */
  remove(): void {
    discard(this.out, this.path);
    for (let folder = dirname(this.path); folder.length >= this.created.length; folder = dirname(folder)) {
      try {
        rmdirSync(folder);
      } catch {
        return; // It holds results, or someone else's files.
      }
    }
  }

  /** Each run raises its own lock and then looks for others', so two can never both go ahead. */
  private async exclusively(signal: AbortSignal | undefined, action: () => void): Promise<void> {
    const lock = join(this.path, LOCK);
    for (;;) {
      signal?.throwIfAborted();
      writeFileSync(lock, '');
      try {
        const others = readdirSync(this.out).filter((name) => isStagingName(name) && name !== this.name);
        const states = others.map((name) => stateOf(this.out, name));
        if (!states.includes('locked')) {
          for (const name of others.filter((_, i) => states[i] === 'abandoned'))
            discard(this.out, join(this.out, name));
          return action();
        }
      } finally {
        rmSync(lock, { force: true });
      }
      await setTimeout(randomInt(10, 100));
    }
  }
}

function stateOf(out: string, name: string): 'working' | 'locked' | 'abandoned' {
  if (ownerHasEnded(name)) return 'abandoned';
  const lock = statSync(join(out, name, LOCK), { throwIfNoEntry: false });
  if (!lock) return 'working';
  return Date.now() - lock.mtimeMs > STALE_LOCK_MS ? 'abandoned' : 'locked';
}

function discard(out: string, staging: string): void {
  undoSwap(out, staging);
  rmSync(staging, { recursive: true, force: true });
}

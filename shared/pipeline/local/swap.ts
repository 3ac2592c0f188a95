import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../errors.js';
import { FILES } from '../../report/file-names.js';
import { foreignAmongBlocks, foreignFiles, ownFiles, wellsWereEdited } from './ownership.js';
import { unlessMissing } from './system-errors.js';

/** In a staging folder: the run being built, the run that it replaces, and the record of a swap under way. */
export const NEW = 'new';
const OLD = 'old';
const JOURNAL = 'swap.json';

interface Journal {
  /** The earlier run's names, summary first, so that the folder stops looking finished before anything else moves. */
  retire: string[];
  /** The user's own entries among the blocks. */
  keep: string[];
  /** The new run's names, summary last. */
  install: string[];
}

const exists = (path: string) => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

function movesOf({ retire, keep, install }: Journal, out: string, staging: string): [string, string][] {
  const move = (from: string, to: string) => (name: string) =>
    [join(from, basename(name)), join(to, basename(name))] as [string, string];
  return [
    ...retire.map(move(out, join(staging, OLD))),
    ...keep.map(move(join(staging, OLD, FILES.blocks), join(staging, NEW, FILES.blocks))),
    ...install.map(move(join(staging, NEW), out)),
  ];
}

export function refuseToOverwrite(out: string, names: readonly string[]): void {
  if (names.length === 0) return;
  const whose =
    names[0] === FILES.wellsCsv && wellsWereEdited(out) ? 'has been edited,' : 'was not written by tauscreen';
  throw new InputError(
    'foreign-file',
    `${join(out, names[0])} ${whose} and would be overwritten. Move it, or choose another folder.`,
  );
}

function planSwap(out: string, staging: string, read?: string): Journal {
  const built = readdirSync(join(staging, NEW));
  refuseToOverwrite(out, foreignFiles(out, built, read));
  const hasBlocks = exists(join(out, FILES.blocks));
  const keep = hasBlocks ? foreignAmongBlocks(join(out, FILES.blocks)) : [];
  const taken = keep.map((name) => join(FILES.blocks, name)).filter((name) => exists(join(staging, NEW, name)));
  refuseToOverwrite(out, taken);
  return {
    retire: [...ownFiles(out, read), ...(hasBlocks ? [FILES.blocks] : [])],
    keep,
    install: [...built.filter((name) => name !== FILES.summary), FILES.summary],
  };
}

/** Replaces the run in `out` with the staged one, by a few renames. After a fault, `undoSwap` restores the old one. */
export function swap(out: string, staging: string, read?: string): void {
  const journal = planSwap(out, staging, read);
  mkdirSync(join(staging, OLD));
  writeFileSync(join(staging, `${JOURNAL}.tmp`), JSON.stringify(journal));
  renameSync(join(staging, `${JOURNAL}.tmp`), join(staging, JOURNAL));
  for (const [from, to] of movesOf(journal, out, staging)) renameSync(from, to);
  rmSync(join(staging, JOURNAL));
}

/** Takes back a swap that stopped halfway, if there is one. Afterwards the staging folder holds nothing of value. */
export function undoSwap(out: string, staging: string): void {
  const text = unlessMissing(() => readFileSync(join(staging, JOURNAL), 'utf8'));
  if (text === null) return;
  if (exists(join(staging, NEW, FILES.summary))) {
    for (const [from, to] of movesOf(JSON.parse(text) as Journal, out, staging).reverse()) {
      if (exists(to) && !exists(from)) renameSync(to, from);
    }
  }
  rmSync(join(staging, JOURNAL));
}

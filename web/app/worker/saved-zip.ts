import { Zip, ZipDeflate, zipSync } from 'fflate';
import { z } from 'zod';
import { InputError } from '../../../shared/errors.js';
import { joinBytes } from '../../../shared/input/formats/byte-text.js';
import type { Source } from '../../../shared/input/types.js';
import { FILE_ROLES, furtherFilesOf } from '../../../shared/pipeline/inputs.js';
import { openSavedWork, savedEntries, type SavedWork } from '../../../shared/pipeline/saved-work.js';
import { parseJson } from '../../../shared/pipeline/storage/work-files.js';
import { EMPTY_SHORTLIST, type Shortlist } from '../../report/campaign/shortlist.js';
import { type HeldFile, isSavedConfig, isZip } from '../held-file.js';
import { baseName, type FileRole, type GivenFile, type Job, withFiles, withoutFileNames } from '../job.js';
import { BROWSER_LIMITS } from '../limits.js';
import { type MemoryStore, run } from './memory-store.js';
import { tooLarge } from './size-checks.js';
import { bytesOf, inputsOf, sourceOf } from './sources.js';

/** It changes no result, so it is no part of the configuration. */
const SHORTLIST = 'shortlist.json';
const shortlistSchema = z.object({ blocks: z.array(z.string()), pairs: z.array(z.string()) });

export interface Saving {
  folder: string;
  job: Job;
  shortlist: Shortlist;
}

export type Resumed = Omit<Saving, 'folder'> | { refusal: string };

/** The run's folder as the command writes it, and what it was made from. Gives the zip in pieces. */
export async function zipWork(store: MemoryStore, { folder, job, shortlist }: Saving): Promise<Uint8Array[]> {
  const pieces: Uint8Array[] = [];
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    pieces.push(bytes);
  });
  function add(path: string, bytes: Uint8Array) {
    const entry = new ZipDeflate(`${folder}/${path}`, { level: 2 });
    archive.add(entry);
    entry.push(bytes, true);
  }
  for (const [key, bytes] of store.select((key) => key.startsWith(run.out))) add(key.slice(run.out.length), bytes);
  for (const entry of savedEntries(inputsOf(job), job.settings)) add(entry.name, await wholeOf(entry, Infinity));
  if (shortlist.blocks.length + shortlist.pairs.length > 0)
    add(SHORTLIST, new TextEncoder().encode(`${JSON.stringify(shortlist)}\n`));
  archive.end();
  return pieces;
}

async function wholeOf(source: Source, mostBytes: number): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of source.open()) {
    if ((size += piece.length) > mostBytes) throw tooLarge();
    pieces.push(piece);
  }
  return joinBytes(pieces);
}

async function jobOf({ inputs, settings }: SavedWork): Promise<Job> {
  const files: GivenFile[] = [];
  let room: number = BROWSER_LIMITS.bytes;
  async function add(source: Source, role: FileRole) {
    const bytes = await wholeOf(source, room);
    room -= bytes.length;
    files.push({ file: { name: source.name, size: bytes.length, bytes }, role });
  }
  for (const source of inputs.files ?? [inputs.source]) await add(source, 'data');
  const further = furtherFilesOf(inputs);
  for (const role of FILE_ROLES) if (further[role]) await add(further[role], role);
  return { files, settings: withoutFileNames(settings) };
}

async function shortlistOf({ entries }: SavedWork): Promise<Shortlist> {
  const entry = entries.find(({ name }) => baseName(name) === SHORTLIST);
  if (!entry) return EMPTY_SHORTLIST;
  const bytes = await wholeOf(entry, BROWSER_LIMITS.bytes);
  try {
    return shortlistSchema.parse(parseJson(bytes));
  } catch {
    throw new InputError(
      'bad-value',
      `The saved ${SHORTLIST} is damaged. Take it out of the zip, and give that again.`,
    );
  }
}

/** Safari unzips what it downloads, so saved work may come back as a folder. */
function zipAgain(files: HeldFile[]): HeldFile {
  if (files.some(({ bytes }) => bytes === null)) throw tooLarge();
  const bytes = zipSync(Object.fromEntries(files.map((file) => [file.name, bytesOf(file)])), { level: 0 });
  return { name: 'The folder', size: bytes.length, bytes };
}

/** The work that one of these files holds, joined by the others; null if none does. */
export async function openSaved(given: HeldFile[]): Promise<Resumed | null> {
  try {
    const unzipped = given.some(isSavedConfig);
    const files = unzipped ? [zipAgain(given)] : given;
    for (const file of unzipped ? files : files.filter((one) => isZip(one) && one.bytes)) {
      const saved = await openSavedWork(sourceOf(file), files.length > 1);
      const others = files.filter((other) => other !== file);
      if (saved) return { job: withFiles(await jobOf(saved), others), shortlist: await shortlistOf(saved) };
    }
    return null;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.notice.message };
  }
}

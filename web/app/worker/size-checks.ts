import { platform } from '#platform';
import { InputError } from '../../../shared/errors.js';
import { zipFiles } from '../../../shared/input/formats/zip-files.js';
import { sum } from '../../../shared/numerics/statistics.js';
import { DamagedData } from '../../../shared/platform/platform.js';
import { counted } from '../../../shared/text.js';
import { type HeldFile, isZip } from '../held-file.js';
import type { Job } from '../job.js';
import { BROWSER_LIMITS, megabytes, STATED_LIMITS } from '../limits.js';
import { bytesOf, sourceOf } from './sources.js';

export const tooLarge = (size = `more than ${megabytes(BROWSER_LIMITS.bytes)} once unpacked`) =>
  new InputError('file-too-large', `These data have ${size}. This page takes up to ${STATED_LIMITS}.`);

/** The size of a zip or a gzip file once unpacked, counted no further than the limit. */
async function unpackedSize(file: HeldFile): Promise<number> {
  const entries = isZip(file) ? await zipFiles(sourceOf(file)) : undefined;
  if (entries) return sum(entries.map(({ size }) => size));
  const [first, second] = bytesOf(file);
  if (first !== 0x1f || second !== 0x8b) return file.size;
  let size = 0;
  try {
    for await (const { length } of platform.inflate(sourceOf(file).open(), 'gzip')) {
      if ((size += length) > BROWSER_LIMITS.bytes) break;
    }
  } catch (error) {
    // The reader says where it is damaged.
    if (!(error instanceof DamagedData)) throw error;
  }
  return size;
}

/** Refuses files by their size alone, before they are read. */
export async function checkBytes(job: Job): Promise<void> {
  const files = job.files.flatMap(({ file, role }) => (role === 'unused' ? [] : [file]));
  const stored = sum(files.map(({ size }) => size));
  if (stored > BROWSER_LIMITS.bytes) throw tooLarge(megabytes(stored));
  let unpacked = 0;
  for (const file of files) {
    unpacked += await unpackedSize(file);
    if (unpacked > BROWSER_LIMITS.bytes) throw tooLarge();
  }
}

/** Refuses a campaign that has been read, before it is fitted. */
export function checkCampaign(blocks: number, wells: number): void {
  if (blocks > BROWSER_LIMITS.blocks || wells > BROWSER_LIMITS.wells)
    throw tooLarge(`${counted(blocks, 'block')} and ${counted(wells, 'well')}`);
}

import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { printable } from '../../text.js';
import { fault, inBrackets } from '../messages.js';
import type { Source } from '../types.js';
import { listZip } from './archive.js';
import { byteText } from './byte-text.js';
import { inspectContent, wholeBytes } from './bytes.js';
import { isClutter } from './clutter.js';
import { isOfficeArchive } from './workbook.js';

/** Unlike a file of another kind, this is never passed over. */
export class DamagedArchive extends InputError {}

function damaged(file: string, error: unknown) {
  if (error instanceof InputError) return error;
  return new DamagedArchive(
    'binary-file',
    `${printable(file)}: the zip archive is truncated or damaged${inBrackets(error)}. Make it again.`,
  );
}

/**
 * The files in a zip archive, each named by its path there; undefined for a workbook or any other kind of file.
 * Only the packed archive stays in memory, and each file is checked as it streams.
 */
export async function zipFiles(source: Source): Promise<(Source & { size: number })[] | undefined> {
  // Only an archive is worth reading through, or a gzipped one that says so.
  for await (const first of source.open()) {
    if (first.length > 0 && first[0] !== 0x50 && !/\.zip\.gz$/i.test(source.name)) return undefined;
    break;
  }
  const content = await inspectContent(source);
  if (content.container !== 'zip') return undefined;
  const archive = await wholeBytes(content);
  try {
    const parts = listZip(archive);
    if (isOfficeArchive(parts)) return undefined;
    const entries = parts.filter(({ path }) => !isClutter(path));
    if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.textBytes) {
      const cause = `the zip archive unpacks to more than the limit of ${LIMITS.textBytes / 1024 ** 3} GiB. Split it.`;
      throw fault('file-too-large', { file: source.name }, cause);
    }
    return entries.map(({ path, size, open }) => ({
      name: path,
      size,
      async *open() {
        try {
          yield* open();
        } catch (error) {
          throw damaged(source.name, error);
        }
      },
    }));
  } catch (error) {
    // Without its directory, an archive is known as a workbook only by its first part.
    if (/\[Content_Types\]|_rels\/|xl\/|docProps\//.test(byteText(content.head.subarray(30, 60)))) return undefined;
    throw damaged(source.name, error);
  }
}

import { platform } from '#platform';
import { LIMITS } from '../../limits.js';
import { DamagedData } from '../../platform/platform.js';
import { formatCount } from '../../text.js';
import { fault } from '../messages.js';
import type { Source } from '../types.js';
import { byteText, joinBytes, signature } from './byte-text.js';

/** The library that reads an .xls workbook holds all its cells, in about ten times the file's size. */
const XLS_BYTES = 30_000_000;
const CHUNK_BYTES = 128 * 1024;
const KEPT_BYTES = 16 * 1024 ** 2;

/** `zip` is an .xlsx workbook or any other zip archive. */
export type Container = 'text' | 'zip' | 'xls' | 'parquet' | 'prism';

/** A file that is complete and within the size limits, without its compression. */
export interface Content {
  name: string;
  /** Of the file as it is stored. */
  sha256: string;
  gzip: boolean;
  container: Container;
  /** The first chunk. */
  head: Uint8Array;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

const CONTAINERS: [signature: RegExp, container: Container][] = [
  [/^504b0304/, 'zip'],
  [/^(d0cf11e0|090[0248]0[468]00)/, 'xls'],
  [/^5041523115/, 'parquet'],
];

const OTHER_FORMATS: [signature: RegExp, name: string][] = [
  [/^(efbbbf)?3c(3f786d6c|68746d6c|48544d4c|21[46]4[46]f)/, 'XML or a web page, which some programs save as .xls'],
  [/^5043464647524134/, 'a Prism file in its binary form, which Prism can save as .pzfx'],
  [/^25504446/, 'a PDF document'],
  [/^(89504e47|ffd8ff)/, 'an image'],
  [/^425a683.314159/, 'a bzip2 archive'],
  [/^fd377a585a/, 'an xz archive'],
  [/^28b52ffd/, 'a Zstandard archive'],
  [/^377abcaf/, 'a 7-Zip archive'],
  [/^1f8b/, 'compressed twice'],
  [/^(5244583.0a|580a0000)/, 'an R data file'],
];

export const SAVE_AS = 'Save the data as CSV, gzipped CSV, .xlsx or Parquet.';

/** Chunks of one size, so that nothing read depends on how the bytes arrived. */
async function* evenChunks(pieces: AsyncIterable<Uint8Array>) {
  let chunk = new Uint8Array(CHUNK_BYTES);
  let filled = 0;
  for await (const piece of pieces) {
    for (let taken = 0; taken < piece.length;) {
      const part = piece.subarray(taken, taken + CHUNK_BYTES - filled);
      chunk.set(part, filled);
      taken += part.length;
      filled += part.length;
      if (filled < CHUNK_BYTES) continue;
      yield chunk;
      chunk = new Uint8Array(CHUNK_BYTES);
      filled = 0;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

const isGzip = (head: Uint8Array) => head[0] === 0x1f && head[1] === 0x8b;

async function* unpack(source: Source, onStored?: (chunk: Uint8Array) => void): AsyncGenerator<Uint8Array> {
  const stored = evenChunks(source.open());
  try {
    const first = await stored.next();
    if (first.done) return;
    async function* all(head: Uint8Array) {
      onStored?.(head);
      yield head;
      for await (const chunk of stored) {
        onStored?.(chunk);
        yield chunk;
      }
    }
    if (!isGzip(first.value)) return yield* all(first.value);
    yield* platform.inflate(all(first.value), 'gzip');
  } finally {
    await stored.return();
  }
}

async function brokenGzip(source: Source, error: DamagedData) {
  let line = 1;
  try {
    for await (const chunk of unpack(source)) for (let i = 0; i < chunk.length; i++) if (chunk[i] === 10) line++;
  } catch (again) {
    if (!(again instanceof DamagedData)) throw again;
  }
  const cause = error.truncated ? 'is truncated: it ends here' : `is damaged (${error.message})`;
  return fault('broken-gzip', { file: source.name, line }, `the gzip file ${cause}. Copy or compress it again.`);
}

function containerOf(file: string, head: Uint8Array): Container {
  const [start, text] = [signature(head, 8), byteText(head.subarray(0, 1000))];
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(start));
  if (other && text.includes('<GraphPadPrismFile')) return 'prism';
  const cause = /<plateMap\b/.test(text)
    ? "this is an imager's plate map. Give it as the plate map, under a name that ends in .PlateMap, with the imager's readings as the data."
    : `this file cannot be read: it is ${other?.[1]}. ${SAVE_AS}`;
  if (other) throw fault('binary-file', { file }, cause);
  return CONTAINERS.find(([pattern]) => pattern.test(start))?.[1] ?? 'text';
}

function refuseSize(file: string, size: number, container: Container) {
  const limit = container === 'text' ? LIMITS.textBytes : container === 'xls' ? XLS_BYTES : LIMITS.workbookBytes;
  if (size <= limit) return;
  const cause =
    container === 'text'
      ? `the file is larger than the limit of ${limit / 1024 ** 3} GiB after decompression. Split it.`
      : `the ${container === 'parquet' ? 'Parquet file' : 'workbook'} is larger than the limit of ${formatCount(limit / 1e6)} MB. Save it as CSV.`;
  throw fault('file-too-large', { file }, cause);
}

/** Runs through the bytes before anything is parsed, so that a broken or oversized file is refused quickly. */
export async function inspectContent(source: Source): Promise<Content> {
  const { name } = source;
  const hash = platform.sha256();
  const kept: Uint8Array[] = [];
  let gzip: boolean | undefined;
  let container: Container = 'text';
  let size = 0;
  try {
    const onStored = (chunk: Uint8Array) => {
      gzip ??= isGzip(chunk);
      hash.update(chunk);
    };
    for await (const chunk of evenChunks(unpack(source, onStored))) {
      if (size === 0) {
        container = containerOf(name, chunk);
      }
      size += chunk.length;
      refuseSize(name, size, container);
      if (size <= KEPT_BYTES) kept.push(chunk);
    }
  } catch (error) {
    throw gzip && error instanceof DamagedData ? await brokenGzip(source, error) : error;
  }
  if (size === 0) throw fault('empty-file', { file: name }, 'the file is empty.');

  async function* readAgain() {
    let read = 0;
    for await (const chunk of evenChunks(unpack(source))) {
      read += chunk.length;
      if (read > size) break;
      yield chunk;
    }
    if (read !== size) throw fault('file-changed', { file: name }, 'the file changed while it was being read.');
  }
  const chunks = size <= KEPT_BYTES ? () => kept : readAgain;
  if (size > KEPT_BYTES) kept.length = 1;
  return { name, sha256: hash.digest('hex'), gzip: gzip === true, container, head: kept[0], chunks };
}

/** For the containers that are read from their end, and so are held in memory. */
export async function wholeBytes(content: Content) {
  const chunks = [];
  for await (const chunk of content.chunks()) chunks.push(chunk);
  return joinBytes(chunks);
}

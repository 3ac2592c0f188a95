import { platform } from '#platform';

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const PIECE_BYTES = 32 * 1024;
const [STORED, DEFLATED] = [0, 8];

/** A file in a zip archive. Its bytes are checked against its size and checksum as they stream. */
export interface ZipEntry {
  /** With `/` between folders. */
  path: string;
  size: number;
  open(): AsyncIterable<Uint8Array>;
}

async function* inPieces(bytes: Uint8Array) {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

async function* unzipped(path: string, stored: Uint8Array, deflated: boolean, size: number, checksum: number) {
  let [seen, sum] = [0, 0];
  for await (const piece of deflated ? platform.inflate(inPieces(stored), 'deflate-raw') : inPieces(stored)) {
    seen += piece.length;
    if (seen > size) throw new Error(`${path} is larger than the archive says`);
    sum = platform.crc32(piece, sum);
    yield piece;
  }
  if (sum !== checksum) throw new Error(`${path} fails its checksum`);
}

/** Windows writes names in its own code page, and does not say which. Each of these is known by the letters it gives. */
const NAME_ENCODINGS: [label: string, unlikely: RegExp][] = [
  ['utf-8', /\ufffd/],
  ['ibm866', /[^ -~\p{sc=Cyrillic}№]|[a-z]\p{sc=Cyrillic}|\p{sc=Cyrillic}[a-z]/iu],
  ['gbk', /[^ -~\p{sc=Han}\u3000-\u303f\uff00-\uffef]/u],
  ['shift_jis', /\ufffd/],
];

/** The entries' names as text, no two alike. */
function pathsOf(names: Uint8Array[]): string[] {
  const decoded = (label: string, decoder = new TextDecoder(label)) => names.map((name) => decoder.decode(name));
  const fitting = NAME_ENCODINGS.find(([label, unlikely]) => !decoded(label).some((name) => unlikely.test(name)));
  const seen = new Map<string, number>();
  return decoded(fitting?.[0] ?? 'windows-1252').map((name) => {
    const path = name.replaceAll('\\', '/');
    const count = (seen.get(path) ?? 0) + 1;
    seen.set(path, count);
    return count === 1 ? path : path.replace(/(\.[^./]*)?$/, ` (${count})$1`);
  });
}

/**
 * The archive's directory. Nothing is unpacked. A damaged archive throws a plain error.
 * fflate cannot stream one entry of its choice, and checks no checksum, so a changed digit would pass it.
 */
export function listZip(archive: Uint8Array) {
  const view = new DataView(archive.buffer, archive.byteOffset, archive.length);
  const short = (at: number) => view.getUint16(at, true);
  const word = (at: number) => view.getUint32(at, true);
  const long = (at: number) => Number(view.getBigUint64(at, true));

  /** Replaces the values that an entry defers to its Zip64 field, which lists them in the same order. */
  function widened(values: number[], extra: number) {
    if (!values.includes(IN_ZIP64_FIELD)) return values;
    while (short(extra) !== 1) extra += 4 + short(extra + 2);
    extra -= 4;
    return values.map((value) => (value === IN_ZIP64_FIELD ? long((extra += 8)) : value));
  }

  let end = archive.length - 22;
  while (end >= 0 && word(end) !== END_OF_DIRECTORY) end--;
  if (end < 0) throw new Error('its directory is missing');
  let next = word(end + 16);
  if (next === IN_ZIP64_FIELD) next = long(long(end - 12) + 48);
  const names: Uint8Array[] = [];
  const entries: ZipEntry[] = [];
  while (word(next) === DIRECTORY_ENTRY) {
    const at = next;
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => short(at + field));
    names.push(archive.subarray(at + 46, at + 46 + nameLength));
    const [size, storedSize, local] = widened(
      [24, 20, 42].map((field) => word(at + field)),
      at + 46 + nameLength,
    );
    const open = () => {
      const { path } = entry;
      const method = short(at + 10);
      if (short(at + 8) & 1) throw new Error(`${path} is protected by a password`);
      if (method !== STORED && method !== DEFLATED) throw new Error(`${path} is packed by an unusual method`);
      const start = local + 30 + short(local + 26) + short(local + 28);
      return unzipped(path, archive.subarray(start, start + storedSize), method === DEFLATED, size, word(at + 16));
    };
    const entry = { path: '', size, open };
    entries.push(entry);
    next += 46 + nameLength + extraLength + commentLength;
  }
  pathsOf(names).forEach((path, i) => (entries[i].path = path));
  return entries;
}

import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';
import { deflateSync, FlateErrorCode, Gunzip, strFromU8, strToU8 } from 'fflate';
import { crc32 } from './crc32.js';
import { DamagedData, type Platform, type Scratch, type Sha256 } from './platform.js';

const toBase64 = (bytes: Uint8Array) => btoa(strFromU8(bytes, true));

class ScratchMemory implements Scratch {
  private values = new Float64Array(0);
  length = 0;

  append(values: Float64Array) {
    if (this.length + values.length > this.values.length) {
      const larger = new Float64Array(2 * this.length + values.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values.set(values, this.length);
    this.length += values.length;
  }

  read(into: Float64Array, start: number) {
    into.set(this.values.subarray(start, start + into.length));
    return into;
  }

  close() {
    this.values = new Float64Array(0);
  }
}

async function* inflateRaw(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('deflate-raw');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let sourceFailure: { error: unknown } | undefined;
  const accepted = (writing: Promise<void>) => writing.then(() => true).catch(() => false);
  async function feed() {
    try {
      for await (const piece of pieces) if (!(await accepted(writer.write(piece.slice())))) return;
      await accepted(writer.close());
    } catch (error) {
      sourceFailure = { error };
      await accepted(writer.abort());
    }
  }
  void feed();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (error) {
    if (sourceFailure) throw sourceFailure.error;
    const { message } = error as Error;
    throw new DamagedData(message, /truncated|unexpected end/i.test(message));
  } finally {
    await accepted(reader.cancel());
  }
}

/** Unpacks to at most about 16 MB at a time. */
const GZIP_SLICE = 16_384;

/** A gzip file may be several joined, which `DecompressionStream` refuses. fflate reads them, but checks no sums. */
async function* gunzip(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const piece of pieces) parts.push(piece.slice());
  const packed = concatBytes(...parts);
  const ready: Uint8Array[] = [];
  let sum = 0;
  const stream = new Gunzip((bytes) => {
    sum = crc32(bytes, sum);
    if (bytes.length > 0) ready.push(bytes);
  });
  /** Each member ends with its CRC and its size. */
  const checkMember = (end: number) => {
    if (end < 8 || new DataView(packed.buffer).getUint32(end - 8, true) !== sum)
      throw new Error('incorrect data check');
    sum = 0;
  };
  stream.onmember = checkMember;
  try {
    for (let start = 0; start < packed.length; start += GZIP_SLICE) {
      stream.push(packed.subarray(start, start + GZIP_SLICE));
      yield* ready.splice(0);
    }
    stream.push(new Uint8Array(0), true);
    checkMember(packed.length);
    yield* ready;
  } catch (error) {
    const { message, code } = error as Error & { code?: number };
    throw new DamagedData(message, code === FlateErrorCode.UnexpectedEOF);
  }
}

export const platform: Platform = {
  runtime: { node: null, processor: null },
  // The browser's own digest is asynchronous, and is missing from pages that are not served securely.
  sha256() {
    const state = sha256.create();
    const hash: Sha256 = {
      update(data) {
        state.update(typeof data === 'string' ? strToU8(data) : data);
        return hash;
      },
      digest: (encoding) => (encoding === 'hex' ? bytesToHex : toBase64)(state.digest()),
    };
    return hash;
  },
  openScratch: () => new ScratchMemory(),
  deflate: async (text) => toBase64(deflateSync(strToU8(text), { level: 4 })),
  inflate: (pieces, format) => (format === 'gzip' ? gunzip(pieces) : inflateRaw(pieces)),
  crc32,
  pause: () => new Promise((resolve) => setTimeout(resolve)),
};

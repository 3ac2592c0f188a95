import { sum } from '../../shared/numerics/statistics.js';
import { BROWSER_LIMITS, LARGEST_SAVED_ZIP } from './limits.js';

/**
 * A file as it was when the user gave it, so that what is saved is what was analysed. It is bytes, since a worker cannot
 * read a Blob in a page that WebKit has opened from disk.
 */
export interface HeldFile {
  name: string;
  size: number;
  /** Null if the browser could not read it, or if it came with more than the page takes. */
  bytes: Uint8Array | null;
}

export const isZip = ({ name }: { name: string }) => /\.zip$/i.test(name);

export const isSettings = ({ name }: HeldFile) => /\.json$/i.test(name);

/** Of saved work that has been unzipped. */
export const isSavedConfig = ({ name }: HeldFile) => /(^|\/)inputs\/tauscreen\.json$/.test(name);

export function hold(files: readonly File[]): Promise<HeldFile[]> {
  const limit = files.length === 1 && isZip(files[0]) ? LARGEST_SAVED_ZIP : BROWSER_LIMITS.bytes;
  const fits = sum(files.map(({ size }) => size)) <= limit;
  return Promise.all(
    files.map(async (file) => {
      const buffer = fits ? await file.arrayBuffer().catch(() => null) : null;
      return { name: file.name, size: file.size, bytes: buffer && new Uint8Array(buffer) };
    }),
  );
}

export const sameBytes = ({ bytes: first }: HeldFile, { bytes: second }: HeldFile) =>
  first !== null && first.length === second?.length && first.every((byte, i) => byte === second[i]);

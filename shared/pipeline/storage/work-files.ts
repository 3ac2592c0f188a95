import { range } from '../../range.js';
import type { Store } from './store.js';

const NEWLINE = 0x0a;
const decoder = new TextDecoder();

export const parseJson = <T>(bytes: Uint8Array) => JSON.parse(decoder.decode(bytes)) as T;

/** Reads a file that an earlier step has written. */
export async function readBytes(store: Store, key: string): Promise<Uint8Array> {
  const bytes = await store.get(key);
  if (!bytes) throw new Error(`The run's file ${key} is missing`);
  return bytes;
}

export const readJson = async <T>(store: Store, key: string) => parseJson<T>(await readBytes(store, key));

/** One JSON value a line. A line is parsed only when it is asked for: a shard needs few of its batch's blocks. */
export interface Lines<T> {
  length: number;
  at(index: number): T;
}

export const readLines = async <T>(store: Store, key: string) => linesIn<T>(await readBytes(store, key));

function linesIn<T>(bytes: Uint8Array): Lines<T> {
  const starts = [0];
  for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, end + 1)) starts.push(end + 1);
  if (bytes.length > starts[starts.length - 1]) starts.push(bytes.length);
  return {
    length: starts.length - 1,
    at: (index) => parseJson<T>(bytes.subarray(starts[index], starts[index + 1])),
  };
}

/** In characters: the files of a few local batches. */
const REMEMBERED_TEXT = 1_000_000;
const recent = new Map<string, Lines<unknown>>();
let recentText = 0;

/**
 * `readLines` for the files that several steps of a batch read. A thread that meets the same text again gives the same
 * objects, which saves parsing them and all that is remembered by their identity. So no step may change one.
 */
export async function readSharedLines<T>(store: Store, key: string): Promise<Lines<T>> {
  const bytes = await readBytes(store, key);
  if (bytes.length > REMEMBERED_TEXT) return linesIn(bytes);
  const text = decoder.decode(bytes);
  let lines = recent.get(text);
  if (!lines) {
    const { length, at } = linesIn(bytes);
    const parsed = new Array<unknown>(length);
    lines = { length, at: (index) => (parsed[index] ??= at(index)) };
    recentText += text.length;
  }
  // The most recent come last.
  recent.delete(text);
  recent.set(text, lines);
  for (const oldest of recent.keys()) {
    if (recentText <= REMEMBERED_TEXT) break;
    recent.delete(oldest);
    recentText -= oldest.length;
  }
  return lines as Lines<T>;
}

export const writeLines = (store: Store, key: string, lines: readonly string[]) =>
  store.put(key, lines.map((line) => `${line}\n`).join(''));

export const indexes = (length: number) => range(0, length);

import type { FlagCode } from '../results.js';

/**
 * Flags that qualify a curve's parameters, a tau model's intervals or the scores' unit, on which no call rests.
 * Every other flag is a doubt: the call may be wrong, so look at the wells before acting on it.
 */
const NOTES: ReadonlySet<FlagCode> = new Set([
  'ec50-outside-doses',
  'no-plateau',
  'at-bound',
  'copied-replicates',
  'bootstrap-failures',
  'little-signal-left',
]);

export const isDoubt = (code: FlagCode) => !NOTES.has(code);

/** Doubts before notes, each in the order given. */
export function doubtsFirst<T extends { code: FlagCode }>(flags: readonly T[]): T[] {
  return flags.toSorted((a, b) => Number(isDoubt(b.code)) - Number(isDoubt(a.code)));
}

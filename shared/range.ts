/** The whole numbers from `from` up to `to`, which is left out. */
export const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

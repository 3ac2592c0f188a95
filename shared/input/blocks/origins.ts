import type { Origins } from './schema.js';

type Origin = { [Part in keyof Origins]: Exclude<Origins[Part], unknown[]> };

/** Where one of a block's observations came from. */
export const originAt = (origins: Origins, row: number) =>
  Object.fromEntries(
    Object.entries(origins).map(([part, values]) => [part, Array.isArray(values) ? values[row] : values]),
  ) as Origin;

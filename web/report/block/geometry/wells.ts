import type { Drug } from '../../../../shared/model/curves.js';
import type { Observations } from '../../../../shared/model/results.js';

export { doseOf, isCombination, partnerOf } from '../../../../shared/screen/scores/block-series.js';

export interface Doses {
  d1: number;
  d2: number;
}

export interface Well extends Doses {
  effect: number;
  /** The position in the block's observations, and in each model's fitted values. */
  index: number;
}

/** More points than this make a plot slow and no clearer. */
export const MAX_POINTS = 4_000;

export const wellsOf = ({ d1, d2, effect }: Observations): Well[] =>
  effect.map((value, index) => ({ d1: d1[index], d2: d2[index], effect: value, index }));

/** The same dose of one drug, without the other. */
export const alone = ({ d1, d2 }: Doses, drug: Drug): Doses => (drug === 1 ? { d1, d2: 0 } : { d1: 0, d2 });

export const doseKey = ({ d1, d2 }: Doses) => `${d1} ${d2}`;

/** A user's column in the observations or in a row of taus, where a taken name has the prefix `data.`. */
export function column<T>(record: Record<string, T>, name: string): T | undefined {
  const key = [`data.${name}`, name].find((candidate) => Object.hasOwn(record, candidate));
  return key === undefined ? undefined : record[key];
}

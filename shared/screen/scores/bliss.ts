import { beyondSingles, type Score } from './score.js';

export const blissExpected = (y1: number, y2: number) => y1 + y2 - (y1 * y2) / 100;

/**
 * For GR it is the relative growth rates, `log2(GR + 1)`, that multiply. Where a drug alone shrinks the culture, their
 * product has no meaning, and the stronger drug is what is expected.
 */
export function blissOfGrowthRates(y1: number, y2: number): number {
  const [k1, k2] = [y1, y2].map((y) => Math.log2(2 - y / 100));
  return k1 > 0 && k2 > 0 ? 100 * (2 - 2 ** (k1 * k2)) : Math.max(y1, y2);
}

export const bliss: Score = {
  label: 'Bliss',
  meaning: 'The observed effect minus that of two drugs acting independently.',
  cells: (block) => (block.bounded ? beyondSingles(block, block.growthRate ? blissOfGrowthRates : blissExpected) : []),
};

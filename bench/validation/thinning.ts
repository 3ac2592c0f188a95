// Full grids thinned to the designs that large screens use, and compared with their own calls in full.

import type { Block } from '../../shared/input/types.js';
import type { Observations } from '../../shared/model/results.js';
import { screenCampaign } from './screening.js';

/** The doses that each drug keeps, numbered from 1; all of them where there is no list. */
export interface Thinning {
  first?: number[];
  second?: number[];
  /** Keeps only the combinations at the same place in both series. */
  diagonal?: true;
}

/** A full grid's call is strong from this peak excess. */
const STRONG = 20;

export const THINNINGS: Record<string, Record<string, Thinning>> = {
  cokol: {
    'two anchors': { first: [2, 4] },
    'one anchor': { first: [3] },
    '3 x 3': { first: [2, 4, 6], second: [2, 4, 6] },
    '2 x 2': { first: [2, 4], second: [2, 4] },
    diagonal: { diagonal: true },
  },
  // Ibrutinib is the second drug.
  'mathews-griner': {
    'two anchors': { second: [2, 3] },
    'one anchor': { second: [3] },
    '3 x 3': { first: [1, 3, 5], second: [1, 3, 5] },
    '2 x 2': { first: [2, 4], second: [2, 4] },
    diagonal: { diagonal: true },
  },
};

export function thinned({ d1, d2, effect }: Observations, { first, second, diagonal }: Thinning): Observations {
  const [places1, places2] = [d1, d2].map((doses) => {
    const series = [...new Set([0, ...doses])].sort((a, b) => a - b);
    return doses.map((dose) => series.indexOf(dose));
  });
  const keeps = (kept: number[] | undefined, place: number) => place === 0 || (kept?.includes(place) ?? true);
  const isKept = (_: number, row: number) => {
    const [i, j] = [places1[row], places2[row]];
    return keeps(first, i) && keeps(second, j) && (!diagonal || i * j === 0 || i === j);
  };
  return { d1: d1.filter(isKept), d2: d2.filter(isKept), effect: effect.filter(isKept), columns: {} };
}

type Results = ReturnType<typeof screenCampaign>;

export function thinnedCalls(blocks: Block[], full: Pick<Results[number], 'call' | 'peakExcess'>[], design: Thinning) {
  const results = screenCampaign(
    blocks.map((block) => ({ ...block, observations: thinned(block.observations, design) })),
  );
  const count = (holds: (at: number) => boolean) => [...blocks.keys()].filter(holds).length;
  const isCalled = (at: number) => results[at].call !== 'none';
  const isSham = (at: number) => blocks[at].drugs[0].name === blocks[at].drugs[1].name;
  const isStrong = (at: number) => full[at].call !== 'none' && Math.abs(full[at].peakExcess ?? 0) >= STRONG;
  return {
    calls: count(isCalled),
    shams: count(isSham),
    shamsCalled: count((at) => isSham(at) && isCalled(at)),
    fullCalls: count((at) => full[at].call !== 'none'),
    reversed: count((at) => full[at].call !== 'none' && isCalled(at) && results[at].call !== full[at].call),
    notInFull: count((at) => full[at].call === 'none' && isCalled(at)),
    strong: count(isStrong),
    strongFound: count((at) => isStrong(at) && results[at].call === full[at].call),
    cannotTell: count((at) => results[at].noCall === 'cannot-tell'),
    withTau: count((at) => results[at].tau !== null),
  };
}

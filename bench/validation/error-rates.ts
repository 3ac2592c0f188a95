import { Random } from '../../shared/numerics/random.js';
import { callCampaign, HITS, screen, share } from './screening.js';
import { type Layout, type Noise, NOISES, simulateBlock } from './simulation.js';

export const LAYOUTS: Layout[] = [
  { doses: [6, 6], replicates: 3, noise: 'constant' },
  { doses: [6, 6], replicates: 3, noise: 'growing' },
  { doses: [5, 5], replicates: 1, noise: 'constant' },
  { doses: [5, 5], replicates: 1, noise: 'growing' },
  { doses: [6, 6], replicates: 3, noise: 'shared' },
];

/** How often blocks with one true tau are significant, and how often their 95% interval holds that tau. */
export function errorRates(layout: Layout, tau: number, blocks: number) {
  const random = new Random('error rates', JSON.stringify(layout), tau);
  const results = Array.from({ length: blocks }, () =>
    screen(simulateBlock(layout, tau, random), 'viability-fraction'),
  );
  const rates = (test: 'p' | 'pTau') => {
    const below = (level: number) => share(results, (block) => (block[test] ?? 1) < level);
    return { significant: below(0.05), verySignificant: below(0.001) };
  };
  return {
    p: rates('p'),
    pTau: rates('pTau'),
    results,
    coverage: share(results, ({ tauLower, tauUpper }) => (tauLower ?? NaN) <= tau && tau <= (tauUpper ?? NaN)),
  };
}

/** One level near 5% would need thousands of blocks to show a test that is twice too bold. These show it in hundreds. */
const LEVELS = [0.05, 0.1, 0.2, 0.3];

/** By how many standard errors the p-values of true nulls fall below some level more often than they should. */
export const boldness = (p: number[]) =>
  Math.max(
    ...LEVELS.map((level) => (share(p, (own) => own < level) - level) / Math.sqrt((level * (1 - level)) / p.length)),
  );

/** A campaign of mixed designs and noises, in which a tenth of the pairs have tau = 0.35. */
export function discoveryRates(blocks: number, seed: number) {
  const random = new Random('campaign', seed);
  const noises = Object.keys(NOISES) as Noise[];
  const isSynergistic = (block: number) => block % 10 === 0;
  const results = Array.from({ length: blocks }, (_, block) => {
    const doses = 5 + random.below(3);
    const layout: Layout = { doses: [doses, doses], replicates: 1 + random.below(4), noise: noises[random.below(3)] };
    return screen(simulateBlock(layout, isSynergistic(block) ? 0.35 : 1, random), 'viability-fraction');
  });
  const calls = callCampaign(results, { ...HITS, minExcess: 0 });
  const found = calls.filter((call, block) => call === 'synergy' && isSynergistic(block)).length;
  const called = calls.filter((call) => call !== 'none').length;
  return { called, falseDiscoveries: 1 - found / called, power: found / Math.ceil(blocks / 10) };
}

import { type Readout, readoutOf } from '../../shared/model/readout.js';
import type { Observations } from '../../shared/model/results.js';
import { Random } from '../../shared/numerics/random.js';
import { DOSES, FAULTS, type Scenario, SHAPES, simulateScenario } from './scenarios.js';
import { callAlone, callCampaign, HITS, type Screened, screen, share } from './screening.js';

export const SCENARIOS = { ...SHAPES, ...FAULTS };

/** A scenario's seeded blocks. The even ones have three replicates, and the odd ones a single well a cell. */
export function scenarioBlocks(name: string, count: number, design?: Design['cells']): Observations[] {
  const random = new Random('scenario', name);
  return Array.from({ length: count }, (_, i) => simulateScenario(SCENARIOS[name], i % 2 ? 1 : 3, random, design));
}

/** The right call for a shape, and any call for a fault. */
export const counts = ({ truth }: Scenario, call: string) => (truth === 'none' ? call !== 'none' : call === truth);

const marksACell = ({ cells }: Screened) =>
  cells.some((cell) => (cell.excessLower ?? 0) > 0 || (cell.excessUpper ?? 0) < 0);

/** One campaign of so many blocks of every shape and fault. */
export function scenarioRates(blocks: number) {
  const names = Object.keys(SCENARIOS);
  const results = names.map((name) => scenarioBlocks(name, blocks).map((block) => screen(block, 'viability-fraction')));
  const calls = callCampaign(results.flat(), HITS);
  const byTau = callCampaign(
    results.flat().map((block) => ({ ...block, p: block.pTau })),
    { ...HITS, test: 'tau' },
  );
  return names.map((name, k) => {
    const scenario = SCENARIOS[name];
    const rate = (all: string[]) => share(all.slice(k * blocks, (k + 1) * blocks), (call) => counts(scenario, call));
    const patterns = results[k].flatMap(({ pattern }) => pattern ?? []);
    return {
      name,
      truth: scenario.truth,
      called: rate(calls),
      calledByTau: rate(byTau),
      significant: share(results[k], ({ p }) => p !== null && p < 0.05),
      marked: share(results[k], marksACell),
      rightPattern: scenario.pattern ? share(patterns, (pattern) => pattern === scenario.pattern) : null,
    };
  });
}

interface Design {
  cells: { d1: number; d2: number }[];
  readout: Readout;
  signal(viability: number): number;
}

const alone = (doses: number[]) => [
  { d1: 0, d2: 0 },
  ...doses.flatMap((d) => [
    { d1: d, d2: 0 },
    { d1: 0, d2: d },
  ]),
];
const grid = (doses: number[]) => [...alone(doses), ...doses.flatMap((d1) => doses.map((d2) => ({ d1, d2 })))];
const rays = [0.25, 0.5, 0.75].flatMap((part) => DOSES.map((total) => ({ d1: part * total, d2: (1 - part) * total })));
const VIABILITY = { readout: readoutOf('viability-fraction'), signal: (viability: number) => viability };

export const DESIGNS: Record<string, Design> = {
  '6 x 6': { ...VIABILITY, cells: grid(DOSES) },
  '3 x 3': { ...VIABILITY, cells: grid([3, 16, 81]) },
  'three rays of 6': { ...VIABILITY, cells: [...alone(DOSES), ...rays] },
  '6 x 6, raw and falling': {
    cells: grid(DOSES),
    readout: readoutOf('raw'),
    signal: (viability) => 40_000 * viability,
  },
  '6 x 6, raw and rising': {
    cells: grid(DOSES),
    readout: readoutOf('raw', 'rises'),
    signal: (viability) => 9000 - 8000 * viability,
  },
};

/** How often a block that is run alone gets the call that `counts`. */
export function rateAlone(name: string, { cells, readout, signal }: Design, blocks: number): number {
  return share(scenarioBlocks(name, blocks, cells), (block) =>
    counts(SCENARIOS[name], callAlone(screen({ ...block, effect: block.effect.map(signal) }, readout))),
  );
}

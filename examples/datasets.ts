import { Random } from '../shared/numerics/random.js';
import { panelExample } from './panel/simulate.js';
import { plateExample } from './plates/simulate.js';
import { tutorialGrid } from './grid.js';
import { tutorialPlate } from './tutorial/simulate.js';
import { checkerboard, dilutions, roundDose, simulateWells, type DosePair } from './simulate.js';

/** Invented compounds. Doses are in nM and plateaus in percent viability; F does nothing alone. */
const COMPOUNDS = {
  A: { top: 1000, ec50: 110, slope: 1.4, plateau: 5 },
  B: { top: 300, ec50: 30, slope: 1.1, plateau: 12 },
  C: { top: 3000, ec50: 380, slope: 1.8, plateau: 3 },
  D: { top: 100, ec50: 9, slope: 1.3, plateau: 38 },
  E: { top: 10000, ec50: 1200, slope: 1.6, plateau: 8 },
  F: { top: 10000, ec50: 1000, slope: 1, plateau: 100 },
};
const CELL_LINES = ['Line 1', 'Line 2', 'Line 3'];

type Compound = keyof typeof COMPOUNDS;
type Tau = number | ((cell: DosePair) => number);

const deepensWithDose: Tau = ({ d1 }) => 0.5 - 0.35 * Math.log10(d1 / COMPOUNDS.B.ec50);

/** Each pair's true tau in each cell line. */
const PAIRS: [Compound, Compound, Tau[]][] = [
  ['A', 'B', [0.3, 0.4, 1]],
  ['A', 'C', [1, 1, 1]],
  ['A', 'D', [1, 1, 1]],
  ['A', 'F', [1, 1, 1]],
  ['B', 'C', [deepensWithDose, 1, deepensWithDose]],
  ['B', 'E', [1, 1, 1]],
  ['C', 'E', [2.2, 1.9, 1]],
  ['D', 'E', [1, 0.45, 1]],
];

const csv = (rows: (string | number)[][]) => rows.map((row) => `${row.join(',')}\n`).join('');

/** A compound has one curve in a cell line, whatever its partner. */
function curveIn(line: string, compound: Compound) {
  const { ec50, slope, plateau } = COMPOUNDS[compound];
  const random = new Random('curve', line, compound);
  return { h: slope * Math.exp(0.12 * random.normal()), m: plateau, e: Math.log(ec50) + 0.3 * random.normal() };
}

function campaign() {
  const rows = PAIRS.flatMap(([first, second, taus], pair) =>
    CELL_LINES.flatMap((line, at) => {
      const [one, two, tau] = [curveIn(line, first), curveIn(line, second), taus[at]];
      const truth = {
        curves: { h1: one.h, h2: two.h, b: 100, m1: one.m, m2: two.m, e1: one.e, e2: two.e },
        tau: typeof tau === 'number' ? () => tau : tau,
        noise: (viability: number) => 1.5 + 0.04 * viability,
      };
      const id = pair * CELL_LINES.length + at + 1;
      const cells = checkerboard(dilutions(COMPOUNDS[first].top, 5, 3), dilutions(COMPOUNDS[second].top, 5, 3));
      const block = [id, `Compound ${first}`, `Compound ${second}`, line];
      const wells = simulateWells(cells, 3, truth, new Random('campaign', id));
      return wells.map(({ d1, d2, replicate, effect }) => [...block, d1, d2, 'nM', replicate, effect.toFixed(1)]);
    }),
  );
  return csv(['block_id drug1 drug2 cell_line conc1 conc2 conc_unit replicate viability'.split(' '), ...rows]);
}

/** The pair of the one-block examples, as a fraction of untreated viability. Its EC50s are 2 and 0.5. */
const PAIR = {
  curves: { h1: 1.3, h2: 1.7, b: 1, m1: 0.05, m2: 0.1, e1: Math.log(2), e2: Math.log(0.5) },
  noise: () => 0.03,
};

/** A ray mixes the drugs in one ratio. `share` is drug 1's part of the mixture's potency. */
const RAYS = [
  { ray: 'drug1', share: 1, tau: 1 },
  { ray: 'drug2', share: 0, tau: 1 },
  { ray: 'A', share: 0.75, tau: 0.45 },
  { ray: 'B', share: 0.5, tau: 0.65 },
  { ray: 'C', share: 0.25, tau: 1 },
];

function rays() {
  const cells = RAYS.flatMap(({ share, ...ray }) =>
    dilutions(16, 9, 2).map((total) => ({
      ...ray,
      d1: roundDose(total * share * Math.exp(PAIR.curves.e1)),
      d2: roundDose(total * (1 - share) * Math.exp(PAIR.curves.e2)),
    })),
  );
  const control = { ray: 'control', tau: 1, d1: 0, d2: 0 };
  const wells = simulateWells([control, ...cells], 3, { ...PAIR, tau: (cell) => cell.tau }, new Random('ray'));
  return csv([
    ['ray', 'd1', 'd2', 'effect'],
    ...wells.map(({ ray, d1, d2, effect }) => [ray, d1, d2, effect.toFixed(3)]),
  ]);
}

function singleCheckerboard() {
  const cells = checkerboard(dilutions(16, 7, 2), dilutions(4, 7, 2));
  const truth = { ...PAIR, tau: ({ d1 }: DosePair) => 0.7 * d1 ** -0.25 };
  const wells = simulateWells(cells, 3, truth, new Random('checkerboard'));
  return csv([['d1', 'd2', 'effect'], ...wells.map(({ d1, d2, effect }) => [d1, d2, effect.toFixed(3)])]);
}

/** The text of each example file, by its path in this folder. */
export function datasets(): Record<string, string> {
  const panel = panelExample();
  return {
    'campaign.csv': campaign(),
    'grid.csv': csv(tutorialGrid()),
    'panel/screen.csv': csv(panel.screen),
    'panel/lines.csv': csv(panel.lines),
    'ray/ray.csv': rays(),
    'two-stage/checkerboard.csv': singleCheckerboard(),
    ...plateExample(),
    ...Object.fromEntries([1, 2, 3].map((day) => [`tutorial/day-${day}.txt`, tutorialPlate(day)])),
  };
}

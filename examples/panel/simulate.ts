import { Random } from '../../shared/numerics/random.js';
import { checkerboard, dilutions, simulateWells } from '../simulate.js';

/** Invented compounds, with doses in nM. */
const COMPOUNDS = {
  A: { top: 1000, ec50: 210, slope: 1.5, plateau: 5 },
  B: { top: 300, ec50: 65, slope: 1.3, plateau: 10 },
  C: { top: 3000, ec50: 620, slope: 1.7, plateau: 4 },
  D: { top: 100, ec50: 22, slope: 1.4, plateau: 8 },
};
type Compound = keyof typeof COMPOUNDS;

/** Invented lines. The normal ones need four times the dose of A and of B. */
const LINES = [
  ...['lung', 'colon'].flatMap((tissue) =>
    [1, 2, 3, 4, 5].map((number) => ({
      name: `${tissue === 'lung' ? 'Lung' : 'Colon'} ${number}`,
      tissue,
      kras: number <= 2 ? 'mutant' : 'wild type',
      normal: false,
    })),
  ),
  ...[1, 2].map((number) => ({ name: `Fibroblast ${number}`, tissue: 'skin', kras: 'wild type', normal: true })),
];
type Line = (typeof LINES)[number];

/** Each pair's true tau: synergy in every tumour line, strong synergy where KRAS is mutant, none, and antagonism. */
const PAIRS: [Compound, Compound, (line: Line) => number][] = [
  ['A', 'B', ({ normal }) => (normal ? 1 : 0.4)],
  ['A', 'C', ({ kras }) => (kras === 'mutant' ? 0.25 : 1)],
  ['B', 'C', () => 1],
  ['C', 'D', () => 2.3],
];
const EXPERIMENTS = [1, 2];
/** In log dose: how far a run's stock for the combinations is from that for the single drugs, in every line alike. */
const STOCK_ERROR = 0.1;

function curveIn(line: Line, compound: Compound) {
  const { ec50, slope, plateau } = COMPOUNDS[compound];
  const resistance = line.normal && (compound === 'A' || compound === 'B') ? 4 : 1;
  const random = new Random('panel curve', line.name, compound);
  return { h: slope, m: plateau, e: Math.log(resistance * ec50) + 0.2 * random.normal() };
}

function wellsOf([first, second, tauIn]: (typeof PAIRS)[number], line: Line, experiment: number) {
  const [one, two] = [curveIn(line, first), curveIn(line, second)];
  const random = new Random('panel', first, second, line.name, experiment);
  const stocks = STOCK_ERROR * new Random('panel stocks', first, second, experiment).normal();
  const tau = tauIn(line) * Math.exp(stocks + 0.08 * random.normal());
  const truth = {
    curves: { h1: one.h, h2: two.h, b: 100, m1: one.m, m2: two.m, e1: one.e, e2: two.e },
    tau: () => tau,
    noise: (viability: number) => 1.5 + 0.02 * viability,
  };
  const cells = checkerboard(dilutions(COMPOUNDS[first].top, 5, 2.5), dilutions(COMPOUNDS[second].top, 5, 2.5));
  const block = [`Drug ${first}`, `Drug ${second}`, line.name, experiment];
  return simulateWells(cells, 1, truth, random).map(({ d1, d2, effect }) => [
    ...block,
    d1,
    d2,
    'nM',
    effect.toFixed(1),
  ]);
}

/** The rows of the screen, and of its table of lines. */
export function panelExample() {
  return {
    screen: [
      'drug1 drug2 cell_line experiment conc1 conc2 conc_unit viability'.split(' '),
      ...PAIRS.flatMap((pair) => LINES.flatMap((line) => EXPERIMENTS.flatMap((run) => wellsOf(pair, line, run)))),
    ],
    lines: [
      ['cell_line', 'tissue', 'KRAS', 'normal'],
      ...LINES.map(({ name, tissue, kras, normal }) => [name, tissue, kras, normal ? 'yes' : 'no']),
    ],
  };
}

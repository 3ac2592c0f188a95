import { columnLetter } from '../../shared/input/messages.js';
import { loeweResponse } from '../../shared/model/loewe.js';
import { Random } from '../../shared/numerics/random.js';
import { type Format, isOnEdge, positionAt, wellName } from '../../shared/input/plates/positions.js';
import { dilutions } from '../simulate.js';

export const PLATE_384: Format = { rows: 16, columns: 24 };

/** What is in a simulated well, and the share of its cells that truly survive. */
export interface SimulatedWell {
  drugs?: [name: string, dose: number][];
  role?: string;
  survival: number;
}

/** A well for each row and column, from 0. Undefined leaves the well empty. */
export type SimulatedLayout = (row: number, column: number) => SimulatedWell | undefined;

export interface SimulatedPlate {
  name: string;
  /** What untreated cells read, above the background. */
  level: number;
  /** The relative error of a well. */
  noise: number;
  /** What an edge well reads, as a share of an inner one. */
  edge?: number;
}

const BACKGROUND = 2000;

const count = (length: number) => Array.from({ length }, (_, i) => i);

/** Each well's luminescence, row by row. */
export function simulateSignals(layout: SimulatedLayout, plate: SimulatedPlate, format = PLATE_384): number[][] {
  const random = new Random('plate', plate.name);
  return count(format.rows).map((row) =>
    count(format.columns).map((column) => {
      const place = isOnEdge(positionAt(row, column), format) ? (plate.edge ?? 1) : 1;
      const cells = plate.level * place * (layout(row, column)?.survival ?? NaN);
      return Math.round(BACKGROUND * (1 + 0.1 * random.normal()) + cells * Math.exp(plate.noise * random.normal()));
    }),
  );
}

/** A reader's export: a few lines about the plate, and a lettered grid. */
export function exportText(name: string, signals: number[][]): string {
  const heading = ['', ...signals[0].map((_, column) => column + 1)];
  const rows = signals.map((values, row) => [columnLetter(row), ...values.map((x) => (Number.isNaN(x) ? '' : x))]);
  const lines = [['Simulated reader'], ['Barcode', name], [], ['Luminescence'], heading, ...rows];
  return lines.map((cells) => `${cells.join('\t')}\n`).join('');
}

export const MAP_HEADER = 'well,drug1,conc1,drug2,conc2,conc_unit,role';

export function mapRows(layout: SimulatedLayout, format = PLATE_384): string[] {
  return count(format.rows).flatMap((row) =>
    count(format.columns).flatMap((column) => {
      const well = layout(row, column);
      const [first = ['', 0], second = ['', 0]] = well?.drugs ?? [];
      return well ? [wellName(positionAt(row, column)), ...first, ...second, 'nM', well.role ?? ''].join(',') : [];
    }),
  );
}

export const mapText = (layout: SimulatedLayout, format = PLATE_384) =>
  [MAP_HEADER, ...mapRows(layout, format), ''].join('\n');

/** Each drug's EC50 in nM. */
const EC50S: Record<string, number> = { Alpha: 100, Beta: 30, Gamma: 400 };

/** A cell of a 7 x 7 checkerboard. Step 0 is none of the drug. A name may end in a number, to tell pairs apart. */
export function checkerboardWell(names: string[], steps: number[], tau: number): SimulatedWell {
  const [e1, e2] = names.map((name) => EC50S[name.replace(/\d+$/, '')]);
  const [d1, d2] = [e1, e2].map((ec50, i) => [0, ...dilutions(8 * ec50, 6, 2.5)][steps[i]]);
  const curves = { h1: 1.3, h2: 1.3, b: 1, m1: 0.05, m2: 0.05, e1: Math.log(e1), e2: Math.log(e2) };
  const drugs = [d1, d2].flatMap((dose, i): [string, number][] => (dose > 0 ? [[names[i], dose]] : []));
  return { drugs, survival: loeweResponse(curves, d1, d2, tau) };
}

const PAIRS = [
  { names: ['Alpha', 'Beta'], firstColumn: 1, tau: 0.4 },
  { names: ['Alpha', 'Gamma'], firstColumn: 8, tau: 1 },
  { names: ['Beta', 'Gamma'], firstColumn: 16, tau: 2 },
];

/** Three checkerboards, twice each, inside a ring of vehicle wells. Column 16 is vehicle too, and column 24 is killed. */
export const exampleLayout: SimulatedLayout = (row, column) => {
  if (column === 23) return { role: 'killed', survival: 0 };
  const pair = PAIRS.find(({ firstColumn }) => column >= firstColumn && column < firstColumn + 7);
  if (!pair || row === 0 || row === 15) return { survival: 1 };
  return checkerboardWell(pair.names, [(row - 1) % 7, column - pair.firstColumn], pair.tau);
};

const PLATES = [
  { name: 'P1001', cellLine: 'HT29', level: 400_000, noise: 0.04 },
  { name: 'P1002', cellLine: 'HT29', level: 520_000, noise: 0.04 },
  { name: 'P1003', cellLine: 'A549', level: 250_000, noise: 0.04 },
  { name: 'P1004', cellLine: 'A549', level: 280_000, noise: 0.04, edge: 0.8 },
  { name: 'P1005', cellLine: 'A549', level: 200_000, noise: 0.35 },
];

/** The text of each file of the example, by its path in the examples' folder. */
export function plateExample(): Record<string, string> {
  const exports = PLATES.map((plate) => [
    `plates/readings/${plate.name}.txt`,
    exportText(plate.name, simulateSignals(exampleLayout, plate)),
  ]);
  return {
    'plates/map.csv': mapText(exampleLayout),
    'plates/list.csv': ['plate,cell_line', ...PLATES.map(({ name, cellLine }) => `${name},${cellLine}`), ''].join('\n'),
    ...Object.fromEntries(exports),
  };
}

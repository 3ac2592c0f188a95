import { FORMATS, type Format, positionAt, ringWidth, wellName } from '../input/plates/positions.js';
import type { Random } from '../numerics/random.js';
import { sum } from '../numerics/statistics.js';
import { range } from '../range.js';
import { counted } from '../text.js';
import type { PlannedWell } from './design-schema.js';
import { impossible, type Pair } from './pairs.js';
import type { Plan } from './plan-schema.js';
import { cheapest } from './round-numbers.js';
import { chooseShape, combinationWells, type DosePair, gridOf, type Room, type Shape } from './schemes.js';
import { eitherOf, pairTitle } from './wording.js';

export const formatOf = ({ plate }: Pick<Plan, 'plate'>) =>
  FORMATS.find(({ rows, columns }) => rows * columns === plate) as Format;

/**
 * The rows and columns in use. Controls fill the first, the middle and the last column: the spatial correction fits a
 * quadratic each way, and three columns are the fewest that give one.
 */
export function areaOf(plan: Plan) {
  const format = formatOf(plan);
  const margin = plan.edge ? 0 : ringWidth(format);
  const [rows, all] = [range(margin, format.rows - margin), range(margin, format.columns - margin)];
  const controls = [all[0], all[all.length / 2], all[all.length - 1]];
  // The low controls take the middle of the outer two, where the vehicle wells are missed least.
  const lowCount = rows.length > 8 ? 4 : 2;
  const lowRows = rows.slice((rows.length - lowCount) / 2, (rows.length + lowCount) / 2);
  return { format, rows, columns: all.filter((column) => !controls.includes(column)), controls, lowRows };
}

/** A pair's part of a plate. `top` and `left` count the rows and columns that are free for treated wells. */
export interface Placed {
  pair: Pair;
  shape: Shape;
  grid: DosePair[][];
  slot: { top: number; left: number; columns: number };
}

/** A better scheme counts for more than any number of wells. */
const SCHEME_WEIGHT = 100;

/** Cuts the plate into a rectangle for each pair, in the way that gives them the best schemes and the most wells. */
export function placePairs(pairs: Pair[], plan: Plan): Placed[] {
  const area = areaOf(plan);
  const ways = range(1, pairs.length + 1).flatMap((down) => {
    const across = Math.ceil(pairs.length / down);
    const [rows, columns] = [Math.floor(area.rows.length / down), Math.floor(area.columns.length / across)];
    const room: Room =
      plan.layout === 'rows'
        ? (high, wide) => Math.floor(rows / high) * Math.floor(columns / wide)
        : (high, wide) => Math.floor((area.rows.length * area.columns.length) / (pairs.length * high * wide));
    const placed = pairs.flatMap((pair, i) => {
      const shape = chooseShape(pair, room, plan);
      const slot = { top: Math.floor(i / across) * rows, left: (i % across) * columns, columns };
      return shape ? [{ pair, shape, slot }] : [];
    });
    return placed.length === pairs.length ? [placed] : [];
  });
  if (ways.length === 0) throw impossible(noRoom(pairs, plan, area.rows.length * area.columns.length));
  const best = cheapest(ways, (way) =>
    sum(way.map(({ shape }) => SCHEME_WEIGHT * shape.rank - Math.log(combinationWells(shape)))),
  );
  return best.map((placed) => ({ ...placed, grid: gridOf(placed.pair, placed.shape, plan) }));
}

function noRoom(pairs: Pair[], plan: Plan, wells: number): string {
  const what = pairs.length > 1 ? `${pairs.length} pairs` : pairTitle(pairs[0]);
  const replicates = plan.replicates ? ` with ${counted(plan.replicates, 'replicate')}` : '';
  const remedies = [
    pairs.length > 1 && 'more plates',
    plan.plate < 1536 && 'a larger plate',
    plan.replicates && plan.replicates > 1 && 'fewer replicates on each plate',
    !plan.edge && 'the edge wells',
    plan.scheme !== 'auto' && 'another scheme',
  ].filter((remedy) => typeof remedy === 'string');
  return `A plate of ${plan.plate} wells has ${wells} left after its controls, too few for ${what}${replicates}. Use ${eitherOf(remedies)}.`;
}

type Contents = Omit<PlannedWell, 'well'>;

const control = (role: PlannedWell['role']): Contents => ({ role, pair: null, conc1: 0, conc2: 0 });

/** The wells that are free for the pairs, row by row. Those left over are further vehicle wells. */
function treatedArea(placed: Placed[], indexOf: (pair: Pair) => number, plan: Plan, random: Random): Contents[] {
  const { rows, columns } = areaOf(plan);
  const wells = Array.from({ length: rows.length * columns.length }, () => control('vehicle'));
  let filled = 0;
  for (const { pair, shape, grid, slot } of placed) {
    const [high, wide] = [grid.length, grid[0].length];
    const abreast = Math.floor(slot.columns / wide);
    for (let copy = 0; copy < shape.replicates; copy++) {
      const [top, left] = [slot.top + high * Math.floor(copy / abreast), slot.left + wide * (copy % abreast)];
      grid.forEach((line, row) =>
        line.forEach(([conc1, conc2], column) => {
          const at = plan.layout === 'rows' ? (top + row) * columns.length + left + column : filled++;
          if (conc1 > 0 || conc2 > 0) wells[at] = { role: null, pair: indexOf(pair), conc1, conc2 };
        }),
      );
    }
  }
  for (let last = wells.length - 1; plan.layout === 'random' && last > 0; last--) {
    const other = random.below(last + 1);
    [wells[last], wells[other]] = [wells[other], wells[last]];
  }
  return wells;
}

/** Every well of one plate, row by row. */
export function fillPlate(placed: Placed[], indexOf: (pair: Pair) => number, plan: Plan, random: Random) {
  const { format, rows, columns, controls, lowRows } = areaOf(plan);
  const treated = treatedArea(placed, indexOf, plan, random);
  const contentsAt = (row: number, column: number) => {
    if (!rows.includes(row)) return control('ignore');
    if (columns.includes(column)) return treated[rows.indexOf(row) * columns.length + columns.indexOf(column)];
    if (!controls.includes(column)) return control('ignore');
    return control(column !== controls[1] && lowRows.includes(row) ? plan.lowControl : 'vehicle');
  };
  return range(0, format.rows).flatMap((row) =>
    range(0, format.columns).map((column): PlannedWell => ({
      well: wellName(positionAt(row, column)),
      ...contentsAt(row, column),
    })),
  );
}

export function layoutReasons(plan: Plan, placed: Placed[]): string[] {
  const [first, middle, last] = areaOf(plan).controls.map((column) => column + 1);
  const turned = plan.edge && placed.some(({ shape }) => shape.scheme !== 'rays');
  return [
    "Each pair's single drugs share the plates of its combinations, so that the errors of a plate's controls cancel.",
    `Controls fill columns ${first}, ${middle} and ${last}. The ${plan.lowControl} wells give Z', and the vehicle wells span the plate, as the spatial correction needs.`,
    plan.layout === 'random'
      ? `The other wells are in random order, from seed ${plan.seed} and anew on each plate, so that no drift follows a dose.`
      : `Doses run along rows and columns, for a multichannel pipette.${turned ? ' The highest dose comes first and no dose second, which keeps the single drugs off the edge.' : ''}`,
    ...(plan.edge ? [] : ['The edge wells are left out. Fill them with medium, against evaporation.']),
  ];
}

import { counted } from '../text.js';
import { chooseDilution, chooseDoses } from './doses.js';
import { type Drug, effectAt, type Pair } from './pairs.js';
import type { Plan, Scheme } from './plan-schema.js';
import { cheapest } from './round-numbers.js';
import { amount } from './wording.js';

export type DosePair = [number, number];

/** How many rectangles of wells a pair's share of a plate can hold. */
export type Room = (rows: number, columns: number) => number;

/** A scheme's size: the doses down its rows, and its doses, anchors or rays across. */
export interface Shape {
  scheme: Scheme;
  down: number;
  across: number;
  replicates: number;
}

/** Points of viability. A drug with less effect at its highest dose has no curve worth tracing. */
const WEAK = 20;
/** Beyond eight doses, a further well does more as a replicate. */
const MOST_DOSES = 8;
/** The outer rays have one drug this many dilution steps below the other. */
const RAY_STEPS = 2;

const fromTo = (least: number, most: number) => Array.from({ length: most - least + 1 }, (_, i) => most - i);

/** The sizes that each scheme may have, and the rows and columns that its single drugs add. */
const SIZES = {
  checkerboard: { scheme: 'checkerboard', down: fromTo(4, MOST_DOSES), across: fromTo(4, MOST_DOSES), singles: [1, 1] },
  narrow: { scheme: 'checkerboard', down: fromTo(3, MOST_DOSES), across: fromTo(3, MOST_DOSES), singles: [1, 1] },
  rays: { scheme: 'rays', down: fromTo(5, MOST_DOSES), across: [3, 1], singles: [0, 2] },
  anchors: { scheme: 'anchors', down: fromTo(5, MOST_DOSES), across: [3, 2], singles: [1, 1] },
} as const;

const topEffect = (drug: Drug) => effectAt(drug, drug.limit);

/** The place of the drug that does less alone; the second, where they do the same. */
const weakerOf = ({ drugs }: Pair) => (topEffect(drugs[0]) < topEffect(drugs[1]) ? 0 : 1);

const hasOneWeakDrug = ({ drugs }: Pair) => drugs.filter((drug) => topEffect(drug) < WEAK).length === 1;

function preferences(pair: Pair, { scheme }: Plan): (keyof typeof SIZES)[] {
  if (scheme !== 'auto') return scheme === 'checkerboard' ? [scheme, 'narrow'] : [scheme];
  return hasOneWeakDrug(pair) ? ['anchors', 'narrow', 'rays'] : ['checkerboard', 'rays', 'narrow'];
}

export const combinationWells = ({ down, across, replicates }: Shape) => down * across * replicates;

/** The first scheme that fits, in the size with the most combination wells. `rank` counts the schemes passed over. */
export function chooseShape(pair: Pair, room: Room, plan: Plan): (Shape & { rank: number }) | null {
  for (const [rank, name] of preferences(pair, plan).entries()) {
    const { scheme, singles, ...sizes } = SIZES[name];
    const shapes = sizes.down.flatMap((down) =>
      sizes.across.flatMap((across) => {
        const fitting = room(down + singles[0], across + singles[1]);
        const replicates = plan.replicates ?? fitting;
        return fitting >= Math.max(1, replicates) ? [{ scheme, down, across, replicates, rank }] : [];
      }),
    );
    if (shapes.length > 0) return cheapest(shapes, (shape) => -combinationWells(shape));
  }
  return null;
}

/** One replicate of a pair, by row and column. */
export function gridOf(pair: Pair, { scheme, down, across }: Shape, { tau, edge }: Plan): DosePair[][] {
  if (scheme === 'rays') {
    const { doseAt } = chooseDilution(pair.drugs, down, tau);
    const offsets = [
      [0, 0],
      [0, RAY_STEPS],
      [RAY_STEPS, 0],
    ].slice(0, across);
    return Array.from({ length: down }, (_, step) => [
      [doseAt(0, step), 0],
      ...offsets.map(([first, second]): DosePair => [doseAt(0, step + first), doseAt(1, step + second)]),
      [0, doseAt(1, step)],
    ]);
  }
  const inRows = scheme === 'anchors' ? 1 - weakerOf(pair) : 0;
  const rows = [0, ...chooseDoses(pair.drugs[inRows], down, tau)];
  const columns = [0, ...chooseDoses(pair.drugs[1 - inRows], across, tau)];
  // A single drug on the edge, with its combinations inside, would turn an edge effect into an interaction.
  if (edge) rows.unshift(rows.pop() as number);
  return rows.map((row) => columns.map((column) => (inRows === 0 ? [row, column] : [column, row])));
}

function schemeReason(pair: Pair, { scheme, down, across }: Shape, plan: Plan): string {
  const weak = pair.drugs[weakerOf(pair)];
  const what = {
    checkerboard: `A ${down} x ${across} checkerboard`,
    rays: `${counted(across, 'ray')} of ${down} doses`,
    anchors: `${across} anchor doses of ${weak.name} against ${down} of ${pair.drugs[1 - weakerOf(pair)].name}`,
  }[scheme];
  const why = {
    checkerboard: 'it shows at which doses and ratios the drugs interact',
    rays: "the pair's share of the plate is too small for a checkerboard of 4 x 4, and a fixed ratio still gives tau",
    anchors: `${weak.name} alone lowers viability by only ${Math.round(topEffect(weak))} points, so the wells go to the other's curve`,
  }[scheme];
  return plan.scheme === 'auto' ? `${what}, because ${why}.` : `${what}, as the plan asks.`;
}

function doseReason(drug: Drug, doses: number[]): string {
  const [low, high] = [doses[0], doses[doses.length - 1]];
  const [from, to] = [low, high].map((dose) => Math.round(100 - effectAt(drug, dose)));
  const bound =
    drug.limit === drug.maxDose ? 'its highest dose allowed' : 'the most that its stock and the solvent allow';
  const isSteep = low < drug.ec50 && drug.ec50 < high && from - to >= WEAK;
  const peak = [...new Set(drug.cover)].map((dose) => amount(dose, drug)).join(' to ');
  return [
    `${drug.name} runs from ${amount(low, drug)} to ${amount(high, drug)}${high === drug.limit ? `, ${bound}` : ''}.`,
    `Alone it should leave ${from === to ? '' : `${from}% to `}${to}% viability${isSteep ? ': the steep part of its curve, where a shift shows' : ''}.`,
    ...(peak ? [`That covers ${drug.isCoverCut ? 'part of ' : ''}the peak, at ${peak}.`] : []),
  ].join(' ');
}

function replicateReason({ replicates }: Shape, plates: number, plan: Plan): string {
  const count = `${counted(replicates, 'well')} for each dose pair${plates > 1 ? ` on each of ${plates} plates` : ''}`;
  if (plan.replicates) return `${count}, as the plan asks.`;
  return replicates * plates > 1
    ? `${count}, which is all that fit.`
    : `${count}: the test pools neighbouring doses, so further doses serve as replicates would.`;
}

export function reasonsFor(pair: Pair, shape: Shape, doses: number[][], plates: number, plan: Plan): string[] {
  return [
    schemeReason(pair, shape, plan),
    ...pair.drugs.map((drug, i) => doseReason(drug, doses[i])),
    replicateReason(shape, plates, plan),
  ];
}

import { threeDigits } from '../numerics/statistics.js';
import type { Drug } from './pairs.js';
import { cheapest, ladder, roundUp } from './round-numbers.js';

/** A series of this many doses aims to hold an EC50 that is this many times off. Shorter ones allow less. */
const ALLOWANCE = { fold: 3, doses: 6 };
/** A shallower curve would spread its doses too thinly to see a shift. */
const SHALLOWEST = 0.7;

/** Series of round doses, as their leading digits in each power of ten. The most usual come first. */
const LADDERS = [
  [1, 2, 5],
  [1, 3],
  [1, 1.5, 2, 3, 5, 7],
  [1, 2, 3, 6],
  [1.5, 3, 6],
  [2, 6],
  [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8],
];
/** Taking every second or third rung gives steps of about five and ten. */
const STRIDES = [1, 2, 3];
/** A mixture keeps its ratio only if both drugs are diluted by one factor. */
const FOLDS = [1.5, 2, 3, 4, 5, 10];

/**
 * The lowest and highest dose that a series of `count` should have. A shift in potency shows where the curve is steep,
 * so the doses run from 1/(count + 2) of the drug's effect to count/(count + 1). Synergy moves that part down.
 */
export function doseRange({ ec50, slope, limit, cover }: Drug, count: number, tau: number): [number, number] {
  const allowance = ALLOWANCE.fold ** Math.min(1, (count - 1) / (ALLOWANCE.doses - 1));
  const foldFor = (odds: number) => Math.max(allowance, odds ** (1 / Math.max(slope, SHALLOWEST)));
  const shift = Math.sqrt(Math.min(4, Math.max(1 / 4, tau)));
  const [low, high] = [(ec50 / foldFor(count + 1)) * Math.min(1, shift), ec50 * foldFor(count) * Math.max(1, shift)];
  const top = Math.min(high, limit);
  const bottom = Math.min(low, top / Math.min(high / low, 2 ** (count - 1)));
  return cover ? [Math.min(bottom, cover[0]), Math.max(top, cover[1])] : [bottom, top];
}

/** A series that stops short of the doses to cover is worse than any other. */
const UNCOVERED = 1e6;
/** One with no dose among them is as bad as one whose ends are both twofold off. */
const STRADDLED = 1;

function misfit(doses: number[], [low, high]: [number, number], { cover }: Drug): number {
  const [first, last] = [doses[0], doses[doses.length - 1]];
  const uncovered = cover && (first > cover[0] || last < cover[1]);
  const straddled = cover && !doses.some((dose) => dose >= cover[0] && dose <= cover[1]);
  return Math.log(first / low) ** 2 + Math.log(last / high) ** 2 + (uncovered ? UNCOVERED : straddled ? STRADDLED : 0);
}

/** Every run of `count` rungs that the limit allows. The limit itself is a rung, since the plan names it. */
function roundSeries(count: number, [low, high]: [number, number], limit: number): number[][] {
  return LADDERS.flatMap((leading) =>
    STRIDES.flatMap((stride) => {
      const step = 10 ** (stride / leading.length);
      const rungs = ladder(leading, low / 10, high * 10).filter((rung) => rung * Math.sqrt(step) <= limit);
      const endingAt = (last: number, length: number) =>
        Array.from({ length }, (_, i) => rungs[last - stride * (length - 1 - i)]);
      const toLimit = limit < Infinity ? [[...endingAt(rungs.length - 1, count - 1), limit]] : [];
      return [...rungs.map((_, last) => endingAt(last, count)), ...toLimit].filter(([first]) => first !== undefined);
    }),
  );
}

/** Round doses, rising, that come closest to `doseRange`. */
export function chooseDoses(drug: Drug, count: number, tau: number): number[] {
  const range = doseRange(drug, count, tau);
  const [low, high] = range;
  const best = cheapest(roundSeries(count, range, drug.limit), (doses) => misfit(doses, range, drug));
  if (best && misfit(best, range, drug) < UNCOVERED) return best;
  // No ladder spans so much in so few steps.
  const inner = (i: number) => Number((low * (high / low) ** (i / (count - 1))).toPrecision(1));
  return Array.from({ length: count }, (_, i) => (i === 0 ? low : i === count - 1 ? high : inner(i)));
}

/** Both drugs' serial dilutions by one factor, from round highest doses: the dose so many steps down. */
export function chooseDilution(drugs: readonly Drug[], count: number, tau: number) {
  const ranges = drugs.map((drug) => doseRange(drug, count, tau));
  const tops = drugs.map(({ limit }, i) => Math.min(limit, roundUp(ranges[i][1])));
  const doseAt = (fold: number, drug: number, step: number) =>
    step === 0 ? tops[drug] : threeDigits(tops[drug] / fold ** step);
  const seriesOf = (fold: number, drug: number) =>
    Array.from({ length: count }, (_, i) => doseAt(fold, drug, count - 1 - i));
  const fold = cheapest(FOLDS, (fold) =>
    drugs.reduce((cost, drug, i) => cost + misfit(seriesOf(fold, i), ranges[i], drug), 0),
  );
  return { fold, doseAt: (drug: number, step: number) => doseAt(fold, drug, step) };
}

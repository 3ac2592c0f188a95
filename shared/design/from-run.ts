import { InputError } from '../errors.js';
import { curvesOf } from '../model/curves.js';
import { type Notice, notice } from '../notices.js';
import { clamp, extent, threeDigits } from '../numerics/statistics.js';
import type { BlockReport, Design, PlanInput, ResultRow } from '../public-types.js';
import { isDoubt } from '../screen/flags/kinds.js';
import { blockKey, effectAt, LEAST_EFFECT } from './pairs.js';
import { type PairInput, PLAN_LIMITS, planSchema } from './plan-schema.js';
import { amount, pairTitle } from './wording.js';

type DrugInput = PairInput['drugs'][number];

/** How many hits are repeated when no block is named. */
export const USUAL_HITS = 6;
/** Points. A run that shows less has averaged or smoothed its wells, and single wells will not be so quiet. */
const LEAST_NOISE = 3;
const MOST_NOISE = 50;

/** Whether a row is a synergy that no flag puts in doubt. */
export const isCleanHit = ({ call, flags }: ResultRow) => call === 'synergy' && !flags.some(isDoubt);

/** Turns an effect into percent viability, along the line that the block's cells give. Null if they give none. */
function viabilityScale({ cells }: BlockReport) {
  const scored = cells.filter(({ inhibition }) => inhibition !== null).sort((a, b) => a.mean - b.mean);
  const [first, last] = [scored[0], scored[scored.length - 1]];
  if (!first || first.mean === last.mean) return null;
  const points = (Number(first.inhibition) - Number(last.inhibition)) / (last.mean - first.mean);
  return { points, of: (effect: number) => 100 - Number(first.inhibition) + points * (effect - first.mean) };
}

type ViabilityScale = NonNullable<ReturnType<typeof viabilityScale>>;

/** A drug's curve as fitted. Without a fit, the usual curve through its highest dose alone. */
function curveOf(block: BlockReport, drug: 1 | 2, top: number, scale: ViabilityScale) {
  const inert = { ec50: top, slope: 1, plateau: 100 };
  const { parameters, inactive } = block.marginals;
  if (inactive.includes(drug)) return inert;
  const curves = curvesOf(parameters);
  if (parameters[`e${drug}`] && scale.of(curves.b) > 0) {
    const plateau = clamp((100 * scale.of(curves[`m${drug}`])) / scale.of(curves.b), 0, 100);
    const [ec50, slope] = [Math.exp(curves[`e${drug}`]), clamp(Math.abs(curves[`h${drug}`]), 0.1, 20)];
    return plateau < 100 ? { ec50: threeDigits(ec50), slope: threeDigits(slope), plateau: Math.round(plateau) } : inert;
  }
  const alone = block.cells
    .filter((cell) => cell[`d${drug}`] > 0 && cell[drug === 1 ? 'd2' : 'd1'] === 0)
    .sort((a, b) => b[`d${drug}`] - a[`d${drug}`])[0];
  const left = alone ? scale.of(alone.mean) : 100;
  if (left > 100 - LEAST_EFFECT) return inert;
  const odds = Math.max(left, LEAST_EFFECT) / (100 - Math.max(left, LEAST_EFFECT));
  return { ec50: threeDigits(alone[`d${drug}`] * odds), slope: 1, plateau: 0 };
}

/** The nearest number of two digits that is not below. */
function twoDigitsUp(dose: number): number {
  const near = Number(dose.toPrecision(2));
  return near >= dose ? near : Number((near + 10 ** (Math.floor(Math.log10(dose)) - 1)).toPrecision(2));
}

/** @param isAlone Whether no other block is planned for, from whose unnamed drugs these must differ. */
function drugOf(block: BlockReport, drug: 1 | 2, scale: ViabilityScale, isAlone: boolean) {
  const { name, unit } = block.drugs[drug - 1];
  const top = extent(block.cells.map((cell) => cell[`d${drug}`]))[1];
  const isSham = name !== null && block.drugs[0].name?.toLowerCase() === block.drugs[1].name?.toLowerCase();
  return {
    name: name === null ? `Drug ${drug}${isAlone ? '' : ` of ${block.id}`}` : isSham ? `${name} (${drug})` : name,
    ...(unit && { unit }),
    ...curveOf(block, drug, top, scale),
    // Nothing says that more would dissolve.
    maxDose: twoDigitsUp(top),
  } satisfies DrugInput;
}

/** What the selected model leaves: the wells' scatter, and whatever else a repeat's analysis will not explain. */
function noiseOf({ models, comparison, marginals }: BlockReport, { points }: ViabilityScale) {
  const sigma = models.find(({ name }) => name === comparison.selected)?.sigma ?? marginals.sigma;
  return sigma === null
    ? {}
    : { noise: Number(clamp(sigma * Math.abs(points), LEAST_NOISE, MOST_NOISE).toPrecision(2)) };
}

function conditionOf({ identity, thirdDrug }: BlockReport): string {
  const keys = Object.entries(identity?.context ?? {}).filter(([key]) => key !== thirdDrug?.key);
  const third = thirdDrug?.dose
    ? [`${amount(thirdDrug.dose, thirdDrug)} of ${thirdDrug.name ?? 'the third drug'} in every well`]
    : [];
  const named = keys.filter(([, value]) => value !== '' && value !== thirdDrug?.name);
  return [...named.map(([key, value]) => `${key} ${value}`), ...third].join(', ').slice(0, 200);
}

function coverOf({ peak, oppositePeak, region }: BlockReport): PairInput['cover'] {
  const regions = [peak ?? region, oppositePeak].filter((own) => own !== null);
  return regions.length > 0 ? joinCovers(regions) : undefined;
}

function joinCovers(covers: NonNullable<PairInput['cover']>[]) {
  return { d1: extent(covers.flatMap(({ d1 }) => d1)), d2: extent(covers.flatMap(({ d2 }) => d2)) };
}

/** A block as a pair to plan for, or the reason why it cannot be one. */
function pairOf(block: BlockReport, isAlone: boolean): PairInput | string {
  const scale = viabilityScale(block);
  if (!block.cells.some(({ d1, d2 }) => d1 > 0 && d2 > 0)) return block.reason ?? 'It has no combinations.';
  if (!scale) return 'Its effects cannot be put on a scale of viability.';
  const drugs = [drugOf(block, 1, scale, isAlone), drugOf(block, 2, scale, isAlone)] as const;
  const hasTau = drugs.some((drug) => effectAt(drug, drug.maxDose) >= LEAST_EFFECT);
  const excess = block.overall.pattern === null ? 0 : Math.min(100, Math.round(block.peak?.excess ?? 0));
  if (!hasTau && excess < 1)
    return `Neither drug lowers viability by ${LEAST_EFFECT} points alone, and they show no synergy.`;
  const [condition, cover] = [conditionOf(block), coverOf(block)];
  return {
    block: block.id,
    drugs: [...drugs],
    ...(block.cellLine && { cellLine: block.cellLine }),
    ...(condition && { condition }),
    ...noiseOf(block, scale),
    ...(cover && { cover }),
    ...(!hasTau && { excess }),
  };
}

/** Widens a pair's doses to the peak of another experiment on it, where their doses can be compared. */
function absorb(kept: PairInput, other: PairInput): void {
  const isAlike = kept.drugs.every(({ name, unit }, i) => name === other.drugs[i].name && unit === other.drugs[i].unit);
  if (!isAlike || !kept.cover || !other.cover) return;
  kept.cover = joinCovers([kept.cover, other.cover]);
  kept.drugs.forEach((drug, i) => (drug.maxDose = Math.max(Number(drug.maxDose), Number(other.drugs[i].maxDose))));
}

/**
 * The plan that repeats some blocks of a run: their curves and noise, with doses that cover their peaks. Blocks of one
 * pair, line and condition are one pair of the plan, with the curves of the first. A block that cannot be planned for
 * is left out with a notice. Throws an `InputError` if that is all of them.
 * @param hits The run's, so that the repeat is judged alike.
 */
export function planRepeat(
  blocks: readonly BlockReport[],
  hits: PlanInput['hits'] = {},
): { plan: PlanInput; notices: Design['notices'] } {
  const pairs = new Map<string, PairInput>();
  const notices: Notice[] = [];
  for (const block of blocks) {
    const pair = pairOf(block, blocks.length === 1);
    const kept = typeof pair === 'string' ? undefined : pairs.get(blockKey(pair));
    if (typeof pair === 'string')
      notices.push(notice('block-not-planned', `The block ${block.id} is left out. ${pair}`));
    else if (kept) absorb(kept, pair);
    else if (pairs.size < PLAN_LIMITS.pairs) pairs.set(blockKey(pair), pair);
    else
      notices.push(
        notice('block-not-planned', `${pairTitle(pair)} is left out: a plan holds ${PLAN_LIMITS.pairs} pairs.`),
      );
  }
  if (pairs.size === 0)
    throw new InputError(
      'nothing-to-repeat',
      ['There is nothing to plan.', ...notices.map(({ message }) => message)].join(' '),
    );
  const isAntagonism = ({ overall }: BlockReport) => overall.pattern !== null && Number(overall.peakExcess) < 0;
  const usual: Record<string, unknown> = planSchema.parse({}).hits;
  const unusual = Object.entries(hits).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(usual[key]));
  const tau = blocks.every(isAntagonism) ? 2 : 0.5;
  return { plan: { pairs: [...pairs.values()], tau, ...(unusual.length > 0 && { hits }) }, notices };
}

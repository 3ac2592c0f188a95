import { InputError } from '../errors.js';
import { quote } from '../input/messages.js';
import { meansNoDrug } from '../input/vocabulary/no-drug.js';
import { isMissing } from '../input/vocabulary/numbers.js';
import { convertDose, parseUnit, splitUnit } from '../input/vocabulary/units.js';
import { roundDown } from './round-numbers.js';
import type { GivenPair, Plan } from './plan-schema.js';
import { amount, pairTitle } from './wording.js';

type GivenDrug = GivenPair['drugs'][number];

export interface Drug extends Omit<GivenDrug, 'stock'> {
  /** In the drug's unit. */
  stock: number | null;
  /** The highest dose that `maxDose` and the solvent allow; Infinity without either. */
  limit: number;
  /** The doses that its series must reach. */
  cover: [number, number] | null;
  /** Whether the plan asks for doses beyond the limit. */
  isCoverCut: boolean;
}

export interface Pair extends Omit<GivenPair, 'drugs' | 'cover'> {
  drugs: [Drug, Drug];
  noise: number;
}

/** Points of viability. Where neither drug reaches this, no shift in their potency can be seen. */
export const LEAST_EFFECT = 10;

export const impossible = (message: string) => new InputError('impossible-plan', message);

/** The points of viability that a drug takes away alone. */
export const effectAt = ({ ec50, slope, plateau }: Pick<Drug, 'ec50' | 'slope' | 'plateau'>, dose: number) =>
  (100 - plateau) / (1 + (ec50 / dose) ** slope);

function stockOf({ name, unit = '', stock, ec50 }: GivenDrug): number | null {
  if (stock === undefined) return null;
  const [number, written] = typeof stock === 'number' ? [stock, unit] : (splitUnit(stock) ?? [stock, unit]);
  const [from, to] = [parseUnit(written), parseUnit(unit)];
  if (!(Number(number) > 0 && Number(number) < Infinity))
    throw impossible(`The stock of ${quote(name)}, ${quote(String(stock))}, is not a concentration such as "10 mM".`);
  if (from.kind !== to.kind) {
    const cause = unit ? `cannot be converted to ${quote(unit)}` : 'has a unit, and the drug has none';
    throw impossible(`The stock of ${quote(name)}, ${quote(String(stock))}, ${cause}. Give both in one kind of unit.`);
  }
  const converted = convertDose(Number(number), from, to);
  if (converted > ec50) return converted;
  const advice = `A bare number is in the drug's own unit; for another, write a text such as "10 mM".`;
  throw impossible(`The stock of ${quote(name)}, ${amount(converted, { unit })}, is not above its EC50. ${advice}`);
}

function drugOf(given: GivenDrug, cover: [number, number] | undefined, { solvent }: Plan): Drug {
  const { name, maxDose = Infinity } = given;
  if (meansNoDrug(name) || isMissing(name))
    throw impossible(`In a plate map ${quote(name)} means that a well has no drug. Give the drug another name.`);
  const stock = stockOf(given);
  // Each of a well's two drugs may bring half of its solvent.
  const limit = Math.min(maxDose, stock === null ? Infinity : roundDown((stock * solvent) / 200));
  const reach = cover && ([Math.min(...cover), Math.max(...cover)] as [number, number]);
  if (reach && reach[0] > limit) {
    const cause = limit === maxDose ? 'its maxDose is' : `with ${solvent}% of solvent its stock gives at most`;
    throw impossible(`${quote(name)} must reach ${amount(reach[0], given)}, but ${cause} ${amount(limit, given)}.`);
  }
  const within: Drug['cover'] = reach ? [reach[0], Math.min(limit, reach[1])] : null;
  return { ...given, stock, limit, cover: within, isCoverCut: reach !== undefined && reach[1] > limit };
}

function pairOf({ cover, ...given }: GivenPair, plan: Plan): Pair {
  const drugs: Pair['drugs'] = [drugOf(given.drugs[0], cover?.d1, plan), drugOf(given.drugs[1], cover?.d2, plan)];
  if (drugs[0].name.toLowerCase() === drugs[1].name.toLowerCase())
    throw impossible(`Both drugs are called ${quote(drugs[0].name)}. To test a drug with itself, give it two names.`);
  if (given.excess && !cover) throw impossible(`${pairTitle(given)} has an "excess", but no "cover" to say where.`);
  if (!given.excess && drugs.every((drug) => effectAt(drug, drug.limit) < LEAST_EFFECT)) {
    const causes = drugs.map((drug) =>
      100 - drug.plateau < LEAST_EFFECT
        ? `${quote(drug.name)} has a plateau of ${drug.plateau}% viability`
        : `${quote(drug.name)} has an EC50 of ${amount(drug.ec50, drug)} but may not pass ${amount(drug.limit, drug)}`,
    );
    const advice = 'Check the plateaus, or allow higher doses with maxDose, stock or solvent.';
    throw impossible(
      `Neither drug would lower viability by ${LEAST_EFFECT} points, so no tau can be found: ${causes.join(', and ')}. ${advice}`,
    );
  }
  const { cellLine = plan.cellLine, condition = plan.condition, noise = plan.noise } = given;
  return { ...given, drugs, cellLine, condition, noise };
}

/** What a run makes one block of. */
export const blockKey = ({ drugs, cellLine, condition }: Parameters<typeof pairTitle>[0]) =>
  JSON.stringify([drugs.map(({ name }) => name).sort(), cellLine, condition]).toLowerCase();

/** A plan's pairs, checked for what the schema cannot see. */
export function pairsOf(plan: Plan): Pair[] {
  const { drugs, cover, tau } = plan;
  if (tau === 1)
    throw impossible('A tau of 1 is no interaction. Give one below 1 for synergy, or above for antagonism.');
  if (plan.pairs && (drugs || cover)) throw impossible('A plan with "pairs" has its "drugs" and "cover" in each pair.');
  const given = plan.pairs ?? (drugs && [{ drugs, cover }]);
  if (!given) throw impossible('The plan needs "drugs": a list of two, each with a "name" and an "ec50".');
  const pairs = given.map((pair) => pairOf(pair, plan));
  const keys = pairs.map(blockKey);
  const twin = pairs.find((_, i) => keys.indexOf(keys[i]) < i);
  if (twin) throw impossible(`${pairTitle(twin)} is planned twice. Give one of them a "condition", or remove it.`);
  return pairs;
}

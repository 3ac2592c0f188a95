import { sum } from '../numerics/statistics.js';
import { type Ledger, NONE } from './ledger.js';
import { experimentsOf, isFallback } from './units.js';

/** A pair in a line and context, over its experiments. */
interface Observed {
  /** One of its blocks, for its names. */
  block: Int32Array;
  excess: Float64Array;
  /** The variance of `excess` from run to run. */
  noise: Float64Array;
}

/** A part of the excess that observations share. Each has one level of it or, for the drugs, two. */
interface Factor {
  levels: Int32Array[];
  size: number;
  variance: number;
  /** The share of run-to-run noise that this part takes, and that a repeat therefore does not show. */
  noiseShare: number;
}

/** Chosen on two lines of Flobak et al. (2019), as are the next two. The rest of the noise is each block's own. */
const NOISE_SHARES = { line: 0, pair: 0.12, drug: 0.07, drugInLine: 0.16 };
/** No part is shrunk below this share of itself. */
const LEAST_KEPT = 0.5;
/** A part's variance is averaged with its own square by these degrees of freedom, since large interactions are real. */
const TAIL_DF = 4;
/** A mean counts as if it had so many more terms, all zero. */
const FEW_PRODUCTS = 10;
const SWEEPS = 30;

/** Numbers the distinct combinations of two codes, over all the lists. */
function crossed(firsts: Int32Array[], second: Int32Array): { levels: Int32Array[]; size: number } {
  const numbers = new Map<number, number>();
  const levels = firsts.map((first) =>
    first.map((code, at) => {
      const key = (second[at] + 1) * 2 ** 24 + code + 1;
      return numbers.get(key) ?? (numbers.set(key, numbers.size), numbers.size - 1);
    }),
  );
  return { levels, size: numbers.size };
}

/** The sum of the products of two observations that share a level, and how many such products there are. */
function products({ levels, size }: Pick<Factor, 'levels' | 'size'>, values: Float64Array): [number, number] {
  const totals = new Float64Array(size);
  const counts = new Float64Array(size);
  let product = 0;
  let count = 0;
  for (const slot of levels) {
    slot.forEach((level, at) => {
      product += totals[level] * values[at];
      count += counts[level]++;
      totals[level] += values[at];
    });
  }
  return [product, count];
}

/** The factors, with their variances by moments: two observations covary by the parts that they share. */
function factorsOf(
  { codes }: Ledger,
  { block }: Observed,
  isPaired: (block: number) => boolean,
  values: Float64Array,
): Factor[] {
  const context = block.map((at) => codes.context[at]);
  // A block that is no known pair has drugs of its own.
  const drugs = [codes.drug1, codes.drug2].map((names, slot) =>
    block.map((at) => (isPaired(at) && names[at] >= 0 ? names[at] : 2 ** 23 + slot + (isPaired(at) ? 0 : 2 * at + 2))),
  );
  const lineNames = block.map((at) => codes.line[at]);
  const line = crossed([lineNames], context);
  const drug = crossed(drugs, context);
  const pair = crossed([drug.levels[0]], drug.levels[1]);
  const drugInLine = crossed(drug.levels, lineNames);

  const [ofLine, ofPair, ofDrug, ofBoth] = [line, pair, drug, drugInLine].map((factor) => products(factor, values));
  const covariance = (of: (at: 0 | 1) => number) => of(0) / (Math.max(0, of(1)) + FEW_PRODUCTS);
  const byLine = Math.max(
    0,
    covariance((at) => ofLine[at] - ofBoth[at]),
  );
  const byDrug = Math.max(
    0,
    covariance((at) => ofDrug[at] - 2 * ofPair[at] - ofBoth[at]),
  );
  return [
    { ...line, noiseShare: NOISE_SHARES.line, variance: byLine },
    { ...pair, noiseShare: NOISE_SHARES.pair, variance: covariance((at) => ofPair[at]) - 2 * byDrug },
    { ...drug, noiseShare: NOISE_SHARES.drug, variance: byDrug },
    { ...drugInLine, noiseShare: NOISE_SHARES.drugInLine, variance: covariance((at) => ofBoth[at]) - byDrug - byLine },
  ].filter(({ variance }) => variance > 0);
}

/** The best linear predictions of the factors' effects, by backfitting. It takes them out of `rest`. */
function fitEffects(factors: Factor[], rest: Float64Array, restVariance: number): Float64Array[] {
  const effects = factors.map(({ size }) => new Float64Array(size));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    factors.forEach(({ levels, size, variance }, factor) => {
      const own = effects[factor];
      const penalty = restVariance / variance;
      const steps = own.map((effect) => -penalty * effect);
      const counts = new Float64Array(size);
      for (const slot of levels) {
        for (let at = 0; at < slot.length; at++) {
          steps[slot[at]] += rest[at];
          // Both drugs of a pair move at once, so each takes half a step.
          counts[slot[at]] += levels.length;
        }
      }
      for (let level = 0; level < size; level++) own[level] += steps[level] /= counts[level] + penalty;
      for (const slot of levels) for (let at = 0; at < slot.length; at++) rest[at] -= steps[slot[at]];
    });
  }
  return effects;
}

/** Each context's mean, drawn toward zero where it has few observations. */
function centresOf({ codes }: Ledger, { block, excess }: Observed): Float64Array {
  const contexts = new Map<number, { total: number; count: number }>();
  const own = Array.from(block, (at, place) => {
    const context = contexts.get(codes.context[at]) ?? { total: 0, count: FEW_PRODUCTS };
    contexts.set(codes.context[at], context);
    context.total += excess[place];
    context.count++;
    return context;
  });
  return Float64Array.from(own, ({ total, count }) => total / count);
}

/**
 * What a repeat of each observation should show. Its excess is split into the parts of its line, its pair, its drugs,
 * its drugs in that line, and itself, all within its context. Each part is shrunk by its share of the noise.
 */
function predictRepeats(ledger: Ledger, observed: Observed, isPaired: (block: number) => boolean): Float64Array {
  const { excess, noise } = observed;
  const centres = centresOf(ledger, observed);
  const rest = excess.map((value, at) => value - centres[at]);
  const factors = factorsOf(ledger, observed, isPaired, rest);
  const ofFactors = (of: (factor: Factor) => number) => sum(factors.map((factor) => factor.levels.length * of(factor)));
  const total = sum(rest.map((value) => value * value)) / rest.length;
  const restVariance = Math.max(total / 10, total - ofFactors(({ variance }) => variance));
  const effects = fitEffects(factors, rest, restVariance);

  return excess.map((_, at) => {
    let expected = centres[at];
    let unshared = noise[at];
    factors.forEach(({ levels, variance, noiseShare }, factor) => {
      const taken = Math.min(noiseShare * noise[at], (1 - LEAST_KEPT) * variance);
      for (const slot of levels) expected += (1 - taken / variance) * effects[factor][slot[at]];
      unshared -= levels.length * taken;
    });
    const own = (TAIL_DF * restVariance + rest[at] ** 2) / (TAIL_DF + 1);
    return expected + rest[at] * Math.max(LEAST_KEPT, 1 - unshared / own);
  });
}

/**
 * For each block; NaN where it has no excess over the chosen reference. Repeats of one pair and line get one value.
 * @param noiseRatio How many times its own variance an experiment scatters from run to run.
 */
export function expectedExcessOf(
  ledger: Ledger,
  groups: Iterable<number[]>,
  noiseRatio: number,
  isPaired: (block: number) => boolean,
) {
  const observed: Observed = {
    block: new Int32Array(ledger.size),
    excess: new Float64Array(ledger.size),
    noise: new Float64Array(ledger.size),
  };
  const placeOf = new Int32Array(ledger.size).fill(NONE);
  let size = 0;
  for (const blocks of groups) {
    const scored = blocks.filter((block) => ledger.reference(block) && !isFallback(ledger.reference(block), ledger));
    if (scored.length === 0) continue;
    const experiments = experimentsOf(ledger, scored).filter(({ reference }) => reference !== null);
    for (const { excess } of experiments) {
      observed.excess[size] += excess.value / experiments.length;
      observed.noise[size] += (noiseRatio * excess.variance) / experiments.length ** 2;
    }
    for (const block of scored) placeOf[block] = size;
    observed.block[size++] = scored[0];
  }
  const { block, excess, noise } = observed;
  const filled = { block: block.subarray(0, size), excess: excess.subarray(0, size), noise: noise.subarray(0, size) };
  const predicted = predictRepeats(ledger, filled, isPaired);
  return Float64Array.from(placeOf, (place) => (place === NONE ? NaN : predicted[place]));
}

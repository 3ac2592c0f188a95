import { contextBuilder } from '../analysis/context.js';
import { analyseWholeBlock } from '../analysis/whole-block.js';
import { resolveConfig } from '../config/resolve.js';
import { average } from '../input/plates/normalise/controls.js';
import { describeSignals, QUALITY_LIMITS, zPrimeOf } from '../input/plates/quality/judge-plate.js';
import type { Block } from '../input/types.js';
import { type Curves, hill } from '../model/curves.js';
import { loeweResponse } from '../model/loewe.js';
import { readoutOf } from '../model/readout.js';
import { Random } from '../numerics/random.js';
import { mean } from '../numerics/statistics.js';
import { blockRow, type BlockRow } from '../report/result-row.js';
import type { PlannedPlate, PlannedWell, Protocol } from './design-schema.js';
import { type Pair, pairsOf } from './pairs.js';
import type { Plan } from './plan-schema.js';

/** What is really so. */
export interface Truth {
  tau: number;
  /** Each drug's EC50 over the plan's. */
  ec50Factors?: [number, number];
}

type Normal = () => number;

/** Under each reference, a pair needs tau times the doses that it would without an interaction. */
const UNDER: Record<Plan['hits']['reference'], typeof loeweResponse> = {
  loewe: loeweResponse,
  bliss: (curves, d1, d2, tau) => (hill(curves, 1, d1 / tau) * hill(curves, 2, d2 / tau)) / 100,
  hsa: (curves, d1, d2, tau) => Math.min(hill(curves, 1, d1 / tau), hill(curves, 2, d2 / tau)),
};

function curvesOfPair({ drugs: [first, second] }: Pair, [factor1, factor2] = [1, 1]): Curves {
  const [e1, e2] = [Math.log(first.ec50 * factor1), Math.log(second.ec50 * factor2)];
  return { h1: first.slope, h2: second.slope, b: 100, m1: first.plateau, m2: second.plateau, e1, e2 };
}

/** A pair's response in one experiment, with the errors that the test of additivity allows for in its liquids. */
function responder(pair: Pair, { tau, ec50Factors }: Truth, hits: Plan['hits'], normal: Normal) {
  const { reference, potencyError, doseError } = hits;
  const curves = curvesOfPair(pair, ec50Factors);
  const [least1, least2] = pair.drugs.map(({ cover }) => cover?.[0] ?? 0);
  const common = normal();
  const drugs = [0, 1].map(() => ({
    inCombination: Math.exp(potencyError * Math.SQRT1_2 * (common + normal())),
    steps: new Map<number, number>(),
  }));
  return ({ conc1, conc2 }: PlannedWell) => {
    const [d1, d2] = [conc1, conc2].map((dose, i) => {
      const { steps, inCombination } = drugs[i];
      const made = steps.get(dose) ?? dose * Math.exp(doseError * normal());
      steps.set(dose, made);
      return conc1 > 0 && conc2 > 0 ? made * inCombination : made;
    });
    const response = UNDER[reference](curves, d1, d2, conc1 > 0 && conc2 > 0 && !pair.excess ? tau : 1);
    return pair.excess && tau !== 1 && conc1 >= least1 && conc2 >= least2 ? response - pair.excess : response;
  };
}

/** Reads a plate, and normalises and judges it by its own controls. */
function readPlate(
  { wells }: PlannedPlate,
  pairs: (Pair & { respond(well: PlannedWell): number })[],
  { hits, lowControl }: Plan,
  normal: Normal,
) {
  const level = 1 + (hits.levelError / 100) * normal();
  const controlNoise = mean(wells.flatMap(({ pair }) => (pair === null ? [] : pairs[pair].noise)));
  const signals = wells.map((well) => {
    if (well.pair === null) return (well.role === 'vehicle' ? 100 : 0) + controlNoise * normal();
    const { respond, noise } = pairs[well.pair];
    return respond(well) * (well.conc1 > 0 && well.conc2 > 0 ? level : 1) + noise * normal();
  });
  const [vehicle, low] = ['vehicle', lowControl].map((role) => signals.filter((_, i) => wells[i].role === role));
  const [full, none] = [average(vehicle, 'trimmed'), average(low, 'trimmed')];
  const zPrime = zPrimeOf(describeSignals(vehicle), describeSignals(low));
  return {
    failed: zPrime < QUALITY_LIMITS.failedZPrime,
    wells: wells.map((well, i) => ({ ...well, viability: (100 * (signals[i] - none)) / (full - none) })),
  };
}

function blockOf(pair: Pair, index: number, plates: ReturnType<typeof readPlate>[]): Block {
  // As in a run, failed plates are left out unless the pair has no other.
  const sound = plates.filter(({ failed }) => !failed);
  const wells = (sound.length > 0 ? sound : plates).flatMap((plate) =>
    plate.wells.filter((well) => well.pair === index || well.role === 'vehicle'),
  );
  const [first, second] = pair.drugs.map(({ name, unit = null }) => ({ name, unit }));
  const cellLine = pair.cellLine ?? null;
  return {
    id: String(index),
    keys: {},
    drugs: [first, second],
    cellLine,
    identity: { pair: [first.name, second.name].sort() as [string, string], cellLine, repeat: {}, context: {} },
    readout: readoutOf('viability-percent'),
    observations: {
      d1: wells.map(({ conc1 }) => conc1),
      d2: wells.map(({ conc2 }) => conc2),
      effect: wells.map(({ viability }) => viability),
      columns: {},
    },
    notices: [],
  };
}

/** A call rests on no model beyond the two that every block gets. */
export const configOf = ({ hits }: Plan) => resolveConfig({ models: [], bootstrap: { replicates: 0 }, hits });

/**
 * Gives the function that simulates the `index`th experiment, and analyses it as a run does: a row for each pair.
 * An index has the same errors under every truth, so that the powers differ by the truth and not by chance. An odd one
 * has the errors of the one before with the opposite sign, which makes a power near a half much more precise.
 */
export function simulator(protocol: Protocol): (truth: Truth, index: number) => BlockRow[] {
  const { plan } = protocol;
  const pairs = pairsOf(plan);
  const config = configOf(plan);
  const random = new Random(plan.seed, 'power');
  return (truth, index) => {
    random.startStream(index >> 1);
    const normal = () => (index % 2 === 0 ? 1 : -1) * random.normal();
    const responding = pairs.map((pair) => ({
      ...pair,
      respond: responder(pair, truth, plan.hits, normal),
    }));
    const read = new Map(protocol.plates.map((plate) => [plate.name, readPlate(plate, responding, plan, normal)]));
    const blocks = pairs.map((pair, i) =>
      blockOf(
        pair,
        i,
        protocol.pairs[i].plates.flatMap((name) => read.get(name) ?? []),
      ),
    );
    const survey = contextBuilder(config);
    blocks.forEach(survey.add);
    const context = survey.finish();
    return blocks.map((block) => blockRow(analyseWholeBlock(block, context).report));
  };
}

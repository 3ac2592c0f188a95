import { checkerboard } from '../../examples/simulate.js';
import { type Curves, hill } from '../../shared/model/curves.js';
import { loeweResponse } from '../../shared/model/loewe.js';
import type { Call, Observations } from '../../shared/model/results.js';
import type { Random } from '../../shared/numerics/random.js';
import type { Pattern, Reference } from '../../shared/screen/calls/schema.js';

const FOLD = 3;
const STEPS = 6;
export const DOSES = Array.from({ length: STEPS }, (_, step) => FOLD ** step);

/** A block's true viability at each dose pair. */
type Surface = (d1: number, d2: number) => number;

export interface Scenario {
  truth: Call;
  pattern?: Pattern;
  surface(random: Random): Surface;
  /** The share of wells that read a random value. */
  wildWells?: number;
}

const between = (random: Random, low: number, high: number) => low + (high - low) * random.uniform();
const stepOf = (dose: number) => Math.round(Math.log(dose) / Math.log(FOLD));
const logEc50 = (random: Random, from = 1, to = STEPS - 2) => Math.log(FOLD) * between(random, from, to);

/** Plateaus of 0 to 0.4, slopes of 0.7 to 2.7, and EC50s between the second dose and the fifth. */
function randomCurves(random: Random, plateaus = [0, 0.4]): Curves {
  const [h1, h2] = [0, 1].map(() => between(random, 0.7, 2.7));
  const [m1, m2] = [0, 1].map(() => between(random, plateaus[0], plateaus[1]));
  return { h1, h2, b: 1, m1, m2, e1: logEc50(random), e2: logEc50(random) };
}

/** Additive curves, whose combinations `together` changes. */
function combined(curves: Curves, together: (additive: number, d1: number, d2: number) => number): Surface {
  return (d1, d2) => {
    const additive = loeweResponse(curves, d1, d2, 1);
    return d1 > 0 && d2 > 0 ? together(additive, d1, d2) : additive;
  };
}

/** Drug 2 does nothing alone, and acts on drug 1 with a strength that rises from 0 to 1 over its doses. */
function modulated(random: Random, response: (curves: Curves, d1: number, strength: number) => number): Surface {
  const curves = { ...randomCurves(random), m2: 1 };
  return combined(curves, (_, d1, d2) => response(curves, d1, 1 / (1 + (Math.exp(curves.e2) / d2) ** 1.5)));
}

const occupied = (dose: number, e: number, h: number) => (dose > 0 ? 1 / (1 + (Math.exp(e) / dose) ** h) : 0);

/** A drug with itself: the doses add, whatever its curve. */
const sham = (curve: (random: Random) => (dose: number) => number): Scenario => ({
  truth: 'none',
  surface(random) {
    const response = curve(random);
    return (d1, d2) => response(d1 + d2);
  },
});

export const SHAPES: Record<string, Scenario> = {
  'tau 0.35 everywhere': {
    pattern: 'potency',
    truth: 'synergy',
    surface(random) {
      const curves = randomCurves(random);
      return (d1, d2) => loeweResponse(curves, d1, d2, 0.35);
    },
  },
  'tau 0.15 in the middle 2 x 2 cells': {
    pattern: 'local',
    truth: 'synergy',
    surface(random) {
      const curves = { ...randomCurves(random), e1: logEc50(random, 2, 4), e2: logEc50(random, 2, 4) };
      const middle = (dose: number) => stepOf(dose) === 2 || stepOf(dose) === 3;
      return (d1, d2) => loeweResponse(curves, d1, d2, middle(d1) && middle(d2) ? 0.15 : 1);
    },
  },
  'both plateaus passed by 35 points': {
    pattern: 'efficacy',
    truth: 'synergy',
    surface(random) {
      const curves = randomCurves(random, [0.4, 0.6]);
      const { e1, e2, h1, h2 } = curves;
      return combined(curves, (additive, d1, d2) => additive - 0.35 * occupied(d1, e1, h1) * occupied(d2, e2, h2));
    },
  },
  'an inactive drug sensitises, up to tenfold': {
    pattern: 'potency',
    truth: 'synergy',
    surface: (random) => modulated(random, (curves, d1, strength) => hill(curves, 1, d1 * 10 ** strength)),
  },
  'an inactive drug abolishes the effect': {
    pattern: 'efficacy',
    truth: 'antagonism',
    surface: (random) => modulated(random, (curves, d1, strength) => 1 - (1 - strength) * (1 - hill(curves, 1, d1))),
  },
};

export const FAULTS: Record<string, Scenario> = {
  'no fault': { truth: 'none', surface: (random) => combined(randomCurves(random), (additive) => additive) },
  'single drugs 8% bright': {
    truth: 'none',
    surface(random) {
      const curves = randomCurves(random);
      return (d1, d2) => loeweResponse(curves, d1, d2, 1) * (d1 > 0 && d2 > 0 ? 1 : 1.08);
    },
  },
  "combinations' level off, SD 6%": {
    truth: 'none',
    surface(random) {
      const level = 1 + 0.06 * random.normal();
      return combined(randomCurves(random), (additive) => level * additive);
    },
  },
  "combinations' potencies off, SD 0.2": {
    truth: 'none',
    surface(random) {
      const curves = randomCurves(random);
      const [stock1, stock2] = [0, 1].map(() => Math.exp(0.2 * random.normal()));
      return combined(curves, (_, d1, d2) => loeweResponse(curves, stock1 * d1, stock2 * d2, 1));
    },
  },
  "each row's and column's dose off, SD 0.15": {
    truth: 'none',
    surface(random) {
      const curves = randomCurves(random);
      const [rows, columns] = [0, 1].map(() => new Map(DOSES.map((d) => [d, d * Math.exp(0.15 * random.normal())])));
      return (d1, d2) => loeweResponse(curves, rows.get(d1) ?? 0, columns.get(d2) ?? 0, 1);
    },
  },
  '2% of wells random': {
    truth: 'none',
    surface: (random) => combined(randomCurves(random), (additive) => additive),
    wildWells: 0.02,
  },
  'a biphasic drug with itself': sham((random) => {
    const [first, second, share] = [logEc50(random, 0.5, 1.5), logEc50(random, 3.5, 5), between(random, 0.3, 0.6)];
    return (dose) => 1 - share * occupied(dose, first, 2) - (0.95 - share) * occupied(dose, second, 2);
  }),
  'an asymmetric drug with itself': sham((random) => {
    const { e1, h1, m1 } = randomCurves(random);
    const power = random.uniform() < 0.5 ? 0.3 : 3;
    return (dose) => m1 + (1 - m1) * (1 - occupied(dose, e1, h1)) ** power;
  }),
  'a hormetic drug with itself': sham((random) => {
    const [e, rise] = [logEc50(random, 2.5, 4), between(random, 0.15, 0.35)];
    return (dose) => (1 + rise * occupied(dose, e - 2.5, 2)) * (1 - 0.95 * occupied(dose, e, 2));
  }),
};

/** The plate errors that the test allows for by default, at their default sizes. */
export const USUAL_PLATE: Scenario = {
  truth: 'none',
  surface(random) {
    const curves = randomCurves(random);
    const [level, stock1, stock2] = [0.03, 0.1, 0.1].map((sd) => Math.exp(sd * random.normal()));
    return combined(curves, (_, d1, d2) => level * loeweResponse(curves, stock1 * d1, stock2 * d2, 1));
  },
};

/** A pair that follows a reference, but for doses that count `gain` times in combination. */
export const underReference = (reference: Reference, gain: number): Scenario => ({
  truth: gain > 1 ? 'synergy' : 'none',
  surface(random) {
    const curves = randomCurves(random);
    return combined(curves, (_, d1, d2) => {
      const [y1, y2] = [hill(curves, 1, gain * d1), hill(curves, 2, gain * d2)];
      return { loewe: loeweResponse(curves, d1, d2, 1 / gain), bliss: y1 * y2, hsa: Math.min(y1, y2) }[reference];
    });
  },
});

/** One block of a scenario, with noise of SD 0.02 + 0.04 y. */
export function simulateScenario(
  scenario: Scenario,
  replicates: number,
  random: Random,
  cells = checkerboard(DOSES, DOSES),
): Observations {
  const surface = scenario.surface(random);
  const observations: Observations = { d1: [], d2: [], effect: [], columns: {} };
  for (const { d1, d2 } of cells) {
    const response = surface(d1, d2);
    for (let replicate = 0; replicate < replicates; replicate++) {
      const wild = random.uniform() < (scenario.wildWells ?? 0);
      observations.d1.push(d1);
      observations.d2.push(d2);
      observations.effect.push(wild ? 1.1 * random.uniform() : response + (0.02 + 0.04 * response) * random.normal());
    }
  }
  return observations;
}

import { checkerboard } from '../../examples/simulate.js';
import type { Curves } from '../../shared/model/curves.js';
import { loeweResponse } from '../../shared/model/loewe.js';
import { Random } from '../../shared/numerics/random.js';

const [FOLD, STEPS] = [3, 6];
const DOSES = Array.from({ length: STEPS }, (_, step) => FOLD ** step);

/** One simulated block: 6 x 6 threefold doses, as a fraction of untreated viability. */
export interface Experiment {
  curves: Curves;
  tau: number;
  /** Tau in the four cells whose lowest doses are at these steps. */
  patch?: { tau: number; steps: [number, number] };
  /** The log of each drug's strength in the combinations, over that alone. */
  stocks?: [number, number];
  replicates?: number;
  noise?: number;
}

/** Plateaus of 0 to 0.3, slopes of 0.8 to 2.2, and EC50s between the third dose and the fifth. */
export function randomCurves(random: Random): Curves {
  const twice = (low: number, high: number) => [0, 1].map(() => low + (high - low) * random.uniform());
  const [[h1, h2], [m1, m2], [e1, e2]] = [
    twice(0.8, 2.2),
    twice(0, 0.3),
    twice(2 * Math.log(FOLD), 4 * Math.log(FOLD)),
  ];
  return { h1, h2, b: 1, m1, m2, e1, e2 };
}

function responseOf({ curves, tau, patch, stocks = [0, 0] }: Experiment, d1: number, d2: number): number {
  if (d1 === 0 || d2 === 0) return loeweResponse(curves, d1, d2, 1);
  const isInPatch = patch?.steps.every((step, drug) => DOSES.slice(step, step + 2).includes(drug === 0 ? d1 : d2));
  return loeweResponse(
    curves,
    d1 * Math.exp(stocks[0]),
    d2 * Math.exp(stocks[1]),
    patch && isInPatch ? patch.tau : tau,
  );
}

/** Its wells as rows, each with the labels. */
export function wellsOf(experiment: Experiment, labels: Record<string, string | number>) {
  const { replicates = 1, noise = 0.05 } = experiment;
  const random = new Random('wells', JSON.stringify(labels));
  return checkerboard(DOSES, DOSES).flatMap(({ d1, d2 }) => {
    const response = responseOf(experiment, d1, d2);
    return Array.from({ length: replicates }, () => ({
      ...labels,
      d1,
      d2,
      viability: response + noise * random.normal(),
    }));
  });
}

/** The mean excess of an experiment whose stocks are right, in points. */
export function trueExcess(experiment: Experiment): number {
  const gains = DOSES.flatMap((d1) =>
    DOSES.map(
      (d2) => loeweResponse(experiment.curves, d1, d2, 1) - responseOf({ ...experiment, stocks: [0, 0] }, d1, d2),
    ),
  );
  return (100 * gains.reduce((total, gain) => total + gain)) / gains.length;
}

/** Each drug's stock errs by `spread` on its own or, in the harder case, both err together. */
export function randomStocks(random: Random, spread: number, together = false): [number, number] {
  const first = spread * random.normal();
  return [first, together ? first : spread * random.normal()];
}

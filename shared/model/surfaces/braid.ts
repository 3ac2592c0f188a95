// BRAID (Twarog et al. 2016), in its standard form: delta is 1, and the pair's plateau is the stronger drug's. Kappa is
// 0 for BRAID's own additivity, above 0 for synergy, and between -2 and 0 for antagonism.

import { BASELINE as B, CURVE_COUNT, LOG_EC50 as E, PLATEAU as M, SLOPE as H } from '../curves.js';
import { boundedExp, type OtherModel, type Respond, type StartingCurves, strongerPlateau } from './other-model.js';

const KAPPA = CURVE_COUNT;
/** At -2 the drugs would cancel each other completely. */
const KAPPA_FLOOR = -2;
const onLogScale = (kappa: number) => Math.log(kappa - KAPPA_FLOOR);

function responseOf(values: ArrayLike<number>): Respond {
  const b = values[B];
  const strong = strongerPlateau(values) - M;
  const weak = 1 - strong;
  const reach = values[M + strong] - b;
  // A drug that goes the other way has no term.
  const ratio = Math.max(0, (values[M + weak] - b) / reach || 0);
  const logRatio = Math.log(ratio);
  const strongSlope = values[H + strong];
  const weakSlope = values[H + weak];
  const strongEc50 = values[E + strong];
  const weakEc50 = values[E + weak];
  const power = Math.sqrt(strongSlope * weakSlope);
  const kappa = KAPPA_FLOOR + Math.exp(values[KAPPA]);

  return (logDose1, logDose2, gradient) => {
    const strongDistance = (strong === 0 ? logDose1 : logDose2) - strongEc50;
    const weakDistance = (strong === 0 ? logDose2 : logDose1) - weakEc50;
    // Each drug's effect alone, as the log odds of the pair's greatest effect.
    const x = boundedExp(weakSlope * weakDistance);
    const saturation = 1 / (1 + (1 - ratio) * x);
    const strongOdds = strongSlope * strongDistance;
    const weakOdds = logRatio + Math.log(x * saturation);
    const larger = Math.max(strongOdds, weakOdds);
    if (larger === -Infinity) {
      gradient.fill(0)[B] = 1;
      return b;
    }

    // The equivalent doses and their interaction, relative to the larger dose so that nothing overflows.
    const lesser = Math.exp(-Math.abs(strongOdds - weakOdds) / power);
    const strongDose = strongOdds < larger ? lesser : 1;
    const weakDose = strongOdds < larger ? 1 : lesser;
    const cross = Math.sqrt(lesser);
    const total = 1 + lesser + kappa * cross;
    const odds = larger + power * Math.log(total);
    const share = 1 / (1 + Math.exp(-odds));

    const byOdds = reach * share * (1 - share);
    const byStrong = (byOdds * (strongDose + 0.5 * kappa * cross)) / total;
    const byWeak = (byOdds * (weakDose + 0.5 * kappa * cross)) / total;
    // A drug that is absent has infinite log odds, and no say.
    const byLogPower = lesser > 0 ? byOdds * odds - byStrong * strongOdds - byWeak * weakOdds : 0;
    const byRatio = byWeak === 0 ? 0 : (byWeak * (1 / ratio + x * saturation)) / reach;
    gradient[H + strong] = (byStrong === 0 ? 0 : byStrong * strongDistance) + byLogPower / (2 * strongSlope);
    gradient[H + weak] = (byWeak === 0 ? 0 : byWeak * saturation * weakDistance) + byLogPower / (2 * weakSlope);
    gradient[E + strong] = -byStrong * strongSlope;
    gradient[E + weak] = -byWeak * saturation * weakSlope;
    gradient[M + strong] = share - byRatio * ratio;
    gradient[M + weak] = byRatio;
    gradient[B] = 1 - share - byRatio * (1 - ratio);
    gradient[KAPPA] = (byOdds * power * cross * (kappa - KAPPA_FLOOR)) / total;
    return b + reach * share;
  };
}

/** The few starts that most often reached the best optimum, out of 63 that were tried on public screens. */
function starts({ fitted, middle, beyond, inactiveAs }: StartingCurves): number[][] {
  const [antagonism, additivity, synergy] = [-1.4, 0, 6].map(onLogScale);
  if (!inactiveAs) {
    return [
      [...fitted, additivity],
      [...fitted, antagonism],
      [...middle, additivity],
      [...beyond, additivity],
      [...beyond, synergy],
    ];
  }
  return [
    [...inactiveAs(1.3, 0.9, 1.5), additivity],
    [...inactiveAs(0, 0.9, 1.5), additivity],
    [...inactiveAs(0, 0.9, 1.5), antagonism],
    [...inactiveAs(0.5, 0.003, 1.5), additivity],
    [...inactiveAs(0.5, 0.003, 0.3), antagonism],
    [...inactiveAs(0, 0.003, 0.3), synergy],
    [...inactiveAs(1.3, 0.003, 1.5), synergy],
    [...middle, antagonism],
    [...beyond, additivity],
  ];
}

export const braid: OtherModel = {
  label: 'BRAID',
  own: [
    {
      name: 'kappa',
      meaning: 'The interaction; above 0 is synergy, and from -2 to 0 antagonism',
      range: [onLogScale(-1.99), onLogScale(1000)],
      logged: { floor: KAPPA_FLOOR, neutral: 0 },
    },
  ],
  derived: [],
  indices: ['kappa'],
  responseOf,
  starts,
  creased: true,
};

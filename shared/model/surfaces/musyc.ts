// MuSyC (Meyer et al. 2019; Wooten et al. 2021). Cells move between four states: unaffected, affected by drug 1, by
// drug 2, and by both. An alpha above 1 is synergy in potency, and a beta above 0 is synergy in efficacy. Both gammas
// and both rates of recovery are 1.

import { BASELINE as B, CURVE_COUNT, LOG_EC50 as E, PLATEAU as M, SLOPE as H } from '../curves.js';
import type { Range } from '../fitting/bounds.js';
import { boundedExp, type DerivedParameter, type OtherModel, type Respond, strongerPlateau } from './other-model.js';

const JOINT_PLATEAU = CURVE_COUNT;
const LOG_ALPHA12 = CURVE_COUNT + 1;
const LOG_ALPHA21 = CURVE_COUNT + 2;

/** A shift in potency of more than 10,000-fold is wider than a dose series. */
const LOG_ALPHA_RANGE: Range = [-Math.log(1e4), Math.log(1e4)];
/** The two alphas can stand in for each other, so each gets to start high and low. */
const START_LOG_ALPHAS = [
  [0, 0],
  [2, 2],
  [3, -3],
  [-3, 3],
  [-3, -3],
];

function responseOf(values: ArrayLike<number>): Respond {
  const h1 = values[H];
  const h2 = values[H + 1];
  const e1 = values[E];
  const e2 = values[E + 1];
  const b = values[B];
  const m1 = values[M];
  const m2 = values[M + 1];
  const m12 = values[JOINT_PLATEAU];
  const logAlpha12 = values[LOG_ALPHA12];
  const logAlpha21 = values[LOG_ALPHA21];
  const boost1 = boundedExp(h1 * logAlpha21);
  const boost2 = boundedExp(h2 * logAlpha12);

  return (logDose1, logDose2, gradient) => {
    // The rates at which each drug acts: x and y on unaffected cells, p and q on those that the other has affected.
    const x = boundedExp(h1 * (logDose1 - e1));
    const y = boundedExp(h2 * (logDose2 - e2));
    const p = x * boost1;
    const q = y * boost2;
    // The steady state: a state's share is in proportion to the sum over the spanning trees that lead to it.
    const neither = 2 + p + q;
    const first = x * (2 + p) + y * p;
    const second = y * (2 + q) + x * q;
    const both = x * q * (1 + p) + y * p * (1 + q);
    const scale = 1 / (neither + first + second + both);
    const response = (neither * b + first * m1 + second * m2 + both * m12) * scale;

    const toNeither = (b - response) * scale;
    const toFirst = (m1 - response) * scale;
    const toSecond = (m2 - response) * scale;
    const toBoth = (m12 - response) * scale;
    // By the log of each rate.
    const byP = p * (toNeither + (x + y) * toFirst + (x * q + y * (1 + q)) * toBoth);
    const byQ = q * (toNeither + (x + y) * toSecond + (y * p + x * (1 + p)) * toBoth);
    const byX = x * ((2 + p) * toFirst + q * toSecond + q * (1 + p) * toBoth) + byP;
    const byY = y * ((2 + q) * toSecond + p * toFirst + p * (1 + q) * toBoth) + byQ;
    gradient[H] = x > 0 ? byX * (logDose1 - e1) + byP * logAlpha21 : 0;
    gradient[H + 1] = y > 0 ? byY * (logDose2 - e2) + byQ * logAlpha12 : 0;
    gradient[B] = neither * scale;
    gradient[M] = first * scale;
    gradient[M + 1] = second * scale;
    gradient[E] = -h1 * byX;
    gradient[E + 1] = -h2 * byY;
    gradient[JOINT_PLATEAU] = both * scale;
    gradient[LOG_ALPHA12] = h2 * byQ;
    gradient[LOG_ALPHA21] = h1 * byP;
    return response;
  };
}

const beta: DerivedParameter = {
  name: 'beta',
  meaning: "The gain in greatest effect, as a share of the stronger drug's; above 0 is synergy",
  at(values) {
    const stronger = strongerPlateau(values);
    const reach = values[stronger] - values[B];
    const estimate = (values[JOINT_PLATEAU] - values[stronger]) / reach;
    return {
      estimate,
      gradient: [
        [JOINT_PLATEAU, 1 / reach],
        [stronger, -(1 + estimate) / reach],
        [B, estimate / reach],
      ],
    };
  },
};

export const musyc: OtherModel = {
  label: 'MuSyC',
  own: [
    { name: 'm12', meaning: 'The plateau of both drugs together', range: 'plateau' },
    {
      name: 'alpha12',
      meaning: "The factor by which drug 1 raises drug 2's potency; above 1 is synergy",
      range: LOG_ALPHA_RANGE,
      logged: { floor: 0, neutral: 1 },
    },
    {
      name: 'alpha21',
      meaning: "The factor by which drug 2 raises drug 1's potency; above 1 is synergy",
      range: LOG_ALPHA_RANGE,
      logged: { floor: 0, neutral: 1 },
    },
  ],
  derived: [beta],
  indices: ['alpha12', 'alpha21', 'beta'],
  responseOf,
  starts: ({ fitted, middle, beyond, topEffect }) =>
    [fitted, middle, beyond].flatMap((curves) => START_LOG_ALPHAS.map((alphas) => [...curves, topEffect, ...alphas])),
  creased: false,
};

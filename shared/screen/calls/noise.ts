import { dot, extent, mean, sum } from '../../numerics/statistics.js';
import { copyOf } from '../../numerics/zeros.js';
import type { UsualNoise } from './null-model.js';
import { Precision, weightedSquares } from './precision.js';
import { bumps, covarianceOf, type Residuals } from './residuals.js';
import { USUAL_TREND } from './usual-noise.js';

/** The scatter of single cells: what no smooth surface, interaction or not, accounts for. */
export interface Noise {
  /** The variance of a typical combination cell at a response, in points squared. */
  at(response: number): number;
  /** Each point's variance. */
  variances: number[];
  df: number;
  /** Points far from what the rest predict, and whose neighbours do not depart with them. */
  outliers: number[];
}

/**
 * A small block says little of its noise, so the usual variance counts as some more cells. It counts for less in a
 * block with `ampleDf` of its own, and in one that shows `noisy` times as much.
 */
const USUAL_NOISE = { ampleDf: 10, noisy: 1.5, quiet: 1 / 3 };
/** An interaction is smooth over this many dose steps, and may have this many times the residuals' mean square. */
const SMOOTH = { width: 1.5, room: 3 };
/** The standard deviation of a shift in log potency that the smooth surface follows freely. */
const FREE_SHIFT = 0.5;
/** A point this many standard deviations from what the rest predict is set aside, up to this share of the points. */
const OUTLYING = { distance: 3, share: 0.1 };
/** Two neighbours, diagonal ones included, that show this share of a point's departure make it a region. */
const SUPPORT = { share: 1 / 3, within: 1.55 };

/** The covariance of the residuals if they hold a smooth interaction of any shape. */
function withInteraction(residuals: Residuals, shift: Float64Array | null, variances: number[]): Float64Array {
  const { size, mono, values, steepness } = residuals;
  const smooth = bumps(residuals, SMOOTH.width);
  const height = (SMOOTH.room * dot(values.subarray(mono), values.subarray(mono))) / (size - mono);
  const covariance = covarianceOf(residuals, variances);
  for (let i = 0; i < size; i++) {
    for (let j = mono; j <= i; j++) {
      covariance[i * size + j] += height * smooth[i - mono][j] + FREE_SHIFT * FREE_SHIFT * steepness[i] * steepness[j];
    }
    if (shift) for (let j = 0; j <= i; j++) covariance[i * size + j] += shift[i] * shift[j];
  }
  return covariance;
}

/** What a smoother leaves of each point: its square over the assumed variance, and what noise alone would leave. */
function leftOver(precision: Precision, values: Float64Array, assumed: number[]) {
  const weighted = precision.times(values);
  const weights = copyOf(assumed);
  const expected = assumed.map((own, i) => own * weightedSquares(weights, precision.row(i)));
  return { weighted, squares: assumed.map((own, i) => own * weighted[i] * weighted[i]), expected };
}

/** Leaves outlying points out of `precision`, the worst first. */
function setOutliersAside(precision: Precision, values: Float64Array, assumed: number[], usualDf: number) {
  for (const aside: number[] = []; ;) {
    const left = leftOver(precision, values, assumed);
    const gaps = assumed.map((_, i) => (aside.includes(i) ? 0 : left.weighted[i] ** 2 / precision.diagonal(i)));
    const worst = extent(gaps)[1];
    const others = (Math.max(0, sum(left.squares) - worst) + usualDf) / (Math.max(0, sum(left.expected) - 1) + usualDf);
    if (aside.length >= OUTLYING.share * values.length || !(worst > OUTLYING.distance ** 2 * others)) {
      return { ...left, aside };
    }
    aside.push(gaps.indexOf(worst));
    precision.leaveOut(gaps.indexOf(worst));
  }
}

/** The slope of log variance on `levels`, by Fisher scoring from its prior. */
function fitTrend(squares: number[], expected: number[], levels: number[], usual: number): number {
  const middle = sum(expected.map((share, i) => share * levels[i])) / sum(expected);
  const information = sum(expected.map((share, i) => share * (levels[i] - middle) ** 2)) / 2;
  let slope = usual;
  for (let turn = 0; turn < 3; turn++) {
    const scaled = squares.map((square, i) => square * Math.exp(-slope * levels[i]));
    const scale = sum(scaled) / sum(expected);
    if (!(scale > 1e-12)) break;
    const score = sum(scaled.map((square, i) => (square / scale - expected[i]) * (levels[i] - middle))) / 2;
    slope += (score - (slope - usual) / USUAL_TREND.sd ** 2) / (information + 1 / USUAL_TREND.sd ** 2);
  }
  return slope;
}

function isSupported({ values, mono, confirmed, positions: [across, down] }: Residuals, point: number): boolean {
  const agrees = (value: number, other: number) =>
    other !== point &&
    other >= mono &&
    Math.hypot(across[other] - across[point], down[other] - down[point]) < SUPPORT.within &&
    value / values[point] >= SUPPORT.share;
  return point >= mono && (confirmed[point] || values.filter(agrees).length >= 2);
}

/**
 * Noise is what a smooth surface leaves of the residuals, so that an interaction does not inflate it. The scatter of
 * replicates is only a first guess: wells of one cell share errors, and are sometimes copies.
 *
 * @param shift The change that the block's best single tau makes, which need not be smooth.
 */
export function estimateNoise(
  residuals: Residuals,
  shift: Float64Array | null,

  known: UsualNoise,
): Noise {
  const usualVariance = known.at(mean(residuals.observed));
  const first = smoothAndMeasure(residuals, shift, known, usualVariance);
  // A surface that expects too little noise follows it, and one that expects too much leaves some interaction in it.
  const ratio = first.variance / usualVariance;
  const wasMisled = ratio > USUAL_NOISE.noisy || ratio < USUAL_NOISE.quiet;
  return wasMisled ? smoothAndMeasure(residuals, shift, known, first.variance) : first;
}

function smoothAndMeasure(
  residuals: Residuals,
  shift: Float64Array | null,

  known: UsualNoise,
  guess: number,
) {
  const { size, values, observed } = residuals;
  const [least, greatest] = extent(observed);
  const centre = mean(observed);
  const levelOf = (response: number) =>
    (Math.min(greatest, Math.max(least, response)) - centre) / Math.max(100, greatest - least);
  const usual = known.trend;
  const usualVariance = known.at(centre);
  const shape = observed.map((response) => Math.exp(usual * levelOf(response)));
  const assumed = residuals.variances.map((own, i) => own * guess * shape[i]);

  const precision = new Precision(withInteraction(residuals, shift, assumed), size);
  const { weighted, squares, expected, aside } = setOutliersAside(precision, values, assumed, known.df);
  const smoothed = observed.map((response, i) => response - assumed[i] * weighted[i]);
  const levels = smoothed.map(levelOf);
  const plain = squares.map((square, i) => guess * square * shape[i]);
  const slope = fitTrend(plain, expected, levels, usual);
  const own = sum(plain.map((square, i) => square * Math.exp(-slope * levels[i]))) / sum(expected) || 0;

  const df = sum(assumed.map((variance, i) => variance * precision.diagonal(i)));
  // Setting points aside trims the tail of honest noise too, so each puts two ordinary squares back.
  const total = own * df * (1 + (2 * aside.length) / (df + 1));
  const usualDf = known.df * Math.min(1, USUAL_NOISE.ampleDf / df, (USUAL_NOISE.noisy * usualVariance) / own);
  const variance = (total + usualDf * usualVariance) / (df + usualDf);
  const at = (response: number) => variance * Math.exp(slope * levelOf(response));
  return {
    at,
    variances: residuals.variances.map((own, i) => own * at(smoothed[i])),
    variance,
    df: df + usualDf,
    outliers: aside.filter((point) => !isSupported(residuals, point)),
  };
}

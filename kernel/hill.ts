// One drug's Hill curve, and the combinations that it decides: those past the weaker drug's plateau.

import { BASELINE, curves, LEVEL, PLATEAU, setResponses, SLOPE } from './cells';
import { countPairs, exp } from './exp-log';
import { both, constant, getFromEach, greatest, least, minus, ones, over, Pair, plus, plusProduct } from './pair';
import { spread, times } from './pair';

/** Keeps the log of a zero dose finite. */
const DISTANCE_RANGE = memory.data<f64>([-1e6, 1e6]);
/** Past this logit the drug's share is taken as zero. Its square would soon be subnormal, and those are slow. */
const NO_EFFECT = memory.data<f64>([300]);

/** The log of a dose over the EC50, made finite. */
export function distanceOf(level: Pair): Pair {
  return least(greatest(level, spread(DISTANCE_RANGE, 0)), spread(DISTANCE_RANGE, 1));
}

/** The share of the way from the baseline to the plateau, given minus the slope times the distance. */
export function shareOf(exponent: Pair): Pair {
  const odds = inline.always(exp(least(exponent, constant(NO_EFFECT))));
  return v128.andnot(over(ones(), plus(ones(), odds)), f64x2.gt(exponent, constant(NO_EFFECT)));
}

/**
 * Solves the cells whose addresses are listed from `list` up to `end`, where there is room for one more.
 * @param drug 0 or 1.
 */
export function solveHill(drug: i32, list: usize, end: usize): void {
  const own = drug << 3;
  const fall = f64x2.neg(spread(curves() + own, SLOPE));
  const b = spread(curves(), BASELINE);
  const range = minus(spread(curves() + own, PLATEAU), b);
  const zero = both(0);
  if (end > list) store<usize>(end, load<usize>(end - 4));
  countPairs(i32(end - list + 4) >> 3, 0);
  for (let at = list; at < end; at += 8) {
    const one = load<usize>(at);
    const two = load<usize>(at, 4);
    const distance = inline.always(distanceOf(getFromEach(one + own, two + own, LEVEL)));
    const share = inline.always(shareOf(times(fall, distance)));
    const rest = minus(ones(), share);
    const slope = times(times(range, share), rest);
    const byLogTau = times(slope, fall);
    // prettier-ignore
    inline.always(setResponses(
      one, two, drug, plusProduct(b, range, share), byLogTau, rest, times(slope, distance), share, byLogTau, zero, zero, zero,
    ));
  }
}

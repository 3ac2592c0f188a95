import { mean, sum } from '../numerics/statistics.js';
import { intervalOf, pValue } from './pool.js';

/** Lines differ by at least this many points, however alike a few of them happen to be. */
const LEAST_SPREAD = 2;
/** A group's variance is averaged with that of both groups by these degrees of freedom. */
const BORROWED_DF = 1;

function describe(values: readonly number[]) {
  const centre = mean(values);
  return { count: values.length, centre, squares: sum(values.map((value) => (value - centre) ** 2)) };
}

/**
 * One group of lines less another. An error that all lines share cancels. Student's test errs when a small group has
 * one extreme line, and Welch's when its lines are alike by chance, so the more cautious of the two stands.
 */
export function differenceOf(first: readonly number[], second: readonly number[], level: number) {
  const groups = [describe(first), describe(second)];
  const value = groups[0].centre - groups[1].centre;
  const df = first.length + second.length - 2;
  const common = Math.max(LEAST_SPREAD ** 2, (groups[0].squares + groups[1].squares) / df);
  const student = { value, variance: common / first.length + common / second.length, df };

  const parts = groups.map(({ count, squares }) => {
    const own = count - 1 + BORROWED_DF;
    return { variance: (squares + BORROWED_DF * common) / own / count, df: own };
  });
  const variance = parts[0].variance + parts[1].variance;
  const welch = { value, variance, df: variance ** 2 / sum(parts.map((part) => part.variance ** 2 / part.df)) };

  const byStudent = pValue(student);
  const byWelch = pValue(welch);
  const [differenceLower, differenceUpper] = intervalOf(byWelch > byStudent ? welch : student, level);
  return { difference: value + 0, differenceLower, differenceUpper, p: Math.max(byStudent, byWelch), q: 1 };
}

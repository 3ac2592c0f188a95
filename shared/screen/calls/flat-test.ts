import type { Cells } from '../../model/cells.js';
import { BASELINE } from '../../model/curves.js';
import type { CurveFit } from '../../model/marginals/marginals.js';
import { endsOf, type Readout, signOf } from '../../model/readout.js';
import { tTails } from '../../numerics/distributions.js';
import { mean, robustSpread, sum } from '../../numerics/statistics.js';
import { neighbours } from '../grid.js';

/**
 * Where both drugs are flat, tests whether the combinations differ from the baseline. The scatter of the combinations
 * would count a synergistic corner as noise, so noise is judged from the single drugs and from the median step
 * between neighbouring combinations, whichever is larger.
 * On a known scale the test is one-sided: two drugs that do nothing have no effect to antagonise.
 */
export function testAgainstFlat(cells: Cells, { optimum, fixed, rules }: CurveFit, readout: Readout): number | null {
  const { mono, size } = cells;
  const baseline = optimum.values[BASELINE];
  const departures = cells.mean.map((value) => value - baseline);
  const alone = departures.slice(0, mono);
  const together = departures.slice(mono);
  const monoDf = mono - (fixed.b === undefined && rules.baseline === null ? 1 : 0);
  if (monoDf < 1) return null;

  const steps = neighbours(cells).flatMap((others, cell) =>
    others.flatMap((other) => (cell >= mono && other > cell ? [cells.mean[other] - cells.mean[cell]] : [])),
  );
  const monoVariance = sum(alone.map((value) => value * value)) / monoDf;
  const variance = Math.max(monoVariance, steps.length > 0 ? robustSpread(steps) ** 2 / 2 : 0);
  const difference = mean(together);
  if (Math.abs(difference) <= 1e-12 * Math.abs(baseline)) return 1;
  // The baseline's own error counts even where it is held: the single drugs show how far flat wells stray from it.
  const standardError = Math.sqrt(variance * (1 / (size - mono) + 1 / mono));
  const p = tTails(difference / standardError, monoDf + steps.length / 8);
  if (!endsOf(readout)) return p;
  return difference * signOf(readout) > 0 ? p / 2 : 1 - p / 2;
}

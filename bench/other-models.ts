// Measures MuSyC's and BRAID's intervals, convergence and speed: npm run bench:other-models [-- <data folder>]
import { join } from 'node:path';
import { checkerboard, dilutions } from '../examples/simulate.js';
import { observationsOf } from '../shared/analysis/rows.js';
import { collapse } from '../shared/model/cells.js';
import { assayOf } from '../shared/model/marginals/assay.js';
import { readoutOf } from '../shared/model/readout.js';
import { fitMarginalCurves } from '../shared/model/marginals/marginals.js';
import { marginalOptionsSchema } from '../shared/model/options.js';
import type { Observations } from '../shared/model/results.js';
import type { Scale } from '../shared/model/scale.js';
import { fitOtherModel } from '../shared/model/surfaces/other-fit.js';
import { otherModelReport } from '../shared/model/surfaces/other-report.js';
import { OTHER_MODEL_NAMES, OTHER_MODELS, type OtherModelName } from '../shared/model/surfaces/table.js';
import { Random } from '../shared/numerics/random.js';
import { mean, threeDigits } from '../shared/numerics/statistics.js';
import { readScreen } from './validation/public-screens.js';

const SIMULATED_BLOCKS = 400;
const NOISE = 0.05;
const { log } = Math;
const CURVES = [1.2, 1.6, 1, 0.4, 0.2, log(1), log(2)];
const TRUTHS: Record<OtherModelName, { own: number[]; indices: Record<string, number> }> = {
  musyc: { own: [0.05, log(2), log(1)], indices: { alpha12: 2, alpha21: 1, beta: 0.15 / 0.8 } },
  braid: { own: [log(2 + 1)], indices: { kappa: 1 } },
};
const SCREENS = [['mathews-griner.csv.gz'], ['oneil-combo.csv', 'oneil-single.csv'], ['almanac.csv'], ['cokol.csv']];

const options = marginalOptionsSchema.parse({});
const percent = (flags: boolean[]) => `${(100 * mean(flags.map(Number))).toFixed(1)}%`;

function fit(name: OtherModelName, observations: Observations, scale: Scale) {
  const cells = collapse(observations);
  const assay = assayOf(readoutOf(scale));
  const input = { cells, marginals: fitMarginalCurves(cells, options, assay), options, assay };
  const start = process.cpuUsage();
  const report = otherModelReport(name, input, fitOtherModel(OTHER_MODELS[name], input), 0.95);
  const { user, system } = process.cpuUsage(start);
  const bothActive = input.marginals.status === 'ok' && input.marginals.fit.rules.inactive.length === 0;
  return { ...report, bothActive, milliseconds: (user + system) / 1000 };
}

function coverage(name: OtherModelName, replicates: number) {
  const { own, indices } = TRUTHS[name];
  const values = [...CURVES, ...own];
  const [respond, gradient] = [OTHER_MODELS[name].responseOf(values), new Float64Array(values.length)];
  const wells = checkerboard(dilutions(9, 5, 3), dilutions(18, 5, 3)).flatMap((cell) => Array(replicates).fill(cell));
  const fits = Array.from({ length: SIMULATED_BLOCKS }, (_, seed) => {
    const random = new Random('other models', seed);
    const rows = wells.map(({ d1, d2 }) => ({
      d1,
      d2,
      effect: respond(log(d1), log(d2), gradient) + NOISE * random.normal(),
    }));
    return fit(name, observationsOf(rows), 'viability-fraction');
  });
  return Object.entries(indices).map(([index, truth]) => {
    const covered = fits.flatMap(({ parameters: { [index]: found } }) =>
      found.lower === null || found.upper === null ? [] : found.lower <= truth && truth <= found.upper,
    );
    return { index, replicates, 'with an interval': covered.length, covered: percent(covered) };
  });
}

console.log(`95% intervals, over ${SIMULATED_BLOCKS} simulated 6x6 blocks`);
console.table([1, 3].flatMap((replicates) => OTHER_MODEL_NAMES.flatMap((name) => coverage(name, replicates))));

const folder = process.argv[2];
const rows = [];
for (const [file, singles] of folder ? SCREENS : []) {
  const { blocks, scale } = await readScreen(
    join(folder, 'data', 'screens', file),
    singles && join(folder, 'data', 'screens', singles),
  );
  for (const name of OTHER_MODEL_NAMES) {
    const fits = blocks
      .map(({ observations }) => fit(name, observations, scale))
      .filter(({ bothActive }) => bothActive);
    const settled = OTHER_MODELS[name].indices.map((index) =>
      percent(fits.map((each) => (each.parameters[index]?.se ?? null) !== null)),
    );
    rows.push({
      file,
      name,
      'two active drugs': fits.length,
      converged: fits.filter(({ status }) => status === 'converged').length,
      'with an interval': settled.join(' '),
      ms: threeDigits(mean(fits.map(({ milliseconds }) => milliseconds))),
    });
  }
}
if (rows.length > 0) console.table(rows);

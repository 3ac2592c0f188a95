import { packGrid } from '../../shared/campaign/dose-grid.js';
import { Random } from '../../shared/numerics/random.js';
import { tTails } from '../../shared/numerics/distributions.js';
import type { BlockRow } from '../../shared/report/result-row.js';

const DOSES = [1, 3, 10, 30, 100];
const SE = 2.5;

/** A block's row without the cost of fitting it: an even excess, with the tau and the p-value that go with it. */
export function blockWith(
  excess: number,
  { line = null, run = 1, context = {}, drugs = ['A', 'B'], inhibition = 50, ...fields } = {},
) {
  const id = JSON.stringify([drugs, line, run, context]);
  const random = new Random(id);
  const cells = DOSES.flatMap((d1) => DOSES.map((d2) => ({ d1, d2, excess: excess + random.normal(), inhibition })));
  const tau = Math.exp(-excess / 15);
  return {
    ...{ id, drug1: drugs[0], drug2: drugs[1], flags: [], reference: 'loewe', singleDrugs: random.uniform() },
    identity: { pair: null, cellLine: line, repeat: { experiment: `${run}` }, context },
    ...{ excess, hsa: excess + 5, bliss: excess - 20, excessSe: SE, peakExcess: excess, p: tTails(excess / SE, 100) },
    ...{ tau, tauLower: tau / 1.2, tauUpper: tau * 1.2 },
    grid: packGrid(cells, ['nM', 'nM']),
    ...fields,
  } as unknown as BlockRow;
}

export const experiments = (excesses: number[], fields = {}) =>
  excesses.map((excess, at) => blockWith(excess, { run: at + 1, ...fields }));

export const inLines = (excesses: number[], fields = {}) =>
  excesses.map((excess, at) => blockWith(excess, { line: `L${at}`, ...fields }));

import { Random } from '../../../shared/numerics/random.js';
import type { ModelReport } from '../../../shared/model/results.js';
import { type BlockReport, blockReportSchema } from '../../../shared/report/block-schema.js';
import { countRow, emptyCounts } from '../../../shared/report/counts.js';
import { type ResultRow, resultRowSchema } from '../../../shared/report/result-schema.js';
import { openStored } from '../../../shared/report/stored.js';
import { type Summary, summarySchema } from '../../../shared/report/summary-schema.js';

// Results of any size without fitting. Their numbers are random, so they compress as badly as real ones.

/** The fields that a row may lack, as the schema fills them in. */
const ROW_DEFAULTS = Object.entries(resultRowSchema.shape).flatMap(([name, field]) => {
  const { success, data } = field.safeParse(undefined);
  return success ? [[name, data] as const] : [];
});

export function syntheticRow(position: number, changes: Partial<ResultRow> = {}): ResultRow {
  // A cheap scramble: a seeded generator for each of a million rows would take most of the test's time.
  const noise = (salt: number) => (43758.5453 * Math.sin((position + 1) * Math.sqrt(salt + 1))) % 1;
  const excess = 30 * noise(1) * noise(2);
  const q = Math.exp(-Math.abs(excess) / 3);
  const tau = Math.exp(-excess / 20);
  const [drug1, drug2, cellLine] = [`Drug ${position % 41}`, `Drug ${position % 37}`, `Line ${position % 7}`];
  const row: Record<string, unknown> = {
    id: `block-${position}`,
    keys: { block: `${position}` },
    n: 36,
    status: 'ok',
    reason: null,
    drug1,
    drug2,
    cellLine,
    flags: [],
    selectedModel: 'uniform',
    tau,
    tauLower: tau / 1.31,
    tauUpper: tau * 1.31,
    p: q / 3,
    q,
    excess,
    bliss: 20 * noise(3),
    hsa: 20 * noise(4),
    zip: 20 * noise(5),
    call: Math.abs(excess) < 12 ? 'none' : excess > 0 ? 'synergy' : 'antagonism',
    ...changes,
  };
  for (const [name, value] of ROW_DEFAULTS) row[name] ??= value;
  return row as ResultRow;
}

export function* syntheticRows(count: number): Generator<ResultRow> {
  for (let position = 0; position < count; position++) yield syntheticRow(position);
}

export function syntheticSummary(rows: Iterable<ResultRow>, changes: Partial<Summary> = {}): Summary {
  const counts = emptyCounts();
  for (const row of rows) countRow(counts, row);
  return openStored(summarySchema, {
    schemaVersion: 1,
    version: '0.0.0',
    status: 'succeeded',
    error: null,
    input: { name: 'screen.csv' },
    config: { level: 0.95, hits: { fdr: 0.05, minExcess: 5 } },
    counts,
    warnings: [],
    hits: [],
    ...changes,
  });
}

/** A block of `n` wells, each at doses of its own, with a tau for each in every model. */
export function syntheticBlock(id: string, n: number, modelNames = ['uniform']): BlockReport {
  const random = new Random('block', id);
  const draws = () => Array.from({ length: n }, () => Math.exp(0.3 * random.normal()));
  const [d1, d2, effect] = [draws(), draws(), draws()];
  const curves = Object.entries({ h1: 1, h2: 1, b: 1, m1: 0, m2: 0, e1: 0, e2: 0 });
  const parameters = Object.fromEntries(curves.map(([name, estimate]) => [name, { estimate, se: 0.1, t: 1, p: 0.3 }]));
  const fit = { status: 'converged' as const, reason: null, rss: 1, df: n - 7, sigma: 0.3, parameters, warnings: [] };
  const model = (name: string): ModelReport => ({
    ...fit,
    name,
    model: null,
    formula: '~ d1',
    stage: 1,
    tauLog: false,
    aic: 1,
    bic: 2,
    variables: ['d1'],
    continuous: true,
    distinctTau: [],
    fitted: draws(),
    bootstrap: null,
    tau: draws().map((tau, i) => ({
      d1: d1[i],
      d2: d2[i],
      estimate: tau,
      se: tau / 7,
      lower: tau / 3,
      upper: tau * 3,
      call: 'none',
    })),
  });
  const scores = { excess: 1, bliss: 1, hsa: 1, zip: 1 };
  return openStored(blockReportSchema, {
    schemaVersion: 1,
    id,
    keys: {},
    n,
    status: 'ok',
    reason: null,
    cellLine: null,
    scale: 'viability-fraction',
    drugs: [
      { name: 'A', unit: 'nM' },
      { name: 'B', unit: 'nM' },
    ],
    overall: { tau: 1, tauLower: 0.5, tauUpper: 2, p: 1, ...scores },
    level: 0.95,
    region: null,
    flags: [],
    warnings: [],
    marginals: { ...fit, inactive: [] },
    models: modelNames.map(model),
    comparison: { criterion: 'bic', selected: modelNames[0], tests: [] },
    cells: effect.map((mean, i) => ({ d1: d1[i], d2: d2[i], n: 1, mean, additive: 0.5, inhibition: 50, ...scores })),
    observations: { d1, d2, effect, columns: {} },
  });
}

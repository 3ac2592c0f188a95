import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { checkerboard, dilutions, simulateWells } from '../../examples/simulate.js';
import { observationsOf } from '../../shared/analysis/rows.js';
import { readoutOf } from '../../shared/model/readout.js';
import { Random } from '../../shared/numerics/random.js';
import { modelCount } from '../../shared/config/models.js';
import {
  bootstrapBlock,
  compareBlock,
  finishBlock,
  fitBlockModel,
  fitBlockBase,
} from '../../shared/analysis/stages.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import { blockReportSchema } from '../../shared/report/block-schema.js';

export const CURVES = { h1: 1.2, h2: 1.8, b: 1, m1: 0.15, m2: 0.05, e1: Math.log(3), e2: Math.log(20) };
export const GRID = checkerboard(dilutions(81, 6, 3), dilutions(486, 6, 3));

/** A simulated checkerboard. `tau` is a number or a function of the cell. */
export function wells({ curves = {}, tau = 1, sd = 0.03, replicates = 3, seed = 1, cells = GRID } = {}) {
  const truth = { curves: { ...CURVES, ...curves }, tau: typeof tau === 'number' ? () => tau : tau, noise: () => sd };
  return simulateWells(cells, replicates, truth, new Random('test', seed));
}

const between = (min, max) => fc.double({ min, max, noNaN: true });
export const anyCurves = fc
  .record({
    h1: between(0.3, 6),
    h2: between(0.3, 6),
    b: between(-1, 2),
    a1: between(0.1, 2),
    a2: between(0.1, 2),
    e1: between(-2, 3),
    e2: between(-2, 3),
    sign: fc.constantFrom(-1, 1),
  })
  .map(({ a1, a2, sign, ...rest }) => ({ ...rest, m1: rest.b + sign * a1, m2: rest.b + sign * a2 }));
export const anyDose = between(-4, 5).map(Math.exp);
export const anyTau = between(-2, 2).map(Math.exp);

/** One block through every stage, with JSON between them as in a run. The bootstrap is off unless asked for. */
export function analyse(
  rows,
  settings = {},
  { scale = 'viability-fraction', controls = null, readout = readoutOf(scale) } = {},
) {
  const stored = (value) => JSON.parse(JSON.stringify(value));
  const drug = { name: null, unit: null };
  const block = {
    id: 'test',
    keys: {},
    drugs: [drug, drug],
    cellLine: null,
    observations: observationsOf(rows),
    identity: { pair: null, cellLine: null, repeat: {}, context: {} },
    readout,
    notices: [],
  };
  const config = resolveConfig({ bootstrap: { replicates: 0 }, ...settings });
  const context = { config, scale, controls };
  const start = stored(fitBlockBase(block, context));
  const fits = Array.from({ length: modelCount(config) }, (_, modelIndex) =>
    stored(fitBlockModel(block, start, modelIndex, context)),
  );
  const compared = stored(compareBlock(block, start, fits, context));
  const replicates = new Map(
    compared.bootstrap.map(({ modelIndex }) => [
      modelIndex,
      bootstrapBlock(block, compared, modelIndex, 0, config.bootstrap.replicates, context),
    ]),
  );
  // The schema refuses NaN and Infinity, which JSON would hide.
  return blockReportSchema.parse(finishBlock(block, compared, replicates, context));
}

export const modelOf = (report, name) => report.models.find((model) => model.name === name);

export const fixture = (path) => readFileSync(new URL(`../fixtures/drugcombo/${path}`, import.meta.url), 'utf8');

export function fixtureRows(name) {
  const [header, ...lines] = fixture(`data/${name}`)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((line) =>
    Object.fromEntries(header.map((key, i) => [key, Number.isNaN(+line[i]) ? line[i] : +line[i]])),
  );
}

// Times tauscreen beside drugCombo on one block.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bootstrap, fitMarginals, fitModel, type BlockReport, type Row } from '../shared/index.js';
import { readoutOf } from '../shared/model/readout.js';
import type { Block } from '../shared/input/types.js';
import { observationsOf } from '../shared/analysis/rows.js';
import type { CurveFit } from '../shared/model/marginals/marginals.js';
import { modelSpec } from '../shared/model/model-spec.js';
import { PRESET_NAMES } from '../shared/model/presets.js';
import { blockData, isRefusal, tauModel } from '../shared/model/tau/tau-model.js';
import { Solver } from '../shared/numerics/least-squares.js';
import { threeDigits } from '../shared/numerics/statistics.js';
import { compareBlock, fitBlockModel, fitBlockBase } from '../shared/analysis/stages.js';
import { configSchema } from '../shared/config/schema.js';
import { peerSchema, type Peer, type SpeedCase } from './speed-case.js';
import { describeThreads, outOf, secondsOf, THIS_CHECKOUT, timeThreads } from './speed-clock.js';

const R_SCRIPT = fileURLToPath(new URL('drugcombo.R', import.meta.url));

/** Plain least squares, as drugCombo does it. */
const MARGINALS = { fixed: { b: 1 }, bounds: 'none', inactive: 'none' } as const;
const LOOP_REPLICATES = 2_000;
const PROCESS_REPLICATES = 100_000;

/** One descent of `linear1` from the marginal curves and additivity, to the tolerance of R's `nlsLM`. */
function timeDescent(block: Block, curves: CurveFit) {
  const model = tauModel(blockData(block.observations), curves, modelSpec('linear1'));
  if (isRefusal(model)) throw new Error(model.reason);
  const solver = new Solver(model.problem);
  const start = [...curves.optimum.values, 1, 0];
  const settings = { tolerance: Math.sqrt(Number.EPSILON), maxIterations: 100, damping: 1e-3 };
  return { seconds: secondsOf(() => solver.minimise(model.problem.pack(start), settings)), rss: solver.rss };
}

/** Fits go through the stages that a run uses, so every restart is counted. */
function timeFits(rows: Row[]) {
  const drug = { name: null, unit: null };
  const observations = observationsOf(rows);
  const block: Block = {
    id: 'bench',
    keys: {},
    drugs: [drug, drug],
    cellLine: null,
    observations,
    identity: { pair: null, cellLine: null, repeat: {}, context: {} },
    readout: readoutOf('raw'),
    notices: [],
  };
  const models = PRESET_NAMES.map((model) => ({ model, tauLog: model.startsWith('separate') }));
  const context = {
    config: configSchema.parse({ marginals: MARGINALS, models }),
    controls: null,
    priors: null,
    antimicrobial: false,
  } as const;

  function allPresets() {
    const base = fitBlockBase(block, context);
    const fitted = models.map((_, modelIndex) => fitBlockModel(block, base, modelIndex, context));
    return compareBlock(block, base, fitted, context);
  }
  const { base, fits } = allPresets();
  if (base.marginals.status !== 'ok') throw new Error(base.marginals.reason);
  return {
    descent: timeDescent(block, base.marginals.fit),
    fit: secondsOf(() => fitBlockModel(block, base, PRESET_NAMES.indexOf('linear1'), context)),
    presets: secondsOf(allPresets),
    converged: fits.filter((fit) => fit && !isRefusal(fit) && fit.converged).length,
  };
}

function timeLoop(rows: Row[]) {
  const linear = fitModel(fitMarginals(rows, MARGINALS), 'linear1');
  const seconds = secondsOf(() => bootstrap(linear, { replicates: LOOP_REPLICATES }));
  return { replicate: seconds / LOOP_REPLICATES, rss: linear.rss };
}

function convergedReplicates(out: string): number {
  const [report] = readdirSync(join(out, 'blocks'));
  const { models } = JSON.parse(readFileSync(join(out, 'blocks', report), 'utf8')) as BlockReport;
  if (models[0].bootstrap?.replicates !== PROCESS_REPLICATES) throw new Error('The run made no full bootstrap.');
  return models[0].bootstrap.converged;
}

function timePeer(file: string, { recorded }: SpeedCase): Peer {
  const installed = spawnSync('Rscript', ['-e', 'quit(status = !nzchar(system.file(package = "drugCombo")))']);
  if (installed.status !== 0) {
    const { peer, note } = recorded();
    console.log(`R with drugCombo is not installed: using its recorded seconds. ${note}`);
    return peer;
  }
  console.log('Timing drugCombo in R, in this run');
  const { status, stdout, stderr } = spawnSync('Rscript', [R_SCRIPT, file], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`drugCombo failed.\n${stderr}`);
  return peerSchema.parse(JSON.parse(stdout));
}

const compared = (ours: number, theirs: number) => ({
  'tauscreen ms': threeDigits(1000 * ours),
  'drugCombo ms': threeDigits(1000 * theirs),
  'times faster': threeDigits(theirs / ours),
});

export async function printBesideDrugCombo(speedCase: SpeedCase, folder: string, rounds: number): Promise<void> {
  const { name, rows } = speedCase;
  console.log(`${name}: ${rows.length} rows, b = 1`);
  const [file, out] = [join(folder, 'block.csv'), join(folder, 'out')];
  const config = { marginals: MARGINALS, models: ['linear1'], bootstrap: { replicates: PROCESS_REPLICATES } };
  writeFileSync(file, `d1,d2,effect\n${rows.map(({ d1, d2, effect }) => `${d1},${d2},${effect}\n`).join('')}`);
  writeFileSync(join(folder, 'tauscreen.json'), JSON.stringify(config));

  const [fits, loop] = [timeFits(rows), timeLoop(rows)];
  const [[one, two]] = await timeThreads([THIS_CHECKOUT], out, rounds, file);
  const converged = convergedReplicates(outOf(out, 0));
  const peer = timePeer(file, speedCase);
  console.table({
    'One linear1 fit, from one start': compared(fits.descent.seconds, peer.fit),
    'One linear1 fit, with restarts': compared(fits.fit, peer.fit),
    'One replicate, in the loop': compared(loop.replicate, peer.replicate),
    [`One replicate, in a process of ${PROCESS_REPLICATES}`]: compared(one / PROCESS_REPLICATES, peer.replicate),
    'Eight presets, with restarts': compared(fits.presets, peer.presets),
  });
  console.log(`That process: ${describeThreads([one, two])}`);
  console.log(`Replicates that converged: ${converged} of ${PROCESS_REPLICATES}`);
  console.log(`Presets that converged: ${fits.converged} in tauscreen, ${peer.converged} in drugCombo`);
  const [single, best, theirs] = [fits.descent.rss, loop.rss, peer.rss].map((rss) => rss?.toPrecision(7));
  console.log(`linear1 rss: ${single} from one start, ${best} with restarts, ${theirs} in drugCombo`);
  console.log('Whole processes are in wall time, and the rest in CPU time');
}

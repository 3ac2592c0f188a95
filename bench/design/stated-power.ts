import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { contextBuilder } from '../../shared/analysis/context.js';
import { analyseWholeBlock } from '../../shared/analysis/whole-block.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import { designExperiment } from '../../shared/design/design.js';
import { designFiles } from '../../shared/design/files.js';
import type { PlanInput } from '../../shared/design/plan-schema.js';
import type { Call } from '../../shared/model/results.js';
import { openCampaign } from '../../shared/pipeline/steps/ingest.js';
import { blockRow, resultRow } from '../../shared/report/result-row.js';
import { type Assay, fillPlates, normals } from './fill-plates.js';

const alpha = { name: 'Alpha', unit: 'nM', ec50: 12, slope: 1.1, plateau: 10 };
const beta = { name: 'Beta', unit: 'uM', ec50: 0.8 };

export type PairPlan = PlanInput & Required<Pick<PlanInput, 'drugs'>>;

/** Most are hard on purpose: a power near 0 or 1 would test little. */
export const PLANS: Record<string, PairPlan> = {
  'The example': { drugs: [alpha, beta] },
  'Tau 0.7': { drugs: [alpha, beta], tau: 0.7 },
  'Noise 15, no edge': { drugs: [alpha, beta], noise: 15, edge: false },
  'Two random plates, noise 10, tau 0.65': { drugs: [alpha, beta], plates: 2, layout: 'random', noise: 10, tau: 0.65 },
  'Anchors, an inactive drug, tau 0.6': { drugs: [alpha, { ...beta, plateau: 100 }], noise: 8, tau: 0.6 },
  'Rays, 48 wells, tau 1.7': { drugs: [alpha, beta], plate: 48, scheme: 'rays', tau: 1.7 },
};

export interface Trial {
  experiments: number;
  /** Whether each experiment goes through the built command, which is slower. */
  byCommand?: boolean;
}

type Files = Record<string, string>;

function callByCommand(files: Files): Call {
  const folder = mkdtempSync(join(tmpdir(), 'tauscreen-design-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const list = files['list.csv'] ? ['--plates', 'list.csv'] : [];
    const command = [resolve('dist/cli.js'), 'run', 'readings.csv', '--map', 'map.csv', ...list, '--out', 'out'];
    execFileSync(process.execPath, [...command, '--bootstrap', '0', '--jobs', '1'], { cwd: folder, stdio: 'ignore' });
    return JSON.parse(readFileSync(join(folder, 'out', 'results.jsonl'), 'utf8')).call;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The command's reader and analysis, without its folder and its page. */
async function callInMemory(files: Files): Promise<Call> {
  const sourceOf = (name: string) => ({
    name,
    async *open() {
      yield new TextEncoder().encode(files[name]);
    },
  });
  const config = resolveConfig({ models: [], bootstrap: { replicates: 0 } });
  const plates = { map: sourceOf('map.csv'), list: files['list.csv'] ? sourceOf('list.csv') : undefined };
  const campaign = await openCampaign({ source: sourceOf('readings.csv'), plates, config });
  const blocks = [];
  for await (const block of campaign.blocks()) blocks.push(block);
  await campaign.close();
  const survey = contextBuilder(config);
  blocks.forEach(survey.add);
  const row = blockRow(analyseWholeBlock(blocks[0], survey.finish()).report);
  return resultRow(row, row.p ?? NaN, config.hits).call;
}

/** The share of experiments with the right call, or with any where tau is 1. Each is a run of its own, from raw plates. */
async function shareCalled(files: Files, assay: Assay, { experiments, byCommand }: Trial) {
  const normal = normals(experiments);
  let called = 0;
  for (let i = 0; i < experiments; i++) {
    const filled = { ...files, 'readings.csv': fillPlates(files['map.csv'], assay, normal) };
    const call = byCommand ? callByCommand(filled) : await callInMemory(filled);
    called += Number(assay.tau === 1 ? call !== 'none' : call === (assay.tau < 1 ? 'synergy' : 'antagonism'));
  }
  return called / experiments;
}

/** A plan's stated power, beside what plates from the separate simulator give with and without the errors of plates. */
export async function checkPower(plan: PairPlan, trial: Trial) {
  const start = process.cpuUsage();
  const design = await designExperiment(plan);
  const { user, system } = process.cpuUsage(start);
  const { tau, noise } = design.plan;
  const found = (change: Partial<Assay>, experiments = trial.experiments) =>
    shareCalled(
      designFiles(design),
      { drugs: plan.drugs, tau, noise, plateErrors: true, ...change },
      { ...trial, experiments },
    );
  return { design, seconds: (user + system) / 1e6, found };
}

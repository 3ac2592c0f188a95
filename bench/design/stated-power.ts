import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { designExperiment } from '../../shared/design/design.js';
import { designFiles } from '../../shared/design/files.js';
import type { PlanInput } from '../../shared/design/plan-schema.js';
import { analyseFile } from '../../shared/index.js';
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
  /** Whether each experiment goes through the built command, which takes ten times as long as `analyseFile`. */
  byCommand?: boolean;
}

/** The share of experiments with the given call, or with any where tau is 1. Each is a run of its own, from raw plates. */
export async function shareCalled(files: Record<string, string>, assay: Assay, { experiments, byCommand }: Trial) {
  const folder = mkdtempSync(join(tmpdir(), 'tauscreen-design-'));
  const [readings, map, list, out] = ['readings.csv', 'map.csv', 'list.csv', 'out'].map((name) => join(folder, name));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const plates = files['list.csv'] ? list : undefined;
  const normal = normals(experiments);
  let called = 0;
  try {
    for (let i = 0; i < experiments; i++) {
      writeFileSync(readings, fillPlates(files['map.csv'], assay, normal));
      const flags = ['--map', map, ...(plates ? ['--plates', plates] : []), '--bootstrap', '0', '--jobs', '1'];
      if (byCommand)
        execFileSync(process.execPath, ['dist/cli.js', 'run', readings, '--out', out, ...flags], { stdio: 'ignore' });
      else await analyseFile(readings, { out, map, plates, config: { models: [], bootstrap: { replicates: 0 } } });
      const { call } = JSON.parse(readFileSync(join(out, 'results.jsonl'), 'utf8'));
      called += Number(assay.tau === 1 ? call !== 'none' : call === (assay.tau < 1 ? 'synergy' : 'antagonism'));
    }
  } finally {
    rmSync(folder, { recursive: true });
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

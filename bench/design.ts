// `npm run bench:design [-- --experiments 200 --command --plan <words>]`: the stated power against a separate simulator.
// `npm run bench:design -- <file>...`: 4 x 4 doses chosen from the single drugs of real grids, against evenly spaced ones.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { percent } from '../shared/design/wording.js';
import { analyseFile } from '../shared/index.js';
import { openRun } from '../shared/pipeline/local/stored-run.js';
import { compareChoices } from './design/real-grids.js';
import { checkPower, PLANS } from './design/stated-power.js';

const { values, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    experiments: { type: 'string', default: '200' },
    command: { type: 'boolean' },
    plan: { type: 'string', default: '' },
  },
});

async function statedPower() {
  const trial = { experiments: Number(values.experiments), byCommand: values.command };
  for (const [name, plan] of Object.entries(PLANS).filter(([name]) => name.includes(values.plan))) {
    const { design, seconds, found } = await checkPower(plan, trial);
    const power = await found({});
    const ideal = await found({ plateErrors: false }, trial.experiments / 2);
    const additive = await found({ tau: 1 }, trial.experiments / 2);
    console.log(
      `${name}: power stated ${percent(design.power)}, found ${percent(power)}, without errors of plates ${percent(ideal)}; ` +
        `additive stated ${percent(design.powerWithoutInteraction)}, found ${percent(additive)}; designed in ${seconds.toFixed(1)} CPU s`,
    );
  }
}

async function realGrids(file: string) {
  const out = mkdtempSync(join(tmpdir(), 'tauscreen-design-'));
  try {
    await analyseFile(file, { out, config: { models: [], bootstrap: { replicates: 0 } } });
    const { rows, loadBlock } = await openRun(out);
    const [full, blocks] = [[], []] as Parameters<typeof compareChoices>;
    for await (const row of rows) {
      const block = await loadBlock(row.id);
      if (!block) continue;
      full.push(row);
      blocks.push(block);
    }
    console.log(`${file}: ${full.length} grids`);
    console.table(await compareChoices(full, blocks));
  } finally {
    rmSync(out, { recursive: true });
  }
}

for (const file of files) await realGrids(file);
if (files.length === 0) await statedPower();

// Time and peak memory of `tauscreen run` as campaigns grow: npm run bench:scale [-- <blocks>...]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkerboard, dilutions, simulateWells } from '../examples/simulate.js';
import { Random } from '../shared/numerics/random.js';
import type { Summary } from '../shared/report/summary-schema.js';

const COMMAND = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const CELLS = checkerboard(dilutions(10, 4, 3), dilutions(10, 4, 3));
const ORDERS = ['ordered', 'scattered'] as const;

/** Makes the command write what it has used, threads included, to descriptor 3. */
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
`)}`;

/** Percent viability, block after block. Each has curves of its own, and one in ten is synergistic. */
function simulateEffects(blocks: number): Float32Array {
  const effects = new Float32Array(blocks * CELLS.length);
  for (let block = 0; block < blocks; block++) {
    const random = new Random('scale', block);
    const slope = () => 1.4 * Math.exp(0.3 * random.normal());
    const plateau = () => 15 * Math.abs(random.normal());
    const logEc50 = () => 0.7 + 0.5 * random.normal();
    const curves = { h1: slope(), h2: slope(), b: 100, m1: plateau(), m2: plateau(), e1: logEc50(), e2: logEc50() };
    const wells = simulateWells(CELLS, 1, { curves, tau: () => (block % 10 === 0 ? 0.35 : 1), noise: () => 4 }, random);
    effects.set(
      wells.map((well) => well.effect),
      block * CELLS.length,
    );
  }
  return effects;
}

/** Scattered, the file lists one well of every block, then the next: no block is complete until the end. */
function* csv(effects: Float32Array, order: (typeof ORDERS)[number]): Generator<string> {
  const blocks = effects.length / CELLS.length;
  let text = 'drug1,drug2,cell_line,conc1,conc2,viability\n';
  for (let row = 0; row < effects.length; row++) {
    const at = order === 'ordered' ? row : (row % blocks) * CELLS.length + Math.floor(row / blocks);
    const [block, { d1, d2 }] = [Math.floor(at / CELLS.length), CELLS[at % CELLS.length]];
    const names = `A${block % 50},B${Math.floor(block / 500)},Line ${Math.floor(block / 50) % 10}`;
    text += `${names},${d1},${d2},${effects[at].toFixed(1)}\n`;
    if (text.length < 1_000_000) continue;
    yield text;
    text = '';
  }
  yield text;
}

async function measure(effects: Float32Array, order: (typeof ORDERS)[number]) {
  const folder = mkdtempSync(join(tmpdir(), 'tauscreen-scale-'));
  try {
    const [file, out] = [join(folder, 'campaign.csv'), join(folder, 'out')];
    await writeFile(file, csv(effects, order));
    const args = ['--import', REPORT_USAGE, COMMAND, 'run', file, '--out', out, '--bootstrap', '0', '--quiet'];
    const start = performance.now();
    const { status, output } = spawnSync(process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit', 'pipe'] });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error('The run failed. Has `npm run build` been run?');
    const { counts } = JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')) as Summary;
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(String(output[3])) as NodeJS.ResourceUsage;
    return {
      blocks: counts.blocks,
      'with a tau': counts.byStatus.ok,
      rows: order,
      'input MB': Number((statSync(file).size / 1e6).toFixed(1)),
      seconds: Number(seconds.toFixed(1)),
      'ms a block': Number(((1000 * seconds) / counts.blocks).toFixed(2)),
      'CPU ms a block': Number(((userCPUTime + systemCPUTime) / 1000 / counts.blocks).toFixed(2)),
      'peak MB': Math.round((maxRSS * 1024) / 1e6),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1_000, 10_000, 100_000];
if (!sizes.every((size) => Number.isInteger(size) && size > 0))
  throw new Error('Give sizes as whole numbers of blocks');

console.log('Blocks of 5 x 5 wells, the default models, no bootstrap');
console.log(`${availableParallelism()} threads of ${cpus()[0].model}, Node ${process.versions.node}`);
const results = [];
for (const size of sizes) {
  const effects = simulateEffects(size);
  // The largest campaigns take minutes, so they get only the harder order.
  for (const order of size > 10_000 ? ORDERS.slice(1) : ORDERS) {
    console.error(`Running ${size} blocks, ${order}`);
    results.push(await measure(effects, order));
  }
}
console.table(results);

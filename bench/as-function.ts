// Runs a benchmark as Lambda runs Aggregate: bundled, and with its heap. Under tsx, every closure costs a call to name it.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'esbuild';
import { FUNCTIONS } from '../infra/function-table.js';
import { FOR_NODE, root } from '../scripts/bundling.js';

const [entry, ...args] = process.argv.slice(2);
const outfile = join(root, 'build', 'benchmark.mjs');
await build({ ...FOR_NODE, entryPoints: [entry], outfile, external: ['@aws-sdk/*'] });
// Lambda's runtime gives these shares of a function's memory to V8.
const share = (part: number) => Math.floor(part * FUNCTIONS.aggregate.memoryMb);
const heap = [`--max-old-space-size=${share(0.9)}`, `--max-semi-space-size=${share(0.05)}`];
process.exitCode = spawnSync(process.execPath, [...heap, outfile, ...args], { stdio: 'inherit' }).status ?? 1;

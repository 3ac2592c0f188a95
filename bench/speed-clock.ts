import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, threeDigits } from '../shared/numerics/statistics.js';

export const THIS_CHECKOUT = fileURLToPath(new URL('..', import.meta.url));

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The CPU seconds of a call: the mean over about a second of calls, after as many that warm the compiler up. */
export function secondsOf(work: () => unknown): number {
  function meanSeconds() {
    const start = cpuSeconds();
    let calls = 0;
    // The batches double, so that reading the clock costs next to nothing.
    for (let batch = 1; cpuSeconds() - start < 0.7; batch *= 2) {
      for (let i = 0; i < batch; i++) work();
      calls += batch;
    }
    return (cpuSeconds() - start) / calls;
  }
  meanSeconds();
  return meanSeconds();
}

/** The wall seconds of a checkout's whole command, from its start to the finished report. */
function timeCommand(checkout: string, out: string, args: string[]): number {
  rmSync(out, { recursive: true, force: true });
  const start = performance.now();
  const command = [join(checkout, 'dist', 'cli.js'), 'run', ...args, '--out', out, '--quiet'];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`The run failed. Has \`npm run build\` been run in ${checkout}?\n${stderr}`);
  return (performance.now() - start) / 1000;
}

/** Where a checkout's last run stays. */
export const outOf = (out: string, checkout: number) => `${out}-${checkout}`;

/**
 * For each checkout, the median seconds of `tauscreen run` on one thread and on two. The runs take turns, so that a
 * drift in the machine's speed hits them all.
 */
export function timeThreads(checkouts: string[], out: string, rounds: number, ...args: string[]): number[][] {
  const seconds = checkouts.map((): number[][] => [[], []]);
  for (let round = 0; round < rounds; round++) {
    for (const jobs of [1, 2]) {
      checkouts.forEach((checkout, i) => {
        seconds[i][jobs - 1].push(timeCommand(checkout, outOf(out, i), [...args, '--jobs', String(jobs)]));
      });
    }
  }
  return seconds.map((own) => own.map(median));
}

export const describeThreads = ([one, two]: number[]) =>
  `${threeDigits(one)} s on one thread, ${threeDigits(two)} s on two; ratio ${threeDigits(one / two)}`;

export function inScratchFolder(work: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), 'tauscreen-speed-'));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

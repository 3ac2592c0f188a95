import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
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

/** A shared machine's speed drifts within seconds, so runs that are compared take turns of this length. */
const TURN_MS = 400;

/** A checkout's whole command, from its start to the finished report. It runs only during its turns. */
class TimedRun {
  seconds = 0;
  hasEnded = false;
  private running?: { child: ChildProcess; ended: Promise<void> };

  constructor(
    private readonly checkout: string,
    private readonly out: string,
    private readonly args: string[],
  ) {
    rmSync(out, { recursive: true, force: true });
  }

  async takeTurn(): Promise<void> {
    const start = performance.now();
    const { child, ended } = (this.running ??= this.start());
    child.kill('SIGCONT');
    await Promise.race([ended, sleep(TURN_MS)]);
    child.kill('SIGSTOP');
    this.seconds += (performance.now() - start) / 1000;
  }

  stop(): void {
    this.running?.child.kill('SIGKILL');
  }

  private start() {
    const command = [join(this.checkout, 'dist', 'cli.js'), 'run', ...this.args, '--out', this.out, '--quiet'];
    const child = spawn(process.execPath, command, { stdio: ['ignore', 'ignore', 'pipe'] });
    const ended = Promise.all([text(child.stderr), once(child, 'exit')]).then(([stderr, [status]]) => {
      if (status !== 0)
        throw new Error(`The run failed. Has \`npm run build\` been run in ${this.checkout}?\n${stderr}`);
      this.hasEnded = true;
    });
    return { child, ended };
  }
}

async function timeInTurns(runs: TimedRun[]): Promise<number[]> {
  try {
    while (runs.some((run) => !run.hasEnded)) for (const run of runs) if (!run.hasEnded) await run.takeTurn();
  } finally {
    for (const run of runs) run.stop();
  }
  return runs.map((run) => run.seconds);
}

/** Where a checkout's last run stays. */
export const outOf = (out: string, checkout: number, jobs = '1') => `${out}-${checkout}-${jobs}`;

/** For each checkout, the median seconds of `tauscreen run` on one thread and on two. */
export async function timeThreads(
  checkouts: string[],
  out: string,
  rounds: number,
  ...args: string[]
): Promise<number[][]> {
  const byRound: number[][] = [];
  for (let round = 0; round < rounds; round++) {
    const runs = checkouts.flatMap((checkout, i) =>
      ['1', '2'].map((jobs) => new TimedRun(checkout, outOf(out, i, jobs), [...args, '--jobs', jobs])),
    );
    byRound.push(await timeInTurns(runs));
  }
  return checkouts.map((_, i) => [0, 1].map((at) => median(byRound.map((seconds) => seconds[2 * i + at]))));
}

export const describeThreads = ([one, two]: number[]) =>
  `${threeDigits(one)} s on one thread, ${threeDigits(two)} s on two; ratio ${threeDigits(one / two)}`;

export async function inScratchFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'tauscreen-speed-'));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

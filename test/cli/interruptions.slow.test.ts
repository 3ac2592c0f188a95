import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { campaignCsv } from '../pipeline/campaigns.js';
import { filesIn, folderWith, withoutStaging } from '../pipeline/folders.js';
import { COMMAND, ending, launch, tauscreen } from './tauscreen.js';

const args = (file: string, replicates: number, out = 'out') => [
  'run',
  file,
  '--out',
  out,
  '--bootstrap',
  `${replicates}`,
];

/** Ends a worker thread when it is given its third step. */
const KILL_WORKER = `
const { parentPort } = require('node:worker_threads');
if (parentPort) {
  let steps = 0;
  const reply = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (message) => (++steps === 3 ? process.exit(9) : reply(message));
}`;

async function afterOneRun() {
  const cwd = folderWith({
    'first.csv': campaignCsv([0.5, 1]),
    'second.csv': campaignCsv(Array(30).fill(0.5), 2),
    'kill-worker.cjs': KILL_WORKER,
  });
  await tauscreen(args('first.csv', 0), { cwd });
  const out = join(cwd, 'out');
  return { cwd, out, before: filesIn(out) };
}

/** Starts a long run, and waits until it has finished some blocks. */
async function midRun(cwd: string, out: string): Promise<ChildProcess> {
  const child = launch(args('second.csv', 10_000), { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  while (child.exitCode === null && !readdirSync(out).some((name) => existsSync(join(out, name, 'new', 'blocks')))) {
    await setTimeout(10);
  }
  return child;
}

describe('the previous results stay as they were', () => {
  it.each(['SIGINT', 'SIGTERM'] as const)('after %s, with nothing left behind', async (signal) => {
    const { cwd, out, before } = await afterOneRun();
    const child = await midRun(cwd, out);
    child.kill(signal);
    expect(await ending(child)).toMatchObject({ signal, stdout: '', stderr: '' });
    expect(filesIn(out)).toEqual(before);
  });

  it('after kill -9, and the next run clears up', async () => {
    const { cwd, out, before } = await afterOneRun();
    const child = await midRun(cwd, out);
    child.kill('SIGKILL');
    await ending(child);
    expect(withoutStaging(filesIn(out))).toEqual(before);
    await tauscreen(args('first.csv', 0), { cwd });
    expect(filesIn(out)).toEqual(before);
  });

  it('after a worker dies', async () => {
    const { cwd, out, before } = await afterOneRun();
    const ended = await tauscreen(args('second.csv', 0), { cwd, env: { NODE_OPTIONS: '--require ./kill-worker.cjs' } });
    expect(ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^tauscreen: A worker thread stopped.*\n$/),
    });
    expect(filesIn(out)).toEqual(before);
  });

  // A limit on the size of files fails a write as a full disk does: in Ingest, in a worker, and in Aggregate.
  it.each([1, 16, 400])('when no file can grow past %i sectors', async (sectors) => {
    const { cwd, out, before } = await afterOneRun();
    const limited = ['-c', `ulimit -f ${sectors}; exec "$@"`, 'sh', process.execPath, COMMAND, ...args('first.csv', 9)];
    const ended = await ending(spawn('sh', limited, { cwd }));
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/^tauscreen: .*file too large.*\n$/) });
    expect(filesIn(out)).toEqual(before);
  });
});

it('two runs into one folder at once leave one of them, whole', async () => {
  const { cwd, out } = await afterOneRun();
  const files = ['first.csv', 'second.csv'];
  const both = await Promise.all(files.map((file) => tauscreen(args(file, 5), { cwd })));
  expect(both.map(({ status }) => status)).toEqual([0, 0]);
  const left = filesIn(out);
  await tauscreen(args(JSON.parse(left['summary.json']).input.name, 5, 'alone'), { cwd });
  expect(left).toEqual(filesIn(join(cwd, 'alone')));
});

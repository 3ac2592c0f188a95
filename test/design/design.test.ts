import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { fillPlates, normals } from '../../bench/design/fill-plates.js';
import { DesignFolder } from '../../cli/design-folder.js';
import { designExperiment } from '../../shared/design/design.js';
import { designSchema } from '../../shared/design/design-schema.js';
import { benchFiles } from '../../shared/design/bench-files.js';
import { tauscreen } from '../cli/tauscreen.js';
import { ALPHA, BETA, protocol } from './plans.js';

const scratch = mkdtempSync(join(tmpdir(), 'tauscreen-design-'));
afterAll(() => rmSync(scratch, { recursive: true }));
const read = (...path: string[]) => readFileSync(join(scratch, ...path), 'utf8');
const inScratch = (...args: string[]) => tauscreen(args, { cwd: scratch });

describe('tauscreen design', () => {
  it('writes plates whose run finds the planned tau', async () => {
    writeFileSync(join(scratch, 'plan.json'), JSON.stringify({ drugs: [ALPHA, BETA], plates: 2, simulations: 10 }));
    const { status, stdout, stderr } = await inScratch('design', 'plan.json');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('A tau of 0.5 is found in 100% of simulated experiments');
    const design = designSchema.parse(JSON.parse(read('design', 'design.json')));
    expect(design).toMatchObject({ power: 1, simulations: 10, remedies: [] });
    expect(design.powerWithoutInteraction).toBeLessThanOrEqual(0.1);
    expect(new Set(design.powerCurve.map(({ experiments }) => experiments))).toEqual(new Set([1, 2, 3, 4]));

    const assay = { drugs: [ALPHA, BETA], tau: 0.5, noise: 6 };
    writeFileSync(join(scratch, 'readings.csv'), fillPlates(read('design', 'map.csv'), assay, normals(1)));
    const files = ['--map', 'design/map.csv', '--plates', 'design/list.csv'];
    const run = await inScratch('run', 'readings.csv', ...files, '--bootstrap', '0', '--jobs', '1');
    expect([run.status, run.stderr]).toEqual([0, '']);
    expect(JSON.parse(read('readings-results', 'results.jsonl'))).toMatchObject({
      call: 'synergy',
      tau: expect.closeTo(0.5, 0.7),
    });
  });

  it.each([
    [['typo.json'], /typo.json, line 1, column \d+: unknown key "noize". Did you mean "noise"/],
    [['typo.json', '--from', 'run'], /either a plan file, or a run/],
    [['--from', '.'], /holds no finished run/],
  ])('refuses %j', async (args, message) => {
    writeFileSync(join(scratch, 'typo.json'), JSON.stringify({ drugs: [ALPHA, BETA], noize: 5 }));
    const { status, stderr } = await inScratch('design', ...args, '--out', 'refused');
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(existsSync(join(scratch, 'refused'))).toBe(false);
  });
});

it('can be stopped', async () => {
  await expect(designExperiment({ drugs: [ALPHA, BETA] }, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
});

describe("a design's folder", () => {
  const write = (folder: string, plan: object) =>
    new DesignFolder(join(scratch, folder)).write(
      { schemaVersion: 1, powerWithoutInteraction: 0 } as never,
      benchFiles(protocol(plan)),
    );
  const foreign = { code: 'foreign-file' };

  it("loses an earlier design's files, and keeps the user's", async () => {
    await write('again', { plates: 2 });
    writeFileSync(join(scratch, 'again', 'notes.txt'), 'mine');
    await write('again', { plates: 1 });
    expect(readdirSync(join(scratch, 'again')).sort()).toEqual(['design.html', 'design.json', 'map.csv', 'notes.txt']);
    expect(read('again', 'map.csv')).toBe(benchFiles(protocol())['map.csv']);
  });

  it.each(['map.csv', 'list.csv', 'design.json'])('is left as it is once the user has changed %s', async (name) => {
    await write(name, { plates: 2 });
    writeFileSync(join(scratch, name, name), 'mine');
    const page = read(name, 'design.html');
    await expect(write(name, { plates: 3 })).rejects.toMatchObject(foreign);
    expect([read(name, name), read(name, 'design.html')]).toEqual(['mine', page]);
  });

  it('cannot be a file', async () => {
    writeFileSync(join(scratch, 'file'), '');
    await expect(write('file', {})).rejects.toMatchObject({ code: 'unwritable-folder' });
  });
});

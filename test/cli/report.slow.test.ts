import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { campaignCsv } from '../pipeline/campaigns.js';
import { filesIn, folderWith, writeFiles } from '../pipeline/folders.js';
import { tauscreen } from './tauscreen.js';

async function finishedRun() {
  const cwd = folderWith({ 'data.csv': campaignCsv([0.5, 1, 2]) });
  await tauscreen(['run', 'data.csv', '--out', 'out', '--bootstrap', '10'], { cwd });
  const out = join(cwd, 'out');
  return { out, before: filesIn(out), report: (...flags: string[]) => tauscreen(['report', 'out', ...flags], { cwd }) };
}

describe('tauscreen report', () => {
  it("makes the run's page again, byte for byte", async () => {
    const { out, before, report } = await finishedRun();
    rmSync(join(out, 'report.html'));
    expect(await report()).toMatchObject({ status: 0, stdout: 'out/report.html\n' });
    expect(filesIn(out)).toEqual(before);
  });

  it('puts the blocks that are named in a page of their own', async () => {
    const { out, before, report } = await finishedRun();
    expect(await report('--block', 'exp-3', '--block', 'exp-2')).toMatchObject({ stdout: 'out/report-blocks.html\n' });
    const { 'report-blocks.html': page, ...rest } = filesIn(out);
    expect(JSON.parse(/"blockIds":(\[.*?\])/.exec(page)![1]).toSorted()).toEqual(['exp-2', 'exp-3']);
    expect(rest).toEqual(before);
  });

  it('refuses an unknown block, a damaged run and a foreign page', async () => {
    const { out, before, report } = await finishedRun();
    const refusal = (words: string) => ({ status: 2, stderr: expect.stringContaining(words) });
    expect(await report('--block', '../summary')).toMatchObject(refusal('no block ../summary'));
    writeFiles(out, { 'report-blocks.html': 'mine', 'blocks/exp-1.json': '{}' });
    expect(await report('--block', 'exp-2')).toMatchObject(refusal('not written by tauscreen'));
    expect(await report()).toMatchObject(refusal('exp-1.json is not as'));
    writeFiles(out, { 'results.jsonl': before['results.jsonl'].replace(/.*\n/, '') });
    expect(await report()).toMatchObject(refusal('2 rows for 3 blocks'));
    rmSync(join(out, 'results.jsonl'));
    expect(await report()).toMatchObject(refusal('no such file'));
    rmSync(join(out, 'summary.json'));
    expect(await report()).toMatchObject(refusal('no finished run'));
    expect(filesIn(out)['report.html']).toBe(before['report.html']);
  });
});

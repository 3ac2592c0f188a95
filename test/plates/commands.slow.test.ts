import { unfold } from '../web/report/reading.js';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { tauscreen } from '../cli/tauscreen.js';
import { filesIn, folderWith } from '../pipeline/folders.js';
import { analyse, describeInBrowser, openPage } from '../web/report/open-page.js';

const QUICK = ['--bootstrap', '0', '--jobs', '1'];
const EXAMPLE = 'examples/plates/readings';

it('prints every grid, and counts what could not be read', async () => {
  const folder = folderWith({ '=1+1.csv': ',1,2,3\nA,5,OVRFLW,7\n' });
  const { stdout, stderr } = await tauscreen(['plates', folder]);
  expect(stdout).toBe("plate,read,well,value\n'=1+1,1,A1,5\n'=1+1,1,A2,\n'=1+1,1,A3,7\n");
  expect(stderr).toContain('1 well has no reading: A2 (OVRFLW)');
});

it("does not overwrite a user's own plates.csv", async () => {
  const out = folderWith({ 'plates.csv': 'plate,cell_line\nP1001,HT29\n' });
  const { status, stderr } = await tauscreen([
    'run',
    EXAMPLE,
    '--out',
    out,
    '--plates',
    join(out, 'plates.csv'),
    ...QUICK,
  ]);
  expect([status, Object.keys(filesIn(out))]).toEqual([2, ['plates.csv']]);
  expect(stderr).toContain('plates.csv was not written by tauscreen');
});

describeInBrowser('the example of plates', () => {
  it('is run, run again from its wells, and drawn from its stored files', async () => {
    const { folder, rows, page: path } = await analyse(EXAMPLE, undefined, ...QUICK);
    const calls = Object.fromEntries(
      rows.filter(({ cellLine }) => cellLine === 'HT29').map(({ id, call }) => [id, call]),
    );
    expect(calls).toEqual({ Alpha_Beta_HT29: 'synergy', Alpha_Gamma_HT29: 'none', Beta_Gamma_HT29: 'antagonism' });

    const tables = () =>
      ['results.csv', 'wells.csv', 'plates.jsonl'].map((name) => readFileSync(join(folder, name), 'utf8'));
    const first = tables();
    expect((await tauscreen(['run', join(folder, 'wells.csv'), '--out', folder, ...QUICK])).status).toBe(0);
    expect(tables()).toEqual(first);

    rmSync(path);
    await tauscreen(['report', folder]);
    const page = await openPage(path);
    await page.getByRole('link', { name: 'See their heat maps' }).click();
    const cards = page.locator('[data-figure=plate]');
    await cards.first().waitFor();
    expect((await cards.locator('.badge').allTextContents()).slice(0, 3)).toEqual(['Failed', 'Doubtful', 'OK']);
    expect(await cards.first().locator('[data-well]').count()).toBe(384);
    await cards.nth(1).getByRole('link').click();
    await page.getByRole('link', { name: 'Alpha + Beta' }).click();
    await page.getByRole('heading', { name: 'Alpha + Beta' }).waitFor();
    await unfold(page, 'plates');
    expect(await cards.locator('h3').allTextContents()).toEqual(['P1004', 'P1003']);
  });
});

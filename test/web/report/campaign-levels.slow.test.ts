import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { renderPage } from '../../../shared/report/render-page.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { expectAccessible } from './axe.js';
import { analyseRows, blockRows, downloaded, go, htmlOf } from './campaign-runs.js';
import { describeInBrowser, openPage, scratchFile } from './open-page.js';
import { expectShown, figure, listedIds, tableRows, tabTo } from './reading.js';
import { syntheticRow, syntheticSummary } from './synthetic.js';

const pageOf = async (rows: ResultRow[], changes = {}) =>
  openPage(
    scratchFile(
      'html',
      await renderPage({ summary: syntheticSummary(rows, changes), rows, loadBlock: async () => null }),
    ),
  );

describeInBrowser('a screen of single blocks', () => {
  const hit = (position: number, excess: number, target: string, changes = {}) =>
    syntheticRow(position, {
      call: 'synergy',
      excess,
      annotations: { target, supplier: `shop ${position}` },
      ...changes,
    });
  const rows = [
    hit(0, 30, 'BCL2', { flags: ['outlying-well'], doubts: ['outlying-well'] }),
    hit(1, 25, 'mTOR', { drug1: '=cmd()' }),
    hit(2, 20, 'mTOR', { flags: ['no-plateau'], doubts: [] }),
    hit(3, -15, 'MEK', { call: 'antagonism' }),
    hit(4, 1, 'mTOR', { call: 'none' }),
  ];

  it('tells doubted hits from clean ones, finds a target, and exports a shortlist that outlasts a reload', async () => {
    const page = await pageOf(rows, { input: { name: 'screen.csv', sha256: 'abc' } });
    expect(await page.locator('[data-count=synergy]').innerText()).toMatch(/3\s+Synergy\s+2 clean, 1 in doubt/);
    expect((await tableRows(page, 'Blocks'))[0][1]).toMatch(/Synergy, in doubt\s+Outlying well/);
    for (const name of ['volcano', 'ranking']) expect(await figure(page, name).locator('.doubted > *').count()).toBe(1);

    await tabTo(page, page.getByLabel('Clean hits only'));
    await page.keyboard.press('Space');
    await expect.poll(() => listedIds(page)).toEqual(['block-1', 'block-2', 'block-3']);
    await page.getByLabel('Search').fill('mtor');
    await expect.poll(() => listedIds(page)).toEqual(['block-1', 'block-2']);
    await tabTo(page, page.getByRole('button', { name: 'Shortlist these' }));
    await page.keyboard.press('Enter');

    await page.reload();
    await page.getByRole('link', { name: 'Shortlist (2)' }).click();
    const file = await downloaded(page, () => page.getByRole('button', { name: 'Export as CSV' }).click());
    expect(Papa.parse(file.toString(), { header: true, skipEmptyLines: true }).data).toMatchObject([
      { 'Drug 1': "'=cmd()", Call: 'Synergy', 'Excess (points)': '25', target: 'mTOR', Id: 'block-1' },
      { 'Drug 1': 'Drug 2', 'Excess (points)': '20', supplier: 'shop 2', Id: 'block-2' },
    ]);
  });

  it('shows and names the excess over the chosen reference', async () => {
    const againstBliss = rows.map((row) => ({ ...row, reference: 'bliss' as const, bliss: 2 * row.excess! }));
    const page = await pageOf(againstBliss, { config: { hits: { fdr: 0.05, minExcess: 5, reference: 'bliss' } } });
    expect((await tableRows(page, 'Blocks'))[0][2]).toBe('+60.0');
    expect(await page.getByRole('region', { name: 'Counts' }).innerText()).toContain('Bliss independence');
    expect(await figure(page, 'volcano').textContent()).toContain('Excess over Bliss');
  });

  it('says first why nothing could be tested, and counts no calls', async () => {
    const combinationsOnly = ['C', 'D'].flatMap((drug2) => blockRows(1, { drug2 }).filter(({ d1, d2 }) => d1 * d2 > 0));
    const run = await analyseRows(combinationsOnly);
    const page = await openPage(scratchFile('html', await htmlOf(run)));
    const { message } = run.summary.notices.find(({ code }) => code === 'nothing-tested')!;
    expect(await page.getByRole('alert').innerText()).toContain(message);
    expect(await page.getByText(message).count()).toBe(1);
    expect(await page.locator('[data-count], [data-figure]').count()).toBe(0);
  });
});

describeInBrowser('three experiments of one pair', () => {
  it('open on one verdict, to which each block leads back', async () => {
    const run = await analyseRows([0.3, 0.35, 0.4].flatMap((tau, i) => blockRows(tau, { experiment: i + 1 })));
    const [pair] = run.repeats;
    const page = await openPage(scratchFile('html', await htmlOf(run)));
    const headline = await page.locator('[data-headline]').innerText();
    const [, fold] = /^Synergy over 3 experiments, which agree\. It takes about (\S+)-fold less drug/.exec(headline)!;
    expectShown(fold, 1 / pair.tau!);
    expect(await page.locator('[data-count], [data-figure=volcano]').count()).toBe(0);
    expect(await figure(page, 'forest').locator('.intervals line').count()).toBe(3);
    const shown = await figure(page, 'member-maps')
      .locator('.dose-map')
      .first()
      .locator('.tile + text')
      .allTextContents();
    pair.members[0].map!.excess.forEach((excess, cell) => expectShown(shown[cell], excess));
    await expectAccessible(page);

    await go(page, `#block=${run.results[1].id}`);
    await page.getByRole('link', { name: 'This pair over 3 experiments' }).click();
    await expect.poll(() => page.locator('[data-headline]').innerText()).toBe(headline);
  });
});

describeInBrowser('a pair without a call across its lines', () => {
  it('is listed with the calls of the lines that have one', async () => {
    const run = await analyseRows([0.35, 1, 2.8].flatMap((tau) => blockRows(tau, { cell_line: `tau ${tau}` })));
    const page = await openPage(scratchFile('html', await htmlOf(run)));
    await go(page, '#panel');
    expect((await tableRows(page, 'Pairs'))[0][1]).toMatch(/No call\s+Lines judged alone: 1 synergy, 1 antagonism/);
  });
});

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { renderPage } from '../../../shared/report/render-page.js';
import { tauscreen } from '../../cli/tauscreen.js';
import { expectAccessible } from './axe.js';
import { downloaded, go } from './campaign-runs.js';
import { analyse, type Analysis, describeInBrowser, openPage, scratchFile } from './open-page.js';
import { printedPages } from './printed.js';
import { choose, expectShown, expectLegible, expectVerdict, figure, listedIds, tabTo, unfold } from './reading.js';
import { syntheticRows, syntheticSummary } from './synthetic.js';

const inProject = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

describeInBrowser("the example campaign's blocks", () => {
  let run: Analysis;
  beforeAll(async () => void (run = await analyse(inProject('examples/campaign.csv'), { models: [] })));
  async function openBlocks(width?: number) {
    const page = await openPage(run.page, { width });
    await page.getByRole('link', { name: 'Single blocks' }).click();
    await page.getByRole('heading', { name: 'Ranked blocks' }).waitFor();
    return page;
  }

  it('are counted and ranked, above how the file was read', async () => {
    const page = await openBlocks();
    for (const [name, count] of Object.entries(run.summary.counts.byCall)) {
      expect(await page.locator(`[data-count="${name}"] .value`).innerText()).toBe(String(count));
    }
    await unfold(page, 'input');
    expect(await page.locator('.facts').innerText()).toMatch(
      /2,592 rows read, 0 skipped[^]*d1: conc1[^]*Viability \(%\)/,
    );
    const hits = run.summary.hits.map(({ id }) => id);
    expect(hits.length).toBeGreaterThan(0);
    expect((await listedIds(page)).slice(0, hits.length)).toEqual(hits);
    expect(await figure(page, 'ranking').textContent()).toContain('Compound A + Compound B, Line 1');
    await page.getByLabel('More columns and filters').check();
    await expectLegible(page);
    await expectAccessible(page);
    expect(await printedPages(page)).toBeLessThanOrEqual(4);
  });

  it('sort, filter and search, and keep the query and the focus across a visit to a block', async () => {
    const page = await openBlocks(360);
    await expectLegible(page);
    const byExcess = run.rows.toSorted((a, b) => b.excess! - a.excess!);
    for (const rows of [byExcess, byExcess.toReversed()]) {
      await page.getByRole('button', { name: /^Excess/ }).click();
      await expect.poll(() => listedIds(page)).toEqual(rows.slice(0, 20).map(({ id }) => id));
    }
    await page.getByLabel('Search').fill('compound e');
    await choose(page, 'Call', 'Antagonism');
    await choose(page, 'Cell line', 'Line 2');
    const [row] = run.rows.filter(({ call, cellLine }) => call === 'antagonism' && cellLine === 'Line 2');
    await expect.poll(() => listedIds(page)).toEqual([row.id]);

    await tabTo(page, page.locator('.block-name a'));
    await page.keyboard.press('Enter');
    await expectVerdict(page, row);
    await page.goBack();
    await page.locator('.block-name a:focus').waitFor();
    expect(await listedIds(page)).toEqual([row.id]);
    await page.getByLabel('Search').fill('no such drug');
    await expect.poll(() => listedIds(page)).toEqual([]);
  });

  it('are reached from the plots', async () => {
    const page = await openBlocks();
    const pair = run.rows.filter(({ drug1, drug2 }) => drug1 === 'Compound C' && drug2 === 'Compound E');
    const tile = figure(page, 'pair-map').locator('.tiles rect', { hasText: 'Compound E + Compound C' });
    expectShown(
      /Mean excess (\S+)/.exec((await tile.textContent())!)![1],
      pair.reduce((sum, { excess }) => sum + excess!, 0) / 3,
    );
    await tile.click();
    await expect.poll(async () => (await listedIds(page)).toSorted()).toEqual(pair.map(({ id }) => id).toSorted());

    const point = figure(page, 'volcano').locator('[aria-label="dot"]').last().locator('circle').first();
    await point.hover({ force: true });
    await figure(page, 'volcano').locator('[aria-label="tip"] text').waitFor();
    await point.click({ force: true });
    await expectVerdict(
      page,
      run.rows.find(({ call, doubts }) => call === 'synergy' && doubts!.length === 0)!,
    );
  });
});

describeInBrowser('other campaigns', () => {
  it('pages, sorts and searches 10,000 rows, and says what it holds', async () => {
    const rows = [...syntheticRows(10_000)];
    const html = await renderPage({ summary: syntheticSummary(rows), rows, loadBlock: async () => null });
    const page = await openPage(scratchFile('html', html));
    expect(await page.locator('[data-coverage]').innerText()).toMatch(/plots for 0 of 10,000 blocks.*tauscreen report/);
    await page.getByLabel('More columns and filters').check();
    await page.getByRole('button', { name: 'Bliss' }).click();
    await page.getByRole('button', { name: 'Last' }).click();
    const byBliss = rows.toSorted((a, b) => b.bliss! - a.bliss!);
    expect(await listedIds(page)).toEqual(byBliss.slice(-20).map(({ id }) => id));
    await page.getByLabel('Search').fill('block-9876');
    await expect.poll(() => listedIds(page)).toEqual(['block-9876']);
    await expectLegible(page);
  });

  it.each(['1.0', '1.1'])('draws a run of release %s, with its methods and its workbook', async (release) => {
    const folder = `${scratchFile('old', '')}-run`;
    cpSync(inProject(`test/fixtures/release-${release}/run`), folder, { recursive: true });
    expect((await tauscreen(['report', folder])).status).toBe(0);
    const page = await openPage(join(folder, 'report.html'));
    await go(page, '#campaign');
    expect((await listedIds(page)).length).toBeGreaterThan(0);
    await unfold(page);
    await expectLegible(page);
    await page.getByRole('link', { name: 'Workbook and methods' }).click();
    expect(await page.locator('.methods').innerText()).toContain(`tauscreen ${release}.0`);
    expect(await page.locator('main').innerText()).not.toMatch(/undefined|NaN|null/);
    const book = await downloaded(page, () => page.getByRole('button', { name: 'Download the workbook' }).click());
    expect(book.subarray(0, 2).toString()).toBe('PK');
  });
});

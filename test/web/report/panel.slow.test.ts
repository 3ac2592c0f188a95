import * as XLSX from '@e965/xlsx';
import { beforeAll, expect, it } from 'vitest';
import { panelExample } from '../../../examples/panel/simulate.js';
import type { CampaignResult } from '../../../shared/analysis/campaign.js';
import { expectAccessible } from './axe.js';
import { analyseRows, blockRows, downloaded, go, htmlOf } from './campaign-runs.js';
import { describeInBrowser, openPage, scratchFile } from './open-page.js';
import { printedPages } from './printed.js';
import { choose, expectShown, expectLegible, figure, save, tableRows, tabTo, unfold } from './reading.js';

const records = ([header, ...rows]: unknown[][]) =>
  rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));

describeInBrowser('the example panel', () => {
  let run: CampaignResult;
  let file: string;
  const rowOf = (second: string, first = 'A') =>
    run.panel.find(({ drug1, drug2 }) => drug1 === `Drug ${first}` && drug2 === `Drug ${second}`)!;
  async function openPair(second: string, first?: string, width?: number) {
    const page = await openPage(file, { width });
    await go(page, `#pair=panel-${rowOf(second, first).firstBlock}`);
    return page;
  }
  beforeAll(async () => {
    const { screen, lines } = panelExample();
    run = await analyseRows(records(screen), {}, records(lines));
    file = scratchFile('html', await htmlOf(run));
  });

  it('opens on its ranked pairs and their map, and tells broad synergy from narrow', async () => {
    const page = await openPage(file);
    const rows = await tableRows(page, 'Pairs');
    run.panel.forEach((pair, i) => {
      expect(rows[i][0]).toContain(`${pair.drug1} + ${pair.drug2}`);
      expectShown(rows[i][3].split('\n')[0], pair.excess);
    });
    expect(rows.find(([name]) => name.includes('A + Drug B'))![1]).toMatch(/Synergy\s+in most lines/);
    expect(
      rows
        .find(([name]) => name.includes('A + Drug C'))!
        .slice(1, 3)
        .join(),
    ).toMatch(/in a few lines,4 of 12/);
    expect(await figure(page, 'line-map').locator('.tile').count()).toBe(48);
    await choose(page, 'Group lines by', 'KRAS');
    await expectLegible(page);
    await expectAccessible(page);
    expect(await printedPages(page)).toBeLessThanOrEqual(2);
    expect((await save(page, 'line-map', 'SVG')).bytes.toString()).toContain('mutant: Colon 1');

    await figure(page, 'line-map').locator('.tile', { hasText: 'Drug A + Drug C in Lung 2' }).click();
    await page.getByText('Lung 2 · 2 experiments').waitFor();
    await page.getByRole('link', { name: 'This pair over 12 lines' }).waitFor();
    await go(page, '#repeats');
    expect(await page.getByRole('status').innerText()).toContain('48 pairs');
    await expectAccessible(page);
  });

  it('names a marker only where it is a discovery', async () => {
    const marked = await openPair('C');
    expect(await marked.getByRole('region', { name: 'Verdict' }).innerText()).toContain('higher where KRAS is mutant');
    expect(await figure(marked, 'forest').locator('svg').textContent()).toContain('KRAS: mutant');

    const unmarked = await openPair('D', 'C');
    expect(run.contrasts.filter(({ drug2, q }) => drug2 === 'Drug D' && q <= 0.05)).toEqual([]);
    const shown = await unmarked.getByRole('region', { name: /Verdict|Groups of lines/ }).allInnerTexts();
    expect(shown.join()).toContain('No group of lines marks this pair');
    expect(shown.join() + (await figure(unmarked, 'forest').locator('svg').textContent())).not.toMatch(/KRAS|tissue/);
  });

  it('shows a pair’s selective doses, on a phone and on two sheets of paper', async () => {
    const page = await openPair('B', 'A', 380);
    const selective = run.selectivity.filter((row) => row.firstBlock === rowOf('B').firstBlock && row.selective);
    expect(selective.length).toBeGreaterThan(0);
    expect(await figure(page, 'selectivity').locator('.outline').count()).toBe(2 * selective.length);
    expect(await printedPages(page)).toBeLessThanOrEqual(2);
    await choose(page, 'Show', 'Tau');
    await unfold(page, 'members', 'other-contrasts');
    await expectLegible(page);
    await expectAccessible(page);
  });

  it('goes from a star to a table, a workbook and a plan by keyboard alone', async () => {
    const page = await openPage(file);
    const press = async (role: 'button' | 'link', name: string) => {
      await tabTo(page, page.getByRole(role, { name }).first());
      await page.keyboard.press('Enter');
    };
    await press('button', 'Shortlist Drug A + Drug C');
    await press('link', 'Shortlist (1)');
    await tabTo(page, page.locator('summary#repeat'));
    await page.keyboard.press('Enter');
    await page.locator('.plan-repeat').getByText('Drug C').filter({ visible: true }).first().waitFor();
    await expectAccessible(page);

    await press('link', 'Workbook and methods');
    await page.getByRole('heading', { name: 'For your paper' }).waitFor();
    const [row, ...others] = await tableRows(page, 'Table for a paper');
    expect([row[0], row[1], row.at(-1), others]).toEqual(['Drug A + Drug C', '4 of 12', 'Synergy in a few lines', []]);
    await expectAccessible(page);
    expect(await printedPages(page)).toBeLessThanOrEqual(2);
    const book = XLSX.read(await downloaded(page, () => press('button', 'Download the workbook')));
    expect(book.SheetNames.slice(0, 2)).toEqual(['Panel', 'Lines']);
  });
});

describeInBrowser('one pair in 40 lines with awkward names', () => {
  it('opens on the pair, keeps names as text, and prints on two sheets', async () => {
    const names = Array.from({ length: 40 }, (_, i) =>
      i === 0 ? '__proto__' : `<img src=x onerror=alert(${i})> ${i}`,
    );
    const drug1 = `A ${'long '.repeat(20)}name`;
    const run = await analyseRows(
      names.flatMap((cell_line, i) => blockRows(0.3 + i / 100, { cell_line, drug1 }, [4, 4])),
    );
    const page = await openPage(scratchFile('html', await htmlOf(run)));
    expect(await page.locator('[data-headline]').innerText()).toMatch(/^Synergy in .* lines/);
    expect(await figure(page, 'member-maps').locator('.dose-map').count()).toBe(40);
    await expectLegible(page);
    expect(await printedPages(page)).toBeLessThanOrEqual(2);
    await unfold(page, 'members');
    expect((await tableRows(page, 'Lines')).map(([name]) => name).sort()).toEqual(names.sort());
    expect(await page.locator('img').count()).toBe(0);
  });
});

describeInBrowser('a panel of many pairs', () => {
  it('ranks those that work in most lines apart from those that work strongly in a few', async () => {
    const tauOf = (pair: number, line: number) => (pair < 2 ? 0.35 : pair < 4 && line < 2 ? 0.1 : 1);
    const rows = Array.from({ length: 22 * 7 }, (_, i) => [i % 22, i % 7]).flatMap(([pair, line]) =>
      blockRows(tauOf(pair, line), { drug2: `B${pair}`, cell_line: `L${line}`, target: `kinase${pair}` }),
    );
    const page = await openPage(scratchFile('html', await htmlOf(await analyseRows(rows))));
    const pairsIn = async (table: string) =>
      (await tableRows(page, table)).map(([name]) => /B\d+/.exec(name)![0]).sort();
    expect(await pairsIn('Work in most lines')).toEqual(['B0', 'B1']);
    expect(await pairsIn('Work strongly in fewer lines')).toEqual(['B2', 'B3']);
    expect(await figure(page, 'line-map').locator('.tile').count()).toBe(4 * 7);
    await expectLegible(page);

    await page.getByLabel('Search').fill('kinase21');
    await choose(figure(page, 'line-map'), 'Pairs', 'Those listed below');
    expect(await pairsIn('Pairs')).toEqual(['B21']);
    expect(await figure(page, 'line-map').locator('.tile').count()).toBe(7);
  });
});

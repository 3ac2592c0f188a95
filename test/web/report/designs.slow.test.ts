import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { checkerboard, dilutions, simulateWells, type DosePair } from '../../../examples/simulate.js';
import { Random } from '../../../shared/numerics/random.js';
import { tauscreen } from '../../cli/tauscreen.js';
import { expectAccessible } from './axe.js';
import { analyse, describeInBrowser, openPage, scratchFile } from './open-page.js';
import { printedPages } from './printed.js';
import { expectLegible, expectShown, expectVerdict, figure, unfold, visit } from './reading.js';

const CURVES = { h1: 1.3, h2: 1.5, b: 100, m1: 2, m2: 2, e1: Math.log(100), e2: Math.log(20) };
const [DOSES1, DOSES2] = [dilutions(2430, 6, 3), dilutions(486, 6, 3)];
const GRID = checkerboard(DOSES1, DOSES2);

/** One block for each entry, told apart by the column `key`. */
function run(key: string, blocks: Record<string, [DosePair[], number]>, config = {}) {
  const lines = Object.entries(blocks).flatMap(([name, [cells, tau]]) =>
    simulateWells(cells, 2, { curves: CURVES, tau: () => tau, noise: () => 2 }, new Random('designs', name)).map(
      ({ d1, d2, effect }) => `${name},Alpha,Beta,${d1},${d2},nM,${effect.toFixed(2)}`,
    ),
  );
  const file = scratchFile('csv', [`${key},drug1,drug2,conc1,conc2,conc_unit,viability`, ...lines].join('\n'));
  return analyse(file, { models: ['uniform'], ...config }, '--bootstrap', '0', '--jobs', '1');
}

const figuresOf = (page) =>
  page.locator('[data-figure]').evaluateAll((all) => all.map(({ dataset }) => dataset.figure));

describeInBrowser("a block's page suits its design", () => {
  it('draws anchors, three doses a side and a diagonal', async () => {
    const diagonal = GRID.filter(({ d1, d2 }) => d1 * d2 === 0 || DOSES1.indexOf(d1) === DOSES2.indexOf(d2));
    const {
      page: path,
      rows,
      block,
    } = await run('block_id', {
      anchors: [checkerboard(DOSES1, [2, 6]), 0.3],
      small: [checkerboard([30, 90, 270], [6, 18, 54]), 0.3],
      diagonal: [diagonal, 0.3],
    });
    const maps = ['response-map', 'score-map'];
    const wanted = {
      anchors: ['anchor-curves', 'anchor-curves', ...maps],
      small: [...maps, 'shifted-curves-1', 'shifted-curves-2'],
      diagonal: [...maps, 'shifted-curves', 'isobologram'],
    };
    const page = await openPage(path, { width: 400 });
    for (const row of rows) {
      await visit(page, row.id);
      await expectVerdict(page, row);
      expect(await figuresOf(page)).toEqual(wanted[Object.values(row.keys)[0]]);
      await expectLegible(page);
      for (const [i, { ic50, effectShift }] of block(row.id).anchors.entries()) {
        const caption = await figure(page, 'anchor-curves').nth(i).locator('figcaption').innerText();
        expectShown(/against (\S+) nM/.exec(caption)![1], ic50.expected);
        expectShown(/(\S+) points/.exec(caption)![1], effectShift);
      }
    }
  });

  it('follows Bliss, along time too, and still prints on two pages', async () => {
    const times = { '6 h': [GRID, 1], '24 h': [GRID, 0.5], '72 h': [GRID, 0.2] };
    const { page: path, rows, block } = await run('time', times, { hits: { reference: 'bliss' } });
    const last = rows.find(({ keys }) => keys.time === '72 h')!;
    const page = await openPage(path, { block: last.id });
    const words = await page.getByRole('region', { name: 'Verdict' }).innerText();
    expect(words).toContain('stronger than Bliss independence predicts');
    expect(words).not.toMatch(/additiv|Loewe/);
    const shown = await figure(page, 'score-map').locator('[aria-label="text"] text').allTextContents();
    block(last.id)
      .cells.filter(({ d1, d2 }) => d1 * d2 > 0)
      .forEach(({ bliss }, i) => expectShown(shown[i], bliss));
    expect(await figure(page, 'time-excess').locator('a').allInnerTexts()).toEqual(['6', '24', '72']);
    expect(await page.locator('main').textContent()).not.toMatch(/FIC|MIC/);
    await expectAccessible(page);
    expect(await printedPages(page)).toBe(2);
  });

  it('shows growth and the FIC index first for antimicrobials', async () => {
    const { page: path, rows, block } = await run('strain', { K12: [GRID, 0.3] }, { scores: { antimicrobial: true } });
    const { fic, cells } = block(rows[0].id);
    const page = await openPage(path);
    expectShown(/^FIC index ([\d.]+)/.exec(await page.locator('.verdict').innerText())![1], fic!.index);
    expect((await figuresOf(page))[0]).toBe('fic-map');
    const tips = await figure(page, 'fic-map').locator('.tiles title').allTextContents();
    expect(tips.map((tip) => !tip.includes('No growth'))).toEqual(cells.map(({ grows }) => grows));
    expect(await figure(page, 'fic-map').locator('.region').count()).toBe(1);
    await expectLegible(page);
  });

  it("draws each well's time curve on a block's plate, and opens a well from there", async () => {
    const [readings, map] = ['../../fixtures/plates/kinetic-first-read.csv', '../../fixtures/plates/plate-map.csv'].map(
      (path) => fileURLToPath(new URL(path, import.meta.url)),
    );
    const config = { models: ['uniform'], input: { plates: { time: [16, 24] } } };
    const { page: path, rows } = await analyse(readings, config, '--map', map, '--bootstrap', '0', '--jobs', '1');
    const page = await openPage(path, { block: rows[0].id });
    expect(await figure(page, 'time-excess').locator('a').allInnerTexts()).toEqual(['16', '24']);
    await unfold(page, 'plates');
    expect(await figure(page, 'plate').locator('.time-curve').count()).toBe(8 * 7);
    expect(await figure(page, 'plate').textContent()).toContain('Read at 16 h');
    await figure(page, 'plate').locator('[data-well=C3]').click();
    expect(await page.getByRole('dialog').innerText()).toContain('well C3');
  });

  it.each([
    ['1.0', 'block-13'],
    ['1.1', 'Alpha_Beta_HT29'],
  ])('draws all of a block that release %s stored', async (release, id) => {
    const folder = `${scratchFile('txt', '')}-run`;
    cpSync(fileURLToPath(new URL(`../../fixtures/release-${release}/run`, import.meta.url)), folder, {
      recursive: true,
    });
    expect((await tauscreen(['report', folder])).status).toBe(0);
    const page = await openPage(join(folder, 'report.html'), { block: id });
    expect(await page.locator('[data-headline]').innerText()).toMatch(/^About [\d.]+-fold less drug/);
    await unfold(page);
    expect(await page.locator('[data-figure] .absent').allInnerTexts()).toEqual([]);
    await expectLegible(page);
    if (release === '1.0') return;
    for (const hash of ['#plates', '#plate=P1003']) {
      await page.evaluate((to) => (location.hash = to), hash);
      await page.getByRole('heading', { level: 1, name: /^Plate/ }).waitFor();
      await expectAccessible(page);
      await printedPages(page);
    }
  });
});

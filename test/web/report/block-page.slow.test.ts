import { crc32 } from 'node:zlib';
import { beforeAll, expect, it } from 'vitest';
import { checkerboard, dilutions, simulateWells } from '../../../examples/simulate.js';
import { Random } from '../../../shared/numerics/random.js';
import { expectAccessible } from './axe.js';
import { analyse, describeInBrowser, openPage, scratchFile, type Analysis } from './open-page.js';
import { printedPages } from './printed.js';
import {
  choose,
  expectShown,
  expectLegible,
  expectVerdict,
  figure,
  saveAs,
  tableRows,
  tabTo,
  unfold,
} from './reading.js';

const CURVES = { h1: 1.3, h2: 1.5, b: 100, m1: 5, m2: 8, e1: Math.log(100), e2: Math.log(20) };
const [DOSES1, DOSES2] = [dilutions(810, 5, 3), dilutions(162, 5, 3)];
const BUBBLE = { d1: 810, d2: 54, replicate: 2 };
const QUICK = [{ models: ['uniform'] }, '--bootstrap', '0', '--jobs', '1'] as const;

/** A synergistic pair in triplicate, of which one well reads far too high. */
function pairFile() {
  const truth = { curves: CURVES, tau: () => 0.35, noise: () => 2 };
  const wells = simulateWells(checkerboard(DOSES1, DOSES2), 3, truth, new Random('block page', 1));
  wells.filter(({ d1, d2 }) => d1 === BUBBLE.d1 && d2 === BUBBLE.d2)[BUBBLE.replicate - 1].effect = 90;
  const lines = wells.map(({ d1, d2, effect }) => `Alpha,Beta,${d1},${d2},nM,${effect.toFixed(2)}`);
  return scratchFile('csv', ['drug1,drug2,conc1,conc2,conc_unit,viability', ...lines].join('\n'));
}

describeInBrowser("a block's page", () => {
  let run: Analysis;
  beforeAll(async () => void (run = await analyse(pairFile(), ...QUICK)));

  it('leads with the call and the best doses, and prints on two pages', async () => {
    const page = await openPage(run.page);
    const [row] = run.rows;
    const { cells, peak } = run.block(row.id);
    expect(row).toMatchObject({ call: 'synergy', doubts: ['outlying-well'] });
    await expectVerdict(page, row);

    const best = cells.reduce((a, b) => ((b.excess ?? 0) > (a.excess ?? 0) ? b : a));
    const meanAt = (d1, d2) => cells.find((cell) => cell.d1 === d1 && cell.d2 === d2)!.mean;
    const bars = await page.locator('.best-doses dd').allInnerTexts();
    [meanAt(best.d1, 0), meanAt(0, best.d2), best.additive, best.mean].forEach((value, i) =>
      expectShown(bars[i], value),
    );
    expect(await figure(page, 'score-map').textContent()).toContain(`Peak region: mean +${peak!.excess.toFixed(0)}`);
    expect(await figure(page, 'score-map').locator('.region').count()).toBe(1);

    expect(await page.locator('[data-figure]').count()).toBe(4);
    await expectLegible(page);
    expect(await printedPages(page)).toBeLessThanOrEqual(2);
  });

  it('passes axe, and clips nothing in print, with every fold open', async () => {
    const page = await openPage(run.page);
    await unfold(page);
    await expectAccessible(page);
    await printedPages(page);
  });

  it('marks the outlying well, and gives by keyboard the rule that leaves it out', async () => {
    const page = await openPage(run.page);
    expect(await figure(page, 'response-map').locator('[data-badge=triangle]').count()).toBe(1);
    const button = page.getByRole('button', { name: 'See the well' });
    await tabTo(page, button);
    await page.keyboard.press('Enter');
    expect((await tableRows(page, 'Wells at these doses')).map((cells) => cells[3])).toEqual([
      'Used',
      'Flagged',
      'Used',
    ]);
    await page.keyboard.type('an air bubble');
    const rule = { block: run.rows[0].id, ...BUBBLE, reason: 'an air bubble' };
    await expect
      .poll(async () => JSON.parse(await page.locator('.configuration code').innerText()))
      .toEqual({ input: { exclude: [rule] } });
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await button.and(page.locator(':focus')).waitFor();

    await figure(page, 'response-map').locator('.tiles rect', { hasText: 'Alpha 30 nM + Beta 6 nM' }).click();
    expect(await page.locator('.configuration code').innerText()).toContain('"d1":30,"d2":6');
  });

  it('keeps a well that was left out in view, and numbers the others as the rules do', async () => {
    const first = { block: run.rows[0].id, ...BUBBLE, reason: 'an air bubble' };
    const [config, ...options] = QUICK;
    const without = await analyse(pairFile(), { ...config, input: { exclude: [first] } }, ...options);
    const page = await openPage(without.page);
    expect(await page.locator('.sentence .badge').innerText()).toBe('Synergy');
    expect(await page.locator('[data-line="Left out"]').innerText()).toContain('1 well (an air bubble)');
    expect(await tableRows(page, 'Wells left out')).toEqual([
      ['810', '54', '2', '90', expect.anything(), 'an air bubble'],
    ]);
    expect(await figure(page, 'score-map').locator('[data-badge=cross]').count()).toBe(1);

    await figure(page, 'response-map').locator('.tiles rect', { hasText: 'Alpha 810 nM + Beta 54 nM' }).click();
    await page.getByLabel('Leave out').selectOption({ index: 1 });
    await expect.poll(() => page.locator('.configuration code').innerText()).toContain('"replicate":3');
  });

  it('exports a combined figure at a journal’s width, on the ranges and with the bars that were asked for', async () => {
    const page = await openPage(run.page);
    await page.getByRole('button', { name: 'Combined figure' }).click();
    await page.getByLabel('Excess colours').fill('80');
    await choose(page, 'Points', 'Mean ± SEM');
    await page.getByLabel('With a title').uncheck();
    await page.getByLabel('Isobologram').and(page.getByRole('checkbox')).uncheck();
    await expect.poll(() => page.locator('[data-caption]').innerText()).toMatch(/\(C\).*standard error[^(]*$/);
    await expectAccessible(page);

    const svg = (await saveAs(page, 'SVG')).bytes.toString();
    expect(svg).toMatch(/^<svg [^>]*width="175mm"[^]*>\+80<[^]*class="error-bars"/);
    expect(svg).not.toContain('Observed response');

    await choose(page, 'Width', 'One column, 85 mm');
    const { bytes } = await saveAs(page, 'PNG');
    const chunk = bytes.indexOf('pHYs');
    expect(bytes.readUInt32BE(16)).toBe(1004);
    expect(bytes.readUInt32BE(chunk + 4) * 0.0254).toBeCloseTo(300, 1);
    expect(bytes.readUInt32BE(chunk + 13)).toBe(crc32(bytes.subarray(chunk, chunk + 13)));
  });
});

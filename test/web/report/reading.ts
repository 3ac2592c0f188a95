import { readFileSync } from 'node:fs';
import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import type { ModelReport } from '../../../shared/model/results.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';

// Reads the page as a person would, without the page's own formatting code.

export const figure = (page: Page, name: string) => page.locator(`[data-figure="${name}"]`);

export const choose = (within: Page | Locator, label: string, option: string) =>
  within.getByLabel(label, { exact: true }).selectOption({ label: option });

export async function chooseModel(page: Page, name: string) {
  await unfold(page, 'models');
  const labels = await page.getByLabel('Model', { exact: true }).locator('option').allTextContents();
  await choose(
    page,
    'Model',
    labels.find((label) => label === name || label.startsWith(`${name} (`))!,
  );
}

export const tableRows = (page: Page, name: string) =>
  page
    .getByRole('table', { name, exact: true })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => (cell as HTMLElement).innerText.trim())));

export const listedIds = (page: Page) =>
  page
    .locator('.block-name a')
    .evaluateAll((links) =>
      links.map((link) => new URLSearchParams((link as HTMLAnchorElement).hash.slice(1)).get('block')),
    );

/** Passes when `text` is `value` rounded to the digits shown. */
export function expectShown(text: string, value: number | null) {
  if (value === null) return expect(text).toBe('–');
  if (text === '≈ 0') return expect(value).toBe(0);
  const [mantissa, exponent = '0'] = text.replace('−', '-').split('e');
  const halfDigit = 0.5001 * 10 ** -(mantissa.split('.')[1]?.length ?? 0);
  expect(Math.abs(Number(mantissa) - value / 10 ** Number(exponent)), `${text} for ${value}`).toBeLessThan(halfDigit);
}

/** The badge, the headline's fold change and the table of numbers are the row's. */
export async function expectVerdict(page: Page, row: ResultRow) {
  const card = page.getByRole('region', { name: 'Verdict' });
  const call = { synergy: 'Synergy', antagonism: 'Antagonism', none: 'No call' }[row.call];
  const doubted = row.call !== 'none' && row.doubts?.length;
  expect(await card.locator('.sentence .badge').innerText()).toBe(doubted ? `${call}, in doubt` : call);
  const [, fold, side] = /^About (\S+)-fold (\w+)/.exec(await card.locator('[data-headline]').innerText()) ?? [];
  if (fold) expect(Number(fold) * row.tau! ** (side === 'less' ? 1 : -1)).toBeCloseTo(1, 1);

  const shown = Object.fromEntries(
    await page
      .locator('.print-only [data-table=Summary] tbody tr')
      .evaluateAll((rows) => rows.map(({ children }) => [children[0].textContent, children[1].textContent])),
  );
  const scores = { Loewe: row.excess, Bliss: row.bliss, HSA: row.hsa, ZIP: row.zip };
  for (const [name, value] of Object.entries(scores)) expectShown(shown[`Mean excess over ${name}`], value);
  expectShown(shown.q, row.q);
  const [tau, lower, upper] = shown['Tau (interval)'].split(/ \(| to |\)/);
  expectShown(tau, row.tau);
  if (row.tauLower === null) return;
  expectShown(lower, row.tauLower);
  expectShown(upper, row.tauUpper);
}

/** Every tile of the tau grid has its row's estimate and interval, and the colour of its call. */
export async function expectTauGrid(
  page: Page,
  model: ModelReport,
  kind: 'wald' | 'bootstrap' = 'wald',
  name = 'tau-grid',
) {
  const tiles = await figure(page, name).evaluate((element) => {
    const texts = [...element.querySelectorAll('[aria-label="text"] text')].map((text) => ({
      text: text.textContent!,
      box: text.getBoundingClientRect(),
    }));
    return [...element.querySelectorAll('.tiles rect')].map((rect) => {
      const { left, right, top, bottom } = rect.getBoundingClientRect();
      const inside = texts.filter(
        ({ box }) => box.left >= left && box.right <= right && box.top >= top && box.bottom <= bottom,
      );
      return {
        left,
        top,
        lines: inside.map(({ text }) => text),
        colour: getComputedStyle(rect).fill.match(/\d+/g)!.map(Number),
      };
    });
  });
  const rows = model.tau.filter(({ requested }) => !requested);
  expect(tiles).toHaveLength(rows.length);
  // Grids run up and to the right; so do rays, whose tiles have a third line.
  const onRays = tiles[0].lines.length === 3;
  tiles.sort((a, b) => b.top - a.top || a.left - b.left);
  rows.sort((a, b) => (onRays ? String(a.ray).localeCompare(String(b.ray)) : a.d2 - b.d2) || a.d1 - b.d1);
  rows.forEach((row, i) => {
    const { lower, upper, call } = kind === 'wald' ? row : row.bootstrap!;
    const {
      lines,
      colour: [red, , blue],
    } = tiles[i];
    expectShown(lines[0], row.estimate);
    if (lower === null || upper === null) return expect(lines[1]).toMatch(/no interval|\?/);
    lines[1].split(' to ').forEach((limit, side) => expectShown(limit, [lower, upper][side]));
    expect(red + blue === 510 ? 'none' : blue > red ? 'synergy' : 'antagonism').toBe(call);
  });
}

/** No plot has a broken coordinate, or text that is cut off or that lies on other text, and the page does not scroll sideways. */
export async function expectLegible(page: Page) {
  const faults = await page.evaluate(() =>
    [...document.querySelectorAll('[data-figure] .canvas > svg')].flatMap((svg) => {
      const frame = svg.getBoundingClientRect();
      const texts = [...svg.querySelectorAll('text')].filter((text) => text.textContent && text.textContent !== '//');
      const boxes = texts.map((text) => ({
        text: text.textContent,
        box: text.getBoundingClientRect(),
        level: Math.abs(text.getCTM()!.b) < 0.01,
      }));
      const cut = boxes.filter(
        ({ box }) =>
          box.left < frame.left - 1 ||
          box.right > frame.right + 1 ||
          box.top < frame.top - 1 ||
          box.bottom > frame.bottom + 1,
      );
      const level = boxes.filter((text) => text.level);
      const crowded = level.filter(({ box: a }, i) =>
        level
          .slice(0, i)
          .some(
            ({ box: b }) =>
              a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 4 && b.top < a.bottom - 4,
          ),
      );
      const found = [
        ...cut.map(({ text }) => `cut "${text}"`),
        ...crowded.map(({ text }) => `crowded "${text}"`),
        ...(svg.outerHTML.match(/NaN|Infinity|undefined/) ?? []),
      ];
      return found.map((fault) => `${svg.closest('figure')!.dataset.figure}: ${fault}`);
    }),
  );
  expect(faults).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}

/** Saves from the dialog that is open. */
export async function saveAs(page: Page, format: 'SVG' | 'PNG') {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: `Save as ${format}` }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function save(page: Page, name: string, format: 'SVG' | 'PNG') {
  await figure(page, name).getByRole('button', { name: 'Export' }).click();
  const file = await saveAs(page, format);
  await page.getByRole('button', { name: 'Close' }).click();
  return file;
}

/** Opens the folds with these ids, or all of them. They stay open from block to block. */
export async function unfold(page: Page, ...ids: string[]) {
  await page.locator('h1').waitFor();
  for (const fold of await page.locator(ids.map((id) => `[data-fold="${id}"]`).join() || '[data-fold]').all()) {
    if ((await fold.getAttribute('open')) === null) await fold.locator('> summary').click();
    await fold.locator('> :not(summary)').first().waitFor();
  }
}

export async function tabTo(page: Page, target: Locator) {
  for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
    expect(presses).toBeLessThan(120);
    await page.keyboard.press('Tab');
  }
}

export async function visit(page: Page, id: string) {
  await page.evaluate(async (block) => {
    location.hash = `#${new URLSearchParams({ block })}`;
    await new Promise((done) => addEventListener('hashchange', () => setTimeout(done), { once: true }));
  }, id);
}

// Regenerates the pictures in docs/images, by following the tutorial. Needs Chromium or Chrome.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { APP_ADDRESS, drag, giveFiles, launchAppBrowser, press, reach } from './app-browser.js';
import { buildCode } from './build-code.js';
import { root } from './bundling.js';

const day = (number: number) => join(root, `examples/tutorial/day-${number}.txt`);

const MARGIN = 12;

/** Saves the strip of the page from the top of one element to the bottom of another. */
async function picture(page: Page, name: string, from: string, to: string): Promise<void> {
  await page.waitForSelector(to);
  await page.evaluate('scrollTo(0, 0)');
  const [first, last] = await Promise.all([from, to].map(async (selector) => (await page.$(selector))?.boundingBox()));
  if (!first || !last) throw new Error(`The page lacks a part of ${name}.png`);
  const y = Math.max(0, first.y - MARGIN);
  const clip = { x: 0, y, width: page.viewport()?.width ?? 0, height: last.y + last.height + MARGIN - y };
  await page.screenshot({ path: join(root, 'docs/images', `${name}.png`), clip });
}

async function layOut(page: Page): Promise<void> {
  for (const [brush, stroke] of ['A1-G1', 'A1-A9', 'A11-H11', 'A12-H12'].entries()) {
    const [from, to] = stroke.split('-');
    await page.click(`.brushes label:nth-child(${brush + 1})`);
    await drag(page, from, to);
  }
  for (const [drug, texts] of ['Compound A,1000,nM,3', 'Compound B,300,nM,2'].entries()) {
    const fields = await page.$$(`[aria-label='Drug ${drug + 1}'] input`);
    for (const [field, text] of texts.split(',').entries()) {
      await fields[field].focus();
      await page.keyboard.sendCharacter(text);
    }
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'tauscreen-screenshot-'));
await buildCode();
const browser = await launchAppBrowser('chromium', scratch);
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(600_000);
  await page.setViewport({ width: 1100, height: 800 });
  await page.goto(APP_ADDRESS);
  await giveFiles(page, day(1));
  await reach(page, 'choosing', 0);
  await layOut(page);
  await picture(page, 'layout', '.editor', '.editor');

  await press(page, 'Analyse');
  await reach(page, 'results', 0);
  await picture(page, 'report', 'header', '[data-figure=score-map]');

  await giveFiles(page, day(2), day(3));
  await press(page, 'Repeats');
  await page.waitForSelector('[data-figure=forest]');
  await picture(page, 'repeats', '.title', '[data-figure=forest]');
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}

import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import type { Browser, Page } from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest';
import { sixDigitGaps } from '../../../bench/app/agreement.js';
import { APP_ADDRESS, BROWSERS, type BrowserName, downloaded, launchAppBrowser } from '../../../scripts/app-browser.js';
import { resultsName } from '../../../shared/report/results-name.js';
import { tauscreen } from '../../cli/tauscreen.js';

const name = (process.env.TAUSCREEN_APP_BROWSER ?? 'chromium') as BrowserName;

export const QUICK = { 'tauscreen.json': '{ "bootstrap": { "replicates": 40 } }' };

let browser: Browser;
let scratch: string;
let page: Page;
let faults: string[] = [];
let folders = 0;

/** A suite that shares one page, and fails on any error, dialog or request. Without its browser it skips loudly. */
export function describeApp(title: string, suite: () => void) {
  const { find, missing } = BROWSERS[name];
  if (!find()) {
    if (process.env.TAUSCREEN_REQUIRE_BROWSER) throw new Error(`"${title}" cannot run: ${missing}`);
    process.stderr.write(`SKIPPED: "${title}": ${missing}\n`);
    return describe.skip(title, suite);
  }
  return describe(`${title}, in ${name}`, () => {
    beforeAll(async () => {
      scratch = mkdtempSync(join(tmpdir(), 'tauscreen-app-'));
      browser = await launchAppBrowser(name, scratch);
      // Firefox's first tab leaves the keyboard's focus in the address bar.
      page = await browser.newPage();
      page.setDefaultTimeout(120_000);
      await page.bringToFront();
      await page.setViewport({ width: 1100, height: 900 });
      page.on('console', (message) => faults.push(`console: ${message.text()}`));
      page.on('pageerror', (error) => faults.push(`exception: ${error}`));
      page.on('dialog', (dialog) => {
        // A test leaves the page without saving its work.
        if (dialog.type() === 'beforeunload') return dialog.accept();
        faults.push(`dialog: ${dialog.message()}`);
        return dialog.dismiss();
      });
      page.on('request', (request) => {
        if (!/^(blob|data):/.test(request.url()) && !request.url().startsWith(APP_ADDRESS))
          faults.push(`request: ${request.url()}`);
      });
    });
    afterEach(() => {
      const seen = faults;
      faults = [];
      expect(seen).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      rmSync(scratch, { recursive: true });
    });
    suite();
  });
}

export async function openApp(): Promise<Page> {
  await page.goto('about:blank');
  await page.goto(APP_ADDRESS);
  return page;
}

/** Presses Tab until the focus is on the control with this label. */
export async function tabTo(page: Page, label: string) {
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press('Tab');
    const focused = await page.evaluate(() => {
      const element = document.activeElement as HTMLSelectElement;
      return (element.labels?.[0] ?? element).textContent;
    });
    if (focused === label) return;
  }
  throw new Error(`The keyboard does not reach "${label}"`);
}

/** Writes files into a new folder, and gives their paths. */
export function writeInputs(files: Record<string, string | Uint8Array>): string[] {
  const folder = join(scratch, `input-${++folders}`);
  mkdirSync(folder);
  return Object.entries(files).map(([file, contents]) => {
    writeFileSync(join(folder, file), contents);
    return join(folder, file);
  });
}

export const save = (label: string, file: string) => downloaded(page, label, join(scratch, file));

export const textOf = (selector: string) => page.$eval(selector, (element) => element.textContent ?? '');

export const shows = (page: Page, selector: string, text: string) =>
  page.waitForFunction(
    (where, what) => document.querySelector(where)?.textContent?.includes(what),
    { timeout: 120_000 },
    selector,
    text,
  );

/** Downloads the page's results, and checks them against those of `tauscreen run <data> ...flags`. Gives the calls. */
export async function expectCommandsResults(
  data: string,
  { flags = [] as string[], zip: name = '' } = {},
): Promise<string[]> {
  const out = join(scratch, `run-${++folders}`);
  const { status, stderr } = await tauscreen(['run', data, '--out', out, '--quiet', '--jobs', '1', ...flags]);
  expect(status, stderr).toBe(0);
  const folder = resultsName(basename(data));
  const zip = unzipSync(await save('Save all files', name || `${folder}.zip`));
  const paths = readdirSync(out, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(out, join(entry.parentPath, entry.name)));
  const results = Object.keys(zip).filter((path) => !/^[^/]+\/(inputs\/|shortlist)/.test(path));
  expect(results.sort()).toEqual(paths.map((path) => `${folder}/${path}`).sort());

  const lines = (text: string) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const inPage = (path: string) => lines(strFromU8(zip[`${folder}/${path}`]));
  for (const path of paths.filter((path) => /\.jsonl?$/.test(path) && basename(path) !== 'summary.json'))
    expect(sixDigitGaps(inPage(path), lines(readFileSync(join(out, path), 'utf8'))), path).toEqual([]);
  return inPage('results.jsonl').map(({ call }) => call);
}

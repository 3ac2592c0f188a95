import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { findBrowser, launchBrowser, NO_BROWSER } from '../../../scripts/browser.js';
import type { BlockReport } from '../../../shared/report/block-schema.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import type { Summary } from '../../../shared/report/summary-schema.js';
import { tauscreen } from '../../cli/tauscreen.js';

let browser: Browser;
let scratch: string;
let files = 0;

/** A suite that needs a browser. Without one the suite is skipped with a warning, or fails where it is required. */
export function describeInBrowser(name: string, suite: () => void) {
  if (!findBrowser()) {
    if (process.env.TAUSCREEN_REQUIRE_BROWSER) throw new Error(`"${name}" cannot run: ${NO_BROWSER}`);
    process.stderr.write(`SKIPPED: "${name}": ${NO_BROWSER}\n`);
    return describe.skip(name, suite);
  }
  return describe(name, () => {
    beforeAll(async () => {
      scratch = mkdtempSync(join(tmpdir(), 'tauscreen-page-'));
      browser = await launchBrowser();
    });
    afterAll(async () => {
      await browser.close();
      rmSync(scratch, { recursive: true });
    });
    suite();
  });
}

export function scratchFile(extension: string, text: string): string {
  const path = join(scratch, `file-${++files}.${extension}`);
  writeFileSync(path, text);
  return path;
}

/** Runs the built command, and reads back what the page must agree with. */
export async function analyse(file: string, config?: object, ...options: string[]) {
  const folder = join(scratch, `run-${++files}`);
  const configured = config ? ['--config', scratchFile('json', JSON.stringify(config))] : [];
  const { status, stderr } = await tauscreen(['run', file, '--out', folder, '--quiet', ...configured, ...options]);
  expect(status, stderr).toBe(0);
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  return {
    folder,
    page: join(folder, 'report.html'),
    summary: JSON.parse(read('summary.json')) as Summary,
    rows: read('results.jsonl')
      .trim()
      .split('\n')
      .map((line): ResultRow => JSON.parse(line)),
    block: (id: string): BlockReport => JSON.parse(read(`blocks/${id}.json`)),
  };
}

export type Analysis = Awaited<ReturnType<typeof analyse>>;

/** Opens a page for one test, which fails on any console message, dialog, exception or request. */
export async function openPage(path: string, { width = 1280, block = '' } = {}): Promise<Page> {
  const context = await browser.newContext({ viewport: { width, height: 900 }, offline: true });
  // A busy machine may take longer than Playwright's 30 s to draw a large page.
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const address = pathToFileURL(path).href;
  const faults: string[] = [];
  page.on('console', (message) => faults.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => faults.push(`exception: ${error.stack}`));
  page.on('dialog', (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  page.on('request', (request) => request.url().split('#')[0] === address || faults.push(`request: ${request.url()}`));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(block ? `${address}#${new URLSearchParams({ block })}` : address);
  return page;
}

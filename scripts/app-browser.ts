// Drives `dist/tauscreen.html` in Chromium or Firefox, for its tests, its benchmark and its pictures.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { findBrowser, findFirefox, NO_BROWSER, NO_FIREFOX, QUIET } from './browser.js';
import { root } from './bundling.js';

export const APP_ADDRESS = pathToFileURL(join(root, 'dist/tauscreen.html')).href;

export const BROWSERS = {
  chromium: { find: findBrowser, missing: NO_BROWSER },
  firefox: { find: findFirefox, missing: NO_FIREFOX },
};

export type BrowserName = keyof typeof BROWSERS;

/** On top of Puppeteer's own, which turn off updates, telemetry and safe browsing. */
const FIREFOX_OFFLINE = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.prefetch-next': false,
  'app.normandy.enabled': false,
  'browser.region.update.enabled': false,
  'browser.region.network.url': '',
  'browser.newtabpage.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'messaging-system.rsexperimentloader.enabled': false,
  'security.OCSP.enabled': 0,
};

const OFFLINE = ['unshare', '--map-root-user', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

/** Runs Node, on Linux in a namespace whose only network is the loopback if it can. A failure becomes this process's. */
export function runOffline(nodeWords: string[], env = {}): void {
  const isolated = spawnSync(OFFLINE[0], [...OFFLINE.slice(1), 'true']).status === 0;
  if (!isolated) console.warn('No network namespace here: only its settings keep the browser offline.');
  const [command, ...words] = [...(isolated ? OFFLINE : []), process.execPath, ...nodeWords];
  const { status } = spawnSync(command, words, { cwd: root, env: { ...process.env, ...env }, stdio: 'inherit' });
  process.exitCode ||= status ?? 1;
}

/** A headless browser that resolves no names, and saves what is downloaded in `downloads`. */
export function launchAppBrowser(name: BrowserName, downloads: string): Promise<Browser> {
  const executablePath = BROWSERS[name].find();
  if (!executablePath) throw new Error(`Cannot open the page: ${BROWSERS[name].missing}`);
  if (name === 'chromium') {
    return puppeteer.launch({
      executablePath,
      pipe: true,
      // As Playwright starts it for the report's tests: a container has no sandbox to offer.
      args: [...QUIET, '--no-sandbox', '--host-resolver-rules=MAP * ~NOTFOUND'],
      downloadBehavior: { policy: 'allow', downloadPath: downloads },
    });
  }
  return puppeteer.launch({
    browser: 'firefox',
    executablePath,
    extraPrefsFirefox: {
      ...FIREFOX_OFFLINE,
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
    },
  });
}

export async function giveFiles(page: Page, ...paths: string[]): Promise<void> {
  const input = await page.waitForSelector('input[type=file]');
  await input?.uploadFile(...paths);
}

/** Waits until the page is at a stage, and at rest. If it asks a question instead of analysing, that is the error. */
export async function reach(page: Page, stage: string, timeout = 120_000): Promise<void> {
  const atRest = (name: string) => `[data-stage=${name}]:not(:has([aria-busy=true]))`;
  const begun = stage === 'results' && !(await page.$(atRest('choosing')));
  await page.waitForSelector(begun ? `${atRest(stage)}, ${atRest('choosing')}` : atRest(stage), { timeout });
  if (await page.$(atRest(stage))) return;
  throw new Error(`The page says: ${await page.evaluate(`document.querySelector('[role=status]').textContent`)}`);
}

/** Clicks, with the mouse, the control whose text starts with `label`. */
export async function press(page: Page, label: string): Promise<void> {
  const path = `//*[self::button or self::a or self::summary][starts-with(normalize-space(), ${JSON.stringify(label)})]`;
  await (await page.waitForSelector(`xpath/${path}`))?.click();
}

/** Drags over the plate of the layout's editor, from one well to another. */
export async function drag(page: Page, from: string, to: string): Promise<void> {
  await page.hover(`[data-well=${from}]`);
  await page.mouse.down();
  await page.hover(`[data-well=${to}]`);
  await page.mouse.up();
}

/** Presses a button, and takes the file that it downloads. */
export async function downloaded(page: Page, label: string, path: string): Promise<Buffer> {
  await press(page, label);
  // Firefox first makes an empty file, and a `.part` beside it.
  for (let waited = 0; !existsSync(path) || statSync(path).size === 0; waited++) {
    if (waited === 1200) throw new Error(`"${label}" did not download ${path}`);
    await sleep(50);
  }
  const bytes = readFileSync(path);
  rmSync(path);
  return bytes;
}

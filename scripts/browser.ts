import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
const FIREFOX_COMMANDS = ['firefox-esr', 'firefox', 'firefox.exe'];
const MAC_FIREFOX = '/Applications/Firefox.app/Contents/MacOS/firefox';
/** This list replaces Playwright's own. Its first lines keep the browser off the network, and its pages steady. */
const DISABLED_FEATURES = [
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,Translate',
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,ThirdPartyStoragePartitioning',
  // Otherwise every window starts two more renderers, for an address bar that nobody sees.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI',
];
export const QUIET = [
  `--disable-features=${DISABLED_FEATURES.join()}`,
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const NO_BROWSER = 'no Chromium or Chrome is on the PATH; install one, or set TAUSCREEN_BROWSER to its path';
export const NO_FIREFOX = 'no Firefox is on the PATH; install it, or set TAUSCREEN_FIREFOX to its path';

function findProgram(commands: string[], onMac: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const candidates = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return [...candidates, onMac].find((path) => existsSync(path));
}

export const findBrowser = () => process.env.TAUSCREEN_BROWSER || findProgram(COMMANDS, MAC_CHROME);

export const findFirefox = () => process.env.TAUSCREEN_FIREFOX || findProgram(FIREFOX_COMMANDS, MAC_FIREFOX);

/** The machine's own browser, headless. */
export function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error(`Cannot open the page: ${NO_BROWSER}`);
  return chromium.launch({ executablePath, args: QUIET });
}

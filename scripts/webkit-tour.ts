// Uses the page in WebKit, opened from disk, where a worker can read no Blob. Its results must be the command's.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { sixDigitGaps } from '../bench/app/agreement.js';
import { APP_ADDRESS } from './app-browser.js';
import { root } from './bundling.js';
import { until, WebKit } from './webkit-driver.js';

/** Runs in the page. Keeps what would be downloaded, and any error. */
const WATCH = `
  window.faults = [];
  addEventListener('error', ({ message }) => faults.push(message));
  addEventListener('unhandledrejection', ({ reason }) => faults.push(String(reason)));
  const { createObjectURL } = URL;
  URL.createObjectURL = (blob) => createObjectURL((window.lastBlob = blob));
  HTMLAnchorElement.prototype.click = () => (window.saved = lastBlob);`;

const scratch = mkdtempSync(join(tmpdir(), 'tauscreen-webkit-'));
const browser = await WebKit.launch(scratch);
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => (browser.close(), process.exit(1)));

const textOf = (selector: string) =>
  browser.run<string>('return document.querySelector(arguments[0])?.textContent ?? ""', selector);

const press = (label: string) =>
  until(`the button "${label}"`, () =>
    browser.run(
      `const button = [...document.querySelectorAll('button')].find((each) => each.textContent.startsWith(arguments[0]));
      button?.click();
      return button !== undefined`,
      label,
    ),
  );

/** Waits for results that were read like this. If the page asks a question instead, that is the error. */
const results = (reading: string) =>
  until(reading, async () => {
    assert.equal(await textOf('[data-stage=choosing] [role=status]'), '');
    return (await textOf('.run-bar p')).includes(reading);
  });

async function save(label: string): Promise<Buffer> {
  await browser.run('window.saved = null');
  await press(label);
  await until(label, () => browser.run('return saved !== null'));
  const hex = await browser.run<string>(
    `return saved.arrayBuffer().then((all) => Array.from(new Uint8Array(all), (byte) => byte.toString(16).padStart(2, '0')).join(''))`,
  );
  return Buffer.from(hex, 'hex');
}

const rowsOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line): unknown => JSON.parse(line));

/** Saves the page's zip, runs the command on it, and compares their results. Gives the zip's path. */
async function expectCommandsResults(name: string): Promise<string> {
  const [zip, out] = [`${name}.zip`, name].map((file) => join(scratch, file));
  writeFileSync(zip, await save('Save all files'));
  execFileSync(process.execPath, ['dist/cli.js', 'run', zip, '--out', out, '--quiet'], { cwd: root, stdio: 'pipe' });
  const [inPage] = Object.values(
    unzipSync(readFileSync(zip), { filter: (file) => file.name.endsWith('/results.jsonl') }),
  );
  assert.deepEqual(
    sixDigitGaps(rowsOf(strFromU8(inPage)), rowsOf(readFileSync(join(out, 'results.jsonl'), 'utf8'))),
    [],
  );
  return zip;
}

async function startAgain() {
  await press('New analysis');
  await until('the start page', () => textOf('[data-stage=start]'));
}

try {
  await browser.open(APP_ADDRESS);
  await browser.run(WATCH);

  await press('One pair');
  await results('1 block');
  assert.equal(await textOf('.verdict .badge'), 'Synergy');
  assert.match(String(await save('Save the report')), /^<!doctype html>/);
  console.log('ok: an example gives its verdict and its report');

  await startAgain();
  await browser.giveFile(join(root, 'examples/grid.csv'));
  await results('1 block');
  const zip = await expectCommandsResults('grid');
  console.log("ok: a file from the disk gives the command's results");

  await startAgain();
  await browser.giveFile(zip);
  await results('1 block');
  assert.equal(await textOf('h1'), 'Compound A + Compound B');
  console.log('ok: saved work opens again');

  assert.deepEqual(await browser.run('return faults'), []);
} finally {
  browser.close();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
}

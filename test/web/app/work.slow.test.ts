import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import type { Page } from 'puppeteer-core';
import { expect, it } from 'vitest';
import { drag, giveFiles, press, reach } from '../../../scripts/app-browser.js';
import { root } from '../../../scripts/bundling.js';
import { expectAccessible } from '../report/axe.js';
import { csv, gridOfDay, HEADER, wellsOf } from './jobs.js';
import {
  describeApp,
  expectCommandsResults,
  openApp,
  QUICK,
  save,
  shows,
  tabTo,
  textOf,
  writeInputs,
} from './open-app.js';

const day = (number: number) => join(root, `examples/tutorial/day-${number}.txt`);

const paste = (page: Page, text: string) =>
  page.evaluate((cells) => {
    // Firefox hides the data of a paste that a script has made.
    const clipboardData = { getData: () => cells, files: [] };
    document.body.dispatchEvent(Object.assign(new Event('paste', { bubbles: true }), { clipboardData }));
  }, text);

async function type(page: Page, fields: [label: string, text: string][]) {
  for (const [label, text] of fields) {
    await tabTo(page, label);
    await page.keyboard.type(text);
  }
}

async function enter(page: Page, label: string) {
  await tabTo(page, label);
  await page.keyboard.press('Enter');
}

describeApp('work in the page', () => {
  it('opens three pasted grids on one verdict, once it is told that those without names are repeats', async () => {
    const page = await openApp();
    await expectAccessible(page);
    await paste(page, gridOfDay(1, ''));
    await reach(page, 'results');
    await paste(page, gridOfDay(2, ''));
    await shows(page, 'button:focus', 'Repeats');
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await shows(page, '.run-bar p', '2 files');
    await paste(page, gridOfDay(3, ''));
    await shows(page, '.run-bar p', '3 files');
    expect(await textOf('.verdict')).toMatch(/Synergy.*3 experiments/s);
    await expectAccessible(page);
    const [zip] = writeInputs({ '3 files.zip': await save('Save all files', '3 files-results.zip') });
    expect(await expectCommandsResults(zip)).toEqual(['synergy', 'synergy', 'synergy']);

    await press(page, 'Analyse only the last');
    await shows(page, '.run-bar p', '1 block');
  });

  it('lays out a plate by mouse and by keyboard, and uses the saved layout for the next', async () => {
    const page = await openApp();
    await giveFiles(page, day(1), ...writeInputs(QUICK));
    await reach(page, 'choosing');
    await drag(page, 'A1', 'G1');
    await page.click('.brushes label:nth-child(2)');
    await drag(page, 'A1', 'A9');
    await page.keyboard.press('ArrowRight');
    await page.click('.brushes label:nth-child(3)');
    await drag(page, 'A11', 'H11');

    await page.focus('.brushes :checked');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Tab');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.down('Shift');
    for (let row = 0; row < 7; row++) await page.keyboard.press('ArrowUp');
    await page.keyboard.up('Shift');
    await page.keyboard.press('Enter');
    for (const [drug, name, top, fold] of ['1,A,1000,3', '2,B,300,2'].map((text) => text.split(','))) {
      await type(page, [
        [`Name of drug ${drug}`, name],
        ['Top dose, or every dose', top],
        ['Unit', 'nM'],
        ['Dilution (fold)', fold],
      ]);
    }
    await shows(page, '.editor [role=status]', 'complete');
    expect(await textOf('[data-well=B2]')).toBe('333150');
    await expectAccessible(page);

    const layout = await save('Save this layout', 'tauscreen.json');
    expect(JSON.parse(String(layout)).input.plates.layout).toEqual({
      drugs: [
        { name: 'A', unit: 'nM', rows: 'A-G', top: 1000, fold: 3 },
        { name: 'B', unit: 'nM', columns: '1-9', top: 300, fold: 2 },
      ],
      vehicle: 'A11-H11',
      blank: 'A12-H12',
    });
    await press(page, 'Analyse');
    await reach(page, 'results');
    const [config] = writeInputs({ 'tauscreen.json': layout });
    expect(await expectCommandsResults(day(1), { flags: ['--config', config] })).toEqual(['synergy']);

    await press(page, 'New analysis');
    await reach(page, 'start');
    await giveFiles(page, day(2), config);
    await reach(page, 'results');
    expect(await textOf('h1')).toBe('A + B');
    await giveFiles(page, day(3));
    await press(page, 'Repeats');
    await shows(page, '.verdict', '2 experiments');
  });

  it('leaves a well out by keyboard, asks before that is lost, and resumes from the zip', async () => {
    const page = await openApp();
    await giveFiles(page, ...writeInputs({ 'screen.csv': csv([HEADER, ...wellsOf(1, 19)]), ...QUICK }));
    await reach(page, 'results');
    await page.$eval('tbody a[href^="#block"]', (link) => link.click());
    await press(page, '☆');
    await enter(page, 'Leave out a well');
    await page.waitForSelector('dialog input:focus');
    await page.keyboard.type('an air bubble\n');
    await shows(page, '.verdict', 'With every well');

    await press(page, 'New analysis');
    await shows(page, 'dialog h2', 'not saved');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await page.waitForSelector('dialog', { hidden: true });
    const saved = await save('Save all files', 'screen-results.zip');
    const config = JSON.parse(strFromU8(unzipSync(saved)['screen-results/inputs/tauscreen.json']));
    expect(config.input.exclude).toMatchObject([{ reason: 'an air bubble' }]);
    const address = page.url().split('#')[1];
    const verdict = await textOf('.verdict');

    await press(page, 'New analysis');
    await reach(page, 'start');
    const [zip] = writeInputs({ 'screen.zip': saved });
    await giveFiles(page, zip);
    await reach(page, 'results');
    expect(await expectCommandsResults(zip)).toEqual(['synergy', 'antagonism']);
    await page.evaluate((hash) => void (location.hash = hash), address);
    await shows(page, '.verdict', 'With every well');
    expect(await textOf('.verdict')).toBe(verdict);
    expect(await textOf('.star[aria-pressed=true]')).toContain('Shortlist');
  });
});

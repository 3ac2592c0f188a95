import { readFileSync, truncateSync } from 'node:fs';
import * as XLSX from '@e965/xlsx';
import { expect, it } from 'vitest';
import { giveFiles, press, reach } from '../../../scripts/app-browser.js';
import { expectAccessible } from '../report/axe.js';
import { csv, HEADER, wellsOf } from './jobs.js';
import { describeApp, expectCommandsResults, openApp, QUICK, save, tabTo, textOf, writeInputs } from './open-app.js';

/** Two effects, of which only the user knows the right one. */
const AMBIGUOUS = csv([
  ['conc1', 'conc2', 'viability24', 'viability48'],
  ...wellsOf(1).map((well, i) => [well[4], well[5], wellsOf(3)[i][8], well[8]]),
]);

describeApp('files in the page', () => {
  it("gives the command's results for a CSV, over several batches", async () => {
    const paths = writeInputs({ 'screen.csv': csv([HEADER, ...wellsOf(1, 4, 19)]) });
    const page = await openApp();
    await giveFiles(page, ...paths);
    await reach(page, 'results');
    expect(await textOf('.run-bar p')).toContain('Read as 3 blocks of viability (%)');
    expect(await expectCommandsResults(paths[0])).toEqual(['synergy', 'none', 'antagonism']);
  });

  it("gives the command's results for a dropped workbook, and keeps hostile names as text", async () => {
    const names = ['</script><img src=x onerror=alert(1)>', '=1+1', '__proto__'];
    const rows = wellsOf(1).map(([, , , , ...rest]) => [...names, ...rest.map((cell) => Number(cell) || cell)]);
    const book = XLSX.utils.book_new();
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet([HEADER.slice(1), ...rows]), '<b>sheet');
    const files = { "<i>a&'b.xlsx": XLSX.write(book, { type: 'buffer', bookType: 'xlsx' }), ...QUICK };
    const page = await openApp();
    await page.waitForSelector('h1');
    await page.evaluate(
      async (given) => {
        await new Promise((resolve) => setTimeout(resolve, 200));
        const dataTransfer = new DataTransfer();
        for (const [name, bytes] of given) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      Object.entries(files).map(([name, contents]) => [name, [...Buffer.from(contents)]] as const),
    );
    await reach(page, 'results');
    const markup = () => page.$$eval('#app :is(img, i, b, script)', (found) => found.length);
    expect(await textOf('h1')).toBe(`${names[0]} + ${names[1]}`);
    expect(await markup()).toBe(0);

    await press(page, 'Check or change');
    await reach(page, 'choosing');
    for (const text of [...names, "<i>a&'b.xlsx", '<b>sheet']) expect(await textOf('main')).toContain(text);
    expect(await markup()).toBe(0);
    await press(page, 'Back to the results');

    await page.evaluate(() => {
      // Browsers differ in how they respell such a name for the disk.
      const { click } = HTMLAnchorElement.prototype;
      HTMLAnchorElement.prototype.click = function () {
        this.download = this.download.replace(/^.*-results/, 'results');
        click.call(this);
      };
    });
    expect(await expectCommandsResults(writeInputs(files)[0], { zip: 'results.zip' })).toEqual(['synergy']);
    await press(page, 'Workbook and methods');
    const sheet = XLSX.read(await save('Download the workbook', 'results.xlsx')).Sheets.Blocks;
    expect([sheet.B2, sheet.C2, sheet.D2].map(({ t, v, f }) => [t, v, f])).toEqual(
      names.map((name) => ['s', name, undefined]),
    );
  });

  it("gives the command's results for raw plates, whose map it finds, once the read is chosen", async () => {
    const wells = wellsOf(1).filter((well) => well[7] !== '3');
    const position = (i: number) => 'ABCDEFGH'[Math.floor(i / 12)] + ((i % 12) + 1);
    const read = (name: string, signal: (viability: number) => number) => [
      [name],
      ['', ...Array.from({ length: 12 }, (_, i) => String(i + 1))],
      ...[...'ABCDEFGH'].map((letter, row) => [
        letter,
        ...Array.from({ length: 12 }, (_, i) => signal(Number(wells[12 * row + i]?.[8] ?? 98 + (i % 5))).toFixed(0)),
      ]),
      [''],
    ];
    const map = Array.from({ length: 96 }, (_, i) => [position(i), ...(wells[i]?.slice(4, 6) ?? ['0', '0'])]);
    const paths = writeInputs({
      'export.csv': csv([...read('Absorbance', () => 40), ...read('Luminescence', (viability) => 900 * viability)]),
      'second.csv': csv([['well', 'conc1', 'conc2'], ...map]),
      ...QUICK,
    });
    const page = await openApp();
    await giveFiles(page, ...paths);
    await reach(page, 'choosing');
    expect(await textOf('[role=status] strong')).toContain('Which read');
    await press(page, 'Luminescence');
    await reach(page, 'choosing');
    const saved = String(await save('Save these choices', 'tauscreen.json'));
    expect(JSON.parse(saved).input).toEqual({ plates: { read: 'Luminescence', map: 'second.csv' } });
    await press(page, 'Analyse');
    await reach(page, 'results');
    const [, config] = writeInputs({ 'second.csv': readFileSync(paths[1]), 'tauscreen.json': saved });
    expect(await expectCommandsResults(paths[0], { flags: ['--config', config] })).toEqual(['synergy']);
  });

  it('lets the mouse settle an ambiguous file, and saves a configuration that the command takes', async () => {
    const [data, settings] = writeInputs({ 'two-times.csv': AMBIGUOUS, ...QUICK });
    const page = await openApp();
    await giveFiles(page, data, settings);
    await reach(page, 'choosing');
    expect(await textOf('[role=status] strong')).toBe('Which column holds the effect?');
    expect(await textOf('.first-rows .header')).toBe('1conc1conc2viability24viability48');
    expect(await textOf('main')).not.toContain('{"input"');
    await expectAccessible(page);
    await press(page, 'viability48');
    await reach(page, 'choosing');
    await press(page, 'More settings');
    await expectAccessible(page);
    const [config] = writeInputs({ 'saved.json': await save('Save these choices', 'tauscreen.json') });
    await press(page, 'Analyse');
    await reach(page, 'results');
    expect(await expectCommandsResults(data, { flags: ['--config', config] })).toEqual(['synergy']);
  });

  it('lets the keyboard alone settle the columns and the scale', async () => {
    const rows = wellsOf(1).map((well, i) => [well[4], well[5], wellsOf(3)[i][8], well[8]]);
    const page = await openApp();
    await giveFiles(page, ...writeInputs({ 'odd.csv': csv([['left', 'right', 'one', 'other'], ...rows]), ...QUICK }));
    await reach(page, 'choosing');
    const choices = { 'Dose of drug 1': 'left', 'Dose of drug 2': 'right', Effect: 'ot', 'The effect is': 'A' };
    for (const [label, typed] of Object.entries(choices)) {
      await tabTo(page, label);
      await page.keyboard.type(typed);
      await reach(page, 'choosing');
    }
    await tabTo(page, 'Analyse');
    await page.keyboard.press('Enter');
    await reach(page, 'results');
    expect(await textOf('.run-bar p')).toContain('raw signal');
    expect(await textOf('.verdict .badge')).toBe('Synergy');
  });

  it('stops a run, and refuses data that are too large', async () => {
    const page = await openApp();
    await press(page, 'A screen');
    await page.waitForSelector('[data-stage=fitting] .dose-grid');
    await press(page, 'Stop');
    await reach(page, 'choosing');
    expect(await textOf('[role=status]')).toBe('You stopped the analysis.');

    const [large] = writeInputs({ 'large screen.csv': '' });
    truncateSync(large, 50_000_001);
    await press(page, 'Start again');
    await reach(page, 'start');
    await giveFiles(page, large);
    await reach(page, 'choosing');
    expect(await textOf('[role=status]')).toMatch(/^These data have 51 MB. This page takes up to 50 MB of data/);
    expect(await textOf('main pre')).toBe('tauscreen run "large screen.csv"');
    await expectAccessible(page);
  });
});

// Features where they meet: each case runs in the page, and must give the command's files.
import { expect, it } from 'vitest';
import { giveFiles, press, reach } from '../../scripts/app-browser.js';
import { loeweResponse } from '../../shared/model/loewe.js';
import { Random } from '../../shared/numerics/random.js';
import { example } from './app/jobs.js';
import {
  describeApp,
  expectCommandsResults,
  openApp,
  save,
  shows,
  tabTo,
  textOf,
  writeInputs,
} from './app/open-app.js';

const CURVES = { h1: 1.3, h2: 1.5, b: 100, m1: 2, m2: 5, e1: Math.log(60), e2: Math.log(40) };
// In models with many taus, the engines' last digits can reach the sixth, and further at the weaker plateau's kink.
const configured = (plates?: object) => ({
  'tauscreen.json': JSON.stringify({
    models: ['additive', 'uniform'],
    bootstrap: { replicates: 40 },
    input: { plates },
  }),
});

/** A reader's grid: Alpha falls down rows A to G, and Beta has a dose for each column. Column 12 has no cells. */
function readerGrid(betaDoses: number[], tau: number, signal: number, random: Random): string {
  const rows = [...'ABCDEFGH'].map((letter, row) => {
    const wells = Array.from({ length: 12 }, (_, column) => {
      const alpha = row < 7 && column <= betaDoses.length ? 1000 / 3 ** row : 0;
      const viability = column === 11 ? 0 : loeweResponse(CURVES, alpha, betaDoses[column] ?? 0, tau);
      return Math.round(1000 + (signal * (viability + 2 * random.normal())) / 100);
    });
    return [letter, ...wells].join('\t');
  });
  return `\t${Array.from({ length: 12 }, (_, column) => column + 1).join('\t')}\n${rows.join('\n')}\n\n`;
}

const layoutOf = (betaDoses: number[]) => ({
  wells: `A1-H${betaDoses.length + 1}`,
  drugs: [
    { name: 'Alpha', unit: 'nM', rows: 'A-G', top: 1000, fold: 3 },
    { name: 'Beta', unit: 'nM', columns: `1-${betaDoses.length}`, doses: betaDoses },
  ],
});
const withControls = (betaDoses: number[]) => ({
  layout: [layoutOf(betaDoses), { vehicle: 'A11-H11', blank: 'A12-H12' }],
});

/** Saves the work, runs the command on that zip, and gives the blocks' calls. */
const callsOfSavedWork = async (name: string) =>
  expectCommandsResults(writeInputs({ [`${name}.zip`]: await save('Save all files', `${name}-results.zip`) })[0]);

describeApp('features that meet', () => {
  it.each([
    [0.15, 'synergy', /^\W*Synergy/],
    [1, 'none', /^\W*No /],
  ])('two anchors on a raw plate, with tau %d', async (tau, call, verdict) => {
    const anchors = [20, 7];
    const plate = readerGrid(anchors, tau, 80_000, new Random('anchored'));
    const page = await openApp();
    await giveFiles(page, ...writeInputs({ 'anchored plate.txt': plate, ...configured(withControls(anchors)) }));
    await reach(page, 'results');
    expect(await textOf('.verdict')).toMatch(verdict);
    expect(await callsOfSavedWork('anchored plate')).toEqual([call]);
  });

  it('a time course on three days gives a verdict for the last time, and then one for each time listed', async () => {
    const doses = [400, 200, 100, 50, 25, 12.5, 6.25];
    const course = (day: number) => {
      const random = new Random('course', day);
      const grid = (hours: number) => readerGrid(doses, hours < 72 ? 1 : 0.3, 1000 * hours, random);
      return [24, 48, 72].map((hours) => `Time: ${hours} h\n${grid(hours)}`).join('');
    };
    const days = Object.fromEntries([1, 2, 3].map((day) => [`day ${day}.txt`, course(day)]));
    const page = await openApp();
    await giveFiles(page, ...writeInputs({ ...days, ...configured(withControls(doses)) }));
    await press(page, 'Repeats');
    await shows(page, '.verdict', '3 experiments');
    expect(await textOf('.verdict')).toMatch(/Synergy/);

    await press(page, 'Check or change');
    await tabTo(page, 'Or these times, a block each');
    await page.keyboard.type('24 h, 72 h');
    await page.keyboard.press('Tab');
    await shows(page, '.reading', '6 blocks');
    await press(page, 'Analyse');
    await shows(page, '.run-bar p', '6 blocks');
    expect(await textOf('tbody')).toMatch(/72.*Synergy.*24/s);
    expect((await callsOfSavedWork('3 files')).sort()).toEqual([
      'none',
      'none',
      'none',
      'synergy',
      'synergy',
      'synergy',
    ]);
  });

  it("a well that is left out of a panel's block changes that pair, here and for the command", async () => {
    const [header, ...rows] = example('panel/screen.csv').trim().split('\n');
    const pairOf = (row: string) => row.split(',').slice(0, 2).join();
    const pair = rows.filter((row) => pairOf(row) === pairOf(rows[0]));
    const page = await openApp();
    const files = { 'one pair.csv': [header, ...pair].join('\n'), ...configured() };
    await giveFiles(page, ...writeInputs(files));
    await reach(page, 'results');
    expect(await textOf('.verdict')).toMatch(/lines/);
    const before = await textOf('main');
    await press(page, 'Each line’s numbers');
    await press(page, 'Lung 1');
    await shows(page, '.verdict', '2 experiments');
    await page.click('tbody a[href^="#block"]');
    await tabTo(page, 'Leave out a well');
    await page.keyboard.press('Enter');
    await page.waitForSelector('dialog input:focus');
    await page.keyboard.type('a hair\n');
    await shows(page, '.verdict', 'With every well');
    await page.evaluate(() => void (location.hash = ''));
    await shows(page, '.verdict', 'lines');
    expect(await textOf('main')).not.toBe(before);
    expect((await callsOfSavedWork('one pair')).length).toBeGreaterThanOrEqual(3);
  });
});

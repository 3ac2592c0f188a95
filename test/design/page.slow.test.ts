import { fileURLToPath } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { giveFiles, reach } from '../../scripts/app-browser.js';
import { designSchema } from '../../shared/design/design-schema.js';
import { benchFiles } from '../../shared/design/bench-files.js';
import { describeApp, openApp, save, textOf } from '../web/app/open-app.js';
import { expectAccessible } from '../web/report/axe.js';
import { describeInBrowser, analyse, openPage, scratchFile } from '../web/report/open-page.js';
import { protocol } from './plans.js';

const GRID = fileURLToPath(new URL('../../examples/grid.csv', import.meta.url));
const SLOW = { timeout: 400_000 };

describeApp('"Plan a repeat" in the app', () => {
  it('follows the keyboard, simulates on another thread, and saves what the command would', SLOW, async () => {
    const page = await openApp();
    await giveFiles(page, GRID);
    await reach(page, 'results');
    await page.focus('summary#repeat');
    await page.keyboard.press('Enter');
    await page.waitForSelector('.plan-repeat progress');
    expect(await page.$$('.plan-repeat svg.plate')).toHaveLength(1);

    // While the first plan is being simulated: on to the number of plates.
    for (const key of ['Tab', 'Tab', '2', 'Tab'] as const) await page.keyboard.press(key);
    await page.waitForSelector('.plan-repeat svg.power', SLOW);
    expect(await textOf('.plan-repeat [role=status]')).toContain('on 2 plates of 96 wells');
    await expectAccessible(page);

    const zip = unzipSync(await save('Save the map', 'design.zip'));
    const text = (name: string) => strFromU8(zip[`design/${name}`]);
    const { power } = designSchema.parse(JSON.parse(text('design.json')));
    expect(await textOf('.plan-repeat .finding')).toContain(`found in ${Math.round(100 * power)}%`);
    const files = benchFiles(protocol(JSON.parse(text('plan.json'))));
    for (const name of ['map.csv', 'list.csv']) expect(text(name)).toBe(files[name]);
  });
});

describeInBrowser('"Plan a repeat" in a saved report', () => {
  it('lays out the plates without their power, and explains a plan that cannot be', SLOW, async () => {
    const page = await openPage((await analyse(GRID, undefined, '--bootstrap', '0', '--jobs', '1')).page, {
      width: 380,
    });
    await page.click('summary#repeat');
    const status = page.locator('.plan-repeat [role=status]');
    expect(await status.textContent()).toContain('tauscreen design plan.json');
    expect(await page.locator('.plan-repeat svg.plate rect').count()).toBe(96);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(380);
    await expectAccessible(page);

    await page.getByLabel('Weakest tau to find').fill('1');
    await page.keyboard.press('Enter');
    await expect.poll(() => status.textContent()).toContain('A tau of 1 is no interaction');
    await expectAccessible(page);
  });

  it('prints a page that is accessible too', SLOW, async () => {
    await expectAccessible(await openPage(scratchFile('html', benchFiles(protocol())['design.html'])));
  });
});

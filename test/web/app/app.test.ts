import { expect, it } from 'vitest';
import { reach } from '../../../scripts/app-browser.js';
import { gridOfDay } from './jobs.js';
import { describeApp, expectCommandsResults, openApp, textOf, writeInputs } from './open-app.js';

describeApp('the page', () => {
  it("gives the command's results for a grid that is pasted", async () => {
    const cells = gridOfDay(0);
    const page = await openApp();
    await page.focus('textarea');
    await page.$eval('textarea', (box, text) => ((box.value = text), box.select()), cells);
    await page.keyboard.down('Control');
    await page.keyboard.press('x');
    await page.keyboard.press('v');
    await page.keyboard.up('Control');
    await reach(page, 'results');
    expect(await textOf('h1')).toBe('Compound A + Compound B');
    expect(await expectCommandsResults(writeInputs({ 'pasted.txt': cells })[0])).toEqual(['synergy']);
  });
});

import { readFileSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeOutside, outside } from '../../outside-data.js';
import { analyse, describeInBrowser, openPage } from './open-page.js';
import { pageContents } from './page-contents.js';
import {
  choose,
  chooseModel,
  expectShown,
  expectTauGrid,
  expectLegible,
  expectVerdict,
  figure,
  listedIds,
  tableRows,
  unfold,
  visit,
} from './reading.js';

const NO_BOOTSTRAP = ['--bootstrap', '0'];

describeOutside('reports of public data', () =>
  describeInBrowser('in the browser', () => {
    it("shows the checkerboard's models, with drugCombo's numbers", async () => {
      const models = ['additive', 'uniform', 'linear1', { model: 'separate1', tauLog: true }];
      const config = { marginals: { fixed: { b: 1 }, bounds: 'none', inactive: 'none' }, models };
      const run = await analyse(outside('data', 'checkerboard.csv'), config, ...NO_BOOTSTRAP);
      const page = await openPage(run.page);
      await expectLegible(page);
      await page.getByRole('link', { name: 'exp-1', exact: true }).click();
      await page.getByRole('region', { name: 'Verdict' }).waitFor();
      await unfold(page, 'models');
      await expectVerdict(
        page,
        run.rows.find(({ id }) => id === 'exp-1')!,
      );
      for (const model of run.block('exp-1').models.slice(1)) {
        await chooseModel(page, model.name);
        await expectTauGrid(page, model);
        await expectLegible(page);
      }

      // The additive model, since the others have lower optima than the ones where drugCombo stops.
      const reference = JSON.parse(readFileSync(outside('reference', 'fits', 'checkerboard-1.json'), 'utf8'));
      const additive = reference.models.find(({ name }: { name: string }) => name === 'additive-stage1');
      const shown = (await tableRows(page, 'Models')).find(([name]) => name === 'additive')!;
      [additive.rss, additive.df, additive.aic, additive.bic].forEach((value, i) => expectShown(shown[3 + i], value));
    });

    it('opens the ray design on its block, with a tau for each ray', async () => {
      const run = await analyse(
        outside('data', 'ray.csv'),
        { models: ['uniform', { name: 'by-ray', formula: '~ 0 + ray' }] },
        ...NO_BOOTSTRAP,
      );
      const page = await openPage(run.page);
      await expectVerdict(page, run.rows[0]);
      await unfold(page, 'models');
      for (const model of run.block(run.rows[0].id).models) {
        await chooseModel(page, model.name);
        await expectTauGrid(page, model);
      }
      expect((await tableRows(page, 'Distinct taus')).map(([ray]) => ray)).toEqual([
        '0.2',
        '0.35',
        '0.5',
        '0.65',
        '0.8',
      ]);
      await expectLegible(page);
    });

    it("holds all 466 of Mathews Griner's blocks, of every status", { timeout: 600_000 }, async () => {
      const run = await analyse(
        outside('data', 'screens', 'mathews-griner.csv.gz'),
        { models: ['uniform', 'separate2'] },
        ...NO_BOOTSTRAP,
      );
      expect(statSync(run.page).size).toBeLessThan(20_000_000);
      expect(pageContents(readFileSync(run.page, 'utf8')).blockIds).toHaveLength(466);

      const page = await openPage(run.page);
      await expectLegible(page);
      expect(await figure(page, 'pair-map').count()).toBe(0);
      await page.getByLabel('Search').fill('everolimus');
      await page.getByLabel('More columns and filters').check();
      await choose(page, 'Status', 'Fitted');
      const [id] = await listedIds(page);
      await page.locator('.block-name a').first().click();
      await expectVerdict(
        page,
        run.rows.find((row) => row.id === id && row.drug1 === 'Everolimus')!,
      );
      await unfold(page, 'models');
      for (const model of run.block(id!).models.filter(({ name }) => ['uniform', 'separate2'].includes(name))) {
        await chooseModel(page, model.name);
        await expectTauGrid(page, model);
      }

      for (const row of run.rows.filter(({ status, keys }) => status !== 'ok' || keys.BlockId === '145').slice(0, 6)) {
        await visit(page, row.id);
        await expectVerdict(page, row);
        const said = await page.getByRole('region', { name: 'Verdict' }).innerText();
        const doubts = run.block(row.id).flags.filter(({ code }) => row.doubts!.includes(code));
        for (const words of [row.reason ?? '', ...doubts.map(({ message }) => message)]) expect(said).toContain(words);
        await expectLegible(page);
      }
    });
  }),
);

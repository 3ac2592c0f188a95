import { expect, it } from 'vitest';
import { checkerboard } from '../../examples/simulate.js';
import { Random } from '../../shared/numerics/random.js';
import { otherSurface } from '../../web/report/block/geometry/other-surface.js';
import { seriesAlong } from '../../web/report/series/series.js';
import { analyse as analyseBlock, wells } from '../model/blocks.js';
import { analyse, describeInBrowser, openPage, scratchFile } from '../web/report/open-page.js';
import { unfold } from '../web/report/reading.js';
import { surface } from './blocks.js';

const BOTH = { otherModels: ['musyc', 'braid'], models: ['uniform'], bootstrap: { replicates: 0 } };

it('draws MuSyC and BRAID through their reported fitted values', () => {
  const rows = wells({ tau: 0.5, replicates: 1 });
  const fits = Object.values(analyseBlock(rows, BOTH).otherModels);
  expect(fits).toHaveLength(2);
  for (const fit of fits)
    expect(rows.map(otherSurface(fit).responseAt)).toEqual(fit.fitted.map((value) => expect.closeTo(value!, 9)));
});

it("orders a third drug's doses by size, and keeps cell lines apart", () => {
  const row = (line: string, dose: string) => ({ drug1: 'A', drug2: 'B', keys: { line, dose } });
  const rows = [row('x', '10'), row('y', '2'), row('x', '0'), row('x', '2'), row('z', '1'), row('y', '1e-3')];
  expect(seriesAlong(rows, 'dose').map((series) => series.map(({ at }) => at))).toEqual([
    [0, 2, 10],
    [0.001, 2],
  ]);
});

describeInBrowser('the page of a file with three drugs', () => {
  it('shows the numbers, the other models and the series', async () => {
    const random = new Random('page', 1);
    const doses = [0.1, 0.3, 1, 3, 10];
    const lines = [0, 1, 10].flatMap((d3) => {
      const response = surface('braid', [1, 1.5, 100, 5, 2, 0, 0, Math.log(2 + d3)]);
      return checkerboard(doses, doses).map(
        ({ d1, d2 }) => `Alpha,Beta,Gamma,${d1},${d2},${d3},${response(d1, d2) + 2 * random.normal()}`,
      );
    });
    const file = scratchFile('csv', ['drug1,drug2,drug3,conc1,conc2,conc3,viability', ...lines].join('\n'));
    const { page: path, rows, block } = await analyse(file, BOTH);
    expect(rows).toHaveLength(3);

    const page = await openPage(path);
    const figure = (name: string) => page.locator(`[data-figure="${name}"]`);
    const table = (name: string) => page.locator(`[data-table="${name}"]`).innerText();
    for (const name of ['sensitivity', 'third-drug-excess', 'third-drug-tau'])
      expect(await figure(name).locator('[role="img"] svg').count()).toBe(1);
    expect(await page.locator('main').innerText()).toContain('not a test of three-way interaction');

    await page.getByRole('table', { name: 'Blocks' }).getByRole('link').first().click();
    await figure('score-map').waitFor();
    await unfold(page);
    const { overall, otherModels } = block(new URLSearchParams(new URL(page.url()).hash.slice(1)).get('block')!);
    expect(await table('Sensitivity')).toContain(`${overall.css!.toFixed(1)}%`);
    expect(await table('Models')).toContain(otherModels.braid!.aic!.toFixed(1));
    expect(await table('BRAID')).toContain(
      String(Number(otherModels.braid!.parameters.kappa.estimate!.toPrecision(3))),
    );
    expect(await figure('third-drug-tau').textContent()).toContain('Gamma');
    expect(await figure('slices').textContent()).toContain('Fit: MuSyC');
    await page.getByLabel('Overlay').selectOption({ label: 'BRAID' });
    await figure('residuals-overlay').getByText('Residuals (BRAID)').waitFor();
    expect(await figure('model-isobologram').textContent()).toContain('Fit: BRAID');
  });
});

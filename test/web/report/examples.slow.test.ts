import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { tauscreen } from '../../cli/tauscreen.js';
import { analyse, describeInBrowser, openPage, type Analysis } from './open-page.js';
import {
  choose,
  chooseModel,
  expectShown,
  expectTauGrid,
  expectLegible,
  expectVerdict,
  figure,
  save,
  tableRows,
  tabTo,
  unfold,
} from './reading.js';

const example = (path: string) => fileURLToPath(new URL(`../../../examples/${path}`, import.meta.url));

describeInBrowser('the example campaign', () => {
  let run: Analysis;
  beforeAll(async () => void (run = await analyse(example('campaign.csv'), undefined, '--bootstrap', '0')));

  it("labels a block's axes with its drugs and units, and maps its cells", async () => {
    const { id } = run.summary.hits[0];
    const block = run.block(id);
    const page = await openPage(run.page, { block: id });
    await unfold(page, 'models');
    for (const name of ['response-map', 'score-map', 'tau-grid', 'tau-surface', 'response-surface', 'isobologram']) {
      expect((await figure(page, name).locator('.axis-label').allTextContents()).slice(0, 2)).toEqual(
        block.drugs.map(({ name }) => `${name} (nM)`),
      );
    }
    const values = (name: string) => figure(page, name).locator('[aria-label="text"] text').allTextContents();
    const means = await values('response-map');
    block.cells.forEach(({ mean }, i) => expectShown(means[i], mean));
    for (const [label, score] of [
      ['Bliss', 'bliss'],
      ['HSA', 'hsa'],
      ['ZIP', 'zip'],
      ['Loewe', 'excess'],
    ] as const) {
      await choose(page, 'Score', label);
      const shown = await values('score-map');
      block.cells.filter(({ d1, d2 }) => d1 * d2 > 0).forEach((cell, i) => expectShown(shown[i], cell[score]));
      expect(await figure(page, 'score-map').textContent()).toContain('positive, blue, is synergy');
    }
    const clear = block.cells.filter(({ excessLower, excessUpper }) => excessLower! > 0 || excessUpper! < 0);
    expect(clear.length).toBeGreaterThan(0);
    expect(await figure(page, 'score-map').locator('[data-badge=star]').count()).toBe(clear.length);
  });

  it('works its models by keyboard alone', async () => {
    const page = await openPage(run.page, { block: run.summary.hits[0].id });
    await tabTo(page, page.locator('summary#models'));
    await page.keyboard.press('Enter');
    await tabTo(page, page.getByLabel('Model', { exact: true }));
    const before = await figure(page, 'tau-grid').locator('h3').innerText();
    await page.keyboard.press('ArrowDown');
    expect(await figure(page, 'tau-grid').locator('h3').innerText()).not.toBe(before);

    await tabTo(page, page.locator('.turnable').first());
    const scene = () => figure(page, 'tau-surface').locator('.scene').innerHTML();
    const start = await scene();
    await page.keyboard.press('ArrowRight');
    expect(await scene()).not.toBe(start);
    await page.keyboard.press('Home');
    expect(await scene()).toBe(start);
  });

  it('fits a narrow window, with every fold open', async () => {
    const page = await openPage(run.page, { width: 360, block: run.summary.hits[0].id });
    await unfold(page);
    await expectLegible(page);
  });

  it('opens on the one block of `tauscreen report --block`, and gives the command for the others', async () => {
    const [asked, other] = run.rows.slice(-2);
    expect((await tauscreen(['report', run.folder, '--block', asked.id])).status).toBe(0);
    const page = await openPage(join(run.folder, 'report-blocks.html'));
    await expectVerdict(page, asked);
    await page.evaluate(() => (location.hash = '#blocks'));
    expect(await page.locator('[data-coverage]').innerText()).toContain('plots for 1 of 24 blocks');
    await page.locator(`.block-name a[href$="=${other.id}"]`).click();
    await expectVerdict(page, other);
    expect(await page.locator('.command').innerText()).toBe(`tauscreen report <results folder> --block ${other.id}`);
  });
});

describeInBrowser('the two-stage example', () => {
  let run: Analysis;
  const model = (name: string) => run.block(run.rows[0].id).models.find((candidate) => candidate.name === name)!;
  beforeAll(
    async () => void (run = await analyse(example('two-stage/checkerboard.csv'), undefined, '--bootstrap', '100')),
  );

  it('opens straight on its block, and overlays stages and intervals', async () => {
    const page = await openPage(run.page);
    await expectVerdict(page, run.rows[0]);
    await chooseModel(page, 'power');
    await choose(page, 'Overlay', 'power-stage2, bootstrap');
    await expectTauGrid(page, model('power'));
    await expectTauGrid(page, model('power-stage2'), 'bootstrap', 'tau-grid-overlay');
    for (const name of ['tau-profile', 'tau-surface', 'slices', 'response-surface', 'model-isobologram']) {
      expect(await figure(page, name).locator('.legend').textContent()).toContain('power-stage2');
    }
    await expectLegible(page);

    await choose(page, 'Overlay', 'power, bootstrap');
    expect(await figure(page, 'tau-profile').locator('.legend').textContent()).toMatch(/power, Wald.*power, bootstrap/);
    await choose(page, 'Interval', 'Bootstrap');
    await expectTauGrid(page, model('power'), 'bootstrap');
  });

  it('tabulates the models, tests, coefficients and taus', async () => {
    const page = await openPage(run.page);
    const { models, comparison } = run.block(run.rows[0].id);
    await chooseModel(page, 'linear');
    const expectTable = async (name: string, firstColumn: number, rows: (number | null)[][]) => {
      const shown = await tableRows(page, name);
      expect(shown).toHaveLength(rows.length);
      rows.forEach((values, i) => values.forEach((value, j) => expectShown(shown[i][firstColumn + j], value)));
    };
    const { parameters, distinctTau, tau } = model('linear');
    await expectTable(
      'Models',
      3,
      models.map(({ rss, df, aic, bic }) => [rss, df, aic, bic]),
    );
    await expectTable(
      'F tests',
      2,
      comparison.tests.map(({ df, f, p }) => [df, f, p]),
    );
    await expectTable(
      'Coefficients',
      2,
      Object.values(parameters).map(({ estimate }) => [estimate]),
    );
    await expectTable(
      'Distinct taus',
      0,
      distinctTau.map(({ d1, estimate, se }) => [d1!, estimate, se]),
    );
    await expectTable('Tau at the requested doses', 0, [[3, 0.3, tau.at(-1)!.estimate]]);
  });

  it('rearranges the tau plot and the slices', async () => {
    const page = await openPage(run.page);
    const profile = figure(page, 'tau-profile');
    const count = (mark: string) => profile.locator(mark).count();
    await chooseModel(page, 'by-d1-stage2');
    expect(await count('[aria-label="dot"] circle')).toBe(7);
    await choose(profile, 'Axis', 'Drug 2');
    expect([await count('[aria-label="dot"] circle'), await count('[aria-label="line"] path')]).toEqual([49, 0]);
    await choose(profile, 'Group', 'Drug 1');
    await choose(profile, 'Intervals as', 'Bands');
    expect([await count('[aria-label="line"] path'), await count('[aria-label="area"] path')]).toEqual([7, 7]);
    await choose(profile, 'Facet', 'Drug 1');
    expect(await profile.locator('svg').textContent()).toContain('Drug 1 at 16');

    for (const side of ['Drug 2', 'Total dose']) {
      await choose(page, 'Along', side);
      expect(await figure(page, 'slices').locator('.axis-label').first().textContent()).toContain(side);
      expect(await figure(page, 'slices').locator('[aria-label="dot"] circle').count()).toBe(run.rows[0].n);
      await expectLegible(page);
    }
  });

  it('turns a surface by dragging, and saves plots with their titles and keys', async () => {
    const page = await openPage(run.page);
    await unfold(page, 'models');
    const surface = figure(page, 'response-surface').locator('.turnable');
    const start = await surface.innerHTML();
    await surface.dragTo(surface, { targetPosition: { x: 60, y: 200 } });
    expect(await surface.innerHTML()).not.toBe(start);

    const svg = await save(page, 'response-surface', 'SVG');
    expect(svg.name).toBe('checkerboard-csv-response-surface.svg');
    expect(svg.bytes.toString()).toMatch(
      /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*Response surface[^]*Observed/,
    );
    const png = await save(page, 'tau-grid', 'PNG');
    expect(png.bytes.subarray(1, 4).toString()).toBe('PNG');
    expect(png.bytes.length).toBeGreaterThan(50_000);
  });
});

describeInBrowser('the ray example', () => {
  it('shows tau by ray, and slices along the total dose', async () => {
    const run = await analyse(example('ray/ray.csv'), undefined, '--bootstrap', '0');
    const page = await openPage(run.page);
    await chooseModel(page, 'per-ray');
    await expectTauGrid(page, run.block(run.rows[0].id).models.at(-1)!);
    expect(
      await figure(page, 'tau-profile').locator('[aria-label="x-axis tick label"] text').allTextContents(),
    ).toEqual(['A', 'B', 'C']);
    expect(await figure(page, 'slices').locator('svg').textContent()).toMatch(/Ray A.*Total dose/s);
    await expectLegible(page);
  });
});

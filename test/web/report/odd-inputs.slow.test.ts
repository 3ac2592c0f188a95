import { expect, it } from 'vitest';
import { checkerboard, dilutions, simulateWells, type DosePair } from '../../../examples/simulate.js';
import { Random } from '../../../shared/numerics/random.js';
import { renderPage } from '../../../shared/report/render-page.js';
import { analyse, describeInBrowser, openPage, scratchFile } from './open-page.js';
import {
  choose,
  chooseModel,
  expectTauGrid,
  expectLegible,
  expectVerdict,
  figure,
  save,
  unfold,
  visit,
} from './reading.js';
import { syntheticBlock, syntheticRow, syntheticRows, syntheticSummary } from './synthetic.js';

const CURVES = { h1: 1.3, h2: 1.7, b: 100, m1: 5, m2: 10, e1: Math.log(2e-7), e2: Math.log(5e-9) };
const QUICK = ['--bootstrap', '0'];

const grid = (doses1: number, doses2: number) =>
  checkerboard(dilutions(3e-6, doses1, 200 ** (1 / doses1)), dilutions(8e-8, doses2, 200 ** (1 / doses2)));

const wells = (cells: DosePair[], curves = CURVES, tau = 0.5) =>
  simulateWells(cells, 2, { curves, tau: () => tau, noise: () => 2 }, new Random('page', tau));

const csvFile = (rows: (string | number)[][]) =>
  scratchFile('csv', rows.map((row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join()).join('\n'));

describeInBrowser("users' text", () => {
  const names = [
    '</script><img src=x onerror=alert(1)>',
    '<!-- $& $` <b>',
    '__proto__',
    'constructor',
    'red',
    `"it's" & ${'long '.repeat(60)}name`,
  ];

  it('stays text in the page, its plots and their files', async () => {
    const rows = names.flatMap((name, i) =>
      wells(grid(4, 4)).map(({ d1, d2, effect }) => [
        name,
        names[(i + 1) % names.length],
        name,
        d1,
        d2,
        '<i>M',
        effect,
      ]),
    );
    const file = csvFile([['drug1', 'drug2', 'cell_line', 'conc1', 'conc2', 'conc_unit', 'viability'], ...rows]);
    const run = await analyse(
      file,
      {
        models: [
          { name: names[0], model: 'uniform' },
          { name: '__proto__', model: 'linear1' },
        ],
      },
      ...QUICK,
    );
    const page = await openPage(run.page);
    await page.evaluate(() => (location.hash = '#blocks'));
    await page.locator('.block-name a').first().waitFor();
    expect((await page.locator('.block-name a').allTextContents()).toSorted()).toEqual(
      run.rows.map(({ drug1, drug2 }) => `${drug1} + ${drug2}`).toSorted(),
    );
    expect(await figure(page, 'pair-map').locator('svg').textContent()).toContain('__proto__');
    await expectLegible(page);

    for (const row of run.rows.toReversed()) {
      await visit(page, row.id);
      expect(await page.locator('h1').textContent()).toBe(`${row.drug1} + ${row.drug2}`);
      expect(await page.locator('img, b, i').count()).toBe(0);
      await expectLegible(page);
    }
    await unfold(page);
    await chooseModel(page, '__proto__');
    await expectLegible(page);
    const labels = await page.evaluate(
      (xml) =>
        [
          ...new DOMParser().parseFromString(xml, 'image/svg+xml').querySelectorAll('.axis-label, parsererror, img'),
        ].map((label) => label.textContent),
      (await save(page, 'monotherapy-1', 'SVG')).bytes.toString().replace(/<style>[^]*?<\/style>/, ''),
    );
    expect(labels).toEqual([`${names[0]} (<i>M)`, 'Viability (%)']);
  });

  it('stays text in the error of a failed run', async () => {
    const error = { code: 'bad-number', message: `Line 3 has ${names[0]} ${names[1]}`, line: 3, column: null };
    const summary = syntheticSummary([], {
      status: 'failed',
      error,
      config: null,
      input: { name: `</title>${names[0]}` },
    });
    const page = await openPage(
      scratchFile('html', await renderPage({ summary, rows: [], loadBlock: async () => null })),
    );
    expect(await page.getByRole('alert').innerText()).toBe(`The run failed. ${error.message}`);
    expect(await page.title()).toContain(summary.input.name);
  });

  it('saves as PNG with characters that XML forbids', async () => {
    const rows = [syntheticRow(0, { drug1: 'bell\u0007 half\ud800' })];
    const html = await renderPage({
      summary: syntheticSummary(rows),
      rows,
      loadBlock: async (id) => syntheticBlock(id, 20),
    });
    const { bytes } = await save(await openPage(scratchFile('html', html)), 'response-map', 'PNG');
    expect(bytes.subarray(1, 4).toString()).toBe('PNG');
  });
});

describeInBrowser('designs', () => {
  it('draws molar grids of any shape, and blocks without a tau', async () => {
    const flat = { ...CURVES, m1: 100, m2: 100 };
    const offGrid = [
      ...grid(8, 8).filter(({ d1, d2 }) => d1 * d2 === 0 && d1 + d2 > 0),
      ...grid(3, 3).filter(({ d1, d2 }) => d1 * d2 > 0),
    ];
    const blocks = {
      small: wells(grid(3, 3)),
      large: wells(grid(12, 12)),
      oblong: wells(grid(11, 1)),
      offGrid: wells(offGrid),
      oneInactive: wells(grid(4, 5), { ...CURVES, m1: 100 }),
      inactive: wells(grid(4, 4), flat),
      constant: wells(grid(4, 4)).map((well) => ({ ...well, effect: 100 })),
      opposed: wells(grid(4, 4), { ...CURVES, m2: 100 }).map((well) => ({
        ...well,
        effect: well.effect + 50 / (1 + 5e-9 / well.d2),
      })),
      noCombinations: wells(grid(4, 4).filter(({ d1, d2 }) => d1 * d2 === 0)),
      noMonotherapy: wells(grid(4, 4).filter(({ d1, d2 }) => d1 * d2 > 0)),
      oneCell: wells(grid(1, 1).slice(-1)),
    };
    const rows = Object.entries(blocks).flatMap(([name, block]) =>
      block.map(({ d1, d2, effect }) => [name, d1, d2, 'M', effect]),
    );
    const run = await analyse(
      csvFile([['block_id', 'conc1', 'conc2', 'conc_unit', 'viability'], ...rows]),
      { models: ['uniform', 'separate1'] },
      ...QUICK,
    );
    expect(new Set(run.rows.map(({ status }) => status))).toEqual(
      new Set(['ok', 'inactive', 'opposed', 'insufficient']),
    );

    for (const width of [1280, 400]) {
      const page = await openPage(run.page, { width });
      for (const row of run.rows) {
        await visit(page, row.id);
        await unfold(page);
        await expectVerdict(page, row);
        expect(await figure(page, 'response-map').locator('svg').count(), row.id).toBe(1);
        await expectLegible(page);
      }
    }
  });

  it('shows one plate at a time where tau differs by plate', async () => {
    const rows = [0.4, 2].flatMap((tau, plate) =>
      wells(grid(4, 4), CURVES, tau).map(({ d1, d2, effect }) => [plate + 1, d1, d2, effect]),
    );
    const config = { input: { blockBy: [] }, models: [{ name: 'by-plate', formula: '~ 0 + plate' }] };
    const run = await analyse(csvFile([['plate', 'd1', 'd2', 'effect'], ...rows]), config, ...QUICK);
    const [model] = run.block(run.rows[0].id).models;
    const page = await openPage(run.page);
    await unfold(page, 'models');
    for (const plate of ['2', '1']) {
      await choose(page, 'Surfaces for', `plate ${plate}`);
      await expectTauGrid(page, { ...model, tau: model.tau.filter((row) => String(row.plate) === plate) });
    }
    await expectLegible(page);
  });
});

describeInBrowser('large campaigns', () => {
  const open = async (count: number, wellsInBlock: number, held: number) => {
    const rows = [...syntheticRows(count)];
    const loadBlock = async (id: string) => (held-- > 0 ? syntheticBlock(id, wellsInBlock) : null);
    return {
      rows,
      page: await openPage(scratchFile('html', await renderPage({ summary: syntheticSummary(rows), rows, loadBlock }))),
    };
  };

  it('says when it lists only some rows, and samples the points of a huge block', async () => {
    const { page } = await open(26_000, 20_000, 1);
    await page.evaluate(() => (location.hash = '#blocks'));
    expect(await page.locator('[data-coverage]').innerText()).toContain('list the 25,000 that rank highest');
    expect(await figure(page, 'pair-map').count()).toBe(0);
    await page.locator('.block-name a').first().click();
    await figure(page, 'score-map').waitFor();
    await unfold(page, 'models');
    expect(await figure(page, 'residuals').innerText()).toContain('Shows 4,000 of 20,000 points');
    expect(await figure(page, 'score-map').textContent()).toContain('4,000 of 20,000');
  });
});

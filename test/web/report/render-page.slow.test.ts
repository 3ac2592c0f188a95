import { describe, expect, it, vi } from 'vitest';
import { PAGE_LIMITS, renderPage } from '../../../shared/report/render-page.js';
import { Random } from '../../../shared/numerics/random.js';
import { pageContents } from './page-contents.js';
import { syntheticBlock, syntheticRow, syntheticRows, syntheticSummary } from './synthetic.js';

const TWENTY_MB = 20_000_000;
const few = [...syntheticRows(30)];
const source = { summary: syntheticSummary(few), rows: few, loadBlock: async (id: string) => syntheticBlock(id, 36) };

describe('a small campaign', () => {
  it('holds every row and block exactly, and is the same each time', async () => {
    const html = await renderPage(source);
    const page = pageContents(html);
    expect(page.rows).toEqual(few);
    expect(page.blockIds.toSorted()).toEqual(few.map(({ id }) => id).toSorted());
    expect(page.block('block-7')).toEqual({ ...syntheticBlock('block-7', 36), abridgedModels: [] });

    const slowFirst = (id: string) =>
      new Promise((done) => setTimeout(done, 30 - Number(id.slice(6)))).then(() => source.loadBlock(id));
    expect(await renderPage({ ...source, loadBlock: slowFirst })).toBe(html);
  });

  it('forbids the network, names its generator early and carries the licences', async () => {
    const html = await renderPage(source);
    expect(html.slice(0, 500)).toContain('<meta name="generator" content="tauscreen">');
    expect(html).toMatch(/Content-Security-Policy" content="default-src 'none'; script-src 'sha256-[^' ]+';/);
    for (const library of ['@observablehq/plot', 'preact', 'fflate', 'd3-scale']) {
      expect(html.slice(html.indexOf('<template'), html.indexOf('</template>'))).toContain(library);
    }
  });

  it('passes over blocks that have no file', async () => {
    const loadBlock = async (id: string) => (id.endsWith('9') ? source.loadBlock(id) : null);
    const { blockIds } = pageContents(await renderPage({ ...source, loadBlock }));
    expect(blockIds.toSorted()).toEqual(['block-19', 'block-29', 'block-9']);
  });
});

describe('blocks asked for by name', () => {
  it('are the only ones loaded, even when they rank below the rows that fit', async () => {
    const rows = [
      ...syntheticRows(2 * PAGE_LIMITS.rows + 10),
      syntheticRow(0, { id: 'last', excess: null, call: 'none' }),
    ];
    const loadBlock = vi.fn(source.loadBlock);
    const page = pageContents(await renderPage({ ...source, rows, loadBlock, blockIds: ['last', 'last'] }));
    expect(loadBlock.mock.calls).toEqual([['last']]);
    expect([page.blockIds, page.requested, page.rows.at(-1)?.id]).toEqual([['last'], 1, 'last']);
  });

  it('must exist', async () => {
    await expect(renderPage({ ...source, blockIds: ['block-1', 'nope'] })).rejects.toMatchObject({
      code: 'unknown-block',
      message: expect.stringContaining('no block nope'),
    });
  });

  it('bring a warning when the page lacks them', async () => {
    const warn = vi.fn();
    await renderPage({ ...source, loadBlock: async () => null, blockIds: ['block-1'], warn });
    expect(warn.mock.calls).toEqual([[expect.stringContaining('block-1')]]);
  });
});

describe('the size cap', () => {
  it('keeps the strongest synergy of a million rows, and loads little more than it holds', async () => {
    const loads = { total: 0, open: 0, mostOpen: 0 };
    const loadBlock = async (id: string) => {
      loads.total++;
      loads.mostOpen = Math.max(loads.mostOpen, ++loads.open);
      await new Promise(setImmediate);
      loads.open--;
      return syntheticBlock(id, 600);
    };
    const html = await renderPage({ ...source, rows: syntheticRows(1_000_000), loadBlock });
    const page = pageContents(html);
    expect(Buffer.byteLength(html)).toBeLessThan(TWENTY_MB);
    expect(Buffer.byteLength(html)).toBeGreaterThan(0.9 * TWENTY_MB);
    expect(page.totalRows).toBe(1_000_000);

    const excesses = Float64Array.from(syntheticRows(1_000_000), ({ excess }) => excess!)
      .sort()
      .reverse();
    const ranked = page.rows.toSorted((a, b) => b.excess! - a.excess!);
    expect(ranked.map(({ excess }) => excess)).toEqual([...excesses.subarray(0, PAGE_LIMITS.rows)]);
    expect(page.blockIds.slice(0, 50)).toEqual(ranked.slice(0, 50).map(({ id }) => id));
    expect(loads.total).toBeLessThanOrEqual(page.blockIds.length + 16);
    expect(loads.mostOpen).toBeLessThanOrEqual(8);
  });

  it('holds with long names, warnings and configuration', async () => {
    const random = new Random('names');
    const text = (length: number) =>
      Array.from({ length }, () =>
        String.fromCharCode(0x4e00 + (Math.floor(1e6 * Math.abs(random.normal())) % 9_000)),
      ).join('');
    const rows = Array.from({ length: 3_000 }, (_, i) => syntheticRow(i, { drug1: text(2_000) }));
    const warnings = Array<string>(1_000).fill('<'.repeat(2_000));
    const summary = syntheticSummary(rows, {
      warnings,
      config: { hits: { fdr: 0.1, minExcess: 2 }, models: warnings },
    });
    const html = await renderPage({ summary, rows, loadBlock: source.loadBlock });
    const page = pageContents(html);
    expect(Buffer.byteLength(html)).toBeLessThan(TWENTY_MB);
    expect(page.summaryShortened).toBe(true);
    expect(page.summary.config).toEqual({ hits: { fdr: 0.1, minExcess: 2 } });
    expect(page.rows.length).toBeLessThan(3_000);
    const strongest = Math.max(...rows.map(({ excess }) => excess!));
    expect(page.rows.map(({ excess }) => excess)).toContain(strongest);
  });

  it('abridges a huge block to its selected model, and keeps the blocks after it', async () => {
    const rows = [syntheticRow(0, { id: 'huge', n: 40_000, call: 'synergy', excess: 99 }), syntheticRow(1)];
    const loadBlock = async (id: string) =>
      syntheticBlock(id, id === 'huge' ? 40_000 : 36, ['best', 'second', 'third', 'fourth']);
    const html = await renderPage({ ...source, rows, loadBlock });
    const page = pageContents(html);
    expect(Buffer.byteLength(html)).toBeLessThan(TWENTY_MB);
    expect(page.block('huge').abridgedModels).toEqual(['second', 'third', 'fourth']);
    expect(page.block('huge').models.map(({ tau }) => tau.length)).toEqual([40_000, 0, 0, 0]);
    expect(page.block('block-1').abridgedModels).toEqual([]);
  });
});

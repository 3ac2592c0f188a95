import * as XLSX from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../../shared/config/resolve.js';
import { leadingLevel } from '../../../web/report/panel/pairs.js';
import { methodsOf } from '../../../web/report/paper/methods.js';
import { paperTable } from '../../../web/report/paper/paper-table.js';
import { workbookOf } from '../../../web/report/paper/workbook.js';
import { xlsx } from '../../../web/report/paper/xlsx.js';
import { analyseRows, blockRows, reportOf as reportOfRun } from '../report/campaign-runs.js';

const run = await analyseRows([0.4, 1].flatMap((tau) => blockRows(tau, { cell_line: `line ${tau}`, conc_unit: 'nM' })));
const { summary, results, blocks } = run;
const twoBlocks = await reportOfRun(run);

const reportOf = (changes: object = {}, rest: object = {}) => ({
  ...twoBlocks,
  summary: { ...twoBlocks.summary, ...changes },
  ...rest,
});

const lines = ['a', 'b', 'c', 'd'].map((cell_line, i) => ({ cell_line, normal: i < 2 ? 'no' : 'yes' }));
const panelRun = await analyseRows(
  lines.flatMap(({ cell_line }) => [1, 2].flatMap((experiment) => blockRows(0.35, { cell_line, experiment }, [4, 4]))),
  {},
  lines,
);
const panel = await reportOfRun(panelRun);

const methodsFor = (config: object, changes = {}) => methodsOf(reportOf({ config: resolveConfig(config), ...changes }));
const read = async (file: Blob) => XLSX.read(await file.arrayBuffer());
const rowsOf = (book: XLSX.WorkBook, sheet: string) =>
  XLSX.utils.sheet_to_json<Record<string, unknown>>(book.Sheets[sheet], { defval: null });

describe('the workbook', () => {
  it('holds every number of the results and the cells, and explains every column', async () => {
    const book = await read(await workbookOf(reportOf(), results));
    expect(book.SheetNames).toEqual(['Blocks', 'Doses', 'Columns', 'Methods']);
    const flat = (value: unknown) => (Array.isArray(value) ? value.join('; ') || null : value);
    const without = (record: object, ...names: string[]) =>
      Object.fromEntries(
        Object.entries(record).flatMap(([name, value]) => (names.includes(name) ? [] : [[name, flat(value)]])),
      );
    expect(rowsOf(book, 'Blocks')).toMatchObject(
      results.map((row) => ({
        ...without(row, 'keys', 'annotations', 'micDrug1', 'micDrug2', 'ficIndex'),
        cell_line: row.keys.cell_line,
      })),
    );
    expect(rowsOf(book, 'Doses')).toMatchObject(
      blocks.flatMap(({ id, cells }) => cells.map((cell) => ({ id, ...without(cell, 'grows', 'fic') }))),
    );
    expect(rowsOf(book, 'Columns').filter(({ Meaning }) => !Meaning)).toEqual([]);
  });

  it('leads with the highest level, and explains those columns too', async () => {
    const book = await read(await workbookOf(panel, panel.rows));
    expect(book.SheetNames.slice(0, 7)).toEqual([
      'Panel',
      'Lines',
      'Contrasts',
      'Selectivity',
      'Repeats',
      'Experiments',
      'Blocks',
    ]);
    const [{ excess, excessLower, q, members }] = panelRun.panel;
    expect(rowsOf(book, 'Panel')).toMatchObject([{ drug1: 'A', lines: 4, excess, excessLower, q }]);
    expect(rowsOf(book, 'Lines')).toMatchObject(members.map(({ label, tau }) => ({ label, tau })));
    expect(rowsOf(book, 'Experiments')).toHaveLength(8);
    expect(rowsOf(book, 'Contrasts').map(({ discovery }) => discovery)).toEqual([false, false]);
    expect(rowsOf(book, 'Columns').filter(({ Meaning }) => !Meaning)).toEqual([]);
  });

  it('has MICs and the FIC index for antimicrobial data, and for no other', async () => {
    for (const antimicrobial of [true, false]) {
      const report = reportOf({ antimicrobial });
      const book = await read(await workbookOf(report, results));
      const shown = [
        'ficIndex' in rowsOf(book, 'Blocks')[0],
        'fic' in rowsOf(book, 'Doses')[0],
        paperTable(report, { pairs: [], rows: results })[0].includes('FIC index'),
        methodsOf(report).paragraph.includes('FIC index'),
      ];
      expect(shown).toEqual(shown.map(() => antimicrobial));
      expect(rowsOf(book, 'Columns').filter(({ Meaning }) => !Meaning)).toEqual([]);
    }
  });

  it('says what it lacks of a large run', async () => {
    const book = await read(await workbookOf(reportOf({}, { totalRows: 30_000 }), results));
    expect(rowsOf(book, 'Methods')).toContainEqual({
      Item: 'Left out',
      Text: 'The sheet Blocks has 2 of the run’s 30,000 blocks; results.csv has them all.',
    });
  });

  it('keeps text as it is, and never as a formula, a number or a date', async () => {
    const texts = ['=1+1', '@SUM(A1)', '007', 'SEPT2', ' a<b>&"c" ', '_x0041_', 'bell\u0007', 'µ 漢 🧪'];
    const { Sheets } = await read(xlsx([{ name: 'One', rows: [['text'], ...texts.map((text) => [text])] }]));
    const cells = texts.map((_, i) => Sheets.One[`A${i + 2}`]);
    expect(cells.map(({ t, v, f }) => [t, v, f])).toEqual(texts.map((text) => ['s', text, undefined]));
  });
});

describe('the methods paragraph', () => {
  it("gives the version and the run's own settings", () => {
    const { paragraph } = methodsFor({
      level: 0.9,
      marginals: { fixed: { b: 100 }, sharedPlateau: true },
      comparison: { criterion: 'aic' },
      bootstrap: { replicates: 250, seed: 7, resample: 'stratified' },
      hits: { fdr: 0.1, minExcess: 8, potencyError: 0.2 },
    });
    const parts = [`tauscreen ${summary.version}`, '2 blocks', '90%', 'and a plateau', 'b = 100', 'AIC', 'q ≤ 0.1'];
    parts.push(
      '250 bootstrap replicates of the wells within each dose pair (seed 7)',
      '8 points',
      'least 16',
      '0.2 in',
    );
    for (const part of parts) expect(paragraph).toContain(part);
  });

  it('cites what was used, and nothing else', () => {
    const authors = (config: object, changes = {}) =>
      methodsFor(config, changes).references.map((reference) => reference.split(' ')[0]);
    const always = ['Benjamini', 'Berenbaum', 'Bliss', 'Harbron', 'Liu', 'Loewe', 'Malyutina', 'Yadav'];
    expect(authors({})).toEqual(always);
    const plates = { count: 3, byStatus: { failed: 1 }, response: 'gr', map: {} };
    expect(authors({ otherModels: ['braid'], input: { plates: { response: 'gr' } } }, { plates })).toEqual(
      [...always, 'Hafner', 'Twarog', 'Zhang'].sort(),
    );
    expect(methodsFor({ bootstrap: { replicates: 0 } }).paragraph).not.toContain('bootstrap');
  });

  it('names the units, the reference and each exclusion with its reason', () => {
    const exclusions = [
      { block: results[0].id, d1: 200, d2: 50, reason: 'an air bubble', wells: 1 },
      { plate: 'P2', reason: 'dropped', wells: 96 },
      { line: 8, reason: 'a typo', wells: 1 },
      { well: 'A1', reason: 'matches nothing', wells: 0 },
    ];
    const { paragraph } = methodsFor({ hits: { reference: 'bliss' } }, { exclusions });
    expect(paragraph).toContain('Doses were in nM.');
    expect(paragraph).toMatch(/departure from Bliss independence .* minus the Bliss prediction/);
    expect(paragraph).toContain(
      '1 well (A + B, line 0.4, A at 200 nM, B at 50 nM), for the reason “an air bubble”; 96 wells (plate P2), for the reason “dropped”; 1 well (line 8 of the file), for the reason “a typo”.',
    );
  });

  it('describes repeats, the panel, its groups and small blocks only where the run has them', async () => {
    const parts = ['Repeated experiments (2', 'over its 4 cell lines', 'Smyth 2004', '(by normal)', 'selective'];
    for (const part of parts) expect(methodsOf(panel).paragraph).toContain(part);
    for (const part of [...parts, 'posterior']) expect(methodsOf(twoBlocks).paragraph).not.toContain(part);
    const small = await reportOfRun(
      await analyseRows(blockRows(1, {}, [3, 3]), { hits: { priors: { noise: { atNoEffect: 4, atFullEffect: 2 } } } }),
    );
    expect(methodsOf(small).paragraph).toMatch(/posterior.*4 points at no effect and 2 at full effect, set in advance/);
  });

  it('says what was taken of a time course', () => {
    const plates = { count: 1, byStatus: {}, response: 'viability', map: {} };
    const said = (time: unknown, ...curves: object[]) => {
      const config = resolveConfig({ input: { plates: { time } } });
      const read = curves.map((course) => ({ curves: { unit: 'h', from: 0, ...course } }));
      return methodsOf(reportOf({ config, plates }, { plates: read })).paragraph;
    };
    expect(said(undefined)).not.toContain('over time');
    expect(said(undefined, { to: 24 })).toContain('its reading at 24 h.');
    expect(said([24, 48], { to: 48 }, { to: 24 })).toContain('its reading at 24 h and 48 h.');
    expect(said('area', { to: 24 })).toContain('area under its curve, by trapezoids, from 0 h to 24 h.');
    expect(said('rate')).toMatch(/growth rate.*exponentially\./);
  });

  it('describes the test of one tau where a run used it, as every run of 1.0 did', () => {
    const old = { ...resolveConfig({}), otherModels: undefined, hits: { fdr: 0.05, minExcess: 5 } };
    for (const config of [old, resolveConfig({ hits: { test: 'tau' } })]) {
      const { paragraph } = methodsOf(reportOf({ config }));
      expect(paragraph).toContain('test of the overall tau against 1');
      expect(paragraph).not.toMatch(/Cauchy|region|undefined/);
    }
  });
});

describe('the table for a paper', () => {
  it('is of the highest level, unless that combines only a few of the blocks', () => {
    expect([panel, { ...panel, totalRows: 100 }, twoBlocks].map(leadingLevel)).toEqual(['panel', 'blocks', 'blocks']);
  });

  it('has readable headings, and each estimate with its interval', () => {
    const [pair] = panelRun.panel;
    const [header, row] = paperTable(panel, { pairs: [pair], rows: [] });
    const [excess, lower, upper] = [pair.excess, pair.excessLower, pair.excessUpper].map((value) => value!.toFixed(1));
    expect(Object.fromEntries(header.map((heading, i) => [heading, row[i]]))).toMatchObject({
      Combination: 'A + B',
      'Lines responding': '4 of 4',
      Experiments: '8',
      'Excess over Loewe, points (95% CI)': `${excess} (${lower} to ${upper})`,
      Call: 'Synergy in most lines',
    });
  });
});

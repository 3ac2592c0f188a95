import { describe, expect, test } from 'vitest';
import { combineRows } from '../../bench/panels/fitting.js';
import { lineTableOfRecords, readLineTable } from '../../shared/campaign/line-table.js';
import { Random } from '../../shared/numerics/random.js';
import { mean } from '../../shared/numerics/statistics.js';
import { blockWith, experiments, inLines } from './blocks.js';

const panelOf = (rows) => [...combineRows(rows).tables.panel];
const around = (centre: number, count: number) => Array.from({ length: count }, (_, at) => centre + (at % 3) - 1);

describe('a pair across lines', () => {
  test('needs three lines, in which repeats count once', () => {
    expect(panelOf(inLines([15, 15]))).toEqual([]);
    const [row] = panelOf([...inLines([10, 12]), ...experiments([19, 20, 21, 20], { line: 'L2' })]);
    expect(row).toMatchObject({ lines: 3, experiments: 6, excess: expect.closeTo(14), cellLine: null });
    expect(row.members.map(({ blocks }) => blocks.length)).toEqual([1, 1, 4]);
  });

  test('is not called for an error that any number of lines share', () => {
    const [row] = panelOf(inLines(around(3, 200)));
    expect(row.p).toBeGreaterThan(0.05);
    expect(row.excessLower).toBeLessThan(0);
  });

  test('works in most lines or in a few, and both rank above one that works in one plate', () => {
    const rows = panelOf([
      ...inLines([30, ...around(0, 15)], { drugs: ['A', 'one'] }),
      ...inLines([20, 22, 24, ...around(0, 13)], { drugs: ['A', 'few'] }),
      ...inLines(around(14, 16), { drugs: ['A', 'most'] }),
      ...inLines(around(-14, 16), { drugs: ['A', 'against'] }),
    ]);
    expect(rows.map(({ drug2, call, breadth, responding }) => [drug2, call, breadth, responding])).toEqual([
      ['most', 'synergy', 'most', 16],
      ['few', 'synergy', 'few', 3],
      ['against', 'antagonism', 'most', 16],
      ['one', 'none', null, 1],
    ]);
    expect(rows[0]).toMatchObject({ heterogeneity: 0, agree: true });
    expect(rows[1]).toMatchObject({ topExcess: 23, agree: false });
    expect(rows[1].heterogeneity).toBeGreaterThan(8);
  });

  test('carries the doubt of its strongest line where a few lines make the call', () => {
    const doubted = (excess) => blockWith(excess, { line: 'Doubted', flags: ['no-effect-in-combination'] });
    const others = inLines([-25, -26, -27, -28, ...around(0, 20)]);
    expect(panelOf([...others, doubted(-60)])).toMatchObject([
      { call: 'antagonism', breadth: 'few', doubts: ['no-effect-in-combination'] },
    ]);
    expect(panelOf([...others, doubted(-24)])[0].doubts).toEqual([]);
  });

  test('is called for one line whose repeats bear it out', () => {
    const rows = [...inLines(around(0, 7)), ...experiments([29, 30, 31], { line: 'Special' })];
    expect(panelOf(rows)).toMatchObject([{ call: 'synergy', breadth: 'few', responding: 1 }]);
  });
});

describe('expectedExcess', () => {
  test('is nearer the truth than the excess, in a screen whose pairs differ', () => {
    const random = new Random('expected');
    const truths = Array.from({ length: 40 }, () => 6 * random.normal());
    const rows = truths.flatMap((truth, pair) =>
      inLines(
        [0, 0, 0, 0].map(() => truth + 4 * random.normal()),
        { drugs: [`A${pair}`, `B${pair}`] },
      ),
    );
    const error = (values) => mean(Array.from(values, (value: number, at) => (value - truths[at >> 2]) ** 2));
    expect(error(combineRows(rows).expectedExcess)).toBeLessThan(0.6 * error(rows.map(({ excess }) => excess)));
  });

  test('is one value for repeats, keeps most of a large lone effect, and is absent without an excess', () => {
    const [first, second, untested] = combineRows([
      ...experiments([24, 30]),
      blockWith(5, { run: 3, p: null }),
    ]).expectedExcess;
    expect([second, untested]).toEqual([first, NaN]);
    expect(first).toBeGreaterThan(23);
    expect(first).toBeLessThan(27);
  });
});

describe('a table of lines', () => {
  const read = (text: string) =>
    readLineTable({
      name: 'lines.csv',
      async *open() {
        yield Buffer.from(text);
      },
    });

  test('is read wherever its names are, with blanks unknown', async () => {
    expect(await read('tissue;Cell Line;Normal\nlung;A549;FALSE\nNA;HUVEC;1\n;X;\n')).toMatchObject({
      columns: ['tissue', 'Normal'],
      lines: [
        { name: 'A549', values: ['lung', 'no'] },
        { name: 'HUVEC', values: [null, 'yes'] },
        { name: 'X', values: [null, null] },
      ],
    });
  });

  test('takes the words for a missing value as unknown, but not those for no mutation', async () => {
    const { lines } = await read('line,KRAS\nA,n.d.\nB,missing\nC,unknown\nD,-\nE,none\n');
    expect(lines.map(({ values }) => values[0])).toEqual([null, null, null, '-', 'none']);
  });

  test.each([
    ['line\nA549\n', 'missing-column', null],
    ['line,a,a\nA549,1,2\n', 'duplicate-column', 1],
    ['line,tissue\nA549,lung\n,skin\n', 'missing-key', 3],
    ['line,tissue\nA549,lung\nA549,skin\n', 'bad-value', 3],
    ['line,normal\nA549,perhaps\n', 'bad-value', 2],
  ])('%j is refused', async (text, code, line) => {
    await expect(read(text)).rejects.toMatchObject({ code, line });
  });

  test('gives contrasts, leaves unknown lines out, and names those that match nothing', () => {
    const excesses = [20, 21, 19, 22, ...around(0, 6), 50, 50];
    const table = excesses
      .slice(0, 11)
      .map((_, at) => ({ line: `l-${at}`, KRAS: at < 4 ? 1 : at < 10 ? 0 : '', age: (at * 7) % 11 }));
    const { tables, summary, notices } = combineRows(
      inLines(excesses),
      lineTableOfRecords([...table, { line: 'HeLa' }]),
    );
    expect(summary.contrasts).toMatchObject({ rows: 4, found: 1 });
    const [first, ...rest] = tables.contrasts;
    expect(first).toMatchObject({
      column: 'KRAS',
      group: '1',
      versus: '0',
      measure: 'excess',
      lines: 4,
      otherLines: 6,
      difference: 20.5,
    });
    expect(rest.map(({ group }) => group)).toContain('above 5');
    expect(summary.lines).toMatchObject({ notInTable: ['L11'], notInData: ['HeLa'] });
    expect(notices.map(({ message }) => /"(.*)"/.exec(message)[1])).toEqual(['L11', 'HeLa']);
  });

  test.each([
    [80, 10, 25],
    [80, 60, 0],
    [40, 0, 0],
  ])('with tumour lines at %d%% and normal ones at %d%%, %d doses are selective', (tumour, normal, found) => {
    const rows = [0, 1, 2, 3, 4].map((at) =>
      blockWith(0, { line: `L${at}`, inhibition: at < 2 ? normal + 2 * at : tumour }),
    );
    const table = lineTableOfRecords(rows.map((_, at) => ({ line: `L${at}`, normal: at < 2 ? 'yes' : '' })));
    const { summary, tables } = combineRows(rows, table);
    expect(summary.selectivity).toMatchObject({ rows: 25, found });
    expect([...tables.selectivity][0]).toMatchObject({
      tumour,
      normal: normal + 1,
      worstNormal: normal + 2,
      unit1: 'nM',
    });
  });
});

import { describe, expect, it } from 'vitest';
import { open } from './running.js';

const grid = (title: string, ...rows: string[]) =>
  `${title},1,2,3,4\n${rows.map((row, i) => `${'ABC'[i]},${row}\n`).join('')}`;
const PLATE = grid('', '1000,1200,800,700', '400,100,100,900', '600,500,1100,1100');
const HEADER = 'well,drug1,conc1,drug2,conc2,conc_unit,role\n';
const MAP = `${HEADER}A1,DMSO,0,,,,\nA2,,0,,0,,\nA3,X,1,,,nM,\nA4,,,Y,2,nM,\nB1,X,1,Y,2,nM,\nB2,,,,,,blank\nB3,,,,,,blank\n`;
const EXPECTED = { d1: [1, 1, 0, 0, 0], d2: [2, 0, 2, 0, 0], effect: [30, 70, 60, 90, 110] };

const two = { 'p1.csv': PLATE, 'p2.csv': PLATE.replace('400', '500') };
const layouts = `layout,${HEADER}${['1', '2']
  .map((name) =>
    MAP.slice(HEADER.length)
      .replace(/^(?=.)/gm, `${name},`)
      .replaceAll('X', `X${name}`),
  )
  .join('')}`;

describe('forms of a map', () => {
  const stacked = [
    grid('drug1', 'DMSO,DMSO,X,', 'X,,,'),
    grid('conc1 (nM)', '0,0,1,', '1,,,'),
    grid('drug2', ',,,Y', 'Y,,,'),
    grid('conc2 (nM)', ',,,2', '2,,,'),
    grid('role', ',,,', ',blank,blank,'),
  ].join('\n');
  const byDrug =
    'Row;Column;X (nM);Y (nM);Role\nA;1;0;0;\nA;2;0;0;\nA;3;1;;\nA;4;;2;\nB;1;1,0;2;\nB;2;;;Blank\nB;3;;;Medium\n';

  it.each(Object.entries({ long: MAP, stacked, 'a column for each drug': byDrug }))('%s', async (_, map) => {
    const { blocks, warnings } = await open({ data: PLATE, map });
    expect(blocks).toMatchObject([
      {
        drugs: [
          { name: 'X', unit: 'nM' },
          { name: 'Y', unit: 'nM' },
        ],
        observations: EXPECTED,
      },
    ]);
    expect(warnings).toContain('5 wells have a reading but no map entry: B4, C1, C2, C3, C4 on "data"');
  });

  it('counts and names the wells without a reading', async () => {
    const { warnings, summary } = await open({
      data: PLATE.replace('1200', 'OVRFLW').replace(',900', ','),
      map: `${MAP}B4,X,3,,,nM,\n`,
    });
    expect(warnings).toContain('2 wells have a map entry but no reading: A2 (OVRFLW), B4 on "data"');
    expect(summary).toMatchObject({ wellsWithoutReading: 2, wellsWithoutMapEntry: 4 });
  });
});

it('keeps plates apart whose names are the same number', async () => {
  const { reports, blocks } = await open({
    data: { '1.1.csv': PLATE, '1.10.csv': PLATE },
    map: MAP,
    list: 'plate,cell_line\n1.1,A\n1.10,B\n',
  });
  expect(reports.map((report) => report.blocks)).toEqual([['X_Y_A'], ['X_Y_B']]);
  expect(blocks[1].observations.columns).toEqual({
    plate: Array(5).fill('1.10'),
    well: ['B1', 'A3', 'A4', 'A1', 'A2'],
  });
});

it('passes a third drug on to the blocks', async () => {
  const cube = ['A1', 'A2', 'A3', 'A4', 'B1', 'B2', 'B3', 'B4'].map(
    (well, i) => `${well},${i & 1},${i & 2},${i & 4}\n`,
  );
  const read = await open({ data: PLATE, map: `well,P (nM),Q (nM),R (nM)\n${cube.join('')}` }, undefined, {
    thirdDrug: 'R',
  });
  expect(read.wells[7]).toMatchObject({ drug3: 'R', conc1: 1, conc2: 2, conc3: 4, viability: 90 });
  expect(read.blocks.map(({ observations }) => observations.effect.toSorted((a, b) => a - b))).toEqual([
    [70, 80, 100, 120],
    [10, 10, 40, 90],
  ]);
});

describe('a list of plates', () => {
  it('gives layouts, cell lines and keys, but replicates stay together', async () => {
    const list = (time: number) =>
      `Plate,Layout,Cell line,time,replicate\nP1,2,HT29,24,1\np2.csv,2,HT29,${time},2\np3,1,HT29,24,3\n`;
    const apart = await open({ data: two, map: layouts, list: list(48) });
    expect(apart.blocks.map(({ keys }) => keys)).toEqual(
      ['24', '48'].map((time) => ({ drug1: 'X2', drug2: 'Y', cell_line: 'HT29', time })),
    );
    expect(apart.warnings).toContain('no readings for 1 plate of "list.csv": "p3"');
    expect((await open({ data: apart.wellsCsv() })).blocks).toEqual(apart.blocks);
    expect((await open({ data: two, map: layouts, list: list(24) })).blocks).toHaveLength(1);
  });

  it('can say that what looked like reads are plates', async () => {
    const data = `first\n${PLATE}\nsecond\n${two['p2.csv']}`;
    await expect(open({ data, map: MAP })).rejects.toMatchObject({
      code: 'ambiguous-read',
      notice: {
        suggestion: { input: { plates: { read: 'first' } } },
        alternatives: [{ input: { plates: { read: 'second' } } }],
      },
    });
    for (const read of ['second', 2, 'SEC'])
      expect((await open({ data, map: MAP }, { read })).blocks[0].observations.effect[0]).toBe(40);
    expect((await open({ data, map: MAP, list: 'plate\nfirst\nsecond\n' })).reports.map(({ plate }) => plate)).toEqual([
      'first',
      'second',
    ]);
  });
});

it.each([
  [
    'a well given twice',
    { map: `${MAP}a03,X,5,,,nM,\n` },
    'duplicate-well',
    /line 9.*A3 is given twice, here and on line 4/,
  ],
  ['a well that is none', { map: `${MAP}A0,X,5,,,nM,\n` }, 'bad-value', /line 9.*"A0" is not a well/],
  [
    'a map for a larger plate',
    { map: MAP.replaceAll('B', 'P') },
    'map-mismatch',
    /does not fit the plate "data", which has 12 wells/,
  ],
  [
    'a map of other plates',
    { map: layouts.replace('layout', 'plate') },
    'map-mismatch',
    /fits no plate.*"1", "2".*"data"/,
  ],
  [
    'layouts that only count as the plates do',
    { data: { '1.csv': PLATE, '2.csv': PLATE }, map: layouts },
    'map-mismatch',
    /nothing says which/,
  ],
  [
    'an unknown layout',
    { map: layouts, list: 'plate,layout\ndata,3\n' },
    'map-mismatch',
    /list.csv, line 2.*no layout "3"/,
  ],
  [
    'two layouts in one well',
    { map: layouts, list: 'plate,layout\ndata,1\ndata,2\n' },
    'duplicate-well',
    /A1 of "data" is given twice/,
  ],
  [
    'a plate without controls',
    { map: MAP.replace(/A[12].*\n/g, '') },
    'no-controls',
    /data.txt, line 1: the plate "data" has no controls/,
  ],
  [
    'a control that reads like neither kind',
    { map: `${MAP}B4,,,,,,POS\n`, data: PLATE.replace(',900', ',2500') },
    'bad-value',
    /line 9: "POS" means opposite things/,
  ],
  ['a dose that is no number', { map: MAP.replace('X,1', 'X,high') }, 'not-a-number', /line 4, column "conc1"/],
])('stops at %s', async (_, files, code, message) => {
  await expect(open({ data: PLATE, ...files })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { columnLetter } from '../../shared/input/messages.js';
import { FORMATS } from '../../shared/input/plates/positions.js';
import { file, gridsOf } from './running.js';

const count = (length: number) => Array.from({ length }, (_, i) => i);
const value = (row: number, column: number) => 1000 * (row + 1) + column + 1;
const lines = (rows: unknown[][], separator = ',') => rows.map((cells) => `${cells.join(separator)}\n`).join('');
const block = (rows = 8, columns = 12) => count(rows).map((row) => count(columns).map((column) => value(row, column)));
const heading = (columns = 12) => ['', ...count(columns).map((column) => column + 1)];
const lettered = (rows = 8, columns = 12) => [
  heading(columns),
  ...block(rows, columns).map((cells, row) => [columnLetter(row), ...cells]),
];
const wells = (rows = 8, columns = 12) =>
  count(rows).flatMap((row) =>
    count(columns).map((column) => [`${columnLetter(row)}${column + 1}`, value(row, column)] as const),
  );
const WHOLE = Object.fromEntries(wells());

describe('shapes', () => {
  it.each(FORMATS)('a lettered grid of $rows x $columns', async ({ rows, columns }) => {
    expect(await gridsOf(lines(lettered(rows, columns)))).toEqual({
      export: { 1: Object.fromEntries(wells(rows, columns)) },
    });
  });

  it.each(
    Object.entries({
      'a bare block': lines([['Title'], [], ...block()]),
      'column numbers only': lines([heading(), ...block().map((cells) => ['', ...cells])], '\t'),
      'a header without a corner': lines([heading().slice(1), ...lettered().slice(1)], ' '),
      'a grid on its side': lines([
        ['', ...count(8).map(columnLetter)],
        ...count(12).map((c) => [c + 1, ...count(8).map((r) => value(r, c))]),
      ]),
      'wells down a column': lines(
        wells().map(([well, x]) => [well.replace(/^(.)(\d)$/, '$10$2'), x]),
        ';',
      ),
      'wells along a row': lines([wells().map(([well]) => well), wells().map(([, x]) => x)]),
      'rows and columns apart': lines([
        ['Well Row', 'Well Col', 'Content', 'Raw'],
        ['', '', '', 'nm'],
        ...wells().map(([well, x], i) => [well[0], well.slice(1), `S${i + 1}`, x]),
      ]),
    }),
  )('%s', async (_, text) => {
    const { export: reads } = await gridsOf(text);
    expect(Object.values(reads)).toEqual([WHOLE]);
  });

  it('keeps the place of a partial plate', async () => {
    expect(await gridsOf('<>,3,4\nC,1.5,2.5\nE,,4.5\n')).toEqual({ export: { 1: { C3: 1.5, C4: 2.5, E4: 4.5 } } });
    const padded = block().map((cells, row) =>
      cells.map((x, column) => (row > 1 && column > 2 && column < 9 ? x : '')),
    );
    for (const text of [
      lines([['Title'], [], ...padded]),
      lines([heading(), ...padded.map((cells) => ['', ...cells])]),
    ]) {
      const [grid] = Object.values((await gridsOf(text)).export);
      expect(grid).toMatchObject({ C4: value(2, 3), H9: value(7, 8) });
      expect(Object.keys(grid)).toHaveLength(36);
    }
  });

  it('takes a to f after Z only on a plate of 1,536 wells', async () => {
    const small = (row: unknown[]) => [String(row[0]).replace(/^A(.)$/, (_, x) => x.toLowerCase()), ...row.slice(1)];
    expect((await gridsOf(lines(lettered(32, 48).map(small)))).export[1].AF48).toBe(value(31, 47));
    expect((await gridsOf(lines(lettered()).toLowerCase())).export[1]).toEqual(WHOLE);
  });

  it('reads decimal commas, and an overflow as missing', async () => {
    expect((await gridsOf(';1;2;3\nA;0,5;OVRFLW;1,25\nB;1;2;3\n')).export[1]).toMatchObject({
      A1: 0.5,
      A2: NaN,
      A3: 1.25,
    });
  });

  it('refuses what it cannot place', async () => {
    await expect(gridsOf(lines(block(7)))).rejects.toMatchObject({
      code: 'no-plates',
      message: expect.stringContaining('line 1: 7 lines'),
    });
    await expect(gridsOf(lines([...wells(), ['B2', 5]]))).rejects.toMatchObject({ code: 'duplicate-well', line: 97 });
    const gap = lines(lettered(), ' ').replace(' 2003', '');
    await expect(gridsOf(gap)).rejects.toMatchObject({ code: 'ragged-row', line: 3 });
  });
});

describe('plates and reads', () => {
  const outline = async (source) =>
    Object.entries(await gridsOf(source)).map(([plate, reads]) => [plate, ...Object.keys(reads)]);

  it('are named by what stands above them', async () => {
    const text = lines([
      ['Barcode:', 'X17'],
      ['Plate 1'],
      ['Raw'],
      ...lettered(),
      [],
      ['Plate 1'],
      ['Blanked'],
      ...lettered(),
      [],
      ['Plate 2'],
      ['Raw'],
      ...lettered(),
    ]);
    expect(await outline(text)).toEqual([
      ['X17', 'Raw', 'Blanked'],
      ['Plate 2', 'Raw'],
    ]);
  });

  it('may lie side by side, or line by line', async () => {
    const beside = [
      ['Plate A', ...count(13).map(() => ''), 'Plate B'],
      ...lettered().map((cells) => [...cells, '', ...cells]),
    ];
    expect(await outline(lines(beside))).toEqual([
      ['Plate A', '1'],
      ['Plate B', '1'],
    ]);
    const interleaved = lettered()
      .slice(1)
      .flatMap(([letter, ...cells]) => [
        [letter, ...cells, 'Lum'],
        ['', ...cells.map((x) => -x), 'Norm'],
      ]);
    expect((await gridsOf(lines([heading(), ...interleaved]))).export).toMatchObject({
      Lum: WHOLE,
      Norm: { H12: -8012 },
    });
  });

  it('are read back from the table that the command prints', async () => {
    const rows = ['P1', 'P2'].flatMap((plate) =>
      ['a', 'b'].flatMap((read) => wells().map((well) => [plate, read, ...well])),
    );
    const reads = { a: WHOLE, b: WHOLE };
    expect(await gridsOf(lines([['plate', 'read', 'well', 'value'], ...rows]))).toEqual({ P1: reads, P2: reads });
  });

  it('take the names of files that all say "Plate 1"', async () => {
    const text = strToU8(lines([['Plate Number', 'Plate 1'], ...lettered()]));
    const zip = zipSync({
      'a/run 10.csv': text,
      '../run 2.csv': text,
      'b/run 9.csv': text,
      'c/run 9.csv': text,
      'notes.txt': strToU8('Notes'),
    });
    expect((await outline(file('all.zip', zip))).map(([plate]) => plate)).toEqual([
      'run 2',
      'run 10',
      'b/run 9',
      'c/run 9',
    ]);
  });
});

import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { advised, type Data, grid, read, refusal, table, wellsOf, workbook, withoutOrigins } from './reading.js';

const NAMES = ['block_id', 'drug1', 'drug2', 'conc1', 'conc2', 'response', 'conc_unit'];
const ROWS = [1, 2].flatMap((id) => grid((left) => 100 * left).map((well) => [id, 'Café A', `B${id}`, ...well, 'µM']));
const separated = (separator: string) => table(NAMES.join(separator), ROWS, separator);
const CLEAN = separated(',');
const quoted = (separator: string) =>
  separated('\t')
    .replace(/[^\t\n]+/g, '"$&"')
    .replaceAll('\t', separator);
const editRows = (edit: (row: string) => string) => CLEAN.replace(/.+/g, edit);

describe('a re-saved file gives the blocks of the clean one', () => {
  const savings: Record<string, Data> = {
    gzip: gzipSync(CLEAN),
    'gzip in two members': Buffer.concat([gzipSync(CLEAN.slice(0, 99)), gzipSync(CLEAN.slice(99))]),
    'UTF-8 with a mark': `\ufeff${CLEAN}`,
    'UTF-16 with a mark': iconv.encode(separated('\t'), 'utf-16le', { addBOM: true }),
    'big-endian UTF-16': iconv.encode(CLEAN, 'utf-16be', { addBOM: true }),
    'UTF-16 without a mark': iconv.encode(CLEAN, 'utf-16le'),
    'UTF-32': iconv.encode(CLEAN, 'utf-32le', { addBOM: true }),
    'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
    'half UTF-8 and half Windows-1252': Buffer.concat([
      Buffer.from(CLEAN.slice(0, 300)),
      iconv.encode(CLEAN.slice(300), 'windows-1252'),
    ]),
    'decomposed accents': CLEAN.normalize('NFD'),
    'CR LF': CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'no last line end': CLEAN.trim(),
    semicolons: separated(';'),
    tabs: separated('\t'),
    bars: separated('|'),
    'aligned spaces': quoted('   '),
    'padded quotes': quoted(', '),
    'decimal commas': separated(';').replaceAll('.', ','),
    'quoted decimal commas': quoted(',').replaceAll('.', ','),
    'a sep line': `sep=;\n${separated(';')}`,
    'title rows': `"Screen" of May, 2024\nDrug1: all\n\n,,,\n${CLEAN}`,
    'empty rows and columns': editRows((row) => `,${row},,\n,,,\n  `),
    'comments and a footnote': `${CLEAN.replace('\n2,', '\n# second plate\n2,')}Total,,,84,84,900,\nExported by a reader\n`,
    'percent signs': CLEAN.replaceAll(',µM', ' %,µM'),
    "R's row names": `${NAMES.join('\t')}\n${ROWS.map((row, i) => [i + 1, ...row].join('\t')).join('\n')}`,
    'a workbook': workbook({ Notes: [['Read me']], Data: [['A title'], [], NAMES, ...ROWS] }),
    'a workbook of text': workbook({
      Data: [NAMES, ...ROWS.map((row) => row.map((cell) => `${cell}`.replace('.', ',')))],
    }),
    'one byte at a time': {
      name: 'data.csv',
      async *open() {
        for (const byte of gzipSync(CLEAN)) yield Uint8Array.of(byte);
      },
    },
  };
  it.each(Object.keys(savings))('%s', async (name) => {
    const { blocks, scale } = await read(savings[name]);
    expect(withoutOrigins(blocks)).toEqual(withoutOrigins((await read(CLEAN)).blocks));
    expect(scale).toBe('viability-percent');
  });

  it('reads the clean file as it is written', async () => {
    const { blocks, warnings, sha256, rowsRead } = await read(CLEAN);
    expect(blocks.map(({ id }) => id)).toEqual(['block-1_Cafe-A_B1', 'block-2_Cafe-A_B2']);
    expect(blocks[1].drugs).toEqual([
      { name: 'Café A', unit: 'µM' },
      { name: 'B2', unit: 'µM' },
    ]);
    expect(wellsOf(blocks[1])).toEqual(grid((left) => 100 * left));
    expect([warnings, rowsRead, sha256]).toEqual(['', 32, createHash('sha256').update(CLEAN).digest('hex')]);
  });

  it('ignores the case and spacing of headers', async () => {
    const { blocks } = await read(table('BLOCK ID, Drug 1 ,Drug-2,CONC.1,Conc 2,RESPONSE,Conc Unit', ROWS));
    expect(blocks.map((block) => ({ ...block, keys: {}, identity: Object.values(block.identity.repeat) }))).toEqual(
      (await read(CLEAN)).blocks.map((block) => ({
        ...block,
        keys: {},
        identity: Object.values(block.identity.repeat),
      })),
    );
  });

  it.each([
    ['windows-1251', 'Цисплатин'],
    ['cp932', 'シスプラチン'],
    ['cp949', '시스플라틴'],
    ['gbk', '紫杉醇'],
  ])('reads %s, and says that it guessed', async (encoding, name) => {
    const { blocks, warnings } = await read(
      iconv.encode(CLEAN.replaceAll('Café A', name).replaceAll('µ', 'u'), encoding),
    );
    expect(blocks[0].drugs[0].name).toBe(name);
    expect(warnings).toContain('is not UTF-8');
  });

  it.each(['utf8', 'windows-1252', 'utf-16le'])(
    'keeps names and line numbers across chunks in %s',
    async (encoding) => {
      const rows = '"éé\r\nü",B,1,1,0.5\r\n'.repeat(30_000);
      const { blocks } = await read(iconv.encode(`drug1,drug2,d1,d2,effect\r\n${rows}`, encoding));
      expect(blocks.map(({ drugs, observations }) => [drugs[0].name, observations.d1.length])).toEqual([
        ['éé\nü', 30_000],
      ]);
      const bad = await refusal(iconv.encode(`drug1,drug2,d1,d2,effect\r\n${rows}A,B,1,x,1`, encoding));
      expect(bad.line).toBe(60_002);
    },
  );
});

describe('numbers', () => {
  const effects = async (cells: string[], separator = ';', decimal?: '.' | ',') => {
    const text = table(
      ['d1', 'd2', 'effect'].join(separator),
      cells.map((cell, i) => [i, 1, `"${cell}"`]),
      separator,
    );
    const { blocks, warnings } = await read(text, { decimal });
    return { values: blocks[0].observations.effect, warnings };
  };

  it.each([
    [
      ['1,234', '12,345.6', '987'],
      [1234, 12345.6, 987],
    ],
    [
      ['1.234', '12.345,6', '987'],
      [1234, 12345.6, 987],
    ],
    [
      ['1,234', '0,5'],
      [1.234, 0.5],
    ],
    [
      ['1.234', '0.5'],
      [1.234, 0.5],
    ],
    [
      ['1,234', '1,234,567'],
      [1234, 1234567],
    ],
    [
      ['1\u00a0234,5', '12 345'],
      [1234.5, 12345],
    ],
    [
      ["1'234.5", '−2.5e−1', '１２', "'7", '-0'],
      [1234.5, -0.25, 12, 7, 0],
    ],
  ])('reads %j', async (cells, values) => expect((await effects(cells)).values).toEqual(values));

  it('says when it has read thousands, or could not tell', async () => {
    expect((await effects(['1,234', '0.5'])).warnings).toContain(
      '"1,234" and numbers like it were read with a thousands',
    );
    expect((await effects(['1.234', '987'])).warnings).toContain('read as decimals');
  });

  it('stops where a comma could be either, with the setting that settles it', async () => {
    await expect(effects(['1,234', '987'], ',')).rejects.toMatchObject({ code: 'ambiguous-number', line: 2 });
    await expect(effects(['1,234', '0,5', '0.5'])).rejects.toMatchObject({ code: 'ambiguous-number' });
    const { decimal } = advised((await refusal('d1,d2,effect\n1,1,"1,234"')).message);
    expect((await effects(['1,234', '987'], ',', decimal)).values).toEqual([1234, 987]);
    expect((await effects(['1,234', '987'], ',', ',')).values).toEqual([1.234, 987]);
  });

  it('skips and counts missing effects and doses', async () => {
    const missing = ['', 'NA', 'n/a', 'NaN', 'null', '#N/A', '#DIV/0!', '-', '.', 'n.d.'].map((cell) => [1, 1, cell]);
    const found = await read(table('d1,d2,effect', [...grid(), ...missing, ['NA', 1, 0.5]]));
    expect(wellsOf(found.blocks[0])).toEqual(grid());
    expect([found.rowsRead, found.rowsSkipped]).toEqual([27, 11]);
    expect(found.skipped).toEqual([
      { reason: 'the effect is missing', rows: 10, firstLine: 18 },
      { reason: 'a dose is missing', rows: 1, firstLine: 28 },
    ]);
    expect(found.warnings).toContain('line 28: a dose is missing');
  });
});

describe('bad input gets its cause and place', () => {
  const start = 'd1,d2,effect\n0,0,1\n';
  const damaged = workbook({ Data: [NAMES, ...ROWS] }, 0);
  damaged.write('7', damaged.indexOf('<v>100<') + 3);
  it.each<[string, Data, string, number | null, string | null]>([
    ['no bytes', '', 'empty-file', null, null],
    ['blank lines', '\n \n,,\n', 'empty-file', null, null],
    ['only a header', 'd1,d2,effect\n', 'no-data', 1, null],
    ['no effects', 'd1,d2,effect\n1,1,NA', 'no-data', 1, null],
    ['a missing column', 'A title\nd1,effect\n1,1', 'missing-column', 2, null],
    ['a negative dose', `${start}1,-2,1`, 'negative-dose', 3, 'd2'],
    ['text for a dose', `${start}\n\nhigh,2,1`, 'not-a-number', 5, 'd1'],
    ...['OVRFLW', 'Inf', '1e999', '0x10', '<0.1', '1.2.3', '5 6', '10²', '1,23,4'].map(
      (cell): [string, Data, string, number, string] => [cell, `${start}1,2,"${cell}"`, 'not-a-number', 3, 'effect'],
    ),
    ['a short row', `${start}1,2\n1,2,1`, 'ragged-row', 3, null],
    ['unquoted decimal commas', `${start}1,2,0,5`, 'ragged-row', 3, null],
    ['a title between tables', `${start}Second cell line\n${start}`, 'ragged-row', 3, null],
    ['an open quote', `${start}1,2,"1\n1,2,1\n`, 'bad-quote', 3, null],
    ['text after a quote', `${start}1,"2"x,1\n1,2,"1"\n`, 'bad-quote', 3, null],
    ['a zero byte', `${start}1,2,\0`, 'binary-file', 3, null],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'binary-file', null, null],
    ['a zip archive without a table', zipSync({ 'notes.txt': Buffer.from('None.') }), 'no-data', null, null],
    ['a cut workbook', workbook({ Data: [NAMES] }).subarray(0, 300), 'broken-workbook', null, null],
    ['a changed digit in a workbook', damaged, 'broken-workbook', null, null],
    ['text in a workbook', workbook({ Data: [[], ['d1', 'd2', 'effect'], [1, 'x', 1]] }), 'not-a-number', 3, 'd2'],
    ['fractions among percentages', `${start}1,1,50%`, 'mixed-scales', 3, 'effect'],
  ])('%s', async (_, data, code, line, column) => {
    const error = await refusal(data);
    expect(error).toMatchObject({ code, line, column });
    expect(error.message).toMatch(new RegExp(`^data.csv.*${line ? `line ${line}` : ''}`));
  });

  it('refuses a gzip file that is cut short or damaged, wherever that is', async () => {
    const packed = gzipSync(CLEAN);
    for (const length of [5, 100, packed.length - 3]) {
      expect((await refusal(packed.subarray(0, length))).message).toMatch(/line \d+: the gzip file is truncated/);
    }
    packed[packed.length - 6] ^= 1;
    expect((await refusal(packed)).message).toContain('the gzip file is damaged');
  });

  it('escapes control characters in what it quotes', async () => {
    expect((await refusal(`${start}1,1,\x1b[2Jx`)).message).toContain('"\\u001b[2Jx" is not a number');
  });

  it.each([Buffer.from(CLEAN), gzipSync(CLEAN)])("passes the source's own failure through", async (bytes) => {
    const failure = new Error('connection reset');
    async function* open() {
      yield bytes.subarray(0, 50);
      yield Buffer.alloc(bytes[0] === 0x1f ? 0 : 200_000, '\n');
      throw failure;
    }
    await expect(read({ name: 'data.csv', open })).rejects.toBe(failure);
  });
});

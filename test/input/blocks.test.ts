import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blockIds } from '../../shared/input/blocks/block-ids.js';
import { advised, codesOf, type Cell, grid, read, refusal, sortedWells, table, wellsOf } from './reading.js';

const under = (...labels: Cell[][]) => labels.flatMap((label) => grid().map((well) => [...label, ...well]));
const NAMED = 'drug1,drug2,d1,d2,effect';
const lines = (...rows: string[]) => rows.join('\n');

describe('splitting', () => {
  it.each(['exp', 'block_id', 'PairIndex', 'Experiment', 'batchID', 'cell.line'])('splits by %s', async (name) => {
    const { blocks } = await read(table(`${name},d1,d2,effect`, under([1], [2])));
    expect(blocks.map(({ keys }) => keys)).toEqual([{ [name]: '1' }, { [name]: '2' }]);
  });

  it.each(['plate', 'replicate', 'ray', 'tech_rep'])('pools over %s without a warning', async (name) => {
    const { blocks, warnings } = await read(table(`${name},d1,d2,effect`, under([1], [2])));
    expect([blocks.map(({ id }) => id), blocks[0].observations.d1.length, warnings]).toEqual([['all'], 32, '']);
  });

  it('keeps apart the pairs and cell lines under one id, and says so', async () => {
    const text = table(`block_id,cell,${NAMED}`, under([1, 'X', 'A', 'B'], [1, 'X', 'A', 'C'], [1, 'Y', 'A', 'B']));
    const { blocks, warnings } = await read(text);
    expect(blocks.map(({ id }) => id)).toEqual(['block-1_A_B_X', 'block-1_A_C_X', 'block-1_A_B_Y']);
    expect(warnings).toContain('share the block id "1"');

    const { code, message } = await refusal(text, { blockBy: ['block_id'] });
    expect(code).toBe('mixed-block');
    const pooled = await read(text, advised(message));
    expect(pooled.blocks.map(({ cellLine }) => cellLine)).toEqual([null, 'X']);
    expect(codesOf(pooled.blocks[0])).toEqual(['pooled-cell-lines']);
    expect(pooled.warnings).toContain('Several cell lines were pooled');
  });

  it('warns of an unused column that splits the data, in any block, unless a formula uses it', async () => {
    const text = table('exp,medium,d1,d2,effect', under([1, 24], [2, 24], [2, 48]));
    const { blocks, warnings } = await read(text);
    expect(blocks.map((block) => block.notices.length)).toEqual([0, 1]);
    expect(warnings).toContain('Block exp-2: The column "medium" looks as if it splits');
    expect((await read(text, advised(warnings))).blocks.map(({ id }) => id)).toEqual([
      'exp-1_medium-24',
      'exp-2_medium-24',
      'exp-2_medium-48',
    ]);
    expect((await read(text, { formulaColumns: ['medium'] })).warnings).toBe('');
  });

  it('warns where the unused column separates grids of different doses', async () => {
    const rows = [
      [1, 2, 4],
      [10, 20, 40],
    ].flatMap((doses, i) => grid(undefined, doses).map((well) => [i, ...well]));
    expect((await read(table('donor,d1,d2,effect', rows))).warnings).toContain('"donor" looks as if');
  });

  it('does not warn of well positions and other measurements', async () => {
    const rows = [...grid(), ...grid()].map((well, i) => [
      ...well,
      i,
      i % 4,
      (i >> 2) % 4,
      well[2] * 9,
      well[0] > 1 ? 'high' : 'low',
    ]);
    expect((await read(table('d1,d2,effect,well,col,row,raw,level', rows))).warnings).toBe('');
  });

  it('refuses labels that merged cells left on the first row only', async () => {
    const text = lines('exp,d1,d2,effect', '1,0,0,1', ',1,1,0.5', '2,0,0,1', ',1,1,0.4');
    expect(await refusal(text)).toMatchObject({ code: 'missing-key', line: 3, column: 'exp' });
  });

  it('lists a block whose effects are all missing', async () => {
    const { blocks } = await read(table('exp,d1,d2,effect', [[1, 1, 1, 'NA'], ...under([2])]));
    expect(blocks.map((block) => [block.id, wellsOf(block).length])).toEqual([
      ['exp-1', 0],
      ['exp-2', 16],
    ]);
  });

  it('warns of names that differ only in case', async () => {
    const { blockCount, warnings } = await read(table(NAMED, under(['Taxol', 'B'], ['taxol', 'B'])));
    expect([blockCount, warnings]).toEqual([2, expect.stringContaining('"Taxol" and "taxol"')]);
  });

  it('takes any text as a name', async () => {
    const { blocks } = await read(table(`__proto__,${NAMED}`, under(['constructor', '__proto__', 'toString'])), {
      blockBy: ['__proto__', 'drug1'],
    });
    expect(JSON.stringify(blocks[0].keys)).toBe('{"__proto__":"constructor","drug1":"__proto__"}');
  });
});

describe('a pair in both orders', () => {
  const turned = ([d1, d2, effect]: number[]) => ['B', 'A', d2, d1, effect];

  it.each([
    ['monotherapy', ([d1]: number[]) => d1 === 0],
    ['some combinations', ([, d2]: number[]) => d2 === 8],
  ])('is one block where the other order holds %s', async (_, isTurned) => {
    const { blocks } = await read(
      table(
        NAMED,
        grid().map((well) => (isTurned(well) ? turned(well) : ['A', 'B', ...well])),
      ),
    );
    expect(blocks.map((block) => [block.id, sortedWells(block)])).toEqual([['A_B', grid()]]);
  });

  it('is two blocks, with a warning, where both measure the same doses', async () => {
    const { blocks, warnings } = await read(table(NAMED, [...under(['A', 'B']), ...grid().map(turned)]));
    expect([blocks.map(({ id }) => id), warnings]).toEqual([['A_B', 'B_A'], expect.stringContaining('both orders')]);
  });
});

describe('shared wells', () => {
  const AB = [
    [0, 0, 1],
    [0, 2, 0.7],
    [1, 0, 0.8],
    [1, 2, 0.3],
  ];
  const CA = [
    [0, 0, 1],
    [0, 1, 0.8],
    [3, 0, 0.6],
    [3, 1, 0.2],
  ];

  it.each([
    ['a blank partner', ['A,,1,,0.8', 'B,,2,,0.7', 'C,,3,,0.6', ',,,,1']],
    ['a control in either slot', ['Control,A,0,1,0.8', 'B,DMSO,2,0,0.7', 'NA,C,NA,3,0.6', 'DMSO,vehicle,0,0,1']],
    ['a dosed solvent', ['A,DMSO,1,0.1,0.8', 'B,DMSO,2,0.1,0.7', 'C,DMSO,3,0.1,0.6', 'DMSO,DMSO,0.1,0.1,1']],
    ['the drug as its own partner', ['A,A,1,0,0.8', 'B,B,0,2,0.7', 'C,C,3,0,0.6', 'none,none,0,0,1']],
  ])('with %s join each block once', async (_, singles) => {
    const { blocks } = await read(lines(NAMED, 'A,B,1,2,0.3', ...singles, 'C,A,3,1,0.2'));
    expect(blocks.map(sortedWells)).toEqual([AB, CA]);
  });

  it('stay within their cell line and batch, and spare ones are reported', async () => {
    const text = lines(
      `batch,cell,${NAMED}`,
      '1,X,A,B,1,2,0.3',
      '1,X,A,,1,,0.8',
      '1,Y,A,,1,,0.1',
      '2,X,B,,2,,0.1',
      '1,X,B,,2,,0.7',
      '1,X,,,0,0,1',
    );
    const { blocks, warnings } = await read(text);
    expect(blocks.map(sortedWells)).toEqual([AB]);
    expect(warnings).toContain('2 monotherapy or untreated wells, which went unused');
    expect((await read(text, { blockBy: ['batch'] })).blocks.map(sortedWells)).toEqual([AB]);
  });

  it("come from the block's own plate where that has a curve, and else with a warning", async () => {
    const curve = (plate: number, drug: string, effect: number, doses = [1, 2, 4]) =>
      doses.map((dose) => `${plate},${drug},,${dose},,${effect}`);
    const { blocks } = await read(
      lines(
        `plate,${NAMED}`,
        '1,A,B,1,2,0.3',
        '1,A,C,1,2,0.3',
        '1,,,0,0,1',
        '2,,,0,0,0.9',
        ...curve(1, 'A', 0.8),
        ...curve(1, 'B', 0.7),
        ...curve(1, 'C', 0.6, [1]),
        ...curve(2, 'A', 0.1),
        ...curve(2, 'C', 0.5),
      ),
    );
    expect(blocks.map(({ observations }) => observations.effect)).toEqual([
      [0.3, 0.8, 0.8, 0.8, 0.7, 0.7, 0.7, 1],
      [0.3, 0.8, 0.8, 0.8, 0.6, 0.5, 0.5, 0.5, 1],
    ]);
    expect(blocks.map(codesOf)).toEqual([[], ['singles-on-other-plates']]);
  });

  it('come from other block ids only where a block has none', async () => {
    const { blocks } = await read(
      lines(`block_id,${NAMED}`, '1,A,B,1,2,0.3', '1,A,,1,,0.8', '2,A,,1,,0.1', '3,B,,2,,0.7', ',,,0,0,1'),
    );
    expect(blocks.map(sortedWells)).toEqual([AB]);
    expect(codesOf(blocks[0])).toEqual(['singles-borrowed']);
  });

  it('give a drug with itself two curves, copying a well only where it must', async () => {
    const dealt = (await read(lines(NAMED, 'A,A,1,1,0.5', 'A,,1,,0.8', 'A,,1,,0.7', ',,0,0,1'))).blocks[0];
    expect([sortedWells(dealt), dealt.notices]).toEqual([
      [
        [0, 0, 1],
        [0, 1, 0.7],
        [1, 0, 0.8],
        [1, 1, 0.5],
      ],
      [],
    ]);
    const copied = (await read(lines(NAMED, 'A,A,1,1,0.5', 'A,,1,,0.8'))).blocks[0];
    expect(sortedWells(copied)).toEqual([
      [0, 1, 0.8],
      [1, 0, 0.8],
      [1, 1, 0.5],
    ]);
    expect(codesOf(copied)).toEqual(['singles-used-twice']);
  });

  describe('in a second file', () => {
    const pairs = lines('cell_line,drugA,drugB,concA,concB,viability', 'X,A,B,1,2,0.3', 'X,C,A,3,1,0.2');
    const singles = lines('Cell;Drug;Dose;Viability', 'X;A;1;0,8', 'X;B;2;0,7', 'X;C;3;0,6', 'X;DMSO;0;1', 'Y;A;1;0,1');

    it('are matched by role', async () => {
      const { blocks, warnings, monotherapy } = await read(pairs, { second: singles });
      expect([blocks.map(sortedWells), warnings]).toEqual([[AB, CA], '']);
      expect(monotherapy).toMatchObject({ name: 'single.csv', rowsRead: 5, rowsSkipped: 0 });
    });

    it('are matched by slot where drugs have no names', async () => {
      const { blocks } = await read('d1,d2,effect\n1,2,0.3', { second: table('d1,d2,effect', AB) });
      expect(blocks.map(sortedWells)).toEqual([AB]);
    });

    it('are asked for when they are lacking', async () => {
      expect((await read(pairs)).warnings).toContain('"monotherapy":"<file>"');
    });

    it.each([
      ['another size of scale', pairs, singles.replace(/0,(\d)/g, '$10'), 'mixed-scales'],
      ['the opposite scale', pairs, singles.replace('Viability', 'Inhibition'), 'mixed-scales'],
      ['cell lines that the pairs do not name', lines(NAMED, 'A,B,1,2,0.3'), singles, 'missing-column'],
      ['no drug names', pairs, 'dose,viability\n1,0.5', 'missing-column'],
      ['a bad cell', pairs, `${singles}\nX;A;-1;1`, 'negative-dose'],
    ])('are refused with %s', async (_, main, second, code) => {
      expect(await refusal(main, { second })).toMatchObject({ code, message: expect.stringMatching(/^single.csv/) });
    });
  });
});

describe('units', () => {
  const header = `${NAMED},unit1,unit2`;

  it('are converted exactly, across shared wells too', async () => {
    const text = lines(
      header,
      'A,B,70,1,0.5,nM,mg/L',
      'A,B,0.07,2,0.4,µM,ug/ml',
      'B,A,0,7e-8,0.8,,M',
      'B,,3000,,0.7,ng/mL,',
    );
    const [block] = (await read(text)).blocks;
    expect(wellsOf(block)).toEqual([
      [70, 1, 0.5],
      [70, 2, 0.4],
      [70, 0, 0.8],
      [0, 3, 0.7],
    ]);
    expect(block.drugs.map(({ unit }) => unit)).toEqual(['nM', 'mg/L']);
  });

  it('may be written in the cells', async () => {
    const [block] = (await read('d1,d2,effect\n0,0,1\n300 nM,1e-2uM,0.5\n1.5 uM,2 uM,0.2')).blocks;
    expect(wellsOf(block)).toEqual([
      [0, 0, 1],
      [300, 0.01, 0.5],
      [1500, 2, 0.2],
    ]);
  });

  it.each([[['uM', 'ug/ml']], [['uM', 'nM', '']], [['drops', 'uM']]])('are refused as %j', async (units) => {
    const { code, message } = await refusal(
      table(
        header,
        units.map((unit, i) => ['A', 'B', i + 1, 1, 0.5, unit, 'nM']),
      ),
    );
    expect([code, message]).toEqual(['mixed-units', expect.stringContaining('the doses of "A"')]);
  });

  it('are assumed, with a warning, where some rows give none', async () => {
    const [block] = (await read(lines(header, 'A,B,1,1,0.5,uM,uM', 'A,B,2,1,0.4,,uM'))).blocks;
    expect([block.drugs[0].unit, codesOf(block)]).toEqual(['uM', ['unit-assumed']]);
  });
});

describe('block ids', () => {
  const awkward = [
    'a',
    'A',
    'a/b',
    'a\\b',
    'a b',
    'a_b',
    '..',
    '../x',
    '.',
    'CON',
    'nul.txt',
    'é',
    'e',
    '顺铂',
    '紫杉醇',
    'all',
    'x'.repeat(300),
  ];
  const name = fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'grapheme', minLength: 1 }));
  const blocks = fc.uniqueArray(fc.array(name, { maxLength: 2 }), {
    selector: (parts) => parts.join('\0'),
    maxLength: 30,
  });

  it('are safe, distinct in any case, and the same in any order', () => {
    const check = (all: string[][]) => {
      const ids = blockIds(all.length, (i) => all[i]);
      for (const id of ids) {
        expect(id).toMatch(/^[a-z0-9]([\w.-]{0,118}[a-z0-9])?$/i);
        expect(id).not.toMatch(/\.\.|^(con|nul)(\.|$)/i);
      }
      expect(new Set(ids.map((id) => id.toLowerCase())).size).toBe(all.length);
      expect(blockIds(all.length, (i) => all[all.length - 1 - i]).reverse()).toEqual(ids);
    };
    fc.assert(fc.property(blocks, check), { seed: 1, numRuns: 300 });
  });

  it('and their wells do not depend on the order of the rows', async () => {
    const rows = [...under([1, 'A', 'B'], [2, 'A', 'b'], [2, 'a', 'B']), [1, 'A', '', 4, '', 0.3]];
    const byId = async (order: Cell[][]) =>
      Object.fromEntries(
        (await read(table(`exp,${NAMED}`, order))).blocks.map((block) => [block.id, sortedWells(block)]),
      );
    const expected = await byId(rows);
    const shuffled = fc.shuffledSubarray(rows, { minLength: rows.length });
    await fc.assert(
      fc.asyncProperty(shuffled, async (order) => {
        expect(await byId(order)).toEqual(expected);
      }),
      { seed: 1, numRuns: 10 },
    );
  });
});

import { describe, expect, it } from 'vitest';
import { previewSource } from '../../shared/input/preview.js';
import { inputOptionsSchema } from '../../shared/input/schema.js';
import { analyseCampaign } from '../../shared/core.js';
import {
  codesOf,
  advised,
  type Cell,
  grid,
  read,
  refusal,
  sortedWells,
  table,
  toSource,
  wellsOf,
  workbook,
} from './reading.js';

const percent = (left: number) => 100 * left;
const each = (header: string, row: (well: number[], i: number) => Cell[]) => table(header, grid().map(row));
const under = (...labels: Cell[][]) => labels.flatMap((label) => grid().map((well) => [...label, ...well]));
const names = ({ drugs }: { drugs: { name: string | null }[] }) => drugs.map(({ name }) => name);

describe('doses without known names', () => {
  it.each([
    ['Taxol Concentration,5-FU Concentration,viability', []],
    ['conc_Taxol,conc_5-FU,viability', []],
    ['Taxol_nM,5-FU (ug/ml),viability', []],
    ['[Taxol],[5-FU],Relative OD600', []],
    ['Taxol,5-FU,viability', ['columns']],
    ['Taxol,5-FU,out', ['columns']],
  ])('are found in %s', async (header, doubts) => {
    for (const separator of [',', '\t', '; ']) {
      const found = await read(`Dose response\n${table(header.replaceAll(',', separator), grid(), separator)}`);
      expect([names(found.blocks[0]), wellsOf(found.blocks[0]), found.doubts]).toEqual([
        ['Taxol', '5-FU'],
        grid(),
        doubts,
      ]);
      expect(found.warnings.includes('were taken')).toBe(doubts.length > 0);
    }
  });

  it('are told from positions, replicates and statistics', async () => {
    const found = await read(
      each('i,j,rep,P,Q,Mean,SD,N', ([d1, d2, left], i) => [i >> 2, i % 4, 1, d1, d2, left, left / 9, 3]),
    );
    expect(found.columns).toEqual({ d1: 'P', d2: 'Q', effect: 'Mean' });
  });

  it('may lie on rays, or stand under the names of drug columns', async () => {
    const rays = [1, 2, 4, 8]
      .flatMap((dose) => [
        [dose, 0],
        [0, 3 * dose],
        [dose, 3 * dose],
      ])
      .map(([d1, d2]) => [d1, d2, 1 / (1 + d1 + d2)]);
    expect(wellsOf((await read(table('drugA,drugB,value', rays))).blocks[0])).toEqual(rays);
  });

  it('are found past a sheet of notes, a row of units or a first row with a gap', async () => {
    const rows = [['P', 'Q', 'out'], ...grid()];
    const files = [
      workbook({
        Notes: [
          ['Drug', 'Plate'],
          ['see', 'below'],
        ],
        Data: rows,
      }),
      table('P,Q,out\n-,-,-', grid()),
      table('P,Q,out\nNA,0,1.03', grid()),
    ];
    for (const file of files) expect(wellsOf((await read(file)).blocks[0])).toEqual(grid());
  });

  it('are found in rows in memory', async () => {
    const rows = grid(percent).map(([Taxol, Cisplatin, out]) => ({ Taxol, Cisplatin, out }));
    expect(names((await analyseCampaign(rows, { bootstrap: { replicates: 0 } })).blocks[0])).toEqual([
      'Taxol',
      'Cisplatin',
    ]);
  });
});

describe('a suggestion', () => {
  it.each([
    ['two effects', each('P,Q,first,second', ([d1, d2, left]) => [d1, d2, left, 1 - left])],
    ['a dose in two units', each('P,P2,Q,effect', ([d1, d2, left]) => [d1, 1000 * d1, d2, left])],
    ['a known name on a useless column', each('d1,d2,inhibition,viability', ([d1, d2, left]) => [d1, d2, 7, left])],
  ])('works on a file with %s', async (_, text) => {
    const { blocks } = await read(text, advised((await refusal(text)).message));
    expect(wellsOf(blocks[0])).toEqual(grid());
  });

  it.each([
    [
      'no doses',
      each('u,v,w', ([, , left], i) => [left, Math.sin(i) + 1, left * left]),
      'No two columns of numbers form a grid',
    ],
    ['no header', table('A,B,0,0,1', under(['A', 'B']).slice(1)), 'The nearest layout'],
    ['no effect', each('d1,d2,note', ([d1, d2]) => [d1, d2, 'x']), 'No other column holds numbers'],
  ])('is not made for a file with %s', async (_, text, cause) => {
    const { message } = await refusal(text);
    expect([message.includes(cause), message.includes('{"input"')]).toEqual([true, false]);
  });

  it('comes with the first rows and the candidates, for a page to show', async () => {
    const text = `A title\n${each('P,Q,first,second', ([d1, d2, left]) => [d1, d2, left, 1 - left]).replace('P,Q', 'd1,d2')}`;
    const { rows, headerLine, roles } = await previewSource(toSource(text, 'data.csv'), inputOptionsSchema.parse({}));
    expect([rows[1].cells, headerLine]).toEqual([['d1', 'd2', 'first', 'second'], 2]);
    expect(roles).toMatchObject({ d1: ['d1'], d2: ['d2'], effect: ['first', 'second'] });
  });
});

describe('the effect', () => {
  it.each([
    ['RLU', 'pct_viability_72h_x'],
    ['response', 'normalized_response'],
    ['Mean', 'Normalized Mean'],
    ['ReadoutValue', 'RelativeViability'],
    ['signal', 'viability'],
  ])('is not %s but %s, and the other is named', async (raw, normalised) => {
    const found = await read(each(`d1,d2,${raw},${normalised}`, ([d1, d2, left]) => [d1, d2, 9000 * left, left]));
    expect(wellsOf(found.blocks[0])).toEqual(grid());
    if (raw !== 'ReadoutValue') expect(found.warnings).toContain(`"${raw}" was left out`);
  });

  it('is not a prediction or a score', async () => {
    const text = each('d1,d2,RLU,expected_inhibition,bliss_pct', ([d1, d2, left]) => [
      d1,
      d2,
      9000 * left,
      1 - left,
      left,
    ]);
    expect(await read(text)).toMatchObject({ columns: { effect: 'RLU' }, warnings: '' });
  });

  it('is a share of its total, unless the total is of something else or the scale is set', async () => {
    const counts = (total: (i: number) => number) => each('d1,d2,dead,n', ([d1, d2], i) => [d1, d2, i, total(i)]);
    const last = async (text: string, scale?: 'raw') =>
      (await read(text, { scale })).blocks[0].observations.effect.at(-1);
    expect([
      await last(counts((i) => 5 + i)),
      await last(counts(() => 3)),
      await last(
        counts(() => 20),
        'raw',
      ),
    ]).toEqual([75, 15, 15]);
  });

  it.each<[string, number, (left: number) => number]>([
    ['inhibition-fraction', -0.2, (left) => 1 - left],
    ['inhibition-percent', 31, (left) => 100 - 100 * left],
    ['viability-percent', 142, percent],
    ['viability-fraction', 0.6, (left) => left],
  ])('stays %s when its one control reads %d', async (scale, control, effect) => {
    const rows = grid(effect, [0, 0.03, 0.3, 3, 30]).with(0, [0, 0, control]);
    expect((await read(table('d1,d2,response', rows))).scale).toBe(scale);
  });
});

describe('wells without a drug', () => {
  const withControls = (label: string, level: number, header = 'type') =>
    table(`d1,d2,viability,${header}`, [
      ...grid(percent).map((well) => [...well, 'sample']),
      [0, 0, level, label],
      [0, 0, level + 1, label],
    ]);

  it.each(['Blank', 'media only', 'killed', 'pos_ctrl', 'Cell control', 'day 0'])(
    'are left out when marked %s',
    async (label) => {
      const { blocks, skipped } = await read(withControls(label, label === 'day 0' ? 40 : 1, 'note'));
      expect([wellsOf(blocks[0]), skipped[0].rows]).toEqual([grid(percent), 2]);
    },
  );

  it.each(['positive control', 'blank control', 'vehicle'])(
    'are kept when marked %s, if they read as untreated',
    async (label) => {
      const { blocks, warnings } = await read(withControls(label, 98));
      expect([wellsOf(blocks[0]).length, warnings]).toEqual([18, '']);
    },
  );

  it.each<[string, (left: number) => number, number[]]>([
    ['blanks', percent, [0, 1, -1]],
    ['uninfected wells', (left) => 100 - 100 * left, [101, 99]],
    ['blanks beside drugs that do nothing', (left) => 97 + 3 * Math.sin(90 * left), [0, 1]],
  ])('are left out, with a warning, where only their values show %s', async (_, effect, levels) => {
    const { blocks } = await read(table('d1,d2,effect', [...grid(effect), ...levels.map((level) => [0, 0, level])]));
    expect([wellsOf(blocks[0]), codesOf(blocks[0])]).toEqual([grid(effect), ['untreated-groups']]);
  });

  it('are kept where two plates differ in level', async () => {
    const rows = [9000, 9100, 4000, 4100].flatMap((level) => grid((left) => level * left));
    expect(wellsOf((await read(table('d1,d2,effect', rows))).blocks[0])).toEqual(rows);
  });
});

describe('a blank dose', () => {
  const blanked = grid().map((well) => well.map((value, i) => (i < 2 && value === 0 ? null : value)));

  it('is 0 in a file that never writes 0 for a drug', async () => {
    expect(await read(table('d1,d2,effect', blanked))).toMatchObject({ rowsSkipped: 0, warnings: '' });
  });

  it('is not 0 below a merged cell', async () => {
    const rows = grid(undefined, [1, 2, 4, 8]).map((well, i) => (i % 4 ? well.with(0, null as never) : well));
    expect((await read(table('d1,d2,effect', rows))).warnings).toContain('a dose is missing; 12 such rows');
  });
});

describe('a context', () => {
  it.each(['strain', 'Isolate', 'Time (h)', 'timepoint', 'day', 'condition', 'study'])(
    '%s splits a block, unless a formula uses it',
    async (name) => {
      const text = table(`${name},d1,d2,effect`, under([1], [2]));
      expect((await read(text)).blocks.map(({ keys }) => keys)).toEqual([{ [name]: '1' }, { [name]: '2' }]);
      expect((await read(text, { formulaColumns: [name] })).blockCount).toBe(1);
    },
  );

  it.each([
    ['is the same within each block', table('exp,strain,d1,d2,effect', under([1, 'X'], [2, 'Y'])), ['exp-1', 'exp-2']],
    [
      'only describes the wells',
      each('condition,d1,d2,effect', (well) => [well[0] && well[1] ? 'both' : 'alone', ...well]),
      ['all'],
    ],
    ['is a clock', table('time,d1,d2,effect', under(['10:05'], ['10:20'])), ['all']],
  ])('leaves the ids alone where it %s', async (_, text, ids) =>
    expect((await read(text)).blocks.map(({ id }) => id)).toEqual(ids),
  );

  it("keeps another strain's single drugs out of a block, also from a second file", async () => {
    const pairs = grid()
      .filter(([d1, d2]) => d1 && d2)
      .map((well) => ['X', 'A', 'B', ...well]);
    const singles = ['X', 'Y'].flatMap((strain) =>
      ['A', 'B'].flatMap((drug) => [1, 2, 4].map((dose) => [strain, drug, dose, 0.9 / dose])),
    );
    const header = 'strain,drug1,drug2,d1,d2,effect';
    const inOne = await read(
      table(header, [...pairs, ...singles.map(([strain, drug, dose, left]) => [strain, drug, '', dose, 0, left])]),
    );
    const inTwo = await read(table(header, pairs), { second: table('strain,drug,dose,effect', singles) });
    for (const { blocks } of [inOne, inTwo]) expect(blocks.map((block) => wellsOf(block).length)).toEqual([15]);
  });
});

describe('logged doses', () => {
  it('are one dose within 1%, in any order of the rows', async () => {
    const rows = grid().map(([d1, d2, left], i) => [
      d1 * (1 + (i % 4) / 500 - 0.003),
      d2 * (1 + (i >> 2) / 500 - 0.003),
      left,
    ]);
    for (const order of [rows, rows.toReversed()])
      expect(sortedWells((await read(table('d1,d2,effect', order))).blocks[0])).toEqual(grid());
  });
});

describe('a column for each of several drugs', () => {
  it.each(['P,Q,R', 'P (uM),Q (uM),R (uM)'])('finds a drug that starts far down under %s', async (header) => {
    const first = Array.from({ length: 320 }, () => grid().map(([a, b, left]) => [a, b, 0, left])).flat();
    const { blocks } = await read(
      table(`${header},viability`, [...first, ...grid().map(([a, c, left]) => [a, 0, c, left])]),
    );
    expect(blocks.map(({ id }) => id)).toEqual(['P_Q', 'P_R']);
  });

  it('gives a block for each pair, with the single wells shared', async () => {
    const rows = [
      ...grid().map(([a, b, left]) => [a, b, 0, left]),
      ...grid().flatMap(([a, c, left]) => (c ? [[a, null, c, left]] : [])),
    ];
    const { blocks } = await read(table('P (uM),Q (nM),R (mM),viability', rows));
    expect(blocks.map((block) => [block.id, block.drugs[1].unit, sortedWells(block)])).toEqual([
      ['P_Q', 'nM', grid()],
      ['P_R', 'mM', grid()],
    ]);
  });
});

describe('a third drug', () => {
  const HEADER = 'drug1,drug2,drug3,conc1,conc2,conc3,conc_unit,viability';
  const DOSES = [0, 0.25, 1, 4, 16];
  /** Three drugs that act independently. */
  const cube = DOSES.flatMap((a) =>
    DOSES.flatMap((b) => [0, 1, 19].map((c) => ['A', 'B', 'C', a, b, c, 'uM', 100 / (1 + a) / (1 + b) / (1 + c)])),
  );

  it('gives a block for each of its doses, and says what that is not', async () => {
    const { blocks, scale, warnings } = await read(table(HEADER, cube));
    expect([blocks.map(({ id }) => id), scale]).toEqual([['A_B_C-0', 'A_B_C-1', 'A_B_C-19'], 'viability-percent']);
    expect(blocks[1]).toMatchObject({
      keys: { drug3: 'C', conc3: '1' },
      thirdDrug: { name: 'C', dose: 1, unit: 'uM', key: 'conc3' },
    });
    expect(warnings).toMatch(/^[^\n]*no test of a three-way interaction[^\n]*$/);
  });

  it.each(['A', 'conc1'])('is the one that the configuration calls %s', async (thirdDrug) => {
    const { blocks } = await read(table(HEADER, cube), { thirdDrug });
    expect(blocks.map((block) => [...names(block), block.thirdDrug?.dose])).toEqual(
      DOSES.map((dose) => ['B', 'C', dose]),
    );
  });

  it('is not counted twice by Bliss, nor taken for a dead control', async () => {
    const rows = cube.map((row) => Object.fromEntries(HEADER.split(',').map((name, i) => [name, row[i]])));
    const { results } = await analyseCampaign(rows, { bootstrap: { replicates: 0 } });
    expect(results[1].bliss).toBeCloseTo(0, 3);
    expect(results[1].excess).toBeCloseTo(results[0].excess!, 3);
    expect(results[2].bliss).toBeCloseTo(0, 3);
    for (const { tau, flags } of results)
      expect([tau, flags.includes('unusual-control')]).toEqual([expect.closeTo(results[0].tau!, 3), false]);
  });

  it('has one key for a dose however it is written', async () => {
    const text = table(
      'd1,d2,d3,effect',
      ['300 nM', '0.3 uM', '301 nM'].flatMap((dose) => grid().map((well) => well.toSpliced(2, 0, dose as never))),
    );
    expect((await read(text)).blocks.map(({ thirdDrug }) => thirdDrug)).toMatchObject([{ unit: 'nM', dose: 300 }]);
  });

  it.each([
    ['a fourth', 'd1,d2,d3,d4,effect\n1,1,1,1,0.5', {}, 'third-drug'],
    ['no dose', 'd1,d2,drug3,effect\n1,1,C,0.5', {}, 'third-drug'],
    ['text for a dose', 'd1,d2,d3,effect\n1,1,1,0.5\n1,1,high,0.5', {}, 'not-a-number'],
    ['text for its only dose', 'd1,d2,d3,effect\n1,1,0,0.5\n1,1,high,0.5', {}, 'not-a-number'],
    ['a wrong name', table(HEADER, cube), { thirdDrug: 'Z' }, 'missing-column'],
  ])('is refused with %s', async (_, text, options, code) => expect((await refusal(text, options)).code).toBe(code));
});

import { describe, expect, it } from 'vitest';
import { codesOf, grid, open, read, table, wellsOf } from './reading.js';

const rows = ['X', 'Y'].flatMap((line) =>
  [2, 1].flatMap((rep) =>
    grid((left) => 100 * left + rep).map((well, i) => [
      line,
      rep,
      `P${rep}`,
      `${line === 'X' ? 'B' : 'C'}${i + 1}`,
      ...well,
    ]),
  ),
);
const TEXT = table('cell_line,replicate,plate,well,d1,d2,viability', rows);

describe('input.exclude', () => {
  it.each([
    ['a dose pair of one block', { block: 'X', d1: 2, d2: 8 }, [2, 0]],
    ['one dose', { d2: 0.5 }, [8, 8]],
    ['one replicate, as the file numbers it', { block: 'Y', replicate: 1 }, [0, 16]],
    ['a plate', { plate: 'P2' }, [16, 16]],
    ['a well', { plate: 'P1', well: 'b07' }, [1, 0]],
    ['a line of the file', { line: 8 }, [1, 0]],
  ])('leaves out %s', async (_, rule, counts) => {
    const options = { exclude: [{ ...rule, reason: 'a bubble' }] };
    const { blocks, warnings } = await read(TEXT, options);
    expect([blocks.map(({ excluded }) => excluded!.length), warnings]).toEqual([counts, '']);
    expect(blocks.map((block) => wellsOf(block).length)).toEqual(counts.map((count) => 32 - count));
    expect((await open(TEXT, options)).exclusions).toEqual([{ ...options.exclude[0], wells: counts[0] + counts[1] }]);
  });

  it('keeps each well with its place and its reason', async () => {
    const exclude = [
      { block: 'Z', reason: 'none such' },
      { d1: 2, d2: 0, replicate: 1, reason: 'a bubble' },
    ];
    const found = await read(TEXT, { exclude });
    expect(found.blocks[0].excluded).toEqual([
      {
        d1: 2,
        d2: 0,
        effect: 34.333,
        replicate: 1,
        file: 'data.csv',
        sheet: null,
        line: 26,
        plate: 'P1',
        well: 'B9',
        rule: 1,
        reason: 'a bubble',
      },
    ]);
    expect([codesOf(found), found.warnings]).toEqual([['exclusion-unmatched'], expect.stringContaining('"block":"Z"')]);
  });

  it('counts replicates by their column, also where an earlier one is missing', async () => {
    const wide = table(
      'd1,d2,viability1,viability2',
      grid((left) => 100 * left).map(([d1, d2, value], i) => [d1, d2, i === 5 ? null : value, value + 1]),
    );
    const { blocks } = await read(wide, { exclude: [{ replicate: 1, reason: 'a blocked tip' }] });
    expect(blocks[0].observations.effect).toEqual(grid((left) => 100 * left).map(([, , value]) => value + 1));
  });
});

it('input.names fills in what the file lacks, or replaces it for one block, and keeps the ids', async () => {
  const names = [
    { drug1: 'Taxol', drug2: 'Cisplatin', unit1: 'nM', cellLine: 'Z' },
    { block: 'Y', drug2: 'Oxaliplatin', cellLine: 'W' },
  ];
  const { blocks } = await read(TEXT, { names });
  expect(blocks.map(({ id, identity, drugs }) => [id, identity.pair, identity.cellLine, drugs[0].unit])).toEqual([
    ['X', ['Cisplatin', 'Taxol'], 'X', 'nM'],
    ['Y', ['Oxaliplatin', 'Taxol'], 'W', 'nM'],
  ]);
});

describe("a block's identity", () => {
  const identities = async (header: string, ...values: (string | number)[][]) =>
    (
      await read(
        table(
          `${header},d1,d2,effect`,
          values.flatMap((own) => grid().map((well) => [...own, ...well])),
        ),
      )
    ).blocks;

  it('has the pair in either order, a strain as its line, and experiments apart from the context', async () => {
    const blocks = await identities(
      'drug1,drug2,strain,batch,time (h),target',
      ['B', 'A', 'WT', 1, 24, 'MEK'],
      ['B', 'A', 'WT', 1, 48, 'MEK'],
    );
    expect(blocks[1]).toMatchObject({
      identity: { pair: ['A', 'B'], cellLine: 'WT', repeat: { batch: '1' }, context: { 'time (h)': '48' } },
      time: { value: 48, unit: 'h', key: 'time (h)' },
      annotations: { target: 'MEK' },
    });
  });

  it('has a time that only goes with the experiment, and so is no key', async () => {
    const blocks = await identities('exp,hours', [1, 24], [2, 48]);
    expect(blocks.map(({ id, identity }) => [id, identity.context])).toEqual([
      ['exp-1', { hours: '24' }],
      ['exp-2', { hours: '48' }],
    ]);
  });
});

import { expect, it } from 'vitest';
import { describeOutside, outside } from '../outside-data.js';
import { onDisk, read, sortedWells, wellsOf, withoutOrigins } from './reading.js';

const data = (path: string) => onDisk(outside('data', path));

describeOutside("other people's files", () => {
  it.each([
    ['checkerboard.csv', 11, 10_304, 'viability-fraction', ''],
    ['antivirals.csv', 11, 3520, 'raw', ''],
    ['ray.csv', 1, 378, 'raw', ''],
    ['sim-synergy.csv', 1, 147, 'viability-fraction', ''],
    ['sim-partial.csv', 1, 147, 'viability-fraction', ''],
    ['sim-inactive.csv', 1, 147, 'viability-fraction', ''],
    ['sim-increasing.csv', 1, 147, 'raw', ''],
    ['sim-ray.csv', 1, 120, 'viability-fraction', ''],
    ['screens/mathews-griner.csv.gz', 466, 466 * 36, 'viability-percent', ''],
    ['screens/decrease-18.xlsx', 18, 18 * 64, 'inhibition-percent', ''],
    ['screens/oneil-hard-blocks.csv', 2, 464, 'viability-fraction', ''],
    ['formats/ONEILTable.csv', 2, 200, 'inhibition-percent', ''],
    ['formats/ONEILMatrix.csv', 2, 50, 'inhibition-percent', ''],
    ['formats/example.xlsx', 2, 18, 'inhibition-percent', ''],
    ['formats/exampleTable.csv', 6, 384, 'inhibition-percent', ''],
    ['formats/mathews_drug_row.csv', 2, 72, 'viability-percent', 'baseline is not quite 100'],
    ['formats/sample_data_1.csv', 1, 49, 'viability-fraction', ''],
    ['formats/sham_2d.csv', 1, 108, 'viability-fraction', 'no wells on its own'],
    ['formats/lee_UMSCC22B.csv', 1, 13, 'viability-fraction', 'no untreated well'],
  ])('%s has %i blocks', async (path, count, wells, scale, warning) => {
    const found = await read(data(path));
    expect([found.blocks.length, found.blocks.flatMap(wellsOf).length, found.scale]).toEqual([count, wells, scale]);
    expect(found.warnings).toEqual(warning && expect.stringContaining(warning));
  });

  it('the checkerboard is split by experiment, and keeps its plates', async () => {
    const { blocks, rowsSkipped } = await read(data('checkerboard.csv'));
    expect(blocks[0]).toMatchObject({ id: 'exp-1', keys: { exp: '1' } });
    expect([blocks[0].observations.columns.plate.length, rowsSkipped]).toEqual([960, 16]);
  });

  it('Mathews Griner has ibrutinib with itself', async () => {
    const block = (await read(data('screens/mathews-griner.csv.gz'))).blocks[208];
    const ibrutinib = { name: 'Ibrutinib (PCI-32765)', unit: 'nM' };
    expect(block).toMatchObject({ keys: { BlockId: '209' }, drugs: [ibrutinib, ibrutinib], cellLine: 'TMD8' });
    expect(wellsOf(block)[0]).toEqual([2500, 50, 17.370905]);
  });

  it("ALMANAC's monotherapy rows serve both slots, on their own plates", async () => {
    const { blocks, scale, warnings } = await read(data('screens/almanac.csv'));
    expect([blocks.length, scale]).toEqual([152, 'viability-percent']);
    expect(warnings).toMatch(/^[^\n]*percent growth[^\n]*$/);
    const wells = wellsOf(blocks.find(({ id }) => id === 'Dasatinib_Temozolomide_PC-3')!);
    const count = (first: boolean, second: boolean) =>
      wells.filter(([d1, d2]) => d1 > 0 === first && d2 > 0 === second).length;
    expect([count(true, true), count(true, false), count(false, true)]).toEqual([9, 3, 3]);
    for (const { observations } of blocks) expect(new Set(observations.columns.plate).size).toBe(1);
  });

  it("O'Neil's single agents join by batch, cell line and drug", async () => {
    const found = await read(data('screens/oneil-combo.csv'), { second: data('screens/oneil-single.csv') });
    expect(found).toMatchObject({ blockCount: 604, layout: 'wide', scale: 'viability-fraction', warnings: '' });
    for (const block of found.blocks) {
      const alone = (slot: number) =>
        new Set(wellsOf(block).flatMap((well) => (well[1 - slot] === 0 ? [well[slot]] : [])));
      expect([alone(0).size, alone(1).size]).toEqual([8, 8]);
    }
    expect(wellsOf(found.blocks[0])).toHaveLength(16 * 4 + 2 * 8 * 6);
    expect(wellsOf(found.blocks[0])).toContainEqual([0.0045, 0, 0.98299]);
  });

  it("O'Neil's CSV and workbook hold the same blocks, and its matrix the same doses", async () => {
    const [csv, xlsx, matrix] = await Promise.all(
      ['ONEILTable.csv', 'ONEILTable.xlsx', 'ONEILMatrix.csv'].map((name) => read(data(`formats/${name}`))),
    );
    expect(withoutOrigins(xlsx.blocks)).toEqual(withoutOrigins(csv.blocks));
    const doses = ({ blocks }: typeof csv) => [...new Set(sortedWells(blocks[0]).map(([d1, d2]) => `${d1} ${d2}`))];
    expect(doses(matrix)).toEqual(doses(csv));
  });

  it('three drugs give a block for each dose of the third', async () => {
    const { blocks, scale } = await read(data('formats/NCATSTable.csv'));
    expect([blocks.length, scale, wellsOf(blocks[1]).length]).toEqual([24, 'viability-percent', 100]);
    expect(blocks[1].thirdDrug).toEqual({ name: 'Darunavir Ethanolate', unit: 'uM', dose: 10, key: 'conc3' });
  });

  it("a dispenser's log gives one grid, without the wells of the drug beside it", async () => {
    for (const columns of [{}, { d1: 'AMG232', d2: 'TMZ' }]) {
      const { blocks } = await read(data('plates/d300e/joined.csv'), { columns });
      const { d1, d2 } = blocks[0].observations;
      expect([blocks.length, new Set(d1).size, new Set(d2).size, d1.length]).toEqual([1, 9, 9, 168]);
    }
  });

  it('columns named after drugs are found by their grid', async () => {
    const { blocks, scale } = await read(data('formats/lee_nl22B2.csv'));
    expect([blocks[0].drugs.map(({ name }) => name), wellsOf(blocks[0])[1], scale]).toEqual([
      ['schd', 'hpr'],
      [0, 0.1, 0.7666],
      'viability-fraction',
    ]);
  });
});

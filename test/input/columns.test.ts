import { describe, expect, it } from 'vitest';
import { advised, grid, read, refusal, table, wellsOf } from './reading.js';

const withMore = (header: string, ...more: (string | number)[]) =>
  table(
    header,
    grid().map((well) => [...well, ...more]),
  );

describe('column names', () => {
  it.each([
    'd1,d2,effect',
    'A,B,response',
    'ConcRow,ConcCol,Response',
    'conc_r,conc_c,viability',
    'RowConcs,ColConcs,% Viability',
    'drug1.conc,drug2.conc,E',
    'drugADose,drugBDose,relative viability',
    'Dose A,Dose B,Viability (fraction of control)',
    'CONC1,CONC2,PERCENTGROWTH',
    'conc1,conc2,viability_72h',
    'ANCHOR_CONC,LIBRARY_CONC,survival',
  ])('knows %s, in any order', async (header) => {
    const reversed = table(
      header.split(',').reverse().join(),
      grid().map((well) => well.toReversed()),
    );
    expect(wellsOf((await read(reversed)).blocks[0])).toEqual(grid());
  });

  it.each([
    ['Conc1 (µM),Conc2 [nM]', 'µM', 'nM'],
    ['conc1_uM,conc2nM', 'uM', 'nM'],
    ['dose_a_ng_ml,Conc2..uM.', 'ng/ml', 'uM'],
    ['Drug 1 (nM),Drug 2 (mg/kg)', 'nM', 'mg/kg'],
    ['"drugA Conc\n(µM)",drugB Conc in mM', 'µM', 'mM'],
  ])('takes the units from %j', async (header, ...units) => {
    const [block] = (await read(table(`${header},effect`, grid()))).blocks;
    expect(block.drugs.map(({ unit }) => unit)).toEqual(units);
    expect(wellsOf(block)).toEqual(grid());
  });

  it('takes the units from a row below the header', async () => {
    const { blocks } = await read(table('d1,d2,effect\n(uM),nM,%', grid()));
    expect([blocks[0].drugs.map(({ unit }) => unit), wellsOf(blocks[0])]).toEqual([['uM', 'nM'], grid()]);
  });

  it('prefers a clear name to a vague one', async () => {
    const { columns } = await read(withMore('conc1,conc2,viability,A,B,signal,Viability (SD)', 1, 2, 3, 4));
    expect(columns).toEqual({ d1: 'conc1', d2: 'conc2', effect: 'viability' });
  });

  it.each([
    'd1,d2,viability,inhibition',
    'd1,d2,effect,conc1',
    'd1,d2,viability24,viability48',
    'd1,d2,viability_24h,viability_48h',
    'd1,d2,response,response1',
  ])('stops at %s, with a setting that settles it', async (header) => {
    const { code, message } = await refusal(withMore(header, 7));
    expect(code).toBe('ambiguous-column');
    expect(wellsOf((await read(withMore(header, 7), advised(message))).blocks[0])).toEqual(grid());
  });

  it('names the drugs after their dose columns', async () => {
    const text = table(
      'well,Cisplatin (uM),Taxol (nM),out',
      grid().map((well, i) => [i, ...well]),
    );
    const [block] = (await read(text)).blocks;
    expect(wellsOf(block)).toEqual(grid());
    expect(block.drugs).toEqual([
      { name: 'Cisplatin', unit: 'uM' },
      { name: 'Taxol', unit: 'nM' },
    ]);
  });

  it('keeps names and units with their doses when the configuration swaps them', async () => {
    const text = withMore('conc1,conc2,effect,drug1,drug2,unit1,unit2', 'A', 'B', 'uM', 'nM');
    const [block] = (await read(text, { columns: { d1: 'conc2', d2: 'conc1' } })).blocks;
    expect(block.drugs).toEqual([
      { name: 'B', unit: 'nM' },
      { name: 'A', unit: 'uM' },
    ]);
    expect(wellsOf(block)).toEqual(grid().map(([d1, d2, effect]) => [d2, d1, effect]));
  });

  it.each([
    ['d1,d2,effect,effect', 'duplicate-column'],
    ['Conc,Conc,effect,note', 'duplicate-column'],
    ['log10(conc1),conc2,effect,note', 'log-dose'],
    ['Conc1 (log M),conc2,effect,note', 'log-dose'],
    ['d1,logConc2,effect,note', 'log-dose'],
  ])('refuses %s', async (header, code) => expect((await refusal(withMore(header, 1))).code).toBe(code));

  it('points a file of single drugs to its place beside the combinations', async () => {
    expect((await refusal('drug,dose,viability\nA,1,0.5')).message).toContain('"monotherapy":"<file>"');
  });

  it('says when there is no header', async () => {
    expect((await refusal(table('0,0,1', grid()))).message).toContain('no header');
  });

  it('allows unused columns to share a name', async () => {
    expect((await read(withMore('d1,d2,effect,note,note', 'a', 'b'))).blockCount).toBe(1);
  });
});

describe('replicates across columns', () => {
  it.each(['viability1,viability2,viability3', 'Rep 1,Rep 2,Rep 3', 'response_rep1,response_rep2,response_rep3'])(
    'reads %s',
    async (names) => {
      const found = await read(`d1,d2,${names}\n0,0,1,0.9,1.1\n1,1,0.5,NA,0.4\n2,2,,,`);
      expect(wellsOf(found.blocks[0])).toEqual([
        [0, 0, 1],
        [0, 0, 0.9],
        [0, 0, 1.1],
        [1, 1, 0.5],
        [1, 1, 0.4],
      ]);
      expect([found.layout, found.rowsRead, found.rowsSkipped]).toEqual(['wide', 3, 1]);
    },
  );

  it('takes any columns that the configuration lists', async () => {
    const { blocks } = await read('d1,d2,x,y,z\n1,1,0.5,0.4,9', { columns: { effect: ['x', 'y'] } });
    expect(blocks[0].observations.effect).toEqual([0.5, 0.4]);
  });
});

describe("a formula's columns", () => {
  const text =
    'exp,d1,d2,effect,Time,lot,Ray,Plate ID,__proto__\n1,1,1,0.5,24,1,1,7,a\n1,2,2,0.4,NA,2,2,7,b\n2,1,1,0.5,0.5,x,1,8,c';

  it('are numbers only if every value in the file is, under the names that the formula uses', async () => {
    const { blocks } = await read(text, { formulaColumns: ['time', 'lot', '__proto__'] });
    expect(JSON.stringify(blocks[0].observations.columns)).toBe(
      '{"time":[24,null],"lot":["1","2"],"__proto__":["a","b"],"ray":[1,2],"plate":[7,7]}',
    );
  });

  it('keep a ray a factor under another spelling', async () => {
    expect((await read(text, { formulaColumns: ['Ray'] })).blocks[0].observations.columns.Ray).toEqual(['1', '2']);
  });

  it('must exist', async () => {
    const { code, message } = await refusal(text, { formulaColumns: ['tmie'] });
    expect(code).toBe('missing-column');
    expect(message).toContain('Did you mean "Time"? The columns are "exp", "d1"');
    expect((await refusal(text, { formulaColumns: ['constructor'] })).code).toBe('missing-column');
  });
});

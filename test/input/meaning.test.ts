// What the signal means, and layouts that hide their doses.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../shared/config/resolve.js';
import { contextBuilder } from '../../shared/analysis/context.js';
import { analyseWholeBlock } from '../../shared/analysis/whole-block.js';
import { meansNoDrug } from '../../shared/input/vocabulary/no-drug.js';
import { readTreatment } from '../../shared/input/vocabulary/treatment-label.js';
import { blockRow, resultRow } from '../../shared/report/result-row.js';
import { casePath, codesOf, grid, onDisk, read, refusal, sortedWells, table, wellsOf } from './reading.js';

const ofCase = (name: string) => onDisk(casePath(name));

async function verdicts(name: string, settings = {}) {
  const config = resolveConfig({ models: [], ...settings });
  const { blocks } = await read(ofCase(name), config.input);
  const survey = contextBuilder(config);
  blocks.forEach(survey.add);
  const context = survey.finish();
  const rows = blocks.map((block) => blockRow(analyseWholeBlock(block, context).report));
  return rows.map((row) => resultRow(row, row.p ?? NaN, config.hits));
}

it.each([
  ['hours-read-as-percent.csv', 'synergy', 0.4],
  ['counts-unequal-totals.csv', 'none', 1.04],
  ['pc-wells-pooled.csv', 'none', 1.21],
  ['rising-raw-short-curve-antagonist.csv', 'antagonism', 6.2],
  ['visual-checkerboard.csv', 'synergy', 0.32],
  ['series-column-table.csv', 'synergy', 0.37],
  ['prism-duplicates-titled-x.csv', 'synergy', 0.35],
  ['prism-grid.pzfx', 'synergy', 0.35],
  ['partner-dose-in-header.csv', 'synergy', 0.35],
  ['treatment-label-rows.csv', 'synergy', 0.35],
])('%s is %s, with tau %d', async (name, call, tau) => {
  const [first, ...others] = await verdicts(name);
  expect([first.call, first.tau! / tau]).toEqual([call, expect.closeTo(1, 1)]);
  for (const other of others) expect([other.call, other.tau]).toEqual(['none', expect.closeTo(1, 1)]);
});

it('gives each row the units of its own doses', async () => {
  expect(new Set((await verdicts('two-units.csv')).map(({ unit1, unit2 }) => `${unit1} ${unit2}`))).toEqual(
    new Set(['nM nM', 'uM uM']),
  );
});

it('calls a synergist that was never tested alone, once it is said to be inactive', async () => {
  expect(await verdicts('synergist-never-alone.csv')).toMatchObject([{ call: 'none' }]);
  expect(await verdicts('synergist-never-alone.csv', { marginals: { inactive: 2 } })).toMatchObject([
    { call: 'synergy' },
  ]);
});

describe('two columns that could be the effect', () => {
  it('are a question, whose suggestion leads to the right run', async () => {
    const { code, suggestion } = await refusal(ofCase('infection-beside-viability.csv'));
    expect([code, suggestion]).toEqual([
      'ambiguous-column',
      { input: { columns: { effect: 'Raw_Percent_Infected' } } },
    ]);
    expect(await verdicts('infection-beside-viability.csv', suggestion)).toMatchObject([
      { call: 'synergy', tau: expect.closeTo(0.35, 1), unit1: 'uM' },
    ]);
  });

  it('are one whatever the other is called, if only that follows the doses', async () => {
    const rows = grid((left) => 60 * left).map((well, i) => [...well, 99 + Math.sin(i)]);
    expect((await refusal(table('d1,d2,plaques,viability', rows))).suggestion).toEqual({
      input: { columns: { effect: 'plaques' } },
    });
  });
});

it.each([
  ['PC', 'NC'],
  ['negative control', 'positive control'],
])('tells by their values which of %s and %s are untreated', async (untreated, other) => {
  const rows = grid((left) => 100 * left).map((well, i) => [i === 0 ? untreated : 'treated', ...well]);
  const found = await read(table('kind,d1,d2,effect', [...rows, [other, 0, 0, 2]]));
  expect([wellsOf(found.blocks[0]), codesOf(found)]).toEqual([grid((left) => 100 * left), ['wells-set-apart']]);
});

describe('drugs and doses in one label', () => {
  it.each([
    ['Alfa_40uM+Beta_8uM', 'Alfa 40 uM|Beta 8 uM'],
    ['2.5nM Alfa 0.5uM Beta', 'Alfa 2.5 nM|Beta 0.5 uM'],
    ['MK-2206 (1 µM) + 5-FU 10 ug/mL', 'MK-2206 1 µM|5-FU 10 ug/mL'],
    ['1e+2 nM AZD1775 and 0.1% DMSO', 'AZD1775 1e+2 nM'],
    ['Vehicle', ''],
    ['1 uM', undefined],
  ])('%s', (label, wanted) => {
    expect(
      readTreatment(label)
        ?.map((drug) => Object.values(drug).join(' '))
        .join('|'),
    ).toBe(wanted);
  });

  it('may be three, and stand beside controls', async () => {
    const label = (doses: number[]) =>
      doses.flatMap((dose, i) => (dose ? `${'ABC'[i]}x ${dose} nM` : [])).join(' + ') || '0.1% DMSO';
    const rows = [0, 5].flatMap((third) =>
      grid((left) => (100 - third) * left).map(([d1, d2, value]) => [label([d1, d2, third]), value]),
    );
    const { blocks } = await read(table('treatment,viability', [...rows, ['blank', 1]]));
    expect(blocks.map(({ thirdDrug }) => thirdDrug?.dose)).toEqual([0, 5]);
    expect(blocks.map(sortedWells)).toEqual([100, 95].map((top) => grid((left) => top * left)));
  });

  it.each(['Alfa alone,Alfa + 0.5 nM Beta,Alfa + 2 nM Beta,Alfa + 8 nM Beta', 'no Beta,0.5nM Beta,2nM Beta,8nM Beta'])(
    'head the columns: %s',
    async (header) => {
      const wells = grid((left) => 100 * left);
      const rows = [0, 0.5, 2, 8].map((dose) => [
        dose,
        ...wells.filter(([d1]) => d1 === dose).map(([, , value]) => value),
      ]);
      const [block] = (await read(table(`Alfa (nM),${header}`, rows))).blocks;
      expect([block.identity.pair, wellsOf(block)]).toEqual([['Alfa', 'Beta'], wells]);
    },
  );

  it('are not guessed from the total dose of a mixture', async () => {
    expect((await refusal(ofCase('mixture-as-total-dose.csv'))).message).toContain('"Alfa+Beta 1:1" is a mixture');
  });
});

it('knows first_agent, and a solvent with its share', async () => {
  const rows = grid().map(([d1, d2, value]) => [d1 ? 'A' : '0.1% DMSO', d1, d2 ? 'B' : 'DMSO (0.5 %)', d2, value]);
  const { blocks } = await read(table('first_agent,conc_first_agent,second_agent,conc_second_agent,effect', rows));
  expect(blocks.map((block) => [block.id, sortedWells(block)])).toEqual([['A_B', grid()]]);
  expect(['vehicle (DMSO)', 'DMSO_0.1%', 'DMSO-d6', '5% glucose'].map(meansNoDrug)).toEqual([true, true, false, false]);
});

it("leaves out what Prism excludes, and takes only the means of Prism's summaries", async () => {
  const text = readFileSync(casePath('prism-grid.pzfx'), 'utf8');
  const found = await read(text.replace('<d>94.1</d>', '<d Excluded="1">94.1</d>'));
  expect([wellsOf(found.blocks[0]).length, codesOf(found)]).toEqual([97, ['excluded-in-prism']]);
  expect(wellsOf((await read(text.replace('"replicates"', '"SD"'))).blocks[0])).toHaveLength(49);
  expect((await refusal(text.slice(0, 900))).code).toBe('broken-workbook');
});

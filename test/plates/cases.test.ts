import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { analyseFile } from '../../shared/index.js';
import { folderWith } from '../pipeline/folders.js';
import { caseFile, casePath, caseText, file, flagCodes, gridsOf, open } from './running.js';

const MAP = 'plate-map.csv';
const [data, map] = [caseText('endpoint-plate.csv'), caseText(MAP)];

async function run(path: string, input: object, out = folderWith({})) {
  await analyseFile(path, { out, config: { input, bootstrap: { replicates: 0 } } });
  const rows = readFileSync(join(out, 'results.jsonl'), 'utf8').trim().split('\n');
  return rows.map((line) => JSON.parse(line));
}

const near = (tau: number) => expect.closeTo(tau, 1);
const synergy = (tau: number) => ({ call: 'synergy', tau: near(tau) });
const none = { call: 'none' };

it.each([
  ['kinetic-first-read.csv', { map: MAP }, [synergy(0.35)]],
  ['kinetic-first-read.csv', { map: MAP, time: 'area' }, [synergy(0.35)]],
  ['kinetic-two-labels.csv', { map: MAP, read: 'OD600' }, [synergy(0.35)]],
  ['imager-per-image.txt', { map: MAP }, [synergy(0.35)]],
  ['strains-and-medians.xlsx', { map: MAP }, [synergy(0.3), none]],
  ['strains-and-medians.xlsx', { map: MAP, list: 'strains-list.csv' }, [synergy(0.3), none]],
  ['series-column-readings.csv', { map: 'series-column-map.csv' }, [synergy(0.37), none, none]],
  ['endpoint-plate.csv', { map: 'xml-map.PlateMap' }, [synergy(0.35)]],
  ['endpoint-plate.csv', { map: 'treatment-label-map.tsv' }, [synergy(0.35)]],
  ['role-medium.csv', {}, [synergy(0.3)]],
])('%s with %j', async (name, plates, expected) => {
  const rows = await run(casePath(name), { plates });
  expect(rows.sort((a, b) => a.tau - b.tau)).toMatchObject(expected);
});

describe('readings', () => {
  it('lie below a line of labels', async () => {
    expect(await gridsOf(caseFile('labels-beside-row-letter.csv'))).toMatchObject({
      'Plate 1': { 1: { A1: 3091 }, 2: { A1: -9 } },
    });
  });

  it.each(['names-cp866.zip', 'names-gbk.zip'])('are all found in %s', async (name) => {
    expect(Object.keys(await gridsOf(caseFile(name)))).toHaveLength(5);
  });

  it('may have names that differ only in case', async () => {
    const zip = zipSync({ 'a.txt': strToU8(data), 'A.txt': strToU8(data) });
    expect(Object.keys(await gridsOf(file('all.zip', zip)))).toEqual(['A', 'a']);
  });
});

describe('maps', () => {
  it('are paired with labelled grids by number, as a list would', async () => {
    const files = { data: caseText('series-column-readings.csv'), map: caseText('series-column-map.csv') };
    const listed = await open({ ...files, list: caseText('series-column-list.csv') });
    expect(listed.reports.map(({ plate }) => plate)).toEqual(['P1', 'P2']);
    expect(listed.blocks).toEqual((await open(files)).blocks);
  });

  it('take only the grid whose label `read` names', async () => {
    const files = { data: caseText('series-column-readings.csv'), map };
    const { reports } = await open(files, { read: 'P2' });
    expect(reports.map(({ plate }) => plate)).toEqual(['P2']);
  });

  it('may be one grid of labels', async () => {
    const labelled = caseText('treatment-label-map.tsv');
    const labels = labelled
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split('\t')[2]);
    const grid = [',1,2,3,4,5,6,7', ...[...'ABCDEFGH'].map((row, i) => [row, ...labels.slice(7 * i, 7 * i + 7)])].join(
      '\n',
    );
    const [{ drugs, observations }] = (await open({ data, map: labelled })).blocks;
    expect((await open({ data, map: grid })).blocks).toMatchObject([{ drugs, observations }]);
  });

  it('may have a list of one column', async () => {
    const { reports } = await open({
      data: { 'Plate 0.csv': data, 'Plate 1.csv': data },
      map,
      list: 'plate\nPlate 0\n',
    });
    expect(reports.map(({ plate }) => plate)).toEqual(['Plate 0']);
  });

  it('of condition codes are refused as that', async () => {
    await expect(open({ data, map: caseText('condition-code-map.csv') })).rejects.toThrow(
      /key of conditions.*one row for each well/,
    );
  });
});

describe('plates of one layout', () => {
  const raised = (power: number) => data.replace(/0\.(?!045)\d+/g, (value) => (Number(value) ** power).toFixed(3));
  const [weaker, resistant] = [raised(0.7), raised(0.3)];

  it('are split where named groups differ, without their summaries', async () => {
    const { blocks, codes, reports, wellsCsv } = await open({ data: caseFile('strains-and-medians.xlsx'), map });
    expect(blocks.map(({ identity }) => identity.context.group).sort()).toEqual(['MUT', 'WT']);
    expect([reports.length, codes]).toEqual([6, expect.arrayContaining(['plates-grouped', 'summary-plates'])]);
    expect((await open({ data: wellsCsv() })).blocks).toEqual(blocks);
  });

  it.each([
    [{ 'WT.csv': data, 'MUT.csv': weaker }, {}, 1, true],
    [{ 'WT.csv': data, 'MUT.csv': data }, {}, 1, false],
    [{ 'run 1.csv': data, 'run 2.csv': weaker }, {}, 1, false],
    [{ 'run 1.csv': data, 'run 2.csv': resistant }, {}, 1, true],
    [{ 'run 1.csv': data, 'run 2.csv': weaker }, { files: 'repeats' }, 2, false],
    [{ 'read 24h.csv': weaker, 'read 48h.csv': data }, {}, 2, false],
  ])('are otherwise pooled, unless named by their hours: %#', async (files, input, count, isWarned) => {
    const { blocks, codes } = await open({ data: files, map }, undefined, input);
    expect([blocks.length, codes.includes('unlike-plates')]).toEqual([count, isWarned]);
  });
});

describe('signals', () => {
  const rising = data.replace(/\d\.\d+/g, (value) => (1 - Number(value)).toFixed(3));
  const named = (untreated: string, full: string) =>
    map.replace(/,0,0,$/gm, `,0,0,${untreated}`).replaceAll('blank', full);

  it.each([
    [data, 'positive control', 'negative control'],
    [data, 'NEG', 'POS'],
    [rising, 'NEG', 'POS'],
  ])('tell which control is which: %#', async (plate, untreated, full) => {
    const { blocks, codes } = await open({ data: plate, map: named(untreated, full) });
    expect(blocks[0].observations).toEqual(
      (await open({ data: plate, map: named('vehicle', 'killed') })).blocks[0].observations,
    );
    expect(codes).toContain('controls-by-value');
  });

  it('may rise with the effect', async () => {
    const plate = rising.replaceAll('0.955', '0.05');
    const { blocks, reports, wellsCsv } = await open({ data: plate, map });
    expect([blocks[0].readout, reports[0].status]).toMatchObject([
      { scale: 'raw', direction: 'rises' },
      expect.not.stringMatching('failed'),
    ]);
    expect((await open({ data: wellsCsv() })).blocks).toEqual(blocks);
    const folder = folderWith({ 'plate.csv': plate, [MAP]: map });
    expect(await run(join(folder, 'plate.csv'), { plates: { map: MAP } })).toMatchObject([synergy(0.35)]);
  });

  it('of an excluded well are no control', async () => {
    const exclude = [{ well: 'H2', reason: 'A bubble' }];
    const { blocks, reports } = await open({ data, map }, undefined, { exclude });
    expect(reports[0]).toMatchObject({ vehicleCount: 3, vehicleMean: expect.closeTo(0.8967, 4) });
    expect(blocks[0].excluded).toMatchObject([{ well: 'H2' }]);
  });
});

describe('a table as plates', () => {
  it("keeps and flags the only plate of a third drug's dose", async () => {
    const { blocks } = await open({ data: caseText('failed-plate-third-drug.csv') }, {});
    expect(blocks.filter((block) => flagCodes(block).includes('failed-plate'))).toHaveLength(1);
    expect(blocks.map(({ observations }) => observations.effect.length)).toEqual([64, 49, 49]);
  });

  it('flags a block with half of its doses on a failed plate', async () => {
    const { blocks } = await open({ data: caseText('failed-plate-half-a-grid.csv') }, {});
    expect(blocks.map(flagCodes)).toEqual([['failed-plate']]);
  });

  it.each(['hpi', 'incubation_time', 'Elapsed'])('has controls for each time in %s', async (name) => {
    const effects = async (header: string) =>
      (await open({ data: caseText('time-named-hpi.csv').replace('hpi', header) }, {})).blocks.map(
        ({ observations }) => observations.effect,
      );
    expect(await effects(name)).toEqual(await effects('time'));
    expect(await effects(name)).toHaveLength(2);
  });
});

describe('wells.csv', () => {
  it('keeps its flags with a column added', async () => {
    const { wellsCsv } = await open({ data: caseText('failed-plate-half-a-grid.csv') }, {});
    const added = wellsCsv().replace(/(?<=.)$/gm, ',checked');
    expect((await open({ data: added })).blocks.map(flagCodes)).toEqual([['failed-plate']]);
  });

  it('is not overwritten once edited', async () => {
    const out = folderWith({});
    await run(casePath('role-medium.csv'), { plates: {} }, out);
    writeFileSync(join(out, 'wells.csv'), readFileSync(join(out, 'wells.csv'), 'utf8').replace('8068.4', '8000'));
    await expect(run(casePath('role-medium.csv'), { plates: {} }, out)).rejects.toMatchObject({ code: 'foreign-file' });
  });

  it('holds the wells of a monotherapy file', async () => {
    const { wells } = await open({ data, map });
    const singles = wells.filter(({ conc1, conc2 }) => conc1 > 0 !== conc2 > 0);
    const folder = folderWith({
      'plate.csv': data,
      [MAP]: map.replace(/^(A[2-7]|[B-G]1),.*$/gm, '$1,,,ignore'),
      'single.csv': [
        'drug,conc,viability',
        ...singles.map((well) => [well.conc1 ? 'Alfacin' : 'Betamycin', well.conc1 || well.conc2, well.viability]),
      ].join('\n'),
    });
    const out = folderWith({});
    const [{ tau }] = await run(join(folder, 'plate.csv'), { plates: { map: MAP }, monotherapy: 'single.csv' }, out);
    expect(tau).toEqual(near(0.35));
    expect(await run(join(out, 'wells.csv'), {})).toMatchObject([{ tau }]);
  });
});

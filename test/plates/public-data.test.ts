import { readdirSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { resolveConfig } from '../../shared/config/resolve.js';
import { readMap } from '../../shared/input/plates/maps/read-map.js';
import { parseWell } from '../../shared/input/vocabulary/well-places.js';
import { describeOutside, outside } from '../outside-data.js';
import { file, gridsOf, open } from './running.js';

const path = (...parts: string[]) => outside('data', 'plates', ...parts);
const text = (...parts: string[]) => readFileSync(path(...parts), 'utf8');
const stored = (...parts: string[]) => file(parts.at(-1)!, readFileSync(path(...parts)));
const table = (...parts: string[]) =>
  Papa.parse(text(...parts), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

describeOutside('public plates', () => {
  it("reads every vendor's export", async () => {
    for (const [name, expected] of Object.entries(JSON.parse(text('readers', 'expected.json')))) {
      const plates = Object.values(await gridsOf(stored('readers', name)));
      expect(
        plates.map((reads) => Object.keys(reads).length),
        name,
      ).toEqual(Array(expected.plates).fill(expected.readsPerPlate));
      expect(Object.values(plates[0]), name).toContainEqual(expect.objectContaining(expected.firstGrid));
    }
  });

  it('finds the one failed plate of PGPC', async () => {
    const data = Object.fromEntries(
      readdirSync(path('pgpc', 'readings')).map((name) => [name, text('pgpc', 'readings', name)]),
    );
    const { blocks, reports, wellsCsv } = await open({
      data,
      map: text('pgpc', 'map.csv'),
      list: text('pgpc', 'plates.csv'),
    });
    const close = (values) =>
      Object.fromEntries(
        Object.entries(values).map(([name, x]) => [name, expect.closeTo(x, name === 'zPrime' ? 4 : 2)]),
      );
    for (const [name, expected] of Object.entries(JSON.parse(text('pgpc', 'expected.json'))))
      expect(reports.find(({ plate }) => plate === name)).toMatchObject(close(expected));
    expect(reports.filter(({ status }) => status === 'failed').map(({ plate }) => plate)).toEqual(['Gen880_1']);
    expect(blocks).toHaveLength(20);
    expect(JSON.stringify((await open({ data: wellsCsv() })).blocks) === JSON.stringify(blocks)).toBe(true);
  });

  it('joins a randomised D300e report well for well', async () => {
    const { wells, blocks, warnings } = await open({
      data: stored('d300e', 'readings.xlsx'),
      map: stored('d300e', 'report.xlsx'),
    });
    const joined = wells.map(({ well, signal, note, drug1, conc1, drug2, conc2 }) => {
      const doseOf = (drug: string) => (drug1 === drug ? conc1 : drug2 === drug ? conc2 : 0);
      const doses = Object.fromEntries(['AMG232', 'Staurosporine', 'TMZ'].map((drug) => [drug, doseOf(drug)]));
      return { well, signal, dispensed: note ? 'False' : 'True', ...doses };
    });
    expect(joined).toEqual(table('d300e', 'joined.csv'));
    expect(blocks.map(({ id }) => id)).toEqual(['AMG232_TMZ']);
    expect(warnings).toContain('taken as parts of that one plate');
  });

  it("gives the GR values of Hafner et al.'s tool", async () => {
    const reference = table('gr-reference.tsv');
    const rows = reference.flatMap((row, i) => [
      `${i},day0,0,0,${row.cell_count__time0}`,
      `${i},vehicle,0,0,${row.cell_count__ctrl}`,
      `${i},,1,1,${row.cell_count}`,
    ]);
    const { wells } = await open({ data: ['plate,role,d1,d2,count', ...rows].join('\n') }, { response: 'gr' });
    expect(wells.filter(({ role }) => !role).map(({ gr }) => gr)).toEqual(
      reference.map(({ GRvalue }) => expect.closeTo(GRvalue, 9)),
    );
  });

  it("reads plater's stacked grids", async () => {
    const { layouts, labels } = await readMap(stored('plater-layout.csv'), resolveConfig({}).input, false);
    expect(labels).toEqual(['Bacteria', 'Killing']);
    expect(layouts[0].wells.size).toBe(96);
    expect(layouts[0].wells.get(parseWell('F3'))).toMatchObject({
      drugs: [{ name: 'B', dose: 4 }, { dose: 0 }],
      labels: ['S. enterocolitis', '99'],
    });
  });
});

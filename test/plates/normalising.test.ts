import { describe, expect, it } from 'vitest';
import { falseCalls } from '../../bench/plates/false-calls.js';
import { checkerboardWell, exampleLayout, type SimulatedLayout } from '../../examples/plates/simulate.js';
import { analyseCampaign } from '../../shared/core.js';
import { mean } from '../../shared/numerics/statistics.js';
import { flagCodes, open, simulated } from './running.js';

const HEADER = 'plate,cell_line,role,d1,d2,signal\n';
const wells = (plate: string, role: string, signals: number[], doses = '0,0') =>
  signals.map((x) => `${plate},${role},${doses},${x}\n`).join('');
const treated = (plate: string, signals: number[]) =>
  ['1,0', '0,1', '1,1'].map((doses, i) => wells(plate, '', [signals[i]], doses)).join('');
const combination = ({ blocks }, block = 0) =>
  blocks[block].observations.effect.filter(
    (_, i) => blocks[block].observations.d1[i] * blocks[block].observations.d2[i] > 0,
  );

describe('viability', () => {
  const data = HEADER + wells('p,A', '', [900, 1000, 1020, 1240]) + treated('p,A', [800, 700, 510]);

  it('is relative to the killed wells, else the blanks, else 0, and is not clipped', async () => {
    const [killed, blank] = [wells('p,A', 'killed', [600, 620]), wells('p,', 'blank', [8, 12])];
    expect(combination(await open({ data }, {}))[0]).toBeCloseTo((100 * 510) / 1010, 9);
    expect(combination(await open({ data: data + blank }, {}))).toEqual([50]);
    expect(combination(await open({ data: data + blank + killed }, {}))).toEqual([-25]);
    expect(combination(await open({ data }, { average: 'mean' }))[0]).toBeCloseTo((100 * 510) / 1040, 9);
  });

  it('is found within each cell line of a plate', async () => {
    const read = await open({ data: data + wells('p,B', '', [200, 200]) + treated('p,B', [150, 150, 50]) }, {});
    expect(combination(read, 1)).toEqual([25]);
    expect(read.reports).toMatchObject([{ plate: 'p', cellLine: 'A' }]);
  });

  it('is suggested for a raw table only if its plates differ', async () => {
    const table = (level: number) =>
      (
        data +
        wells(
          'q,A',
          '',
          [0.98, 1, 1, 1.02].map((x) => x * level),
        ) +
        treated('q,A', [800, 700, 510])
      ).replace(/role,|(?<=A,),/g, '');
    expect((await open({ data: table(1500) })).warnings).toMatch(
      /controls differ.*1040 on plate "p" and 1500 on plate "q"/,
    );
    expect((await open({ data: table(1060) })).warnings).not.toContain('controls differ');
  });

  it('still warns of single drugs that lie on another plate', async () => {
    const apart = data.replace(/.*1,1,510\n/, '') + wells('q,A', '', [700, 700]) + wells('q,A', '', [350], '1,1');
    expect((await open({ data: apart }, {})).blocks[0].notices).toMatchObject([{ code: 'singles-on-other-plates' }]);
    expect((await open({ data }, {})).blocks[0].notices).toEqual([]);
  });

  it('keeps plates 30% apart from making additive pairs look like interactions', async () => {
    const design = 'single drugs on one, combinations on the other';
    expect((await falseCalls(4, design, false)).called).toBe(4);
    expect((await falseCalls(4, design, true)).called).toBe(0);
  });
});

describe('quality', () => {
  it("gives Z', SSMD and CV from the sample SD of every control well", async () => {
    const data =
      HEADER +
      wells('p,A', 'vehicle', [90, 100, 110]) +
      wells('p,A', 'killed', [8, 10, 12]) +
      treated('p,A', [80, 70, 50]);
    const [plate] = (await open({ data }, {})).reports;
    expect(plate).toMatchObject({
      status: 'ok',
      vehicleCount: 3,
      vehicleMean: 100,
      vehicleCv: 10,
      killedCv: 20,
      zPrime: 0.6,
    });
    expect(plate.ssmd).toBeCloseTo(90 / Math.sqrt(104), 12);
  });

  it('leaves a failed plate out, unless it is kept or is all that a block has', async () => {
    const files = simulated(exampleLayout, { good: {}, bad: { noise: 0.4 } });
    const without = await open(files);
    expect(without.reports.map(({ plate, status, wellsUsed }) => [plate, status, wellsUsed])).toEqual([
      ['bad', 'failed', 0],
      ['good', 'ok', 368],
    ]);
    expect(without.warnings).toContain('Failed and left out: 1 plate ("bad")');
    expect(without.blocks.flatMap(flagCodes)).toEqual([]);
    const again = await open({ data: without.wellsCsv() });
    expect([again.blocks, again.reports]).toEqual([without.blocks, without.reports]);

    expect((await open(files, { keepFailed: true })).blocks.map(flagCodes)).toEqual(Array(3).fill(['failed-plate']));
    const alone = await open({ ...files, list: 'plate,cell_line\ngood,A\nbad,B\n' });
    expect(alone.blocks.filter(({ cellLine }) => cellLine === 'B').map(flagCodes)).toEqual(
      Array(3).fill(['failed-plate']),
    );
  });

  it('flags single drugs on the edge only where the edge reads differently', async () => {
    const corner: SimulatedLayout = (row, column) =>
      row < 7 && column < 7 ? checkerboardWell(['Alpha', 'Beta'], [row, column], 1) : { survival: 1 };
    const low = await open(simulated(corner, { p: { edge: 0.8 } }));
    expect(low.reports[0].outerToInner).toBeCloseTo(0.8, 1);
    expect(flagCodes(low.blocks[0])).toEqual(['edge-layout', 'doubtful-plate']);
    expect(low.warnings).toContain('"correct":"spatial"');
    expect(flagCodes((await open(simulated(corner, { p: {} }))).blocks[0])).toEqual([]);
    expect(flagCodes((await open(simulated(exampleLayout, { p: { edge: 0.8 } }))).blocks[0])).toEqual([
      'doubtful-plate',
    ]);
  });

  it('warns of a plate that was given twice', async () => {
    const { data, map } = simulated(exampleLayout, { p: {} });
    const copy = data['p.txt'].replace('Barcode\tp', 'Barcode\tq');
    expect((await open({ data: { ...data, 'q.txt': copy }, map })).warnings).toContain('"q" looks like a copy of "p"');
  });
});

describe('the spatial correction', () => {
  const tilted =
    (layout: SimulatedLayout): SimulatedLayout =>
    (row, column) => {
      const well = layout(row, column)!;
      return { ...well, survival: well.survival * (0.85 + 0.02 * row) };
    };
  const error = ({ wells }) =>
    mean(
      wells.flatMap(({ viability }, i) =>
        viability === null ? [] : Math.abs(viability - 100 * exampleLayout(Math.floor(i / 24), i % 24)!.survival),
      ),
    );

  it('takes out an edge effect and a gradient', async () => {
    const files = simulated(tilted(exampleLayout), { p: { edge: 0.8 } });
    const [raw, corrected] = [await open(files), await open(files, { correct: 'spatial' })];
    expect(raw.reports[0].rowGradient).toBeCloseTo(30, -1);
    expect(error(raw)).toBeGreaterThan(5);
    expect(error(corrected)).toBeLessThan(1.2);
    expect(corrected.reports[0]).toMatchObject({ corrected: true, reason: null });
    expect((await open({ data: corrected.wellsCsv() })).blocks).toEqual(corrected.blocks);
  });

  it('is not made from controls that lie only along the sides', async () => {
    const sides: SimulatedLayout = (row, column) =>
      column % 23 === 0 ? { survival: 1 } : checkerboardWell(['Alpha', 'Beta'], [1 + (row % 6), column % 7], 1);
    const files = simulated(sides, { p: {} });
    const asked = await open(files, { correct: 'spatial' });
    expect(asked.warnings).toContain('do not cover the plate');
    expect(asked.wells).toEqual((await open(files)).wells);
  });
});

describe('GR', () => {
  const grown = (plate: string, vehicle: number) =>
    wells(plate, '', [vehicle, vehicle]) + treated(plate, [200, 100, 50]);
  const day0 = (line: string) => wells(`start,${line}`, 'day0', [100, 100]);

  it('is 1 for the vehicle, 0 for no growth and negative for a loss of cells', async () => {
    const read = await open({ data: HEADER + day0('A') + grown('p,A', 400) }, { response: 'gr' });
    expect(read.wells.slice(2).map(({ gr }) => gr)).toEqual(
      [1, 1, 2 ** 0.5 - 1, 0, 2 ** -0.5 - 1].map((gr) => expect.closeTo(gr, 10)),
    );
    expect((await open({ data: read.wellsCsv() })).blocks).toEqual(read.blocks);
  });

  it('is refused without a day 0, or with less than half a doubling', async () => {
    const slow = HEADER + day0('A') + grown('p,A', 140);
    await expect(open({ data: HEADER + day0('B') + grown('p,A', 400) }, { response: 'gr' })).rejects.toMatchObject({
      code: 'no-controls',
    });
    await expect(open({ data: slow }, { response: 'gr' })).rejects.toMatchObject({ code: 'too-little-growth' });
    const mixed = await open({ data: slow + day0('B') + grown('q,B', 400) }, { response: 'gr' });
    expect(mixed.warnings).toContain('"A" on the plate "p" grew by 0.49 doublings');
    expect(mixed.blocks.map(({ observations }) => observations.effect.length)).toEqual([0, 5]);
  });

  it('has a Bliss score of 0 where the growth rates multiply', async () => {
    const rate = (dose: number) => 1 / (1 + dose);
    const doses = [0, 0.25, 1, 4];
    const rows = doses.flatMap((d1) =>
      doses.map((d2) => ({ plate: 'p', time: 72, d1, d2, signal: 100 * 8 ** (rate(d1) * rate(d2)) })),
    );
    const config = { input: { plates: { response: 'gr' as const } }, models: [], bootstrap: { replicates: 0 } };
    const { results, plates } = await analyseCampaign(
      [{ plate: 'start', time: 0, d1: 0, d2: 0, signal: 100 }, ...rows],
      config,
    );
    expect(results).toMatchObject([{ bliss: expect.closeTo(0, 8), zip: null }]);
    expect(plates).toMatchObject([{ day0Count: 1 }, { blocks: [results[0].id] }]);
  });
});

import { describe, expect, it } from 'vitest';
import { areaUnder } from '../../shared/input/plates/courses/curves.js';
import { readPlates } from '../../shared/input/plates/readings/read-plates.js';
import { inUnit } from '../../shared/input/vocabulary/times.js';
import { caseFile, caseText, file, open } from './running.js';

const lines = (rows: unknown[][]) => rows.map((cells) => cells.join('\t')).join('\n');
const map = caseText('plate-map.csv');
const data = caseText('kinetic-first-read.csv');

describe('as instruments write them', () => {
  const WELLS = ['A1', 'A2', 'A3', 'B1', 'B2', 'B3'];
  const HOURS = [0, 12, 36];
  const CLOCKS = ['0:00:00', '12:00:00', '36:00:00'];
  const row = (time: number) => WELLS.map((_, well) => 100 * time + well + 1);
  const byTime = (first: (time: number) => unknown[]) => HOURS.map((_, time) => [...first(time), ...row(time)]);
  const byWell = (...after: string[]) =>
    WELLS.map((name, well) => [name, ...after, ...HOURS.map((_, time) => row(time)[well])]);
  const grids = (above: (time: number) => unknown[][]) =>
    HOURS.flatMap((_, time) => [
      ...above(time),
      ['', 1, 2, 3],
      ['A', ...row(time).slice(0, 3)],
      ['B', ...row(time).slice(3)],
      [],
    ]);

  it.each(
    Object.entries({
      'Gen5, with unused times': [
        ['OD'],
        [],
        ['Time', 'T° OD', ...WELLS],
        ...byTime((t) => [CLOCKS[t], 37]),
        ['0:00:00'],
      ],
      'a table with units, a gap and its times last': [
        ['OD'],
        [...WELLS, 'Time'],
        [...WELLS.map(() => ''), 's'],
        [...row(0), 0],
        [...row(1), '43,200'],
        [],
        [...row(2), '129,600'],
      ],
      'clocks that pass midnight': [
        ['OD'],
        ['Time', ...WELLS],
        ...byTime((t) => [['0:00:00', '23:00:00', '10:00:00'][t]]),
      ],
      "a workbook's durations": [
        ['OD'],
        ['Time', ...WELLS],
        ...byTime((t) => [['1899-12-30', '1899-12-30T12:00:00.000Z', '1899-12-31T12:00:00.000Z'][t]]),
      ],
      'Tecan, a row a well': [
        ['OD'],
        ['Cycle Nr.', 1, 2, 3],
        ['Time [s]', 0, 43200, 129600],
        ['Temp. [°C]', 37, 37, 37],
        ...byWell(),
      ],
      'Tecan, a grid a cycle': [
        ['OD'],
        ...grids((t) => [
          ['Cycle Nr.', t + 1],
          ['Time [s]', 3600 * HOURS[t]],
          ['Temp. [°C]', 37],
        ]),
      ],
      'MARS, a row of times': [
        ['Well', 'Content', 'OD', 'OD', 'OD'],
        ['', 'Time', '0 h', '11 h 60 min', '36 h'],
        ...byWell('Sample X1'),
      ],
      'MARS, times in the header': [
        ['Well', 'Content', ...HOURS.map((h, i) => `Raw (OD) ${i + 1} - ${h} h 0 min`)],
        ...byWell('X'),
      ],
      'MARS, a column a well': [
        ['Well', '', ...WELLS],
        ['Content', 'Time', ...WELLS.map(() => 'X')],
        ...byTime((t) => ['OD', `${HOURS[t]} h`]),
      ],
      'MARS, a grid a cycle': grids((t) => [[`Cycle ${t + 1} (${HOURS[t]} h)`], ['', 'OD']]),
      SoftMax: [
        ['OD'],
        ['', 'Temperature', 1, 2, 3],
        ...['0:00', '12:00:00', '1.12:00:00'].flatMap((clock, t) => [
          [clock, 37, ...row(t).slice(0, 3)],
          ['', '', ...row(t).slice(3)],
          [],
        ]),
      ],
      'Incucyte, with groups': [
        ['Metric: OD'],
        ['Notes:'],
        [],
        ['Date Time', 'Elapsed', ...WELLS.map((well) => `Drug 1 µM (${well})`)],
        ...byTime((t) => ['1/2/2020 9:00:00 AM', HOURS[t]]),
      ],
      'Incucyte, as grids': [
        ['Metric: OD'],
        ...grids((t) => [['Time Stamp:', '1/2/2020 9:00', 'Elapsed:', HOURS[t], 'hours']]),
      ],
      'titled grids': grids((t) => [[`OD ${HOURS[t]}h`]]),
      'a long list, in any order': [
        ['well', 'time (min)', 'OD'],
        ...[2, 0, 1].flatMap((t) => WELLS.map((name, well) => [name, 60 * HOURS[t], row(t)[well]])),
      ],
      'the table that the command prints': [
        ['plate', 'read', 'well', 'OD', 'time', 'time_unit'],
        ...HOURS.flatMap((h, t) => WELLS.map((name, well) => ['P', 'OD', name, row(t)[well], 3600 * h, 's'])),
      ],
    }),
  )('%s', async (kind, rows) => {
    const { plates, notices } = await readPlates({ source: file('export.txt', lines(rows)) });
    const [[{ name, scans, times }, ...others]] = plates.map(({ reads }) => reads);
    expect([plates.length, others, notices]).toEqual([1, [], []]);
    expect(name).toMatch(/^(OD|Raw \(OD\))$/);
    expect(times.values.map((value) => inUnit({ value, unit: times.unit }, 'h'))).toEqual(
      kind.includes('midnight') ? [0, 23, 34] : HOURS,
    );
    expect(scans.map(({ values }) => [...values])).toEqual([0, 1, 2].map(row));
  });

  it('does not take the time of day for a course', async () => {
    const text = lines(grids((t) => [['Time', `1${t}:30:00`]]));
    const [{ reads }] = (await readPlates({ source: file('export.txt', text) })).plates;
    expect(reads.map(({ times }) => times)).toEqual([undefined, undefined, undefined]);
  });

  it("averages an imager's images", async () => {
    const [{ reads }] = (await readPlates({ source: caseFile('imager-per-image.txt') })).plates;
    expect(reads).toMatchObject([{ name: 'Confluence (Percent)', times: { values: [0, 24, 48, 72], unit: 'h' } }]);
    expect([reads[0].scans[0].values.length, reads[0].scans[0].values[0]]).toEqual([52, 4.763]);
  });
});

describe('input.plates.time', () => {
  const signalOf = ({ wells }) => wells.find(({ well }) => well === 'A1').signal;

  it('is the last, with a notice unless it was asked for', async () => {
    const [byDefault, asked] = [await open({ data, map }), await open({ data, map }, { time: 'last' })];
    expect([signalOf(byDefault), byDefault.codes, asked.codes]).toEqual([0.9054, ['time-chosen'], []]);
    expect(byDefault.reports[0].curves).toMatchObject({ read: 'OD600', unit: 'h', use: 'time', from: 24, to: 24 });
    expect(byDefault.reports[0].curves.wells[0]).toEqual([4, 4, 4, 4, 6, 10, 24, 50, 78, 90, 92, 93, 100]);
  });

  it.each([[[16, 24]], [['1 d', '960 min']], [[57600, 86400]]])('gives a block for each of %j', async (time) => {
    const { blocks, wellsCsv } = await open({ data, map }, { time });
    expect(blocks).toMatchObject(
      [16, 24].map((value) => ({
        time: { value, unit: 'h' },
        identity: { context: { time: `${value} h` }, repeat: {} },
      })),
    );
    expect((await open({ data: wellsCsv() })).blocks).toEqual(blocks);
    expect((await open({ data: wellsCsv(), map }, { time })).blocks).toEqual(blocks);
  });

  it('refuses a time that was not read, and a course where there is none', async () => {
    const notice = { suggestion: { input: { plates: { time: ['24 h'] } } } };
    await expect(open({ data, map }, { time: [48] })).rejects.toMatchObject({ code: 'ambiguous-read', notice });
    await expect(open({ data: caseText('endpoint-plate.csv'), map }, { time: 'area' })).rejects.toThrow(
      'no plate was read at several times',
    );
  });

  it('takes the area across a missing reading', () => {
    expect(areaUnder(Float64Array.of(1, NaN, 3, 3), [0, 1, 2, 4])).toBe(10);
  });

  describe('of exponential growth', () => {
    const rates = { A1: 0.4, A2: 0.4, A3: 0.3, B1: 0.2, B2: 0.1 };
    const level = (well: string, hours: number) => 0.05 + (rates[well] ? 0.01 * Math.exp(rates[well] * hours) : 0);
    const contents = { A1: '0,0,', A2: '0,0,', A3: '1,0,', B1: '0,1,', B2: '1,1,', B3: ',,blank' };
    const [wells, hours] = [Object.keys(contents), [0, 2, 4, 6, 8, 10]];
    const files = {
      data: lines([['hours', ...wells], ...hours.map((time) => [time, ...wells.map((well) => level(well, time))])]),
      map: ['well,d1,d2,role', ...Object.entries(contents)].join('\n'),
    };
    const rows = hours.flatMap((time) => wells.map((well) => ['P', time, contents[well], level(well, time)]));
    const table = { data: ['plate,hours,d1,d2,role,signal', ...rows].join('\n') };

    it.each([files, table])('finds the rates', async (given) => {
      const { wells: found, blocks } = await open(given, { time: 'rate' });
      expect(found.map(({ signal }) => signal)).toEqual(
        [...Object.values(rates), 0].map((rate) => expect.closeTo(rate, 9)),
      );
      expect(blocks.map(({ observations }) => Math.min(...observations.effect))).toEqual([expect.closeTo(25, 6)]);
    });

    it('starts GR from the first time', async () => {
      const { blocks } = await open(files, { response: 'gr' });
      expect(blocks.map(({ observations }) => Math.min(...observations.effect))).toEqual([
        expect.closeTo(2 ** 0.25 - 1, 6),
      ]);
    });
  });
});

describe('input.plates.read', () => {
  const two = { data: caseText('kinetic-two-labels.csv'), map };

  it('names a label', async () => {
    const [suggestion, other] = ['OD600', 'GFP'].map((read) => ({ input: { plates: { read } } }));
    await expect(open(two)).rejects.toMatchObject({ notice: { suggestion, alternatives: [other] } });
    expect((await open(two, { read: 'GFP' })).wells[0].signal).toBe(966.6);
  });

  it('still names a grid, and warns of one before the growth', async () => {
    for (const read of [26, '13 (26)'])
      expect(await open(two, { read })).toMatchObject({ codes: [], wells: { 0: { signal: 966.6 } } });
    const { notices } = await open(two, { read: 2 });
    expect(notices[0]).toMatchObject({
      code: 'not-yet-grown',
      suggestion: { input: { plates: { read: 'OD600', time: 'last' } } },
    });
  });

  it('says why nothing can be normalised at a time before the growth', async () => {
    const dark = data.replace(/^(1,0,.*)(,[\d.]+){4}$/m, '$1,0.08,0.08,0.08,0.08');
    const notice = { suggestion: { input: { plates: { time: 'last' } } } };
    await expect(open({ data: dark, map }, { read: 1 })).rejects.toMatchObject({ code: 'no-controls', notice });
  });

  it('is suggested from the end of a course whose times are not stated', async () => {
    const untimed = data.replace(/^([^,\n]*),[^,\n]*,[^,\n]*,/gm, '$1,').replace('Cycle Nr.', 'Step');
    const { notice } = await open({ data: untimed, map }).catch((error) => error);
    expect([notice.suggestion, ...notice.alternatives].map(({ input }) => input.plates.read)).toEqual([
      '13',
      '12',
      '11',
      '10',
      '9',
      '8',
      '7',
    ]);
  });
});

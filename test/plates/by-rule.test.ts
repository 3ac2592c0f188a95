import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { wellsByRule } from '../../shared/input/plates/maps/by-rule.js';
import { wellName } from '../../shared/input/plates/positions.js';
import { caseText, file, open } from './running.js';

const ALPHA = { name: 'Alpha', unit: 'nM', rows: 'A-G', top: 100, fold: 2 };
const BETA = { name: 'Beta', unit: 'uM', columns: '1-10', top: 8, fold: 3 };

/** Each well's role, or else its doses. */
const laidOut = (rule) =>
  Object.fromEntries(
    [...wellsByRule(rule, { rows: 8, columns: 12 })].map(([position, { role, drugs }]) => [
      wellName(position),
      role ?? drugs.map(({ dose }) => dose),
    ]),
  );

it('puts the top dose at the first place named, and none elsewhere', () => {
  const wells = laidOut({ drugs: [ALPHA, BETA], blank: 'A12-H12', killed: ['H1', 'H2, H3'] });
  expect(Object.keys(wells)).toHaveLength(96);
  expect(wells).toMatchObject({ A1: [100, 8], G2: [1.5625, expect.closeTo(8 / 3, 9)], A11: [100, 0], H11: [0, 0] });
  expect(wells).toMatchObject({ A12: 'blank', H12: 'blank', H3: 'killed', H4: [0, expect.closeTo(8 / 27, 9)] });
});

it('shares a plate among regions, with a third drug in one', () => {
  const beta = (columns: string) => ({ name: 'Beta', columns, doses: [1, 2, 5] });
  const wells = laidOut([
    { wells: 'A1-H4', drugs: [ALPHA, beta('1-3')] },
    { wells: 'A5-H8', drugs: [ALPHA, beta('8-6'), { name: 'Gamma', dose: 7 }] },
    { vehicle: 'A9-H9' },
  ]);
  expect(Object.keys(wells)).toHaveLength(72);
  expect(wells).toMatchObject({ A3: [100, 5], H4: [0, 0], A8: [100, 1, 7], H5: [0, 0, 7], C9: 'vehicle' });
});

it.each([
  [{ drugs: [ALPHA], blank: 'A12-H12', killed: 'H1-H12' }, 'duplicate-well', 'H12 is both blank and killed'],
  [
    [
      { wells: 'A1-H6', drugs: [ALPHA] },
      { wells: 'A6-H12', drugs: [ALPHA] },
    ],
    'duplicate-well',
    'A6 lies in two',
  ],
  [[{ drugs: [ALPHA] }, { drugs: [BETA] }], 'invalid-config', 'each needs "wells"'],
  [{ drugs: [ALPHA], blank: 'A13-H13' }, 'map-mismatch', '"A13-H13" goes beyond the plate'],
  [{ drugs: [{ ...ALPHA, rows: 'A-J' }] }, 'map-mismatch', '"A-J" goes beyond the plate'],
  [{ drugs: [BETA], wells: 'A1-H6' }, 'invalid-config', '"Beta" goes beyond the wells of its region'],
  [{ drugs: [{ ...ALPHA, rows: '1-7' }] }, 'invalid-config', '"1-7" is not a range of rows'],
  [{ drugs: [{ name: 'Alpha', rows: 'A-C', doses: [1, 2] }] }, 'invalid-config', '2 doses for 3 rows'],
  [{ drugs: [{ ...ALPHA, fold: undefined }] }, 'invalid-config', 'needs "fold"'],
])('refuses %j', (rule, code, message) => {
  expect(() => laidOut(rule)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
});

it('gives what the map gives, for a file, a folder and a zip', async () => {
  const data = caseText('endpoint-plate.csv');
  const layout = {
    drugs: [
      { name: 'Alfacin', unit: 'ug/mL', rows: 'G-B', top: 40, fold: 2 },
      { name: 'Betamycin', unit: 'ug/mL', columns: '2-7', doses: [0.25, 0.5, 1, 2, 4, 8] },
    ],
    vehicle: 'A1, H1-H3',
    blank: 'H4-H7',
  };
  const [{ id, drugs, observations }] = (await open({ data, map: caseText('plate-map.csv') })).blocks;
  for (const own of [data, { 'data.txt': data }, file('all.zip', zipSync({ 'data.txt': strToU8(data) }))]) {
    const { blocks, codes } = await open({ data: own }, { layout });
    expect(blocks).toMatchObject([{ id, drugs, observations }]);
    expect(codes).toEqual([]);
  }
});

it('asks about outer wells that read as if they had no cells', async () => {
  const [alpha, beta] = [
    { ...ALPHA, rows: 'B-F' },
    { ...BETA, columns: '2-10' },
  ];
  const level = (row: number, column: number) => (row % 7 === 0 || column % 11 === 0 ? 2 : row * column + 30);
  const columns = Array.from({ length: 12 }, (_, i) => i);
  const rows = [...'ABCDEFGH'].map((letter, row) => [letter, ...columns.map((column) => level(row, column))]);
  const data = [['', ...columns.map((column) => column + 1)], ...rows].join('\n');
  const { notice } = await open({ data }, { layout: { drugs: [alpha, beta] } }).catch((error) => error);
  expect(notice.suggestion.input.plates.layout.wells).toBe('B2-G11');
  expect((await open({ data }, notice.suggestion.input.plates)).blocks[0].observations.effect).toHaveLength(60);
});

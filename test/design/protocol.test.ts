import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseCsv } from '../../bench/design/fill-plates.js';
import { benchFiles } from '../../shared/design/bench-files.js';
import { ALPHA, BETA, GAMMA, protocol } from './plans.js';

const treated = ({ wells }) => wells.filter(({ role }) => role === null);
const logUniform = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => low * (high / low) ** (step / 1000));
const SEEDED = { seed: 1, numRuns: 60 };

describe('doses', () => {
  it('are round, and reach well to either side of the EC50', () => {
    fc.assert(
      fc.property(logUniform(1e-10, 1e5), logUniform(0.3, 8), (ec50, slope) => {
        const { doses } = protocol({ drugs: [{ ...ALPHA, ec50, slope }, BETA] }).pairs[0].drugs[0];
        expect(doses.map((dose) => Number(dose.toPrecision(2)))).toEqual(doses);
        expect(new Set(doses).size).toBe(7);
        expect(doses[0]).toBeLessThan(ec50 / 2);
        expect(doses.at(-1)).toBeGreaterThan(2 * ec50);
      }),
      SEEDED,
    );
  });

  it('cover a peak and keep to the highest dose, in every scheme', () => {
    const scheme = fc.constantFrom('checkerboard', 'rays', 'anchors');
    fc.assert(
      fc.property(
        scheme,
        logUniform(0.02, 300),
        logUniform(1, 30),
        logUniform(1, 100),
        (scheme, maxDose, below, width) => {
          const d2 = [maxDose / below / width, maxDose / below];
          const plan = { scheme, drugs: [ALPHA, { ...BETA, maxDose }], cover: { d1: [5, 20], d2 } };
          const doses = treated(protocol(plan).plates[0]).flatMap(({ conc1, conc2 }) => (conc1 && conc2 ? conc2 : []));
          expect(Math.min(...doses)).toBeLessThanOrEqual(d2[0]);
          expect(Math.max(...doses)).toBeGreaterThanOrEqual(d2[1]);
          expect(Math.max(...doses)).toBeLessThanOrEqual(maxDose);
        },
      ),
      SEEDED,
    );
  });

  it('stop inside a peak that passes the highest dose, and say so', () => {
    const { pairs, notices } = protocol({
      drugs: [{ ...ALPHA, maxDose: 30 }, BETA],
      cover: { d1: [5, 50], d2: [1, 1] },
    });
    expect([pairs[0].drugs[0].doses.at(-1), notices]).toMatchObject([30, [{ code: 'dose-out-of-reach' }]]);
  });

  it('stop where the stock would bring too much solvent', () => {
    const [pair] = protocol({ drugs: [ALPHA, { ...BETA, stock: '1 mM' }] }).pairs;
    expect(pair.drugs[1].doses.at(-1)).toBe(2.5);
    expect(pair.reasons[2]).toContain('its stock and the solvent');
  });
});

describe('the scheme', () => {
  const pairs = [BETA, GAMMA, { ...GAMMA, name: 'Delta' }].map((other) => ({ drugs: [ALPHA, other] }));

  it.each([
    ['checkerboard', 1, {}],
    ['checkerboard', 6, { plate: 384 }],
    ['anchors', 2, { drugs: [{ ...ALPHA, plateau: 90 }, BETA] }],
    ['rays', 1, { pairs, plates: 1 }],
    ['checkerboard', 2, { layout: 'random', replicates: 2 }],
  ])('is %s, %i times', (scheme, replicates, plan) => {
    const { pairs, plates } = protocol(plan);
    expect(pairs[0]).toMatchObject({ scheme, replicates });
    const wells = treated(plates[0]).filter(({ pair }) => pair === 0);
    expect(new Set(wells.map(({ conc1, conc2 }) => `${conc1} ${conc2}`)).size * replicates).toBe(wells.length);
  });

  it('gives the weak drug the anchors', () => {
    const [pair] = protocol({ drugs: [{ ...ALPHA, plateau: 90 }, BETA] }).pairs;
    expect(pair.drugs.map(({ doses }) => doses.length)).toEqual([3, 7]);
  });

  it("shares out a budget, with one line on a plate and each pair's single drugs beside it", () => {
    const { plates } = protocol({ pairs: [...pairs, { ...pairs[0], cellLine: 'HT29' }], plates: 3 });
    expect(plates.map((plate) => [plate.cellLine, ...new Set(treated(plate).map(({ pair }) => pair))])).toEqual([
      [null, 0, 1],
      [null, 2],
      ['HT29', 3],
    ]);
    for (const wells of plates.map(treated)) {
      for (const { pair } of wells) {
        expect(wells.some((well) => well.pair === pair && well.conc1 === 0)).toBe(true);
        expect(wells.some((well) => well.pair === pair && well.conc2 === 0)).toBe(true);
      }
    }
  });
});

describe('the layout', () => {
  it('gives a row one dose of the first drug, and a column one of the second', () => {
    const wells = treated(protocol().plates[0]);
    expect(new Set(wells.map(({ well, conc1 }) => `${well[0]} ${conc1}`)).size).toBe(8);
    expect(new Set(wells.map(({ well, conc2 }) => `${well.slice(1)} ${conc2}`)).size).toBe(9);
    expect(wells.filter(({ well, conc1 }) => conc1 === 0 && /[AH]/.test(well))).toEqual([]);
  });

  it('is random by its seed, and anew on each plate', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => protocol({ layout: 'random', plates: 2, seed }).plates);
    const contents = (plate) => treated(plate).map(({ conc1, conc2 }) => `${conc1} ${conc2}`);
    expect(again).toEqual(first);
    for (const plate of [first[1], other[0]]) {
      expect(contents(plate)).not.toEqual(contents(first[0]));
      expect(contents(plate).sort()).toEqual(contents(first[0]).sort());
    }
  });

  it('can leave out the edge', () => {
    const { wells } = protocol({ edge: false }).plates[0];
    expect(wells.filter(({ role }) => role === 'ignore')).toEqual(
      wells.filter(({ well }) => /^[AH]|\D(1|12)$/.test(well)),
    );
  });
});

describe('the liquids', () => {
  const stocked = {
    drugs: [
      { ...ALPHA, stock: '10 mM' },
      { ...BETA, stock: 3300 },
    ],
  };

  it.each([{}, { plate: 384, plates: 5 }, { scheme: 'rays' }])(
    'by hand give each dose, and enough of it: %j',
    (plan) => {
      const { pairs, plates, pipetting } = protocol({ ...stocked, ...plan });
      pairs[0].drugs.forEach(({ solution, stock, dilutions }, drug) => {
        expect(solution).toBeLessThanOrEqual(stock!);
        const [{ take, add }] = dilutions;
        expect((2 * 100 * take) / (take + add) / pipetting.strength).toBeCloseTo(pipetting.solvent, 2);
        let held = solution;
        dilutions.forEach(({ dose, take, add }, i) => {
          held *= take / (take + add);
          expect(held / pipetting.strength / dose).toBeCloseTo(1, 1.8);
          const wells = plates.flatMap(treated).filter((well) => well[`conc${drug + 1}`] === dose).length;
          expect(take + add - (dilutions[i + 1]?.take ?? 0)).toBeGreaterThan((wells * pipetting.volume) / 4);
        });
      });
    },
  );

  it.each([{}, { plate: 384, plates: 2, layout: 'random', edge: false }, { volume: 8, scheme: 'rays' }])(
    "by dispenser give the map's doses in whole droplets, and every well the same solvent: %j",
    (plan) => {
      const made = protocol({ ...stocked, ...plan });
      const [map, sources, transfers] = ['map', 'sources', 'transfers'].map((name) =>
        parseCsv(benchFiles(made)[`${name}.csv`]),
      );
      const sourceOf = (row) => `${row['Source Plate Name']} ${row['Source Well']}`;
      const left = new Map(
        sources.map((row) => [sourceOf(row), { ...row, nanolitres: 1000 * Number(row['Fill (uL)']) }]),
      );
      const wells = new Map();
      for (const row of transfers) {
        const [source, volume] = [left.get(sourceOf(row))!, Number(row['Transfer Volume'])];
        const key = `${row['Destination Plate Name']} ${row['Destination Well']}`;
        const well = wells.get(key) ?? { volume: 0, Alpha: 0, Beta: 0, solvent: 0 };
        well.volume += volume;
        well[source['Sample Name']] += (volume * Number(source['Concentration'])) / (1000 * made.pipetting.volume);
        source.nanolitres -= volume;
        wells.set(key, well);
      }
      expect(transfers.filter((row) => Number(row['Transfer Volume']) % 2.5 !== 0)).toEqual([]);
      expect(sources.filter((row) => Number(row['Fill (uL)']) > 65 || Number(row['Stock Dilution'] || 1) < 1)).toEqual(
        [],
      );
      expect([...left.values()].filter(({ nanolitres }) => nanolitres < 15_000)).toEqual([]);
      expect(made.dispensing!.solvent).toBeLessThanOrEqual(0.005 * 1000 * made.pipetting.volume);
      const used = map.filter(({ role }) => role !== 'ignore');
      expect(wells.size).toBe(used.length);
      const wrong = used.filter(({ layout = 'P1', well, conc1, conc2 }) => {
        const got = wells.get(`${layout} ${well}`);
        const isOff = (dose: number, wanted: string) => Math.abs(dose - Number(wanted)) > 0.0101 * Number(wanted);
        return got.volume !== made.dispensing!.solvent || isOff(got.Alpha, conc1) || isOff(got.Beta, conc2);
      });
      expect(wrong).toEqual([]);
    },
  );

  it('need every stock for a transfer list', () => {
    const { dispensing, notices } = protocol({ drugs: [stocked.drugs[0], BETA] });
    expect(dispensing).toBeNull();
    expect(notices).toMatchObject([{ code: 'missing-stock', message: expect.stringContaining('Beta') }]);
  });
});

it("keeps a user's names as text", () => {
  const names = ['=HYPERLINK("x")', '<script>alert(1)</script>'];
  const drugs = [ALPHA, BETA].map((drug, i) => ({ ...drug, name: names[i], stock: '10 mM' }));
  const { 'design.html': page, ...tables } = benchFiles(protocol({ drugs, plates: 2, cellLine: '@line' }));
  expect(page).not.toContain('<script');
  expect(page).toContain('&#60;script&#62;alert(1)');
  const cells = Object.values(tables).flatMap((text) => parseCsv(text).flatMap(Object.values));
  expect(cells.filter((cell) => /^[=@]/.test(cell))).toEqual([]);
  expect(cells).toEqual(expect.arrayContaining([`'${names[0]}`, names[1], "'@line"]));
});

it.each([
  [{ drugs: undefined }, /needs "drugs"/],
  [{ tau: 1 }, /no interaction/],
  [{ drugs: [ALPHA, { ...BETA, name: 'alpha' }] }, /Both drugs are called "Alpha"/],
  [{ drugs: [ALPHA, { ...BETA, name: 'DMSO' }] }, /"DMSO" means that a well has no drug/],
  [
    {
      drugs: [
        { ...ALPHA, maxDose: 0.1 },
        { ...BETA, plateau: 95 },
      ],
    },
    /"Alpha" has an EC50 of 12 nM but may not pass 0.1 nM/,
  ],
  [{ drugs: [{ ...ALPHA, stock: 10 }, BETA] }, /10 nM, is not above its EC50/],
  [{ drugs: [{ ...ALPHA, stock: '5 mg/mL' }, BETA] }, /cannot be converted to "nM"/],
  [{ drugs: [{ ...ALPHA, stock: 'plenty' }, BETA] }, /not a concentration/],
  [{ drugs: [{ ...ALPHA, maxDose: 10 }, BETA], cover: { d1: [20, 50], d2: [1, 1] } }, /must reach 20 nM/],
  [{ replicates: 6 }, /too few for Alpha \+ Beta with 6 replicates. Use a larger plate or fewer/],
  [{ pairs: ['A', 'B'].map((cellLine) => ({ drugs: [ALPHA, BETA], cellLine })), plates: 1 }, /Allow 2/],
  [{ pairs: [{ drugs: [ALPHA, BETA] }, { drugs: [BETA, ALPHA] }] }, /planned twice/],
  [{ drugs: [ALPHA, BETA].map((drug) => ({ ...drug, stock: '10 mM' })), volume: 2, solvent: 0.1 }, /droplet/],
])('refuses an impossible plan: %#', (plan, message) => {
  expect(() => protocol(plan)).toThrow(
    expect.objectContaining({ code: 'impossible-plan', message: expect.stringMatching(message) }),
  );
});

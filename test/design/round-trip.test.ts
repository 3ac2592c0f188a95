import { describe, expect, it } from 'vitest';
import { fillPlates, normals } from '../../bench/design/fill-plates.js';
import { benchFiles } from '../../shared/design/bench-files.js';
import { open } from '../plates/running.js';
import { ALPHA, BETA, GAMMA, protocol } from './plans.js';

async function read(plan: object, assay = {}) {
  const made = protocol(plan);
  const { 'map.csv': map, 'list.csv': list } = benchFiles(made);
  const data = fillPlates(map, { drugs: [ALPHA, BETA, GAMMA], tau: 1, noise: 3, ...assay }, normals(1));
  return { made, ...(await open({ data, map, list }, { correct: 'spatial' })) };
}

describe("a design's map, read as a run reads it", () => {
  const plans = [48, 96, 384].flatMap((plate) =>
    [
      {},
      { layout: 'random' },
      { scheme: 'rays' },
      ...(plate > 48 ? [{ edge: false }, { edge: false, scheme: 'rays' }] : []),
    ].map((plan) => ({ plate, ...plan })),
  );

  it.each([...plans, { plate: 1536, edge: false }])(
    "gives Z', the spatial correction and no warning: %j",
    async (plan) => {
      const { made, reports, warnings, blocks } = await read(plan);
      expect(warnings).toBe('');
      expect(reports).toMatchObject([{ status: 'ok', corrected: true, zPrime: expect.closeTo(0.82, 0.5) }]);
      expect(blocks).toMatchObject([
        {
          drugs: [
            { name: 'Alpha', unit: 'nM' },
            { name: 'Beta', unit: 'uM' },
          ],
          notices: [],
        },
      ]);
      const used = made.plates[0].wells.filter(({ role }) => role === null || role === 'vehicle');
      expect(blocks[0].observations.d1.toSorted()).toEqual(used.map(({ conc1 }) => conc1).sort());
    },
  );

  it('has an edge effect measured, and corrected', async () => {
    const { reports, blocks } = await read({}, { edge: 0.8, noise: 0.01 });
    expect(reports[0].outerToInner).toBeCloseTo(0.8, 2);
    const { d1, d2, effect } = blocks[0].observations;
    for (const well of effect.filter((_, i) => d1[i] + d2[i] === 0)) expect(well).toBeCloseTo(100, 0);
  });

  it('makes a block of each pair, line and condition, with its own wells and its plates pooled', async () => {
    const pairs = [
      { drugs: [ALPHA, BETA], cellLine: 'HT29' },
      { drugs: [GAMMA, ALPHA], cellLine: 'HT29' },
      { drugs: [ALPHA, BETA], cellLine: 'HT29', condition: '24 h' },
      { drugs: [ALPHA, BETA] },
    ];
    for (const plates of [3, 7]) {
      const { made, blocks, warnings } = await read({ pairs, plates });
      expect(warnings).toBe('');
      const planned = made.pairs.map((pair, i) =>
        made.plates
          .filter(({ name }) => pair.plates.includes(name))
          .flatMap(({ wells }) => wells.filter((well) => well.pair === i || well.role === 'vehicle')),
      );
      expect(blocks.map(({ observations }) => observations.effect.length).sort()).toEqual(
        planned.map(({ length }) => length).sort(),
      );
    }
  });
});

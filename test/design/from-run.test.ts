import { describe, expect, it } from 'vitest';
import { normals } from '../../bench/design/fill-plates.js';
import { analyseBlock } from '../../shared/analysis/campaign.js';
import { planRepeat } from '../../shared/design/from-run.js';
import { ROUGH, Trials } from '../../shared/design/trials.js';
import { loeweResponse } from '../../shared/model/loewe.js';
import { protocol } from './plans.js';

const CURVES = { h1: 1.5, h2: 1, b: 100, m1: 20, m2: 0, e1: Math.log(10), e2: Math.log(0.2) };
const DOSES = [0, 1 / 27, 1 / 9, 1 / 3, 1, 3, 9];

function block(
  { curves = CURVES, tau = 0.3, effect = (...[viability]: number[]) => viability, keys = {}, first = DOSES } = {},
  input = {},
) {
  const normal = normals(1);
  const rows = [...first, ...first].flatMap((step1) =>
    DOSES.map((step2) => {
      const [d1, d2] = [10 * step1, 0.2 * step2];
      return {
        drug1: 'A',
        drug2: 'B',
        d1,
        d2,
        effect: effect(loeweResponse(curves, d1, d2, tau) + 5 * normal(), d1, d2),
        ...keys,
      };
    }),
  );
  return analyseBlock(rows, { input, models: ['additive', 'uniform'], bootstrap: { replicates: 0 } });
}

const near = (value: number, share: number) => expect.toSatisfy((own) => Math.abs(own / value - 1) < share);

describe('a plan from a run', () => {
  it.each([
    ['viability-percent', (viability) => viability],
    ['inhibition-fraction', (viability) => 1 - viability / 100],
    ['raw', (viability) => 3000 * viability],
  ])("has the block's curves and noise, from %s", async (scale, effect) => {
    const report = await block({ effect }, { scale });
    const { plan, notices } = planRepeat([report]);
    expect(notices).toEqual([]);
    expect(plan).toMatchObject({
      tau: 0.5,
      pairs: [
        {
          noise: near(5, 0.2),
          drugs: [{ ec50: near(10, 0.3), plateau: near(20, 0.5), maxDose: 90 }, { ec50: near(0.2, 0.4) }],
        },
      ],
    });
    protocol(plan).pairs[0].drugs.forEach(({ doses }, i) => {
      const [low, high] = report.peak![`d${i + 1}`];
      expect(doses[0]).toBeLessThanOrEqual(low);
      expect(doses.at(-1)).toBeGreaterThanOrEqual(high);
    });
  });

  it('looks for antagonism where that was found, and keeps unusual thresholds', async () => {
    const { plan } = planRepeat([await block({ tau: 4 })], { fdr: 0.1 });
    expect(plan).toMatchObject({ tau: 2, hits: { fdr: 0.1 } });
  });

  it("makes one pair of a line's experiments, and keeps lines and times apart", async () => {
    const keys = [
      { cell_line: 'X', time: 24, experiment: 1 },
      { cell_line: 'X', time: 24, experiment: 2 },
      { cell_line: 'X', time: 72, experiment: 1 },
      { cell_line: 'Y', time: 24, experiment: 1 },
    ];
    const blocks = await Promise.all(
      keys.map((own) => block({ keys: own }, { blockBy: ['drug1', 'drug2', ...Object.keys(own)] })),
    );
    expect(
      protocol(planRepeat(blocks).plan).plates.map(({ cellLine, condition }) => `${cellLine}, ${condition}`),
    ).toEqual(['X, time 24', 'X, time 72', 'Y, time 24']);
  });

  it('gives anchors a whole curve', async () => {
    const [pair] = protocol(planRepeat([await block({ first: [0, 1 / 3, 1] })]).plan).pairs;
    expect(pair.scheme).toBe('checkerboard');
    expect(pair.drugs[0].doses.at(-1)).toBe(10);
  });

  it('plans for the excess of two drugs that act only together', async () => {
    const lethal = (viability: number, d1: number, d2: number) => viability - (d1 >= 10 && d2 >= 0.2 ? 40 : 0);
    const report = await block(
      { curves: { ...CURVES, m1: 100, m2: 100 }, effect: lethal },
      { scale: 'viability-percent' },
    );
    const made = protocol({ ...planRepeat([report]).plan, simulations: 10 });
    expect([made.plan.pairs![0].excess, made.notices]).toMatchObject([near(40, 0.1), [{ code: 'no-tau' }]]);
    expect((await new Trials(made, { tau: 0.5 }).extend(ROUGH)).power()).toBe(1);
  });

  it('leaves out a block in which nothing acts, and refuses if that is all', async () => {
    const inert = await block(
      { curves: { ...CURVES, m1: 100, m2: 100 }, keys: { drug1: 'C' } },
      { scale: 'viability-percent' },
    );
    const { plan, notices } = planRepeat([inert, await block()]);
    expect([plan.pairs!.length, notices]).toMatchObject([1, [{ code: 'block-not-planned' }]]);
    expect(() => planRepeat([inert])).toThrow(expect.objectContaining({ code: 'nothing-to-repeat' }));
  });
});

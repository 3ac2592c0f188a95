import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkerboard, dilutions } from '../../examples/simulate.js';
import { analyseCampaign } from '../../shared/analysis/campaign.js';
import { byRank } from '../../shared/report/ranking.js';
import { blockRow, resultRow } from '../../shared/report/result-row.js';
import { hitOptionsSchema } from '../../shared/screen/results.js';
import { verdictOf } from '../../web/report/block/verdict.js';
import { analyse, GRID, wells } from '../model/blocks.js';
import { jsonOf, linesOf, RELEASE } from '../release/stored-run.js';
import { rowWith } from '../report/result-rows.js';

const verdict = (...of: Parameters<typeof verdictOf>) =>
  Object.values(verdictOf(...of))
    .filter(Boolean)
    .join(' ');

const changed = (rows, change) => rows.map((row) => ({ ...row, effect: change(row) ?? row.effect }));

/** A block run alone: its file, its row, and the page's verdict. */
function judge(rows, hits = {}, context = undefined) {
  const block = analyse(rows, { models: [], hits }, context);
  const options = hitOptionsSchema.parse(hits);
  const row = resultRow(blockRow(block), block.overall.p ?? NaN, options);
  return { block, row, words: verdict(row, options, 0.95, block) };
}

function caseRows(name) {
  const lines = readFileSync(new URL(`../fixtures/calls/${name}`, import.meta.url), 'utf8')
    .trim()
    .split('\n');
  return lines.slice(1).map((line) => {
    const [d1, d2, effect] = line.split(',').slice(2).map(Number);
    return { d1, d2, effect };
  });
}
const PERCENT = { scale: 'viability-percent' };
const inMiddle = ({ d1, d2 }) => [1, 3].includes(d1) && [6, 18].includes(d2);

describe('patterns', () => {
  test('one tau is a shift in potency', () => {
    expect(judge(wells({ tau: 0.3 })).row).toMatchObject({ call: 'synergy', pattern: 'potency', reference: 'loewe' });
    expect(judge(wells({ tau: 3 })).row).toMatchObject({ call: 'antagonism', pattern: 'potency' });
    expect(judge(wells()).row).toMatchObject({ call: 'none', pattern: null });
  });

  test('a local one rests on its peak, names its doses, and marks its cells alone', () => {
    const rows = changed(wells(), (row) => (inMiddle(row) ? row.effect - 0.3 : null));
    const { block, row, words } = judge(rows);
    expect(row).toMatchObject({ call: 'synergy', pattern: 'local' });
    expect(row.excess).toBeLessThan(5);
    expect(row.peakExcess).toBeCloseTo(30, -0.8);
    expect(words).toMatch(/local.*Drug 1 at 1 to 3 and Drug 2 at 6 to 18/);
    expect(block.cells.filter(({ excessLower }) => excessLower > 0)).toEqual(block.cells.filter(inMiddle));
    expect(judge(rows, { minPeakExcess: 40 }).words).toMatch(/under the 5 points on average, or 40 in one region/);
  });

  test('an effect beyond both plateaus', () => {
    const rows = wells({ curves: { m1: 0.5, m2: 0.55 } });
    const { row } = judge(changed(rows, ({ d1, d2, effect }) => (d1 >= 9 && d2 >= 54 ? effect - 0.35 : null)));
    expect(row).toMatchObject({ call: 'synergy', pattern: 'efficacy' });
  });

  test('both directions, where tau shows neither', () => {
    const rows = changed(wells(), ({ d1, d2, effect }) => {
      if (d1 > 0 && d1 <= 1 && d2 > 0 && d2 <= 6) return effect - 0.35;
      return d1 >= 9 && d2 >= 54 ? effect + 0.2 : null;
    });
    const { block, row, words } = judge(rows);
    expect(row).toMatchObject({ call: 'synergy', pattern: 'mixed' });
    expect(block.oppositePeak).toMatchObject({ d1: [9, 81], d2: [54, 486] });
    expect(words).toMatch(/antagonism at others.*stronger, with.*weaker with/);
    expect(verdict({ ...row, tauLower: 0.5, tauUpper: 2 }, hitOptionsSchema.parse({}), 0.95)).toMatch(
      /offset each other/,
    );
  });

  test('an inactive drug that abolishes the effect of the other is antagonism', () => {
    const { row } = judge(caseRows('rescue-missed.csv'), {}, PERCENT);
    expect(row).toMatchObject({ call: 'antagonism', pattern: 'efficacy' });
    expect(row.pTau).toBeGreaterThan(0.05);
  });

  test('one cell is a call only at the top doses, and with replicates that agree', () => {
    const killed = (replicates, dose1, dose2) =>
      changed(wells({ curves: { m1: 1, m2: 1 }, replicates }), ({ d1, d2, effect }) =>
        d1 === dose1 && d2 === dose2 ? effect - 0.9 : null,
      );
    const calls = [killed(3, 81, 486), killed(1, 81, 486), killed(3, 3, 18)].map((rows) => judge(rows).row.call);
    expect(calls).toEqual(['synergy', 'none', 'none']);
  });
});

describe('the errors of plates', () => {
  test('a shift that a stock could cause is significant only without the allowances', () => {
    const rows = wells({ tau: 0.87, sd: 0.005 });
    const { row, words } = judge(rows);
    expect(row.p).toBeGreaterThan(0.1);
    expect(row.pTau).toBeLessThan(1e-6);
    expect(words).toMatch(/errors of real plates/);
    expect(judge(rows, { potencyError: 0, doseError: 0, levelError: 0 }).row.p).toBeLessThan(0.01);
  });

  test('a drug at one level above the untreated wells is a shifted control', () => {
    const rows = changed(wells({ curves: { m1: 1 } }), ({ d1, d2, effect }) => (d1 + d2 > 0 ? 1.3 * effect : null));
    const controls = rows.filter(({ d1, d2 }) => d1 + d2 === 0);
    const { block, row } = judge([...rows, ...Array(20).fill(controls).flat()]);
    expect(row).toMatchObject({ status: 'ok', call: 'none', doubts: ['unusual-control'] });
    expect(block.marginals.parameters.b.estimate).toBeCloseTo(1.3, 1);
  });

  test('a low column of zero doses is flagged first, and is no call', () => {
    const { row } = judge(caseRows('low-zero-column.csv'), {}, PERCENT);
    expect(row).toMatchObject({ call: 'none', doubts: ['unusual-control'] });
    expect(row.flags[0]).toBe('unusual-control');
  });
});

describe('without a Loewe model', () => {
  const killing = (rows) => changed(rows, ({ d1, d2 }) => (d1 > 0 && d2 > 0 ? 0.02 : null));

  test('an opposed block may beat its better drug, which is not synergy', () => {
    const { block, row } = judge(killing(wells({ curves: { m1: 1.6 } })));
    expect(row).toMatchObject({ status: 'opposed', reference: 'hsa', call: 'none', noCall: 'only-beats-single-drug' });
    expect(block.notices.map(({ code }) => code)).toContain('reference-not-applicable');
  });

  test('a drug that was not measured alone may explain any gain, but no loss', () => {
    const rows = wells().filter(({ d1 }) => d1 > 0);
    expect(judge(killing(rows)).row.p).toBeGreaterThan(0.2);
    expect(judge(changed(rows, ({ d2 }) => (d2 >= 54 ? 1 : null))).row.call).toBe('antagonism');
  });

  test('there is no p without a single drug, or without a combination', () => {
    for (const keep of [({ d1, d2 }) => d1 > 0 === d2 > 0, ({ d1, d2 }) => d1 * d2 === 0]) {
      expect(judge(wells({ cells: GRID.filter(keep) })).row).toMatchObject({ p: null, reference: null });
    }
  });
});

test('a block of 1,600 combinations is tested, and each has its interval', () => {
  const cells = checkerboard(dilutions(81, 40, 1.15), dilutions(486, 40, 1.15));
  expect(judge(wells({ cells, replicates: 1 })).row.p).toBeGreaterThan(0.05);
  const { block, row } = judge(wells({ cells, replicates: 1, tau: 0.4 }));
  expect(row.call).toBe('synergy');
  expect(
    block.cells.filter(({ excess, excessLower, excessUpper }) => excessLower < excess && excess < excessUpper),
  ).toHaveLength(1600);
});

test('"test": "tau" gives the p, q and calls of version 1.0', async () => {
  const [header, ...lines] = linesOf(RELEASE, 'screen.csv').map((line) => line.split(','));
  const rows = lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
  const config = jsonOf(RELEASE, 'every-key.json');
  const { results } = await analyseCampaign(rows, { ...config, hits: { ...config.hits, test: 'tau' } });
  linesOf(RELEASE, 'run/results.jsonl').forEach((line, i) => {
    const [then, now] = [JSON.parse(line), results[i]];
    expect(now).toMatchObject({ call: then.call, p: now.pTau });
    for (const field of ['p', 'q']) expect(now[field] / then[field]).toBeCloseTo(1, 3);
  });
});

test('the ranking puts a sharp synergy above a faint one, and calls against one drug after the rest', () => {
  const rows = [
    { call: 'synergy', excess: 4, peakExcess: 40 },
    { call: 'synergy', excess: 12, peakExcess: 14 },
    { call: 'synergy', excess: null, hsa: 30, peakExcess: 50, reference: 'hsa' },
    { call: 'antagonism', excess: -20, peakExcess: -30 },
    { call: 'antagonism', excess: -6, peakExcess: -11 },
    { call: 'none', excess: 30, peakExcess: 60 },
    { call: 'none', excess: null, peakExcess: null },
  ].map(rowWith);
  expect(rows.toReversed().sort(byRank)).toEqual(rows);
});

test('antagonism among wells that only read above the untreated ones is a doubt; a lost effect is not', () => {
  const bright = changed(wells({ sd: 0.02 }), ({ d1, d2 }) => (d1 > 0 && d1 < 2 && d2 > 0 && d2 < 7 ? 1.4 : null));
  expect(judge(bright).row).toMatchObject({
    call: 'antagonism',
    doubts: expect.arrayContaining(['peak-above-control']),
  });
  expect(judge(wells({ tau: 3 })).row).toMatchObject({ call: 'antagonism', doubts: [] });
});

import { describe, expect, it } from 'vitest';
import { advised, grid, read, refusal, table } from './reading.js';

type Effect = (left: number) => number;
const file = (header: string, effect: Effect) => table(`d1,d2,${header}`, grid(effect));
const treatedOnly = (header: string, effect: Effect) => table(`d1,d2,${header}`, grid(effect).slice(1));

/** Noise that is the same on every run. */
function wobble(centre: number, size: number): Effect {
  let well = 0;
  return () => centre + size * Math.sin(++well * 2.4);
}

describe('the scale', () => {
  it.each<[string, string, Effect]>([
    ['viability-fraction', 'effect', (left) => left],
    ['viability-percent', 'response', (left) => 104 * left],
    ['inhibition-fraction', 'effect', (left) => 1 - left],
    ['inhibition-percent', 'response', (left) => 97 - 100 * left],
    ['inhibition-percent', 'response', (left) => 12 * (1 - left)],
    ['inhibition-percent', 'Growth inhibition (%)', (left) => 100 * (1 - left)],
    ['inhibition-fraction', 'fa', (left) => 1 - left],
    ['viability-percent', 'response', wobble(100, 5)],
    ['inhibition-percent', 'response', wobble(0, 9)],
    ['viability-fraction', 'viability', wobble(1, 0.1)],
    ['raw', 'effect', (left) => 12_000 * left],
    ['raw', 'effect', (left) => 2.4 * left],
    ['raw', 'effect', (left) => 9000 - 8800 * left],
    ['raw', 'OD600', (left) => left],
  ])('is %s for %s (%#)', async (scale, header, effect) => {
    expect(await read(file(header, effect))).toMatchObject({ scale, warnings: '' });
  });

  it.each<[string, string, string]>([
    ['viability-percent', 'percent growth does', file('PercentGrowth', (left) => 200 * left - 100)],
    ['viability-fraction', 'may be a raw signal', file('effect', (left) => 1.3 * left)],
    ['viability-fraction', 'no untreated well', treatedOnly('effect', (left) => 0.9 * left)],
    ['inhibition-percent', 'no untreated well', treatedOnly('effect', (left) => 100 * (1 - left))],
    ['viability-fraction', 'values are fractions', file('Viability (%)', (left) => left)],
    ['inhibition-percent', 'large for fractions', file('effect', (left) => 3 * (1 - left))],
    ['raw', 'fold changes', file('effect', (left) => 9 - 8 * left)],
    ['raw', 'change their sign', file('effect', (left) => 100 * left - 100)],
    ['raw', 'not on that scale', file('viability', (left) => 50_000 * left)],
    ['raw', 'high baseline', file('effect', (left) => 100 - 70 * left)],
  ])('is %s with the warning "%s"', async (scale, warning, text) => {
    expect(await read(text)).toMatchObject({ scale, warnings: expect.stringContaining(warning) });
  });

  it('trusts the header where there is no untreated well', async () => {
    expect(await read(treatedOnly('viability', (left) => 60 * left))).toMatchObject({
      scale: 'viability-percent',
      warnings: '',
    });
  });

  it.each<[string, Effect, string]>([
    ['inhibition', (left) => 100 * left, 'viability-percent'],
    ['viability', (left) => 1 - left, 'inhibition-fraction'],
  ])('stops where the values contradict the header %s', async (header, effect, scale) => {
    const { code, message } = await refusal(file(header, effect));
    expect(code).toBe('ambiguous-scale');
    expect(await read(file(header, effect), advised(message))).toMatchObject({ scale, warnings: '' });
  });

  it('is what the configuration says, with a warning if the values disagree', async () => {
    const found = await read(
      file('effect', (left) => left),
      { scale: 'inhibition-percent' },
    );
    expect(found).toMatchObject({
      scale: 'inhibition-percent',
      warnings: expect.stringContaining('suggests viability-fraction'),
    });
  });

  it.each<[string, Effect]>([
    ['viability-fraction', (left) => left],
    ['inhibition-percent', (left) => 100 * (1 - left)],
    ['raw', (left) => 40_000 * left],
  ])('is one for the file, and a block that looks like %s is told so', async (other, effect) => {
    const rows = [1, 2, 3, 4].flatMap((exp) =>
      grid(exp === 2 ? effect : (left) => 100 * left).map((well) => [exp, ...well]),
    );
    const { scale, blocks, warnings } = await read(table('exp,d1,d2,effect', rows));
    expect([scale, blocks.map((block) => block.notices.length)]).toEqual(['viability-percent', [0, 1, 0, 0]]);
    expect(warnings).toContain(`Block exp-2: The effects look like ${other}`);
  });
});

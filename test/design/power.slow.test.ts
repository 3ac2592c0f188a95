import { expect, it } from 'vitest';
import { checkPower, PLANS } from '../../bench/design/stated-power.js';

it(
  'states the power that separately simulated plates give, and what would raise it',
  { timeout: 600_000 },
  async () => {
    const { design, found } = await checkPower(PLANS['Tau 0.7'], { experiments: 200 });
    expect(design.power).toBeGreaterThan(0.2);
    expect(design.power).toBeLessThan(0.8);
    expect(Math.abs(design.power - (await found({})))).toBeLessThanOrEqual(0.1);
    expect(design.powerWithoutInteraction).toBeLessThanOrEqual(0.06);

    expect(design.notices).toMatchObject([{ code: 'low-power' }]);
    expect(design.remedies.find(({ change }) => change === 'tau')?.value).toBeLessThan(0.7);
    for (const { power } of design.remedies) expect(power).toBeGreaterThanOrEqual(0.8);
  },
);

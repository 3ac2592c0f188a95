import { expect, test, vi } from 'vitest';
import { NO_MODELS } from '../../bench/panels/fitting.js';
import * as stages from '../../shared/analysis/stages.js';
import { analyseCampaign } from '../../shared/core.js';

const doses = [1, 3, 10, 30];
const combinations = doses.flatMap((d1) => doses.map((d2) => ({ d1, d2, viability: 100 / (1 + (d1 + d2) / 10) })));

test('a run that tests nothing says first why, and what to change', async () => {
  const { summary } = await analyseCampaign(combinations, NO_MODELS);
  expect(summary.status).toBe('succeeded');
  expect(summary.notices[0]).toMatchObject({
    code: 'nothing-tested',
    message: expect.stringContaining('each drug alone'),
  });
  expect(summary.warnings[0]).toBe(summary.notices[0].message);
});

test('a run in which every block fails has failed', async () => {
  const broken = vi.spyOn(stages, 'finishBlock').mockImplementation(() => {
    throw new Error('Out of memory.');
  });
  const { summary, results } = await analyseCampaign(combinations, NO_MODELS).finally(() => broken.mockRestore());
  expect(results).toMatchObject([{ status: 'failed' }]);
  expect(summary).toMatchObject({
    status: 'failed',
    error: { code: 'all-blocks-failed', message: 'No block could be analysed. Out of memory.' },
  });
});

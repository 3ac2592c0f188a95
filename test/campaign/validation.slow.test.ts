import { expect, test } from 'vitest';
import { combineRows, fitRows } from '../../bench/panels/fitting.js';
import { linesIn, predictionErrors, shuffledDiscoveries, wellsIn } from '../../bench/panels/public.js';
import { describeOutside, outside } from '../outside-data.js';

const folder = outside('data', 'panels');

describeOutside('public panels', () => {
  test("expectedExcess predicts Flobak's other runs with a tenth less error", async () => {
    const wells = wellsIn(folder, 'flobak').filter(({ cell_line }) => ['DU-145', 'SF-295'].includes(cell_line));
    const { excess, expectedExcess } = predictionErrors(await fitRows(wells));
    expect(expectedExcess).toBeLessThan(0.9 * excess);
  }, 300_000);

  test('BI2536 with TH588 spares the normal lines at some doses, and shuffled labels seldom find a contrast', async () => {
    const [rows, lines] = [await fitRows(wellsIn(folder, 'visage')), await linesIn(folder, 'visage')];
    const { selectivity } = combineRows(rows, lines).summary;
    expect(selectivity.top[0]).toMatchObject({ d1: 0.0075, tumourLines: 31, normalLines: 3 });
    expect(shuffledDiscoveries(rows, lines, 200)).toBeLessThan(16);
  }, 300_000);
});

import { groupBy } from '../../../group-by.js';
import { notice, type Notice } from '../../../notices.js';
import { mean, sum, threeDigits } from '../../../numerics/statistics.js';
import { quote, setting } from '../../messages.js';
import type { InputDescription } from '../../schema.js';
import { measureOf } from '../../vocabulary/column-names.js';
import { isDrugFree, readWhole, type WellSource } from '../../well.js';

/** Plates of one day mostly differ by 4%; a tenth already shifts the excess by as much as a call needs. */
const LARGEST_GAP = 0.1;
/** In standard errors, so that the extremes of many alike plates pass. */
const BEYOND_NOISE = 4;

async function controlsByPlate(source: WellSource) {
  const lines = [...source.header.withRole('cellLine'), ...source.header.withRole('strain')];
  const plates = new Map<string, { plate: string; line: string; signals: number[] }>();
  await readWhole(source, () => (well) => {
    if (!isDrugFree(well) || Number.isNaN(well.effect)) return undefined;
    const line = lines.map((column) => source.label(well, column)).join('\0');
    const key = `${line}\0${well.plate}`;
    if (!plates.get(key)?.signals.push(well.effect))
      plates.set(key, { plate: well.plate, line, signals: [well.effect] });
    return undefined;
  });
  return [...plates.values()].map((own) => ({ ...own, level: mean(own.signals), count: own.signals.length }));
}

/** Warns of a table that was not normalised, although the untreated wells of its plates differ. */
export async function unevenPlates(source: WellSource, { scale, columns }: InputDescription): Promise<Notice[]> {
  const mayBeRaw =
    scale === 'raw' || (scale.startsWith('viability') && measureOf(source.effects[0].name).measure !== 'viability');
  if (!columns.plate || !mayBeRaw) return [];
  for (const plates of groupBy(await controlsByPlate(source), ({ line }) => line).values()) {
    plates.sort((a, b) => a.level - b.level);
    const [low, high] = [plates[0], plates[plates.length - 1]];
    const freedom = sum(plates.map(({ count }) => count - 1));
    const squares = sum(plates.map(({ signals, level }) => sum(signals.map((signal) => (signal - level) ** 2))));
    const variance = freedom > 0 ? squares / freedom : 0;
    const gap = high.level - low.level;
    if (low.level <= 0 || gap <= LARGEST_GAP * low.level) continue;
    if (gap <= BEYOND_NOISE * Math.sqrt(variance / low.count + variance / high.count)) continue;
    const message =
      `The plates' controls differ: untreated wells read ${threeDigits(low.level)} on plate ${quote(low.plate)} and ${threeDigits(high.level)} on plate ${quote(high.plate)}. ` +
      'The signal was not normalised, so a difference between plates can look like an interaction. Normalise each plate.';
    return [notice('uneven-plates', message, setting({ plates: { response: 'viability' } }))];
  }
  return [];
}

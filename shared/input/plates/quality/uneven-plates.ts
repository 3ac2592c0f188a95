import { groupBy } from '../../../group-by.js';
import { measureOf } from '../../vocabulary/column-names.js';
import type { Table } from '../../tables/table.js';
import { quote, setting } from '../../messages.js';
import type { InputDescription, InputOptions } from '../../schema.js';
import { sum, threeDigits } from '../../../numerics/statistics.js';
import { SOLVENT } from '../../vocabulary/no-drug.js';
import { NumberReader } from '../../vocabulary/numbers.js';
import { isRoleHeader } from '../../vocabulary/roles.js';

/** Plates of one day mostly differ by 4%; a tenth already shifts the excess by as much as a call needs. */
const LARGEST_GAP = 0.1;
/** In standard errors, so that the extremes of many alike plates pass. */
const BEYOND_NOISE = 4;

interface Controls {
  plate: string;
  cellLine: string;
  count: number;
  mean: number;
  squares: number;
}

async function controlsByPlate(table: Table, { columns }: InputDescription, options: InputOptions) {
  const indexes = (role: string) => [columns[role] ?? []].flat().map((name) => table.names.indexOf(name));
  const [[plate], [cellLine], effects] = ['plate', 'cellLine', 'effect'].map(indexes);
  const drugs = [1, 2].map((side) => [indexes(`d${side}`)[0], indexes(`drug${side}`)[0]]);
  const role = table.names.findIndex(isRoleHeader);
  const numbers = new NumberReader(table.numbers, options.decimal);
  const read = (cell = '') => numbers.read(cell, () => table.header.at);
  const isAbsent = (dose = '', name?: string) =>
    read(dose) === 0 || SOLVENT.test(name ?? dose) || (name === '' && dose === '');
  const plates = new Map<string, Controls>();
  for await (const batch of table.rows()) {
    for (const { cells } of batch) {
      if (!drugs.every(([dose, name]) => isAbsent(cells[dose], cells[name]))) continue;
      if (/blank|kill|empty|ignore|day|pos|medi/i.test(cells[role] ?? '')) continue;
      const key = `${cells[cellLine]}\0${cells[plate]}`;
      for (const value of effects.map((index) => read(cells[index])).filter(Number.isFinite)) {
        const own = plates.get(key) ?? {
          plate: cells[plate],
          cellLine: cells[cellLine],
          count: 0,
          mean: 0,
          squares: 0,
        };
        const before = value - own.mean;
        own.mean += before / ++own.count;
        own.squares += before * (value - own.mean);
        plates.set(key, own);
      }
    }
  }
  return [...plates.values()];
}

/** Warns of a table that was not normalised, although the untreated wells of its plates differ. */
export async function unevenPlates(table: Table, input: InputDescription, options: InputOptions): Promise<string[]> {
  const [effect = ''] = [input.columns.effect].flat();
  const mayBeRaw =
    input.scale === 'raw' || (input.scale.startsWith('viability') && measureOf(effect).measure !== 'viability');
  if (!input.columns.plate || !mayBeRaw) return [];
  for (const plates of groupBy(await controlsByPlate(table, input, options), ({ cellLine }) => cellLine).values()) {
    plates.sort((a, b) => a.mean - b.mean);
    const [low, high] = [plates[0], plates[plates.length - 1]];
    const freedom = sum(plates.map(({ count }) => count - 1));
    const variance = freedom > 0 ? sum(plates.map(({ squares }) => squares)) / freedom : 0;
    const gap = high.mean - low.mean;
    if (low.mean <= 0 || gap <= LARGEST_GAP * low.mean) continue;
    if (gap <= BEYOND_NOISE * Math.sqrt(variance / low.count + variance / high.count)) continue;
    return [
      `The plates' controls differ: untreated wells read ${threeDigits(low.mean)} on plate ${quote(low.plate)} and ${threeDigits(high.mean)} on plate ${quote(high.plate)}. ` +
        `The signal was not normalised, so a difference between plates can look like an interaction. To normalise each plate: ${setting({ plates: { response: 'viability' } })}`,
    ];
  }
  return [];
}

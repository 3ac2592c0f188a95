import { range } from '../../../range.js';
import { platform } from '#platform';
import { readXml } from '../../formats/xml.js';
import { columnLetter, fault } from '../../messages.js';
import type { Source } from '../../types.js';
import type { RawFile } from '../../formats/sheets.js';

interface Item {
  type?: string;
  name: string;
  dose: string;
  unit: string;
}

/** A map of 1,536 wells takes under a tenth of this. */
const MOST_BYTES = 50_000_000;

/** An Incucyte `.PlateMap`, as the cells of a long map. */
export async function imagerMap(source: Source): Promise<RawFile> {
  const at = { file: source.name };
  const hash = platform.sha256();
  async function* pieces() {
    let bytes = 0;
    for await (const piece of source.open()) {
      if ((bytes += piece.length) > MOST_BYTES) throw new Error('it is too large');
      hash.update(piece);
      yield piece;
    }
  }
  const wells: { name: string; items: Item[] }[] = [];
  await readXml(pieces(), {
    open(tag, attribute) {
      const items = wells.at(-1)?.items ?? [];
      const [row, column] = [Number(attribute('row')), Number(attribute('col'))];
      if (tag === 'well' && row >= 0 && row < 100) wells.push({ name: `${columnLetter(row)}${column + 1}`, items: [] });
      if (tag === 'wellItem')
        items.push({
          type: attribute('type'),
          name: '',
          dose: attribute('concentration') ?? '',
          unit: attribute('concentrationUnits') ?? '',
        });
      if (tag === 'referenceItem' && items.length > 0) items[items.length - 1].name = attribute('displayName') ?? '';
    },
  }).catch((error) => {
    throw fault('binary-file', at, `this is not an Incucyte plate map that can be read: ${error.message}.`);
  });

  const ofType = (items: Item[], type: string) => items.filter((item) => item.type === type);
  const names = (items: Item[], type: string) =>
    ofType(items, type)
      .map(({ name }) => name)
      .join(' + ');
  const most = wells.reduce((count, { items }) => Math.max(count, ofType(items, 'Compound').length), 2);
  const places = range(0, most);
  const header = [
    'well',
    'cell_line',
    'condition',
    ...places.flatMap((i) => ['drug', 'conc', 'conc_unit'].map((name) => name + (i + 1))),
  ];
  const rows = wells.map(({ name, items }) => {
    const drugs = ofType(items, 'Compound').sort((a, b) => (a.name < b.name ? -1 : 1));
    // Cells without a compound are untreated. Of a well without anything, nothing is known.
    const none = { name: '', dose: items.length > 0 ? '0' : '', unit: '' };
    const doses = places.map((i) => drugs[i] ?? none).flatMap(({ name, dose, unit }) => [name, dose, unit]);
    return [name, names(items, 'CellType'), names(items, 'GrowthCondition'), ...doses];
  });
  const sheets = [{ rows: [header, ...rows].map((cells, i) => ({ line: i + 1, cells })) }];
  return { name: source.name, sha256: hash.digest('hex'), format: 'Incucyte plate map', notices: [], sheets };
}

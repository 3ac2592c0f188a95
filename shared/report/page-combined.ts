import { COMBINED_NAMES, type CombinedName, type CombinedRow, type PanelRow } from '../campaign/schema.js';
import type { PageCombined } from './page-data.js';
import { pack } from './page-packing.js';
import type { Summary } from './summary-schema.js';

/** Each table in its ranked order. Only its first rows are read. */
export type CombinedSource = {
  [Name in CombinedName]?: AsyncIterable<CombinedRow<Name>> | Iterable<CombinedRow<Name>>;
};

/** The page's room for these tables. */
const BYTES = 4_000_000;
/** Of JSON. The panel's share holds 600 pairs in 40 lines with their maps. */
const CHARACTERS = { repeats: 12_000_000, panel: 20_000_000, contrasts: 2_000_000, selectivity: 2_000_000 };
/** Past this share of a table's room, its members lose their maps, so that more rows fit. */
const SHARE_WITH_MAPS = 0.75;

const withoutMaps = ({ members, ...row }: Pick<PanelRow, 'members'>) => ({
  ...row,
  members: members.map((member) => ({ ...member, map: null })),
});

async function firstRows(rows: AsyncIterable<object> | Iterable<object>, room: number): Promise<string[]> {
  const kept: string[] = [];
  let used = 0;
  for await (const row of rows) {
    let json = JSON.stringify(row);
    if (used + json.length > SHARE_WITH_MAPS * room && 'members' in row)
      json = JSON.stringify(withoutMaps(row as PanelRow));
    if ((used += json.length) > room) break;
    kept.push(json);
  }
  return kept;
}

/** A `PageCombined`, packed; empty for a run that combines nothing. */
export async function packCombined(source: CombinedSource, lines: Summary['lines']): Promise<string> {
  let tables: string[][] = [];
  for (const name of COMBINED_NAMES) tables.push(await firstRows(source[name] ?? [], CHARACTERS[name]));
  if (tables.every((rows) => rows.length === 0)) return '';
  for (;;) {
    const fields = COMBINED_NAMES.map((name, at) => `"${name}":[${tables[at]}]`);
    const packed = await pack(`{${fields},"${'lines' satisfies keyof PageCombined}":${JSON.stringify(lines)}}`);
    if (packed.length <= BYTES) return packed;
    if (tables.every((rows) => rows.length === 0)) return '';
    tables = tables.map((rows) => rows.slice(0, Math.floor((0.95 * rows.length * BYTES) / packed.length)));
  }
}

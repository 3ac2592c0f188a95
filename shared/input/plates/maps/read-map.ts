import type { Notice } from '../../../notices.js';
import { cleanText, isFilled } from '../../formats/row.js';
import { type RawFile, readSheets } from '../../formats/sheets.js';
import { fault, quote } from '../../messages.js';
import type { InputOptions } from '../../schema.js';
import { CellReader } from '../../tables/cell-reader.js';
import { findDrugs } from '../../tables/columns.js';
import type { Source } from '../../types.js';
import { splitHeader } from '../../vocabulary/column-names.js';
import { type DrugColumns, Header } from '../../vocabulary/header.js';
import { numberContext, type NumberReader, withNumbers } from '../../vocabulary/numbers.js';
import {
  findWellColumns,
  isColumnHeader,
  isRowHeader,
  parseWells,
  type WellColumns,
} from '../../vocabulary/well-places.js';
import { NOTES } from '../../well.js';
import type { PlateWell } from '../plate.js';
import { wellName } from '../positions.js';
import { RULE } from './by-rule.js';
import { Contents, drugInHeader, withTitle } from './contents.js';
import { dispenserReport } from './d300e.js';
import { imagerMap } from './imager-map.js';
import { isLayoutHeader, longMap, type MapTable, stackedMap, withDoseColumns } from './map-table.js';

/** What is in each well of a plate, by position. */
export interface PlateLayout {
  name: string;
  aliases: string[];
  wells: Map<number, PlateWell>;
}

export interface PlateMap {
  name: string;
  sha256: string;
  layouts: PlateLayout[];
  /** `plate` where the map has a column of plates; `dispenser` where its layouts are a dispenser's own numbers. */
  namedBy: 'plate' | 'layout' | 'dispenser';
  labels: string[];
  renamed: Map<string, string>;
  notices: Notice[];
}

function drugColumns(header: Header, { columns }: InputOptions): DrugColumns[] {
  const { d1, d2, drug1, drug2 } = columns;
  if (!d1 && !d2 && header.withRole('dose').length === 0) {
    const named = header.columns.flatMap((dose) => {
      const { unit } = splitHeader(dose.name);
      return unit && unit !== '%' ? [{ dose, headerUnit: unit, title: drugInHeader(dose) }] : [];
    });
    if (named.length > 0) return named;
    const cause = `the map has no column of doses, such as conc1 and conc2. ${header.listing()} Name them in input.columns.d1 and d2.`;
    throw fault('missing-column', header.at, cause);
  }
  for (const [key, name] of Object.entries({ d1, d2, drug1, drug2 }))
    if (name) header.require(name, `input.columns.${key}`);
  const drugs = findDrugs(header, { d1, d2, drug1, drug2 }, true);
  if (drugs[0].dose) return drugs.map(withTitle);
  throw fault(
    'missing-column',
    header.at,
    `no column is recognised as the first drug's dose (d1). ${header.listing()} Name it in input.columns.d1.`,
  );
}

function layoutsOf(table: MapTable, wells: WellColumns, by: number, contents: Contents, numbers: NumberReader) {
  const { file } = table.at;
  const reader = new CellReader(file, numbers);
  const positions = parseWells(table.rows.map(({ cells }) => cleanText(wells.nameIn(cells))));
  const layouts = new Map<string, Map<number, PlateWell>>();
  const nameOf = (i: number) => cleanText(table.rows[i].cells[by]);
  table.rows.forEach((row, i) => {
    const at = { file, sheet: row.sheet, line: row.line, column: table.names[wells.indexes[0]] };
    if (positions[i] < 0) {
      // A note below the table.
      if (i > positions.findLastIndex((position) => position >= 0) && row.cells.filter(isFilled).length === 1) return;
      throw fault('bad-value', at, `${quote(wells.nameIn(row.cells))} is not a well. Wells run from A1 to AF48.`);
    }
    const layout = layouts.get(nameOf(i)) ?? new Map<number, PlateWell>();
    const first = layout.get(positions[i]);
    if (first) {
      const advice = by < 0 ? ' If the map has several layouts, give it a column "layout".' : '';
      const cause = `the well ${wellName(positions[i])} is given twice, here and on line ${first.at.line}.${advice}`;
      throw fault('duplicate-well', at, cause);
    }
    reader.row = row;
    // An empty dose of a drug without a name means none of it.
    const drugs = () => contents.drugs.map((columns) => reader.drug(columns, !columns.name));
    const well = contents.well(row.cells, drugs, (column) => reader.at(column), positions[i]);
    layouts.set(nameOf(i), layout.set(positions[i], well));
  });
  if (layouts.size === 0) throw fault('no-data', table.at, 'the map is empty below its header.');
  const unnamed = layouts.size > 1 ? table.rows.findIndex((_, i) => positions[i] >= 0 && nameOf(i) === '') : -1;
  if (unnamed < 0) return layouts;
  const at = { file, sheet: table.rows[unnamed].sheet, line: table.rows[unnamed].line, column: table.names[by] };
  throw fault('missing-key', at, "the cell is empty, so the well's plate is unknown. Fill it in on every row.");
}

function notAMap({ name: file, sheets }: RawFile) {
  const isKey = sheets.some(({ rows }) =>
    rows[0]?.cells.some((name) => /^(?:condition|code|treatment|id)\b/i.test(name)),
  );
  const what = isKey
    ? 'this looks like a key of conditions, whose codes stand for the wells. Such a map is not read, since it names no well.'
    : 'this is not a plate map, since it names no well.';
  const advice = `Write one row for each well, with the columns "well", "drug1", "conc1", "drug2" and "conc2", or a lettered grid for each of those. If the doses are dilution series, ${RULE} can state them with no map at all.`;
  return fault('missing-column', { file }, `${what} ${advice}`);
}

/**
 * Reads a long table, stacked grids, a D300e report or an Incucyte map.
 * @param hasList Whether a list of plates may name the layouts.
 */
export async function readMap(source: Source, options: InputOptions, hasList: boolean): Promise<PlateMap> {
  const file = await (/\.platemap$/i.test(source.name) ? imagerMap(source) : readSheets(source));
  const report = dispenserReport(file);
  const table = report ?? withDoseColumns(longMap(file) ?? stackedMap(file));
  if (!table) throw notAMap(file);
  const header = new Header(table.names, table.at);
  const wells = findWellColumns(table.names) as WellColumns;
  const layout = table.names.findIndex(isLayoutHeader);
  const plate = header.withRole('plate').at(0)?.index ?? -1;
  const by = plate >= 0 && !(hasList && layout >= 0) ? plate : layout;
  const drugs =
    report?.drugs.map(({ name, unit }, i) => ({ dose: header.columns[3 + i], title: name, headerUnit: unit })) ??
    drugColumns(header, options);
  const coordinates = table.names.flatMap((name, i) => (isRowHeader(name) || isColumnHeader(name) ? [i] : []));
  const contents = () => new Contents(header, drugs, [...wells.indexes, ...coordinates, layout, plate], true);
  const { result: layouts, notices } = withNumbers(
    report ? 'workbook' : numberContext(file.separator),
    options.decimal,
    (numbers) => layoutsOf(table, wells, by, contents(), numbers),
  );
  for (const well of report ? [...layouts.values()].flatMap((found) => [...found.values()]) : []) {
    if (well.note === NOTES.emptyEntry) well.note = NOTES.undispensed;
  }
  return {
    name: file.name,
    sha256: file.sha256,
    layouts: [...layouts].map(([name, wells]) => ({ name, aliases: report?.plateNames.get(name) ?? [], wells })),
    namedBy: report ? 'dispenser' : by >= 0 && by === plate ? 'plate' : 'layout',
    labels: contents().labels.map(({ name }) => name),
    renamed: contents().renamed,
    notices: [...file.notices, ...notices, ...(report?.notices ?? [])],
  };
}

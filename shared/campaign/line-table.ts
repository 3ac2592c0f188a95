import { isMissing } from '../input/vocabulary/numbers.js';
import { platform } from '#platform';
import { cleanText, type Row } from '../input/formats/row.js';
import { readSheets } from '../input/formats/sheets.js';
import { fault, quote } from '../input/messages.js';
import type { Source } from '../input/types.js';
import { formatCount } from '../text.js';

/** What is known of each cell line. Plain JSON. */
export interface LineTable {
  name: string;
  sha256: string;
  /** Besides the lines' names. */
  columns: string[];
  /** A value for each column; null is unknown. */
  lines: { name: string; values: (string | null)[] }[];
}

/** The table travels in the run's plan, which every step reads. */
const MOST_CELLS = 200_000;

const NAME_COLUMN = /^(cell)?(line|strain|isolate|model|sample)s?(name|id)?$|^cells?(name)?$/;
/** Of the words for a missing number, some are groups here: no mutation, or a negative marker. */
const isUnknown = (text: string) => /^unknown$/i.test(text) || (isMissing(text) && !/^(none|nil|[-–—])$/i.test(text));
const YES = /^(1(\.0)?|y|yes|true|normal|healthy|non-?(malignant|tumou?r(al|igenic)?|cancer(ous)?))$/i;
const NO = /^(0(\.0)?|n|no|false|tumou?r|cancer|malignant)$/i;

/** MDA-MB-231 and mdamb231 are one line. A sign at the end stays, since it tells p53+/+ from p53-/-. */
export const lineKey = (name: string) => name.toLowerCase().replace(/[\s_.]|[-/](?=[\p{L}\d])/gu, '');

export const isNormalColumn = (column: string) => /^(is)?normal$/.test(lineKey(column));

function tableOf(file: string, sha256: string, [header, ...rows]: Row[]): LineTable {
  const titles = header?.cells.map(cleanText) ?? [];
  const nameAt = Math.max(
    0,
    titles.findIndex((title) => NAME_COLUMN.test(lineKey(title))),
  );
  const places = [...titles.keys()].filter((at) => at !== nameAt && titles[at] !== '');
  const columns = places.map((at) => titles[at]);
  if (rows.length === 0 || columns.length === 0) {
    const cause = 'a table of lines needs a header, a row for each line, and a column such as tissue beside the names.';
    throw fault('missing-column', { file }, cause);
  }
  if (rows.length * columns.length > MOST_CELLS) {
    const cause = `the table of lines has over ${formatCount(MOST_CELLS)} values. Keep the lines and columns that matter.`;
    throw fault('limit-exceeded', { file }, cause);
  }
  const twin = columns.find((column, at) => columns.indexOf(column) !== at);
  if (twin) throw fault('duplicate-column', { file, line: header.line }, `two columns are called ${quote(twin)}.`);

  const lines = new Map<string, LineTable['lines'][number]>();
  for (const { line, cells } of rows) {
    const name = cleanText(cells[nameAt]);
    if (name === '') throw fault('missing-key', { file, line }, 'the row names no cell line.');
    const values = places.map((at) => {
      const column = titles[at];
      const text = cleanText(cells[at]);
      if (isUnknown(text)) return null;
      if (!isNormalColumn(column)) return text;
      if (YES.test(text) || NO.test(text)) return YES.test(text) ? 'yes' : 'no';
      throw fault('bad-value', { file, line, column }, `${quote(text)} is neither yes nor no.`);
    });
    if (lines.get(name)?.values.some((value, at) => value !== values[at])) {
      throw fault('bad-value', { file, line }, `${quote(name)} has an earlier row with other values. Keep one.`);
    }
    lines.set(name, { name, values });
  }
  return { name: file, sha256, columns, lines: [...lines.values()] };
}

/** Reads text or a workbook's first sheet. The names are in a column such as `cell_line`, or else in the first. */
export async function readLineTable(source: Source): Promise<LineTable> {
  const { name, sha256, sheets } = await readSheets(source);
  return tableOf(name, sha256, sheets.find(({ rows }) => rows.length > 0)?.rows ?? []);
}

/** The same from a program's rows, each with a property for each column. */
export function lineTableOfRecords(records: readonly object[]): LineTable {
  const titles = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const cells = [titles, ...records.map((record) => titles.map((title) => String(Reflect.get(record, title) ?? '')))];
  const rows = cells.map((row, at) => ({ line: at + 1, cells: row }));
  return tableOf('lines', platform.sha256().update(JSON.stringify(cells)).digest('hex'), rows);
}

import type { Notice } from '../../notices.js';
import { inspectContent, type Content } from '../formats/bytes.js';
import { placesIn, plainName } from '../vocabulary/column-names.js';
import { Header } from '../vocabulary/header.js';
import type { Splitting } from '../formats/separator.js';
import { openSheets } from '../formats/sheets.js';
import { HEAD_ROWS, openText } from '../formats/text.js';
import { findLayout } from './find-layout.js';
import type { TableLayout, Match, Unfolding } from './layout.js';
import { splitTreatments } from './long/treatment-column.js';
import { FULL_HEADER } from './long/find-header.js';
import { fault, noticeAt, quoteAll } from '../messages.js';
import { isNumber, numberContext, type DecimalMark, type NumberContext } from '../vocabulary/numbers.js';
import { cleanText, isFilled, type Row, type Rows, type Sheet } from '../formats/row.js';
import type { InputOptions } from '../schema.js';
import type { Source } from '../types.js';

/** Any file, as a header and the rows below it. */
export interface Table {
  name: string;
  sha256: string;
  format: string;
  layout: TableLayout;
  /** Whether a last column, `sheet`, was added to keep several sheets apart. */
  sheets: boolean;
  numbers: NumberContext;
  /** Empty for a column without a name. */
  names: string[];
  header: Header;
  /** The file's first rows, as they are written. */
  head?: Row[];
  notices: Notice[];
  rows(): Rows;
}

type Settings = Pick<InputOptions, 'columns' | 'decimal'>;
type Opened = Pick<Table, 'format' | 'head' | 'layout' | 'sheets' | 'numbers' | 'names' | 'notices' | 'rows'> & {
  top: Row;
};

/** R's `write.table` starts each row with its name, and gives that column no header. */
function hasRowNames(header: Row, below: Row[]) {
  const oneMore = ({ cells }: Row) => cells.length === header.cells.length + 1;
  const distinct = new Set(below.map(({ cells }) => cells[0])).size === below.length;
  return below.length > 2 && below.every(oneMore) && distinct && below.some(({ cells }) => isFilled(cells.at(-1)));
}

function unfolding(file: string, numbers: NumberContext, { decimal }: Settings, notices: Notice[]): Unfolding {
  const warn = (notice: Notice) => notices.some(({ code }) => code === notice.code) || notices.push(notice);
  return { file, numbers, decimal, warn };
}

/** Whether a header splits like the rows below it. R leaves out the name of the first column. */
function fitsRows({ head, header, layout, separator }: Splitting & Match) {
  const below = head.slice(head.indexOf(header) + 1);
  if (layout.unfolding || below.length === 0) return true;
  const spaced = (cells: string[]) =>
    [0, 1].includes(cells.length - header.cells.length) && !cells.some((cell) => /[,;|]$/.test(cell));
  const fits = ({ cells }: Row) => cells.some(isNumber) && (separator !== ' ' || spaced(cells));
  return below.filter(fits).length > below.length / 2;
}

/** The most consistent splitting that shows doses and effects, or else the most consistent of all. */
function chooseSplitting(splittings: Splitting[], chosen: InputOptions['columns']) {
  let first: (Splitting & Match) | undefined;
  for (const splitting of splittings) {
    const reading = { ...splitting, ...findLayout(splitting.head, chosen) };
    if (reading.complete && (!first || fitsRows(reading))) return reading;
    // A stray quote in a title hides the rows below it, until each line is split on its own.
    if (!first || (first.separator === reading.separator && reading.score > first.score)) first = reading;
  }
  return first as Splitting & Match;
}

async function textTable(content: Content, options: Settings): Promise<Opened> {
  const file = content.name;
  const text = await openText(content);
  const { separator, head, header, layout, complete } = chooseSplitting(text.splittings, options.columns);
  if (text.looksBinary && !complete) throw fault('binary-file', { file, line: 1 }, 'this is a binary file, not text.');

  const rowsAfter = (line: number) => text.rowsAfter(separator, line);
  const headerEnd = header.line + header.cells.join('').split('\n').length - 1;
  const rowNames = separator !== ',' && hasRowNames(header, head.slice(head.indexOf(header) + 1, -1));
  const numbers = numberContext(separator);
  const context = unfolding(file, numbers, options, text.notices);
  return {
    head,
    format: text.format(separator),
    layout,
    sheets: false,
    numbers,
    top: header,
    names: layout.unfolding?.names ?? [...(rowNames ? [''] : []), ...header.cells.map(cleanText)],
    notices: text.notices,
    rows: () => layout.unfolding?.rows(context, rowsAfter(0)) ?? rowsAfter(headerEnd),
  };
}

async function firstRows(sheet: Sheet) {
  const head: Row[] = [];
  for await (const batch of sheet.rows()) if (head.push(...batch) >= HEAD_ROWS) break;
  return head.slice(0, HEAD_ROWS);
}

/** Reads the sheet that is most like dose-response data, and every other sheet of the same form. */
async function openWorkbook(content: Content, options: Settings): Promise<Opened> {
  const file = content.name;
  const all: (Sheet & Match & { head: Row[] })[] = [];
  const book = await openSheets(content);
  for (const sheet of book.sheets) {
    const head = await firstRows(sheet);
    if (head.length === 0) continue;
    const match = findLayout(head, options.columns);
    // Values may lie to the right of the last name.
    const width = Math.max(...head.map(({ cells }) => cells.length));
    while (match.header.cells.length < width) match.header.cells.push('');
    all.push({ ...sheet, ...match, head });
  }
  if (all.length === 0) throw fault('empty-file', { file }, 'the workbook is empty.');
  // Where names tell nothing, a sheet of numbers beats one of notes.
  const numeric = (head: Row[]) => head.filter(({ cells }) => cells.filter(isNumber).length > 2).length > 5;
  const rank = ({ score, layout, complete, head }: (typeof all)[number]) =>
    layout.unfolding
      ? FULL_HEADER - 10 + score / 10
      : Math.min(score, FULL_HEADER) + (!complete && numeric(head) ? 30 : 0);
  const [first] = all.toSorted((a, b) => rank(b) - rank(a));
  const plainNames = ({ header }: Match) => header.cells.map(plainName);
  const form = (sheet: Match) =>
    sheet.layout.unfolding ? sheet.layout : `:${plainNames(sheet).filter(Boolean).sort().join()}`;
  const used = all.filter((sheet) => form(sheet) === form(first));
  const others = all.filter((sheet) => !used.includes(sheet)).map(({ name }) => name ?? '');
  const sheets = used.length > 1;

  async function* longRows(sheet: Sheet & Match) {
    const order = placesIn(sheet.header.cells, first.header.cells);
    for await (const batch of sheet.rows()) {
      const body = batch.filter(({ line }) => line > sheet.header.line);
      for (const row of body) row.cells = order.map((i) => row.cells[i] ?? '');
      yield body;
    }
  }
  async function* rows() {
    for (const sheet of used) {
      for await (const batch of first.layout.unfolding?.rows(context, sheet.rows()) ?? longRows(sheet)) {
        if (sheets) for (const row of batch) row.cells.push(sheet.name ?? '');
        yield batch;
      }
    }
  }
  const usedNames = quoteAll(
    used.map(({ name }) => name ?? ''),
    5,
  );
  const unread = `sheets that are not laid out like ${usedNames} were not read: ${quoteAll(others, 10)}.`;
  const notices = [...book.notices, ...(others.length > 0 ? [noticeAt('sheets-unread', { file }, unread)] : [])];
  const context = unfolding(file, 'workbook', options, notices);
  const names = first.layout.unfolding?.names ?? first.header.cells.map(cleanText);
  return {
    format: first.name === undefined ? book.format : `${book.format}, ${sheets ? 'sheets' : 'sheet'} ${usedNames}`,
    layout: first.layout,
    sheets,
    numbers: 'workbook',
    top: first.header,
    names: sheets ? [...names, names.includes('sheet') ? 'sheet name' : 'sheet'] : names,
    notices,
    head: first.head,
    rows,
  };
}

/** The table with any column of labels such as `Alfa 1 uM + Beta 2 uM` split into names and doses. */
export function withTreatments<T extends Pick<Table, 'names' | 'rows'>>(table: T, first: Row[]): T {
  const split = splitTreatments(
    table.names,
    first.map(({ cells }) => cells),
  );
  if (!split) return table;
  return {
    ...table,
    names: split.names,
    async *rows() {
      for await (const batch of table.rows()) yield batch.map((row) => ({ ...row, cells: split.cells(row.cells) }));
    },
  };
}

export async function openTable(
  source: Source,
  columns: InputOptions['columns'],
  decimal?: DecimalMark,
): Promise<Table> {
  const content = await inspectContent(source);
  const { top, ...opened } = await (content.container === 'text' ? textTable : openWorkbook)(content, {
    columns,
    decimal,
  });
  const at = opened.layout.unfolding ? { file: source.name } : { file: source.name, sheet: top.sheet, line: top.line };
  const isGiven = opened.layout.unfolding ?? columns.d1;
  const table = isGiven ? opened : withTreatments(opened, opened.head?.filter(({ line }) => line > top.line) ?? []);
  return { ...table, name: source.name, sha256: content.sha256, header: new Header(table.names, at) };
}

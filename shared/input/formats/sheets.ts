import type { Notice } from '../../notices.js';
import { formatCount } from '../../text.js';
import { fault } from '../messages.js';
import type { Source } from '../types.js';
import { inspectContent, type Content } from './bytes.js';
import { splitRows, type Separator } from './delimited.js';
import { readPrism } from './prism.js';
import { isFilled, type Row, type Sheet } from './row.js';
import { openText } from './text.js';
import { readWorkbook } from './workbook.js';

/** What `readSheets` may hold in memory. */
const HELD_CELLS = 10_000_000;

/** A file's cells as they are written, with no layout assumed. */
export interface RawFile {
  name: string;
  sha256: string;
  /** The container, encoding and separator, in words. */
  format: string;
  /** Undefined for a workbook, whose numbers always have a decimal point. */
  separator?: Separator;
  notices: Notice[];
  /** Only the rows that hold anything: a gap in their lines is an empty row. Text is one sheet without a name. */
  sheets: { name?: string; rows: Row[] }[];
}

/** The sheets of anything but text. The larger libraries load only for a file that needs them. */
export async function openSheets(content: Content): Promise<{ format: string; sheets: Sheet[]; notices: Notice[] }> {
  const named = (format: string, sheets: Sheet[], notices: Notice[] = []) => ({
    format: (content.gzip ? 'gzip, ' : '') + format,
    sheets,
    notices,
  });
  if (content.container === 'prism') {
    const { sheets, notices } = await readPrism(content);
    return named('Prism file', sheets, notices);
  }
  if (content.container === 'parquet')
    return named('Parquet', await (await import('./parquet.js')).readParquet(content));
  if (content.container === 'xls')
    return named('Excel 97-2003 workbook', await (await import('./xls.js')).readXls(content));
  return named('Excel workbook', await readWorkbook(content));
}

/** A line with a stray quote, as in an instrument's title, is split as if it had none. */
async function* looseRows(texts: AsyncIterable<string>, separator: Separator) {
  let [rest, line] = ['', 0];
  const split = (text: string): Row[] => {
    const { rows, badQuoteLine } = splitRows(text, separator, ++line, true);
    return badQuoteLine === undefined ? rows : [{ line, cells: text.split(separator) }];
  };
  for await (const text of texts) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    yield lines.flatMap(split);
  }
  yield split(rest);
}

async function textAsSheet(content: Content) {
  const text = await openText(content);
  if (text.looksBinary) throw fault('binary-file', { file: content.name, line: 1 }, 'this is a binary file, not text.');
  // Spaces split a few rows of tabs as evenly as the tabs do, but would lose their empty cells.
  const tabbed = text.splittings.some(
    (way) => way.separator === '\t' && way.head.some(({ cells }) => cells.length > 3),
  );
  const separator = text.splittings[0].separator === ' ' && tabbed ? '\t' : text.splittings[0].separator;
  const loose = text.splittings.some((way) => way.separator === separator && way.lineByLine);
  const sheet: Sheet = { rows: () => (loose ? looseRows(text.text(), separator) : text.rowsAfter(separator, 0)) };
  return { format: text.format(separator), separator, notices: text.notices, sheets: [sheet] };
}

/**
 * Reads the cells of text in any encoding and separator, a workbook or a Parquet file into memory.
 * @param mostRows Only so many first rows of each sheet are read.
 * @param keepPadded Whether to keep the rows of text that hold only separators.
 */
export async function readSheets(source: Source, mostRows = Infinity, keepPadded = false): Promise<RawFile> {
  const content = await inspectContent(source);
  const opened = content.container === 'text' ? await textAsSheet(content) : await openSheets(content);
  const sheets: RawFile['sheets'] = [];
  let held = 0;
  for (const sheet of opened.sheets) {
    const rows: Row[] = [];
    for await (const batch of sheet.rows()) {
      for (const row of batch) {
        if (rows.length >= mostRows || !(row.cells.some(isFilled) || (keepPadded && row.cells.length > 1))) continue;
        rows.push(row);
        held += row.cells.length;
      }
      if (held > HELD_CELLS) {
        const cause = `the file has more than the limit of ${formatCount(HELD_CELLS)} cells. Split it.`;
        throw fault('file-too-large', { file: source.name }, cause);
      }
      if (rows.length >= mostRows) break;
    }
    sheets.push({ name: sheet.name, rows });
  }
  return { ...opened, name: source.name, sha256: content.sha256, sheets };
}

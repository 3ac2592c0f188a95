import { formatCount } from '../../text.js';
import { fault } from '../messages.js';
import { isFilled, UNCALCULATED, type Row } from './row.js';
import { scanXml, type XmlHooks } from './xml.js';
import type { ZipEntry } from './archive.js';

const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 2_000;
/** Excel's own limit is 32,767. */
const CELL_CHARACTERS = 100_000;

/** What a workbook's sheets have in common. */
export interface Book {
  file: string;
  strings: string[];
  /** For each cell style, whether it shows a number as a date. */
  dateStyles: boolean[];
  /** Whether days count from 1904, as on old Macs. */
  from1904: boolean;
}

/** Gathers the text of a cell or of a shared string, without its formula or its pronunciation guide. */
export class CellText {
  private value = '';
  private inside = false;
  private phonetic = false;

  open(name: string) {
    if (name === 'rPh') this.phonetic = true;
    this.inside = (name === 't' || name === 'v') && !this.phonetic;
  }

  close(name: string) {
    if (name === 'rPh') this.phonetic = false;
    this.inside = false;
  }

  add(text: string) {
    if (this.inside) this.value += text;
    if (this.value.length > CELL_CHARACTERS) throw new Error('a cell holds more text than a workbook can');
  }

  take() {
    const { value } = this;
    this.value = '';
    if (!value.includes('_x')) return value;
    return value.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

function columnIndex(place: string) {
  let column = 0;
  for (let i = 0; place.charCodeAt(i) >= 65; i++) column = column * 26 + place.charCodeAt(i) - 64;
  return column - 1;
}

export const dateText = (date: Date) => date.toJSON()?.replace(/T00:00:00.000Z$/, '') ?? 'a date';

/** The date that a spreadsheet means by a number of days. */
export const dayText = (days: number, from1904: boolean) =>
  dateText(new Date((from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(days * 86_400_000)));

/** A date stays a date, so that a dose which Excel turned into one is refused, not read as 45,000. */
function cellValue(book: Book, text: string, type: string, style: number) {
  if (type === 'b' && text !== '') return text === '0' ? 'FALSE' : 'TRUE';
  if (text === '' || (type !== 'n' && type !== 's')) return text;
  const number = Number(text);
  if (type === 's') {
    if (book.strings[number] === undefined) throw new Error(`shared string ${text} is missing`);
    return book.strings[number];
  }
  if (!book.dateStyles[style]) return Number.isNaN(number) ? text : String(number);
  return dayText(number, book.from1904);
}

/** Streams a sheet's rows that hold anything. A row ends at its last filled cell. */
export async function* sheetRows(book: Book, sheet: string, part: ZipEntry) {
  const batch: Row[] = [];
  const text = new CellText();
  let cells: string[] = [];
  let [line, column, type, style] = [0, -1, 'n', 0];
  let formula = false;
  const hooks: XmlHooks = {
    open(name, attribute) {
      text.open(name);
      if (name === 'row') {
        const next = Number(attribute('r') ?? line + 1);
        if (!(next > line && next <= SHEET_ROWS)) throw new Error(`row ${next} cannot follow row ${line}`);
        [line, column, cells] = [next, -1, []];
      } else if (name === 'c') {
        const place = attribute('r');
        column = place ? columnIndex(place) : column + 1;
        type = attribute('t') ?? 'n';
        style = Number(attribute('s') ?? 0);
        formula = false;
      } else if (name === 'f' || name === 'v') {
        // An empty text is a value, but an empty number is not.
        formula = name === 'f' || (formula && type !== 'str');
      }
    },
    text: (value) => text.add(value),
    close(name) {
      text.close(name);
      if (name === 'row' && cells.length > 0) batch.push({ line, cells, sheet });
      if (name !== 'c') return;
      const value = cellValue(book, text.take(), type, style) || (formula ? UNCALCULATED : '');
      if (!isFilled(value)) return;
      if (column >= SHEET_COLUMNS) {
        const cause = `a cell lies beyond the limit of ${formatCount(SHEET_COLUMNS)} columns. Is it a stray cell?`;
        throw fault('row-too-long', { file: book.file, sheet, line }, cause);
      }
      if (column < cells.length) throw new Error(`the cells of row ${line} are out of order`);
      while (cells.length < column) cells.push('');
      cells.push(value);
    },
  };
  const scan = scanXml(part.open(), hooks);
  try {
    while (!(await scan.next()).done) yield batch.splice(0);
  } finally {
    await scan.return();
  }
  yield batch;
}

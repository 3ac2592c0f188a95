import { read, type CellObject, type WorkBook } from '@e965/xlsx';
import { fault } from '../messages.js';
import { SAVE_AS, wholeBytes, type Content } from './bytes.js';
import { isFilled, type Row, type Sheet } from './row.js';
import { dayText } from './sheet.js';
import { asInputError, isDateFormat } from './workbook.js';

const SECTOR_BYTES = 512;

function cellText(cell: CellObject | undefined, from1904: boolean) {
  if (cell?.v === undefined) return '';
  if (cell.t === 'e') return cell.w ?? '#N/A';
  if (cell.t === 'b') return cell.v ? 'TRUE' : 'FALSE';
  const isDate = cell.t === 'n' && typeof cell.z === 'string' && isDateFormat(cell.z);
  return isDate ? dayText(Number(cell.v), from1904) : String(cell.v);
}

function parse(file: string, bytes: Uint8Array): WorkBook {
  try {
    return read(bytes, { type: 'array', dense: true, cellNF: true, cellFormula: false, cellHTML: false });
  } catch (error) {
    const message = error instanceof Error ? error.message : '';
    if (/password|encrypt/i.test(message))
      throw fault('binary-file', { file }, 'the workbook is protected by a password. Save it without one.');
    if (bytes.length < SECTOR_BYTES || /Cannot find Workbook/i.test(message))
      throw fault('binary-file', { file }, `this is an old Office file, but not an .xls workbook. ${SAVE_AS}`);
    throw asInputError(file, error);
  }
}

/** Opens a workbook of Excel 2003 or before. All its cells are held in memory. */
export async function readXls(content: Content): Promise<Sheet[]> {
  const book = parse(content.name, await wholeBytes(content));
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  return book.SheetNames.map((name) => ({
    name,
    rows() {
      const data: (CellObject | undefined)[][] = book.Sheets[name]?.['!data'] ?? [];
      const rows = data.flatMap((row, index): Row[] => {
        const cells = Array.from(row ?? [], (cell) => cellText(cell, from1904));
        cells.length = cells.findLastIndex(isFilled) + 1;
        return cells.length > 0 ? [{ line: index + 1, cells, sheet: name }] : [];
      });
      return [rows];
    },
  }));
}

import { parquetMetadata, parquetRead, parquetSchema, type FileMetaData } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { formatCount } from '../../text.js';
import { fault, inBrackets } from '../messages.js';
import { wholeBytes, type Content } from './bytes.js';
import type { Row, Sheet } from './row.js';
import { dateText, SHEET_COLUMNS } from './sheet.js';

/** A row group is unpacked whole. These admit the million rows that Arrow puts in one, with 19 columns. */
const GROUP_CELLS = 20_000_000;
const GROUP_BYTES = 500_000_000;
const BATCH_ROWS = 4096;

/** The shortest decimal that is this single-precision number, so that a dose of 0.1 stays 0.1. */
function singleText(value: number) {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

function cellText(value: unknown, kind: 'single' | 'decimal' | 'other') {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return dateText(value);
  if (typeof value !== 'number' || kind === 'other') return String(value);
  // A decimal comes as its digits times a power of ten, which is not exact.
  return kind === 'single' ? singleText(value) : String(Number(value.toPrecision(15)));
}

function refuseSize(file: string, { row_groups: groups }: FileMetaData, columns: number) {
  const tooLarge = (what: string) =>
    fault('file-too-large', { file }, `the Parquet file has more than the limit of ${what}`);
  if (columns > SHEET_COLUMNS) throw tooLarge(`${formatCount(SHEET_COLUMNS)} columns.`);
  const cells = groups.map(({ num_rows }) => Number(num_rows) * columns);
  if (groups.some(({ total_byte_size }, i) => cells[i] > GROUP_CELLS || total_byte_size > GROUP_BYTES))
    throw tooLarge(
      `${formatCount(GROUP_CELLS)} cells or ${GROUP_BYTES / 1e6} MB in one row group. Write it with smaller row groups.`,
    );
  // As text, a cell takes two bytes at least.
  if (2 * cells.reduce((sum, count) => sum + count, 0) > LIMITS.textBytes)
    throw tooLarge(`${LIMITS.textBytes / 1024 ** 3} GiB when unpacked. Split it.`);
}

function damaged(file: string, error: unknown) {
  if (error instanceof InputError) return error;
  return fault(
    'binary-file',
    { file },
    `the Parquet file is truncated or damaged${inBrackets(error)}. Write it again.`,
  );
}

function openTable(name: string, file: ArrayBuffer): Sheet {
  const metadata = parquetMetadata(file);
  // Lists and other nested columns hold no dose or effect.
  const fields = parquetSchema(metadata).children.flatMap(({ children, element }) =>
    children.length > 0 ? [] : element,
  );
  refuseSize(name, metadata, fields.length);
  const columns = fields.map((field) => field.name);
  const kinds = fields.map(({ type, scale }) => (type === 'FLOAT' ? 'single' : scale ? 'decimal' : 'other'));

  async function* groupRows(rowStart: number, rowEnd: number) {
    let values: unknown[][] = [];
    await parquetRead({
      file,
      metadata,
      compressors,
      columns,
      rowStart,
      rowEnd,
      onComplete: (rows) => (values = rows),
    });
    if (values.length !== rowEnd - rowStart) throw new Error('rows are missing');
    for (let at = 0; at < values.length; at += BATCH_ROWS) {
      yield values.slice(at, at + BATCH_ROWS).map((row, i): Row => ({
        line: rowStart + at + i + 2,
        cells: kinds.map((kind, column) => cellText(row[column], kind)),
      }));
    }
  }
  return {
    async *rows() {
      yield [{ line: 1, cells: [...columns] }];
      let start = 0;
      try {
        for (const { num_rows } of metadata.row_groups) yield* groupRows(start, (start += Number(num_rows)));
      } catch (error) {
        throw damaged(name, error);
      }
    },
  };
}

/** Opens a Parquet file as one sheet, whose first line is the columns' names. It is unpacked a row group at a time. */
export async function readParquet(content: Content): Promise<Sheet[]> {
  const { buffer } = await wholeBytes(content);
  try {
    return [openTable(content.name, buffer)];
  } catch (error) {
    throw damaged(content.name, error);
  }
}

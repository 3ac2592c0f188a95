import { platform } from '#platform';
import { InputError } from '../../errors.js';
import { cleanText, type Row, type Rows } from '../formats/row.js';
import { Header } from '../vocabulary/header.js';
import { long } from './long/find-header.js';
import { type Table, withTreatments } from './table.js';
import { HEAD_ROWS } from '../formats/text.js';

const NAME = 'rows';

const cellOf = (value: unknown) => (value === null || value === undefined || Number.isNaN(value) ? '' : String(value));

/** A program's rows, as the long table that a file of them would be. A row's line is its position, from 1. */
export function tableOfRecords(records: readonly object[]): Table {
  if (!Array.isArray(records)) throw new InputError('usage', 'The rows must be an array of objects.');
  if (records.length === 0) throw new InputError('no-data', 'There are no rows.');
  const keys = new Set<string>();
  records.forEach((record, index) => {
    if (typeof record !== 'object' || record === null || Array.isArray(record)) {
      throw new InputError('usage', `rows[${index}] must be an object, with a property for each column.`);
    }
    for (const key of Object.keys(record)) keys.add(key);
  });
  const columns = [...keys];
  const names = columns.map(cleanText);
  const hash = platform.sha256().update(JSON.stringify(names));
  const rows = records.map((record, index): Row => {
    const cells = columns.map((key) => (Object.hasOwn(record, key) ? cellOf(Reflect.get(record, key)) : ''));
    hash.update(JSON.stringify(cells));
    return { line: index + 1, cells };
  });
  const table = withTreatments({ names, rows: (): Rows => [rows] }, rows.slice(0, HEAD_ROWS));
  return {
    ...table,
    name: NAME,
    sha256: hash.digest('hex'),
    format: 'rows in memory',
    layout: long,
    sheets: false,
    numbers: 'workbook',
    header: new Header(table.names, { file: NAME }),
    notices: [],
  };
}

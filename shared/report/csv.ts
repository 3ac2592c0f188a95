import { overallSchema } from '../screen/results.js';
import { drugRowSchema, pairRowSchema } from './group-schema.js';
import type { ResultRow } from './result-schema.js';

export type Field = string | number | null;

export interface CsvLayout<Row> {
  header: string[];
  fields(row: Row): Field[];
}

/** A spreadsheet runs such text as a formula, also after spaces, and in its full-width forms. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{Cc}\p{Cf}]*[=+\-@\uFF1D\uFF0B\uFF0D\uFF20])/u;

/** Where the semicolon is the separator, a spreadsheet starts a new cell at one, whatever the quotes say. */
const FORMULA_AFTER_SEMICOLON = /;(?=[\s"]*[=+\-@])/g;

const asText = (text: string) => (FORMULA.test(text) ? "'" : '') + text.replace(FORMULA_AFTER_SEMICOLON, ";'");

const NEEDS_QUOTES = /[",\r\n\t]/;
/** Text that starts with a letter or a digit, and has none of those or a semicolon, is written as it is. */
const PLAIN = /^\w[^",;\r\n\t]*$/;

function cellOf(field: Field): string {
  if (typeof field !== 'string') return `${field ?? ''}`;
  if (PLAIN.test(field)) return field;
  const text = asText(field);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Lines of CSV in which text stays text when a spreadsheet opens them. A general writer took a seventh of Aggregate's time. */
export const csvLines = (records: Field[][]) => records.map((fields) => `${fields.map(cellOf).join()}\n`).join('');

type Column = Exclude<keyof ResultRow, 'id' | 'keys' | 'annotations'>;

const FIRST_COLUMNS = [
  ...['drug1', 'drug2', 'cellLine', 'n', 'status', 'reason', 'flags', 'selectedModel'],
  ...['tau', 'tauLower', 'tauUpper', 'p', 'q', 'excess', 'call', 'bliss', 'hsa', 'zip'],
];

/** A released column keeps its place, so a new row in the table of scores lands at the end. */
const ADDED_COLUMNS = [
  ...['pTau', 'peakExcess', 'pattern', 'reference', 'doubts'],
  ...['ic50Drug1', 'ic50Drug2', 'relativeInhibitionDrug1', 'relativeInhibitionDrug2', 'maxInhibition', 'css'],
  ...['unit1', 'unit2', 'expectedExcess'],
];

const RESULT_COLUMNS = [...new Set([...FIRST_COLUMNS, ...ADDED_COLUMNS, ...overallSchema.keyof().options])] as Column[];

/**
 * Each key gets a column after the id. One whose name was taken in the first release gets the prefix `keys.`. One that
 * has the name of a later column keeps it, as it did then, and that column gets the prefix `results.`.
 */
export function resultsLayout(keyNames: readonly string[]): CsvLayout<ResultRow> {
  const first = new Set(['id', ...FIRST_COLUMNS]);
  const taken = new Set([...first, ...keyNames]);
  const prefixed = (name: string, prefix: string): string => (taken.has(name) ? prefixed(prefix + name, prefix) : name);
  return {
    header: [
      'id',
      ...keyNames.map((name) => (first.has(name) ? prefixed(name, 'keys.') : name)),
      ...RESULT_COLUMNS.map((name) => (first.has(name) ? name : prefixed(name, 'results.'))),
    ],
    fields: (row) => [
      row.id,
      ...keyNames.map((name) => (Object.hasOwn(row.keys, name) ? row.keys[name] : null)),
      ...RESULT_COLUMNS.map((column) =>
        column === 'flags' || column === 'doubts' ? (row[column]?.join(';') ?? null) : row[column],
      ),
    ],
  };
}

const flatLayout = <Column extends string>(header: Column[]): CsvLayout<Record<Column, Field>> => ({
  header,
  fields: (row) => header.map((column) => row[column]),
});

export const PAIRS_LAYOUT = flatLayout(pairRowSchema.keyof().options);
export const DRUGS_LAYOUT = flatLayout(drugRowSchema.keyof().options);

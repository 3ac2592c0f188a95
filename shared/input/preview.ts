import { InputError } from '../errors.js';
import { readSheets } from './formats/sheets.js';
import { ColumnQuestion, type Chosen } from './tables/columns.js';
import { chooseColumns } from './tables/long/choose-columns.js';
import { Sample } from './tables/long/sample.js';
import { openTable, type Table } from './tables/table.js';
import type { InputOptions } from './schema.js';
import type { Source } from './types.js';

const SHOWN_ROWS = 30;
const ROLES = ['d1', 'd2', 'effect', 'drug1', 'drug2'] as const;

/** What to show someone who must say how a file is to be read. */
export interface Preview {
  format: string;
  sheet?: string;
  /** The first rows that hold anything, as they are written. */
  rows: { line: number; cells: string[] }[];
  /** Null for grids, and where no row is a header. */
  headerLine: number | null;
  columns: string[];
  /** The columns that have each role or could have it, the likeliest first. */
  roles: Record<(typeof ROLES)[number], string[]>;
}

function asInputError(error: unknown) {
  if (error instanceof InputError) return error;
  throw error;
}

/** The one reading of the columns, or those that are possible. */
async function readings(table: Table, options: InputOptions): Promise<Chosen[]> {
  const { header } = table;
  const bySide = (role: 'dose' | 'drug', side: number) =>
    header.withRole(role, (column) => header.side(column) === side).at(0)?.name;
  const effect = header.withRole('effect').map(({ name }) => name);
  const byName = {
    d1: bySide('dose', 1),
    d2: bySide('dose', 2),
    drug1: bySide('drug', 1),
    drug2: bySide('drug', 2),
    effect,
  };
  try {
    const {
      drugs: [first, second],
      effects,
    } = chooseColumns(table, await Sample.of(table.rows()), options, false);
    return [
      {
        d1: first.dose?.name,
        d2: second.dose?.name,
        drug1: first.name?.name,
        drug2: second.name?.name,
        effect: effects.map(({ name }) => name),
      },
    ];
  } catch (error) {
    return [...(asInputError(error) instanceof ColumnQuestion ? (error as ColumnQuestion).tries : []), byName];
  }
}

/** A file's first rows and candidate columns, whether or not it can be analysed. It throws only if no cell can be read. */
export async function previewSource(source: Source, options: InputOptions): Promise<Preview> {
  const opened = await openTable(source, options.columns, options.decimal).catch(asInputError);
  const table = opened instanceof InputError ? undefined : opened;
  const raw = table ? undefined : await readSheets(source, SHOWN_ROWS);
  const head = table?.head ?? raw?.sheets.find(({ rows }) => rows.length > 0)?.rows ?? [];
  const headed =
    table && !table.layout.unfolding && table.names.some((name) => /\p{L}/u.test(name)) ? table : undefined;
  const found = headed ? await readings(headed, options) : [];
  const candidates = (role: keyof Chosen) => [...new Set(found.flatMap((columns) => columns[role] ?? []))];
  const headerLine = headed?.header.at.line ?? null;
  // A long title must not push the header out of sight.
  const start = Math.max(0, head.findIndex(({ line }) => line === headerLine) - SHOWN_ROWS / 3);
  return {
    format: table?.format ?? raw?.format ?? '',
    sheet: head.at(0)?.sheet,
    rows: head.slice(start, start + SHOWN_ROWS).map(({ line, cells }) => ({ line, cells })),
    headerLine,
    columns: headed?.header.columns.map(({ name }) => name) ?? [],
    roles: Object.fromEntries(ROLES.map((role) => [role, candidates(role)])) as Preview['roles'],
  };
}

import { LAST_RESORT, type ColumnRole } from '../vocabulary/column-names.js';
import type { Column, Measurements } from '../tables/columns.js';
import type { InputOptions } from '../schema.js';
import type { Table } from '../tables/table.js';
import type { Sample } from '../tables/long/sample.js';

/** No more unused columns than this are watched for splitting the data. */
const WATCHED_COLUMNS = 60;

const CONTEXTS: ColumnRole[] = ['strain', 'time', 'condition', 'study'];
const CLOCK_OR_DATE = /\d:\d\d|\d[-/]\d+[-/]\d/;

/** A column whose values travel with each well. */
export interface Carried {
  /** Its name in `observations.columns`. */
  name: string;
  column: Column;
  /** Kept as text although it may hold numbers. */
  factor: boolean;
}

/** What the columns other than doses and effects do. */
export interface KeyColumns {
  /** The columns that split the file, in the order of a block's keys. */
  keys: Column[];
  /** The keys other than the drugs' names. Shared wells serve the blocks that agree with them on these. */
  context: Column[];
  /** Those of the context that merely number the blocks. */
  numbering: Column[];
  cellLine?: Column;
  /** The cell line, where it does not split the file. */
  pooledCellLine?: Column;
  carried: Carried[];
  unused: Column[];
  /** Those of the unused that become keys if a block would pool their values. */
  watched: Column[];
  /** The keys that are left out of the ids while all blocks agree on them. */
  optional: Column[];
  /** Whether wells without a combination in their context make no block. */
  needsCombinations: boolean;
}

/** @param contexts The watched columns that have turned out to split the file. */
export function findKeyColumns(
  table: Table,
  measured: Measurements,
  options: InputOptions,
  formulaColumns: readonly string[],
  contexts: Column[] = [],
  sample?: Sample,
): KeyColumns {
  const { header } = table;
  const numeric = [
    ...measured.effects,
    measured.total,
    ...[...measured.drugs, ...measured.further].flatMap(({ dose, unit }) => [dose, unit]),
    ...(measured.spare ?? []).flatMap(({ dose, unit, name }) => [dose, unit, name]),
  ];
  const names = measured.drugs.flatMap(({ name }) => name ?? []);
  const free = (role: ColumnRole) =>
    header.withRole(role, (column) => !numeric.includes(column) && !names.includes(column));
  const sheet = table.sheets ? header.columns.slice(-1) : [];
  const title = table.layout.unfolding ? header.columns.filter(({ name }) => name === 'title') : [];
  const cellLines = free('cellLine');

  const recognised = [
    ...sheet,
    ...free('block'),
    ...free('experiment'),
    ...free('batch'),
    ...names,
    ...cellLines,
    ...title,
    ...contexts,
  ];
  const third = measured.several?.third?.keys ?? [];
  const listed = options.blockBy?.map(
    (name) => names.find((column) => column.name === name) ?? header.require(name, 'input.blockBy'),
  );
  const keys = [...new Set(listed ?? recognised)]
    .filter(({ name }) => !third.some((key) => key.name === name))
    .concat(third);
  header.refuseTwins(keys);
  const context = keys.filter((column) => !names.includes(column));

  const carried = [...new Set(formulaColumns)].map((name): Carried => {
    const column = header.require(name, 'a formula');
    // Formulas know `ray` and `plate` as factors, but not `Ray` or `plate_id`.
    const role = column.meaning?.role;
    return { name, column, factor: (role === 'ray' || role === 'plate') && name !== role };
  });
  for (const name of ['ray', 'plate'] as const) {
    const [column] = free(name);
    if (column && !formulaColumns.includes(name)) carried.push({ name, column, factor: false });
  }

  const cellLine = cellLines.find((column) => keys.includes(column)) ?? cellLines.at(0);
  const used = [...numeric, ...names, ...keys, cellLine, ...carried.map(({ column }) => column)];
  const harmless = [
    ...free('replicate'),
    ...free('plate'),
    ...free('ray'),
    ...(table.layout.unfolding ? free('block') : []),
  ];
  const unused = header.columns.filter((column) => !used.includes(column) && !harmless.includes(column));
  const watched = (listed ? [] : unused).filter(
    (column) =>
      column.meaning &&
      CONTEXTS.includes(column.meaning.role) &&
      !sample?.texts(column).some((text) => CLOCK_OR_DATE.test(text)),
  );
  return {
    keys,
    context,
    numbering: context.filter((column) => column.meaning?.role === 'block' || sheet.includes(column)),
    cellLine,
    pooledCellLine: cellLine && !keys.includes(cellLine) ? cellLine : undefined,
    carried,
    unused: [...new Set([...watched, ...unused])].slice(0, WATCHED_COLUMNS),
    watched: watched.slice(0, WATCHED_COLUMNS),
    optional: listed ? [] : names.filter(({ meaning }) => meaning?.vagueness === LAST_RESORT),
    needsCombinations: contexts.length + third.length > 0,
  };
}

import type { InputOptions } from '../schema.js';
import { isBookkeeping, isDerived } from '../vocabulary/column-kinds.js';
import { LAST_RESORT, type ColumnRole } from '../vocabulary/column-names.js';
import type { Column } from '../vocabulary/header.js';
import type { WellSource } from '../well.js';
import type { DrugArrangement } from './several-drugs.js';

/** No more unused columns than this are watched for splitting the data, and no more than this describe a block. */
const [WATCHED_COLUMNS, DESCRIBED_COLUMNS] = [60, 16];

export const isContext = ({ meaning }: Column) =>
  ['strain', 'time', 'condition', 'study'].includes(meaning?.role ?? '');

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
  replicate?: Column;
  carried: Carried[];
  unused: Column[];
  /** Those of the unused that become keys if a block would pool their values. */
  watched: Column[];
  /** Those of the unused whose value is told with a block that has only one. */
  described: Column[];
  /** The keys that hold the names of sheets and the titles of grids. */
  captions: Column[];
  /** The keys that are left out of the ids while all blocks agree on them. */
  optional: Column[];
  /** Whether wells without a combination in their context make no block. */
  needsCombinations: boolean;
}

/** @param contexts The watched columns that have turned out to split the file. */
export function findKeyColumns(
  source: WellSource,
  drugs: DrugArrangement,
  options: InputOptions,
  formulaColumns: readonly string[],
  contexts: Column[],
): KeyColumns {
  const { header } = source;
  const names = drugs.pair.flatMap(({ name }) => name ?? []);
  const ofDrugs = source.drugs.flatMap(({ dose, unit, name }) => [dose, unit, name]);
  const numeric = [...source.effects, source.total, ...ofDrugs];
  const free = (role: ColumnRole) => header.withRole(role, (column) => !numeric.includes(column));
  const sheet = source.sheet ? [source.sheet] : [];
  const title = source.gridRoles ? header.columns.filter(({ name }) => name === 'title') : [];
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
  const third = drugs.third?.keys ?? [];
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
  for (const name of ['well', 'ray', 'plate'] as const) {
    const kept = source.kept?.find((column) => column.name === name);
    const column = kept ?? (name === 'well' ? undefined : free(name).at(0));
    if (column && !formulaColumns.includes(name)) carried.push({ name, column, factor: kept !== undefined });
  }

  const cellLine = cellLines.find((column) => keys.includes(column)) ?? cellLines.at(0);
  const used = [...numeric, ...names, ...keys, cellLine, ...carried.map(({ column }) => column)];
  const harmless = [...free('replicate'), ...free('plate'), ...free('ray'), ...(source.gridRoles ? free('block') : [])];
  const unused = header.columns.filter((column) => !used.includes(column) && !harmless.includes(column));
  const watched = listed ? [] : unused.filter(isContext);
  const remarks = unused.filter((column) => !isContext(column) && !isDerived(column));
  // `RowTarget` is no bookkeeping, whatever its name holds, so such columns only come last.
  remarks.sort((a, b) => Number(isBookkeeping(a)) - Number(isBookkeeping(b)));
  return {
    keys,
    context,
    numbering: context.filter((column) => column.meaning?.role === 'block' || sheet.includes(column)),
    cellLine,
    pooledCellLine: cellLine && !keys.includes(cellLine) ? cellLine : undefined,
    replicate: free('replicate').at(0),
    carried,
    unused: [...new Set([...watched, ...unused])].slice(0, WATCHED_COLUMNS),
    watched: watched.slice(0, WATCHED_COLUMNS),
    described: [...unused.filter(isContext), ...remarks].slice(0, DESCRIBED_COLUMNS),
    captions: [...sheet, ...title],
    optional: listed ? [] : names.filter(({ meaning }) => meaning?.vagueness === LAST_RESORT),
    needsCombinations: contexts.length + third.length > 0,
  };
}

import { printable } from '../../text.js';
import { plainName } from '../vocabulary/column-names.js';
import type { Column, Measurements } from '../tables/columns.js';
import { chooseColumns } from '../tables/long/choose-columns.js';
import { Sample } from '../tables/long/sample.js';
import { arrangeDrugs } from './several-drugs.js';
import { WellRoles } from '../tables/well-roles.js';
import { findKeyColumns, type KeyColumns } from './key-columns.js';
import { fault, quote } from '../messages.js';
import { NumberReader, type DecimalMark } from '../vocabulary/numbers.js';
import { WellReader, type FileColumns, type FileTally } from '../tables/table-wells.js';
import { cleanText } from '../formats/row.js';
import { markFields } from './split-columns.js';
import type { Table } from '../tables/table.js';
import type { TableRequest } from '../types.js';
import { WellStore } from './well-store.js';

/** What is known of a file once its rows are stored. */
export interface ReadFile extends FileTally {
  table: Pick<Table, 'name' | 'sha256' | 'format' | 'layout'>;
  columns: FileColumns;
  numbers: NumberReader;
  /** Whether the decimal mark was a guess. */
  doubtfulMark: boolean;
}

export interface ReadFiles {
  wells: WellStore;
  identity: KeyColumns;
  main: ReadFile;
  second?: ReadFile;
  /** Whether the columns were chosen by more than their names. */
  doubtfulColumns: boolean;
}

const sampleOf = (table: Table) => Sample.of(table.layout.unfolding ? [] : table.rows());

/** Matches the monotherapy file's columns to the main file's, by name or else by role. */
async function monotherapyColumns(
  table: Table,
  main: Measurements,
  identity: KeyColumns,
  request: TableRequest,
): Promise<FileColumns> {
  const { header } = table;
  const sample = await sampleOf(table);
  // The effect must be the same measurement, also where the file has others.
  const effect = main.effects.length === 1 && header.find(main.effects[0].name) ? main.effects[0].name : undefined;
  const options = { ...request.options, columns: { effect, ...request.options.columns } };
  const measured = chooseColumns(table, sample, options, true);
  table.warnings.push(...measured.warnings);
  const named = ({ drugs }: Measurements) => drugs.some(({ name }) => name);
  if (named(main) !== named(measured) || (!named(measured) && !measured.drugs[1].dose)) {
    const cause = `its wells cannot be matched to the combinations. Name the drugs in both files, or give both the columns d1 and d2 and no names. ${header.listing()}`;
    throw fault('missing-column', header.at, cause);
  }
  const counterpart = (column?: Column) =>
    column && (header.find(column.name) ?? (column.meaning && header.withRole(column.meaning.role).at(0)));
  const context = identity.context.map(counterpart);
  const pooledCellLine = counterpart(identity.pooledCellLine);

  for (const column of (['cellLine', 'experiment', 'batch', 'strain', 'time', 'condition'] as const).flatMap((role) =>
    header.withRole(role),
  )) {
    const matched = [...context, pooledCellLine].some((other) => other?.meaning?.role === column.meaning?.role);
    if (matched || !(await varies(table, column))) continue;
    const cause = `the wells differ in this column, but the blocks of ${printable(request.table.name)} are not split by one like it`;
    if (column.meaning?.role !== 'cellLine')
      table.warnings.push(
        `${printable(table.name)}, column ${quote(column.name)}: ${cause}, so all serve every block.`,
      );
    else throw fault('missing-column', { ...header.at, column: column.name }, `${cause}. Add the column there.`);
  }
  return {
    ...measured,
    context,
    pooledCellLine,
    carried: identity.carried.map(({ column }) => counterpart(column)),
    unused: [],
    watched: [],
    roles: new WellRoles(
      sample,
      measured,
      header.columns.filter(({ meaning }) => !meaning),
    ),
    third: main.several?.third,
  };
}

async function varies(table: Table, column: Column) {
  const values = new Set<string>();
  for await (const batch of table.rows()) {
    for (const { cells } of batch) {
      const value = cleanText(cells[column.index]);
      if (cells.length > 1 && value && plainName(value) !== plainName(column.name) && values.add(value).size > 1)
        return true;
    }
  }
  return false;
}

/** The main file's watched columns in which the monotherapy file's wells differ. */
async function contextsOfSecond(table: Table, { watched }: KeyColumns) {
  const found: Column[] = [];
  for (const column of watched) {
    const theirs =
      column.meaning && column.meaning.role !== 'study' && table.header.withRole(column.meaning.role).at(0);
    if (theirs && (await varies(table, theirs))) found.push(column);
  }
  return found;
}

/**
 * Reads the combinations and any monotherapy file into one store. The caller closes it.
 * @param contexts The columns such as strain and time that split the file.
 */
export async function readFiles(request: TableRequest, contexts: Column[] = []): Promise<ReadFiles> {
  const { table, monotherapy: second, options } = request;
  const sample = await sampleOf(table);
  const chosen = chooseColumns(table, sample, options, false);
  table.warnings.push(...chosen.warnings);
  const measured = await arrangeDrugs(table, chosen, options.thirdDrug);
  const identityBy = (keys: Column[]) => findKeyColumns(table, measured, options, request.formulaColumns, keys, sample);
  let identity = identityBy(contexts);
  const more = second ? await contextsOfSecond(second, identity) : [];
  if (more.length > 0) identity = identityBy([...contexts, ...more]);
  const columns: FileColumns = {
    ...measured,
    ...identity,
    carried: identity.carried.map(({ column }) => column),
    roles: new WellRoles(sample, chosen, identity.unused),
    third: measured.several?.third,
    blankIsZero: measured.several !== undefined && measured.several.paired.length > 2,
  };
  const files: { table: Table; columns: FileColumns; mark?: DecimalMark }[] = [{ table, columns }];
  if (second) {
    files.push({ table: second, columns: await monotherapyColumns(second, measured, identity, request) });
  }

  // Another round is needed only where a file turns out to have thousands separators, or blanks for absent drugs.
  for (;;) {
    const wells = new WellStore(identity, markFields(identity.unused.length));
    try {
      const read: ReadFile[] = [];
      for (const file of files) {
        const { name, sha256, format, layout, warnings } = file.table;
        const numbers = new NumberReader(file.table.numbers, file.mark ?? options.decimal);
        const tally = await new WellReader(file.table, file.columns, numbers, wells, file !== files[0]).read();
        const { readAgain, warning } = numbers.settle();
        if (warning && !warnings.includes(warning)) warnings.push(warning);
        file.mark ??= readAgain;
        const blanks = tally.blanksAreZeros && !file.columns.blankIsZero;
        file.columns.blankIsZero ||= blanks;
        if (readAgain || blanks) break;
        read.push({
          ...tally,
          warnings: [...warnings, ...tally.warnings],
          table: { name, sha256, format, layout },
          columns: file.columns,
          numbers,
          doubtfulMark: warning !== undefined && !readAgain,
        });
      }
      if (read.length === files.length) {
        wells.store.seal();
        return { wells, identity, main: read[0], second: read.at(1), doubtfulColumns: chosen.doubtful };
      }
    } catch (error) {
      wells.store.close();
      throw error;
    }
    wells.store.close();
  }
}

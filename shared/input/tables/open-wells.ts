import { fault } from '../messages.js';
import type { InputOptions } from '../schema.js';
import type { WellSource } from '../well.js';
import { chooseColumns } from './long/choose-columns.js';
import { Sample } from './long/sample.js';
import { TableWells } from './table-wells.js';
import type { Table } from './table.js';

export const sampleOf = (table: Table) => Sample.of(table.layout.unfolding ? [] : table.rows());

/** Finds a table's columns, and so its wells. */
export async function wellsOfTable(table: Table, options: InputOptions, isSecond = false): Promise<TableWells> {
  const sample = await sampleOf(table);
  return new TableWells(table, chooseColumns(table, sample, options, isSecond), sample, options);
}

/** The wells of a monotherapy file, which must be able to stand beside those of the main one. */
export async function singleDrugWells(table: Table, main: WellSource, options: InputOptions): Promise<WellSource> {
  const { header } = table;
  // The effect must be the same measurement, also where the file has others.
  const effect = main.effects.length === 1 && header.find(main.effects[0].name) ? main.effects[0].name : undefined;
  const own = await wellsOfTable(table, { ...options, columns: { effect, ...options.columns } }, true);
  const named = ({ drugs }: WellSource) => drugs.slice(0, 2).some(({ name }) => name);
  // With a column of doses for each of many drugs, their headers name them.
  const mainIsNamed = named(main) || (named(own) && main.drugs.length > 2 && !main.drugs[0].dose?.meaning);
  if (mainIsNamed === named(own) && (named(own) || own.drugs[1].dose)) return own;
  const cause = `its wells cannot be matched to the combinations. Name the drugs in both files, or give both the columns d1 and d2 and no names. ${header.listing()}`;
  throw fault('missing-column', header.at, cause);
}

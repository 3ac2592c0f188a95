import { readSheets } from '../../formats/sheets.js';
import type { Source } from '../../types.js';
import type { Header } from '../../vocabulary/header.js';

export const DRUG_COLUMNS = [1, 2, 3].map((side) => ({
  name: `drug${side}`,
  dose: `conc${side}`,
  unit: `conc_unit${side}`,
}));

const ALWAYS = ['plate', 'well', 'role', 'conc1', 'conc_unit1', 'conc2', 'conc_unit2', 'signal', 'note'];
const RESERVED = new Set([
  ...ALWAYS,
  ...DRUG_COLUMNS.flatMap(Object.values),
  'cell_line',
  'corrected',
  'viability',
  'gr',
]);

/** The name in `wells.csv` of one of the user's columns. */
export const labelColumn = (name: string) => (RESERVED.has(name.toLowerCase()) ? `${name} (given)` : name);

/** Whether these are the columns of a `wells.csv`, to which a user may have added more. */
export const isWellsHeader = (names: readonly string[]) =>
  ALWAYS.every((name) => names.includes(name)) && (names.includes('viability') || names.includes('gr'));

export async function isWellsFile(source: Source): Promise<boolean> {
  const file = await readSheets(source, 1).catch(() => null);
  return isWellsHeader(file?.sheets[0]?.rows[0]?.cells ?? []);
}

/** The columns of a `wells.csv` that say what came of each well; undefined for any other table. */
export function resultColumns({ columns }: Header) {
  const named = (...names: string[]) => columns.find(({ name }) => names.includes(name));
  const response = named('viability', 'gr');
  const isOwn = response && isWellsHeader(columns.map(({ name }) => name));
  return isOwn ? { response, corrected: named('corrected'), note: named('note') } : undefined;
}

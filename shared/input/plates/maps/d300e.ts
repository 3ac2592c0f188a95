import { groupBy } from '../../../group-by.js';
import { cleanText, isFilled } from '../../formats/row.js';
import type { RawFile } from '../../formats/sheets.js';
import { plainName } from '../../vocabulary/column-names.js';
import { SOLVENT } from '../../vocabulary/no-drug.js';
import { convertDose, knownUnit, parseUnit, splitUnit } from '../../vocabulary/units.js';
import { fault, quote } from '../../messages.js';
import { headedTables, type MapTable } from './map-table.js';
import { notice, type Notice } from '../../../notices.js';
import { isRoleHeader } from '../../vocabulary/roles.js';

const CONCENTRATION = /^Conc(?:\.|entration)?\s*\(([^)]*)\)\s*(.+)$/s;
const VOLUME = /^Volume\s*\([^)]*\)\s*(.+)$/s;

/** A report as a map with a column for each drug. */
export interface DispenserReport extends MapTable {
  drugs: { name: string; unit: string }[];
  /** The names and barcodes that the report gives its plates, by their numbers. */
  plateNames: Map<string, string[]>;
  notices: Notice[];
}

/** A fluid is often named with its stock, as in "TMZ 40mM". */
function drugName(fluid: string): string {
  const [, name, stock] = /^(.+?)[\s_(]+(\d[\d.,]*\s?[^\s\d()]+)\)?$/.exec(fluid) ?? [];
  return stock && splitUnit(stock) ? name : fluid;
}

const columnCalled = (names: string[], plain: string) => names.findIndex((name) => plainName(name) === plain);

function plateNames(file: RawFile, tabular: MapTable): Map<string, string[]> {
  const tables = [tabular, ...headedTables(file, (names) => columnCalled(names, 'platename') >= 0)];
  const names = new Map<string, string[]>();
  for (const table of tables) {
    const [number, ...others] = ['plate', 'plateid', 'platename'].map((plain) => columnCalled(table.names, plain));
    for (const { cells } of table.rows) {
      const plate = cleanText(cells[number]);
      const own = others.map((i) => cleanText(cells[i])).filter(Boolean);
      names.set(plate, [...new Set([...(names.get(plate) ?? []), ...own])]);
    }
  }
  return names;
}

/** The "Tabular" sheet of a Tecan D300e report. Layouts are randomised, so a well is where it was dispensed. */
export function dispenserReport(file: RawFile): DispenserReport | undefined {
  const isTabular = (names: string[]) =>
    columnCalled(names, 'dispensedwell') >= 0 && names.some((name) => CONCENTRATION.test(name));
  const [table] = headedTables(file, isTabular);
  if (!table) return undefined;
  const [well, plate] = ['dispensedwell', 'plate'].map((plain) => columnCalled(table.names, plain));
  const role = table.names.findIndex(isRoleHeader);
  const fluids = table.names.flatMap((heading, index) => {
    const [, unit, fluid] = CONCENTRATION.exec(heading) ?? [];
    return fluid ? [{ index, unit, fluid, name: drugName(fluid) }] : [];
  });
  const volumes = table.names.flatMap((heading, index) => {
    const fluid = VOLUME.exec(heading)?.[1];
    return fluid ? [{ index, fluid }] : [];
  });
  const unmeasured = volumes.filter(
    ({ fluid }) =>
      !/normali[sz]/i.test(fluid) && !SOLVENT.test(fluid) && fluids.every((other) => other.fluid !== fluid),
  );
  // Two stocks of one drug add up.
  const stocks = [...groupBy(fluids, ({ name, unit }) => `${name}\0${knownUnit(unit)?.kind ?? unit}`)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, same]) => same);

  const rows = table.rows.map((row) => {
    const amount = (index: number) => {
      const value = Number(cleanText(row.cells[index]).replace(',', '.'));
      if (value >= 0) return value;
      const at = { ...table.at, line: row.line, column: table.names[index] };
      throw fault('not-a-number', at, `${quote(row.cells[index])} is not an amount.`);
    };
    const dispensed = [...fluids, ...volumes].some(({ index }) => isFilled(row.cells[index]));
    const doses = stocks.map((same) =>
      same.reduce(
        (sum, { index, unit }) => sum + convertDose(amount(index), parseUnit(unit), parseUnit(same[0].unit)),
        0,
      ),
    );
    const ownRole = unmeasured.some(({ index }) => amount(index) > 0) ? 'ignore' : '';
    const place = [row.cells[well], row.cells[plate] ?? '', cleanText(row.cells[role]) || ownRole];
    return { ...row, cells: [...place, ...doses.map((dose) => (dispensed ? String(dose) : ''))] };
  });
  const drugs = stocks.map(([{ name, unit }]) => ({ name, unit }));
  return {
    names: ['well', 'layout', 'role', ...drugs.map(({ name, unit }) => `${name} (${unit})`)],
    at: table.at,
    rows,
    drugs,
    plateNames: plateNames(file, table),
    notices: unmeasured.map(({ fluid }) =>
      notice(
        'no-concentration',
        `The report gives no concentration for ${quote(fluid)}, so the wells that hold it were left out.`,
      ),
    ),
  };
}

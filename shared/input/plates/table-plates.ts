import { groupBy } from '../../group-by.js';
import { cleanText, isFilled, type Row } from '../formats/row.js';
import { measureOf } from '../vocabulary/column-names.js';
import { type Column, findMeasurements } from '../tables/columns.js';
import { isMissing, type NumberReader } from '../vocabulary/numbers.js';
import type { Table } from '../tables/table.js';
import { fault, type Location, quote } from '../messages.js';
import type { InputOptions } from '../schema.js';
import { isTimeColumn } from './normalise/growth-rate.js';
import { contentColumns, ContentReader, isDrugFree, renamedColumns, withFixedName } from './maps/contents.js';
import { withNumbers } from './numbers.js';
import { formatHolding, parseWell, wellName } from './positions.js';
import type { Experiment, Plate, Well } from './types.js';
import { findWellColumns } from '../vocabulary/well-places.js';
import { newWell, refuseTooManyWells } from './plate.js';
import { isWellsHeader, NOTES } from './wells-csv/columns.js';

export const isWellsTable = ({ names }: Table) => isWellsHeader(names.join());

/** Takes off the apostrophe that keeps text from being a formula in a spreadsheet. */
const unguarded = (row: Row): Row => ({
  ...row,
  cells: row.cells.map((cell) => cell.replace(/(^|;)'(?=\s*[=+\-@])/g, '$1')),
});

/** The columns of a table whose rows each give a well's plate, contents and raw signal. */
function findColumns(table: Table, options: InputOptions) {
  const { header } = table;
  const own = isWellsTable(table);
  const raw = header.columns.filter(
    ({ name, meaning }) => meaning?.role === 'effect' && measureOf(name).measure === 'raw',
  );
  const effect = options.columns.effect ?? (raw.length === 1 ? raw[0].name : undefined);
  const { drugs, further, effects } = findMeasurements(
    header,
    own ? { effect: 'signal' } : { ...options.columns, effect },
    false,
  );
  const [plate] = header.withRole('plate');
  if (!plate || table.layout.unfolding) {
    const cause = `input.plates asks for each plate to be normalised, but there is no column "plate". For a reader's export, give a map with --map or input.plates.map. ${header.listing()}`;
    throw fault('missing-column', header.at, cause);
  }
  if (measureOf(effects[0].name).measure === 'inhibition') {
    const cause = 'input.plates normalises a raw signal, but this column is already an inhibition.';
    throw fault('ambiguous-scale', { ...header.at, column: effects[0].name }, cause);
  }
  const wells = effects.length === 1 ? findWellColumns(table.names) : undefined;
  const results = own ? header.columns.slice(header.columns.indexOf(effects[0]) + 1) : [];
  const taken = [plate, ...effects, ...results].map(({ index }) => index).concat(wells?.indexes ?? []);
  const contents = contentColumns(header, [...drugs, ...further].map(withFixedName), taken);
  const [response, note] = results.slice(-2);
  const stored = own ? { response, note, corrected: results.at(-3) } : undefined;
  return { plate, wells, signals: effects, contents, stored };
}

type Columns = ReturnType<typeof findColumns>;

async function readWells(table: Table, columns: Columns, numbers: NumberReader): Promise<Plate[]> {
  const file = table.name;
  const reader = new ContentReader(file, columns.contents, numbers, false);
  const plates = new Map<string, Plate>();
  let count = 0;
  const readRow = (row: Row) => {
    const at = (column?: Column): Location => ({ file, sheet: row.sheet, line: row.line, column: column?.name });
    const numberIn = (column?: Column) => {
      const cell = (column && row.cells[column.index]) ?? '';
      const value = numbers.read(cell, () => at(column));
      if (!Number.isNaN(value) || isMissing(cell) || /^(?:ovrflw|overflow|over|missed)$/i.test(cell.trim()))
        return value;
      throw fault(
        'not-a-number',
        at(column),
        `${quote(cell)} is not a number. For a missing value, leave the cell empty.`,
      );
    };
    const name = cleanText(row.cells[columns.plate.index]);
    if (name === '')
      throw fault('missing-key', at(columns.plate), "the cell is empty, so the well's plate is unknown.");
    const plate: Plate = plates.get(name) ?? { name, at: at(), format: null, labels: new Map(), wells: [] };
    plates.set(name, plate);
    const position = columns.wells ? parseWell(columns.wells.nameIn(row.cells)) : -1;
    for (const signal of columns.signals) {
      const well = newWell(position, reader.read(row), numberIn(signal));
      const { stored } = columns;
      if (stored) {
        [well.response, well.corrected] = [numberIn(stored.response), numberIn(stored.corrected)];
        const removed = Number.isNaN(well.response) && (!well.role || well.role === 'vehicle') ? NOTES.removed : '';
        well.note = cleanText(row.cells[stored.note.index]) || well.note || removed;
      }
      plate.wells.push(well);
      refuseTooManyWells(++count, { file });
    }
  };
  const isData = ({ cells }: Row) =>
    cells.filter(isFilled).length > (table.sheets ? 2 : 1) &&
    !/^#(?: |$)/.test(cells[0]) &&
    cleanText(cells[columns.signals[0].index]) !== columns.signals[0].name;
  for await (const batch of table.rows())
    for (const row of batch.filter(isData)) readRow(columns.stored ? unguarded(row) : row);
  return [...plates.values()];
}

/** "Plate 1" of two experiments, or at two times, is two plates, provided that each has controls. */
function splitReused(plate: Plate, labels: Column[], isSheet: (column: Column) => boolean): Plate[] {
  const telling = labels.flatMap((column, i) =>
    ['experiment', 'batch'].includes(column.meaning?.role ?? '') || isTimeColumn(column.name) || isSheet(column)
      ? [i]
      : [],
  );
  const parts = groupBy(plate.wells, ({ contents }) => telling.map((i) => contents.labels[i]).join(', '));
  if (parts.size === 1 || ![...parts.values()].every((wells) => wells.some(({ contents }) => isDrugFree(contents))))
    return [plate];
  return [...parts].map(([part, wells]) => ({ ...plate, name: `${plate.name} (${part})`, wells }));
}

/** Gives a plate its format, if all its wells have positions. A shared well may be repeated, with the same signal. */
function placed(plate: Plate): Plate {
  const seen = new Map<number, Well>();
  for (const well of plate.wells) {
    const earlier = seen.get(well.position);
    seen.set(well.position, well);
    if (!earlier || well.position < 0 || Object.is(earlier.signal, well.signal)) continue;
    const cause = `the well ${wellName(well.position)} of the plate ${quote(plate.name)} is given twice, with the signals ${earlier.signal} and ${well.signal}. Give each plate a name of its own.`;
    throw fault('duplicate-well', { ...plate.at, line: well.contents.line }, cause);
  }
  const measured = plate.wells.filter(({ signal }) => !Number.isNaN(signal)).map(({ position }) => position);
  return { ...plate, format: seen.has(-1) ? null : formatHolding(measured) };
}

/** The plates of a long table with a raw signal. Those of a `wells.csv` come with their responses. */
export async function platesOfTable(table: Table, options: InputOptions): Promise<Experiment> {
  const columns = findColumns(table, options);
  const { labels, drugs } = columns.contents;
  const { result: plates, warnings } = await withNumbers(table.numbers, options.decimal, (numbers) =>
    readWells(table, columns, numbers),
  );
  if (plates.length === 0) throw fault('no-data', table.header.at, 'the file is empty below its header.');
  const firstDrug = (drugs[0].name ?? drugs[0].dose)?.index ?? 0;
  const isSheet = ({ index }: Column) => table.sheets && index === table.names.length - 1;
  const keys = labels.filter((column) => isSheet(column) || (columns.stored && column.index < firstDrug));
  return {
    plates: (columns.stored ? plates : plates.flatMap((plate) => splitReused(plate, labels, isSheet))).map(placed),
    file: table.name,
    wellLabels: labels.map(({ name }) => name),
    keys: keys.map(({ name }) => name),
    renamed: renamedColumns(columns.contents),
    warnings: [...table.warnings, ...warnings],
  };
}

import { groupBy } from '../../group-by.js';
import { cleanText, type Row } from '../formats/row.js';
import { SOME_FILE } from '../../notices.js';
import { fault, quote, setting } from '../messages.js';
import type { InputOptions } from '../schema.js';
import { CellReader } from '../tables/cell-reader.js';
import { chooseColumns } from '../tables/long/choose-columns.js';
import { sampleOf } from '../tables/open-wells.js';
import { TableWells } from '../tables/table-wells.js';
import type { Table } from '../tables/table.js';
import { measureOf } from '../vocabulary/column-names.js';
import type { Column } from '../vocabulary/header.js';
import { isMissing, NumberReader } from '../vocabulary/numbers.js';
import { isDrugFree, isSample, NOTES, readWhole, type Well } from '../well.js';
import { foldTimes, refuseWithoutCourse } from './courses/course.js';
import { Contents, withTitle } from './maps/contents.js';
import { type PlateList, withList } from './maps/plate-list.js';
import { type Experiment, isVerdict, type Plate, type PlateWell, refuseTooManyWells, withSignal } from './plate.js';
import { formatHolding, wellName } from './positions.js';
import { resultColumns } from './wells-csv/columns.js';

/** Takes off the apostrophe that keeps text from being a formula in a spreadsheet. */
function unguarded(table: Table): Table {
  const plain = (row: Row) => ({ ...row, cells: row.cells.map((cell) => cell.replace(/(^|;)'(?=\s*[=+\-@])/g, '$1')) });
  return {
    ...table,
    async *rows() {
      for await (const batch of table.rows()) yield batch.map(plain);
    },
  };
}

/** The wells of a table whose rows each give a well's plate, contents and raw signal. */
async function rawWells(table: Table, options: InputOptions, isOwn: boolean): Promise<TableWells> {
  const { header } = table;
  const raw = header.columns.filter(
    ({ name, meaning }) => meaning?.role === 'effect' && measureOf(name).measure === 'raw',
  );
  const effect = options.columns.effect ?? (raw.length === 1 ? raw[0].name : undefined);
  const sample = await sampleOf(table);
  const columns = isOwn ? { d1: 'conc1', d2: 'conc2', effect: 'signal' } : { ...options.columns, effect };
  const chosen = chooseColumns(table, sample, { ...options, columns, scale: 'raw' }, false);
  const source = new TableWells(table, { ...chosen, drugs: chosen.drugs.map(withTitle) }, sample, options, true);
  if (!source.plate || source.gridRoles) {
    const cause = `input.plates asks for each plate to be normalised, but there is no column "plate". A reader's export needs a plate map. ${header.listing()}`;
    throw fault('missing-column', header.at, cause, setting({ plates: { map: SOME_FILE } }));
  }
  if (measureOf(source.effects[0].name).measure === 'inhibition') {
    const cause = 'input.plates normalises a raw signal, but this column is already an inhibition.';
    throw fault('ambiguous-scale', { ...header.at, column: source.effects[0].name }, cause);
  }
  return source;
}

/** Gives a well of a `wells.csv` what that file says came of it, or else takes it back to its raw signal. */
function restore(
  well: PlateWell,
  cells: CellReader,
  results: NonNullable<ReturnType<typeof resultColumns>>,
  keep: boolean,
) {
  const number = (column?: Column) => {
    const value = cells.number(column);
    if (column && Number.isNaN(value) && !isMissing(cells.cell(column))) throw cells.notANumber(column);
    return value;
  };
  [well.effect, well.corrected] = [number(results.response), number(results.corrected)];
  const [, note, word = ''] = /^(.*?)(?: \((.*)\))?$/s.exec(cleanText(cells.cell(results.note))) as string[];
  const hasEffect = !Number.isNaN(well.effect);
  well.note = note || (well.plate === '' ? '' : well.note) || (!hasEffect && isSample(well) ? NOTES.removed : '');
  well.word = word;
  if (keep || well.plate === '') return;
  [well.effect, well.corrected] = [NaN, NaN];
  if (isVerdict(well.note)) well.note = '';
}

/** "Plate 1" of two experiments, or at two times, is two plates, provided that each has controls. */
function splitReused(plate: Plate, telling: number[]): Plate[] {
  const parts = groupBy(plate.wells, ({ labels }) => telling.map((i) => labels[i]).join(', '));
  if (parts.size === 1 || ![...parts.values()].every((wells) => wells.some(isDrugFree))) return [plate];
  return [...parts].map(([part, wells]) => ({ ...plate, name: `${plate.name} (${part})`, wells }));
}

/** Gives a plate its format, if all its wells have positions. A shared well may be repeated, with the same signal. */
function placed(plate: Plate): Plate {
  const seen = new Map<number, PlateWell>();
  for (const well of plate.wells) {
    const earlier = seen.get(well.position);
    seen.set(well.position, well);
    well.plate = plate.name;
    if (!earlier || well.position < 0 || Object.is(earlier.signal, well.signal)) continue;
    const cause = `the well ${wellName(well.position)} of the plate ${quote(plate.name)} is given twice, with the signals ${earlier.signal} and ${well.signal}. Give each plate a name of its own.`;
    throw fault('duplicate-well', well.at, cause);
  }
  const measured = plate.wells.filter(({ signal }) => !Number.isNaN(signal)).map(({ position }) => position);
  return { ...plate, format: seen.has(-1) ? null : formatHolding(measured) };
}

/** The plates of a long table with a raw signal. Those of a `wells.csv` keep their effects, unless asked not to. */
export async function platesOfTable(table: Table, options: InputOptions, list?: PlateList): Promise<Experiment> {
  const results = resultColumns(table.header);
  const keep = results !== undefined && !options.plates && !list;
  const source = await rawWells(results ? unguarded(table) : table, options, results !== undefined);
  const taken = [source.plate, ...source.effects, ...Object.values(results ?? {})].flatMap(
    (column) => column?.index ?? [],
  );
  const contents = new Contents(table.header, source.drugs, [...taken, ...(source.places?.indexes ?? [])], false);
  source.findRolesIn(contents.role ? [] : contents.labels.filter(({ meaning }) => !meaning));

  let wells: PlateWell[] = [];
  const { notices } = await readWhole(source, () => {
    const cells = new CellReader(table.name, new NumberReader(table.numbers, source.decimal));
    wells = [];
    return ({ labels, drugs, at, position, plate, effect, role }: Well) => {
      cells.row = { line: at.line ?? 0, sheet: at.sheet, cells: labels as string[] };
      const own = contents.well(
        labels,
        () => drugs,
        (column) => (column ? cells.at(column) : at),
        position,
      );
      const well = withSignal(
        { ...own, plate: source.label({ labels }, source.plate as Column) || plate, ...(role && { role, note: '' }) },
        effect,
      );
      if (results) restore(well, cells, results, keep);
      if (well.plate === '' && Number.isNaN(well.effect))
        throw fault('missing-key', cells.at(source.plate), "the cell is empty, so the well's plate is unknown.");
      return void refuseTooManyWells(wells.push(well), { file: table.name });
    };
  });

  const { labels, drugs } = contents;
  const byPlate = groupBy(wells, ({ plate }) => plate);
  // Unless the options say what to make of a time course, each time is a plate of its own.
  const asked = results ? undefined : options.plates?.time;
  const time = asked === undefined ? -1 : labels.findIndex(({ meaning }) => meaning?.role === 'time');
  const telling = labels.flatMap((column, i) =>
    !results &&
    i !== time &&
    (['experiment', 'batch', 'time'].includes(column.meaning?.role ?? '') || column === source.sheet)
      ? [i]
      : [],
  );
  const plates = [...byPlate].flatMap(([name, own]) =>
    name ? splitReused({ name, at: own[0].at, format: null, wells: own }, telling) : [],
  );
  // In a `wells.csv`, the columns before the drugs are keys.
  const keys = labels.filter(
    (column) => column === source.sheet || (results && column.index < ((drugs[0].name ?? drugs[0].dose)?.index ?? 0)),
  );
  const experiment: Experiment = {
    origin: { name: table.name, sha256: table.sha256, format: table.format, map: null, list: null },
    plates,
    singles: byPlate.get('') ?? [],
    response: keep ? (results.response.name === 'gr' ? 'gr' : 'viability') : undefined,
    file: table.name,
    labels: labels.map(({ name }) => name),
    keys: keys.map(({ name }) => name),
    renamed: contents.renamed,
    notices: results ? notices.filter(({ code }) => code !== 'effect-chosen') : notices,
  };
  if (time >= 0) foldTimes(experiment, time, source.effects[0].name);
  refuseWithoutCourse(plates, asked, { file: table.name });
  experiment.plates = plates.map(placed);
  return list ? withList(experiment, list) : experiment;
}

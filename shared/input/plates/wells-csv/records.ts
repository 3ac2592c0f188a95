import { groupBy } from '../../../group-by.js';
import type { Row } from '../../formats/row.js';
import { Header } from '../../tables/columns.js';
import { tableOfRecords } from '../../tables/records.js';
import type { Table } from '../../tables/table.js';
import type { InputDescription } from '../../schema.js';
import type { Response } from '../options.js';
import { wellName } from '../positions.js';
import type { Experiment, Plate, Well } from '../types.js';
import { isSample, labelNames, labelReader } from '../plate.js';
import { DRUG_COLUMNS, labelColumn, NOTES } from './columns.js';

export type Field = string | number | null;

export interface WellColumn {
  name: string;
  of(plate: Plate, well: Well): Field;
}

const orNull = (value: number) => (Number.isNaN(value) ? null : value);

const someWell = ({ plates }: Experiment, test: (well: Well) => boolean) =>
  plates.some(({ wells }) => wells.some(test));

/** The columns of `wells.csv`. Those between `role` and the drugs are keys of the blocks. */
export function wellColumns(experiment: Experiment, response: Response): WellColumn[] {
  const column = (name: string, of: (well: Well) => Field): WellColumn => ({ name, of: (_, well) => of(well) });
  const label = (name: string): WellColumn => ({ name: labelColumn(name), of: labelReader(experiment, name) });
  const drugCount = someWell(experiment, ({ contents }) => contents.drugs.length > 2) ? 3 : 2;
  const named = someWell(experiment, ({ contents }) => contents.drugs.some(({ name }) => name !== ''));
  return [
    { name: 'plate', of: (plate) => plate.name },
    column('well', ({ position }) => (position < 0 ? '' : wellName(position))),
    column(
      'role',
      ({ role, note }) => role ?? (note === NOTES.undispensed || note === NOTES.emptyEntry ? 'ignore' : ''),
    ),
    ...(someWell(experiment, ({ cellLine }) => cellLine !== '') ? [column('cell_line', (well) => well.cellLine)] : []),
    ...experiment.keys.map(label),
    ...DRUG_COLUMNS.slice(0, drugCount).flatMap(({ name, dose, unit }, position) => [
      ...(named ? [column(name, ({ contents }) => contents.drugs[position]?.name ?? '')] : []),
      column(dose, ({ contents }) => orNull(contents.drugs[position]?.dose ?? 0)),
      column(unit, ({ contents }) => contents.drugs[position]?.unit ?? ''),
    ]),
    ...labelNames(experiment)
      .filter((name) => !experiment.keys.includes(name))
      .map(label),
    column('signal', ({ signal }) => orNull(signal)),
    ...(someWell(experiment, ({ corrected }) => !Number.isNaN(corrected))
      ? [column('corrected', ({ corrected }) => orNull(corrected))]
      : []),
    column(response, (well) => orNull(well.response)),
    column('note', ({ note }) => note),
  ];
}

/** The header of `wells.csv`, and then its rows a plate at a time. */
export function* wellRecords({ plates }: Experiment, columns: WellColumn[]): Generator<Field[][]> {
  yield [columns.map(({ name }) => name)];
  for (const plate of plates) yield plate.wells.map((well) => columns.map(({ of }) => of(plate, well)));
}

/** Wells that lack only a response still count as skipped rows, and still name their block. */
const isAnalysed = (well: Well) =>
  isSample(well) && (!well.contents.note || !Number.isNaN(well.response)) && well.note !== NOTES.thirdDrug;

/** Why the reader skips the rows that it does, in place of its own "the effect is missing". */
export function skippedWells({ plates }: Experiment): InputDescription['skipped'] {
  const skipped = plates.flatMap(({ wells }) =>
    wells.filter((well) => isAnalysed(well) && Number.isNaN(well.response)),
  );
  const byReason = groupBy(skipped, ({ note }) => note.split(' (')[0]);
  return [...byReason].map(([reason, wells]) => ({ reason, rows: wells.length, firstLine: null }));
}

/** Names such as 1.1 and 1.10 become one number in a block, so its wells carry their plate's place in the run too. */
export const PLATE_INDEX = 'index of its plate';

/** The same table for the ordinary reader, without the controls that it has no use for. */
export function analysedTable(experiment: Experiment, all: WellColumn[]): Table {
  const placed = someWell(experiment, ({ position }) => position >= 0);
  const columns = all.filter(
    ({ name }) => !['role', 'signal', 'corrected', 'note', placed ? '' : 'well'].includes(name),
  );
  const numbers = new Map(experiment.plates.map((plate, i) => [plate, i]));
  columns.push({ name: PLATE_INDEX, of: (plate) => numbers.get(plate) ?? null });
  const names = columns.map(({ name }) => name);
  function* rows(): Generator<Row[]> {
    for (const plate of experiment.plates) {
      yield plate.wells
        .filter(isAnalysed)
        .map((well) => ({ line: well.contents.line, cells: columns.map(({ of }) => String(of(plate, well) ?? '')) }));
    }
  }
  const { file } = experiment;
  return { ...tableOfRecords([{}]), name: file, names, header: new Header(names, { file }), rows };
}

import type { Response } from '../options.js';
import { type Experiment, type PlateWell, saysNothing } from '../plate.js';
import { wellName } from '../positions.js';
import { DRUG_COLUMNS, labelColumn } from './columns.js';

export type Field = string | number | null;

export interface WellColumn {
  name: string;
  of(well: PlateWell): Field;
}

const orNull = (value: number) => (Number.isNaN(value) ? null : value);

/** The columns of `wells.csv`. Those between `role` and the drugs are keys of the blocks. */
export function wellColumns({ plates, labels, keys }: Experiment, response: Response): WellColumn[] {
  const some = (test: (well: PlateWell) => boolean) => plates.some(({ wells }) => wells.some(test));
  const column = (name: string, of: WellColumn['of'], isWanted = true) => (isWanted ? [{ name, of }] : []);
  const label = (name: string) => column(labelColumn(name), (well) => well.labels[labels.indexOf(name)] ?? '');
  const named = some(({ drugs }) => drugs.some(({ name }) => name !== ''));
  return [
    ...column('plate', ({ plate }) => plate),
    ...column('well', ({ position }) => (position < 0 ? '' : wellName(position))),
    ...column('role', (well) => well.role ?? (saysNothing(well) ? 'ignore' : '')),
    ...column(
      'cell_line',
      ({ cellLine }) => cellLine,
      some(({ cellLine }) => cellLine !== ''),
    ),
    ...keys.flatMap(label),
    ...DRUG_COLUMNS.slice(0, some(({ drugs }) => drugs.length > 2) ? 3 : 2).flatMap(({ name, dose, unit }, place) => [
      ...column(name, ({ drugs }) => drugs[place]?.name ?? '', named),
      ...column(dose, ({ drugs }) => orNull(drugs[place]?.dose ?? 0)),
      ...column(unit, ({ drugs }) => drugs[place]?.unit ?? ''),
    ]),
    ...labels.filter((name) => !keys.includes(name)).flatMap(label),
    ...column('signal', ({ signal }) => orNull(signal)),
    ...column(
      'corrected',
      ({ corrected }) => orNull(corrected),
      some(({ corrected }) => !Number.isNaN(corrected)),
    ),
    ...column(response, ({ effect }) => orNull(effect)),
    ...column('note', ({ note, word }) => (word ? `${note} (${word})` : note)),
  ];
}

/** The header of `wells.csv`, and then its rows a plate at a time. */
export function* wellRecords({ plates, singles }: Experiment, columns: WellColumn[]): Generator<Field[][]> {
  yield [columns.map(({ name }) => name)];
  for (const wells of [...plates.map((plate) => plate.wells), singles])
    yield wells.map((well) => columns.map(({ of }) => of(well)));
}

import { groupBy } from '../../group-by.js';
import { counterpartIn } from '../blocks/store-wells.js';
import { findDrugs } from '../tables/columns.js';
import { Header } from '../vocabulary/header.js';
import { drugsIn, isSample, NO_DRUG, readWhole, type WellSource } from '../well.js';
import type { Response } from './options.js';
import { type Experiment, isUnknown, type PlateWell } from './plate.js';
import { DRUG_COLUMNS, labelColumn } from './wells-csv/columns.js';
import type { WellColumn } from './wells-csv/records.js';

/** Wells that lack only an effect still count as skipped rows, and still name their block. */
const isAnalysed = (well: PlateWell) => isSample(well) && !(isUnknown(well) && Number.isNaN(well.effect));

/** Normalised plates as a source of wells, whose labels have the names that `wells.csv` gives them. */
export function wellsOfPlates(
  experiment: Experiment,
  all: WellColumn[],
  response: Response,
  withSingles: boolean,
): WellSource {
  const { origin, plates, singles, file } = experiment;
  const placed = plates.some(({ wells }) => wells.some(({ position }) => position >= 0));
  const columns = all.filter(
    ({ name }) => !['role', 'signal', 'corrected', 'note', placed ? '' : 'well'].includes(name),
  );
  const header = new Header(
    columns.map(({ name }) => name),
    { file },
  );
  const drugs = findDrugs(header, { d1: DRUG_COLUMNS[0].dose, d2: DRUG_COLUMNS[1].dose }, false);
  return {
    ...origin,
    layout: 'long',
    header,
    drugs,
    effects: header.columns.filter(({ name }) => name === response),
    kept: header.columns.filter(({ name }) => name === 'plate' || name === 'well'),
    label: (well, { index }) => String(columns[index].of(well as PlateWell) ?? ''),
    async read(take) {
      const wells = [...plates.flatMap((plate) => plate.wells), ...(withSingles ? singles : [])].filter(isAnalysed);
      const padded = (well: PlateWell) =>
        well.drugs.length < drugs.length
          ? { ...well, drugs: drugs.map((_, place) => well.drugs[place] ?? NO_DRUG) }
          : well;
      const left = groupBy(
        wells.filter((well) => take(padded(well))),
        ({ note }) => note,
      );
      const skipped = [...left].map(([reason, { length }]) => ({ reason, rows: length, firstLine: null }));
      return { rowsRead: wells.length, skipped, doubts: [], percentSigns: false, notices: [] };
    },
  };
}

/** A monotherapy file's wells with the experiment's labels, so that `wells.csv` holds all that was analysed. */
export async function singlesFor({ labels }: Experiment, main: WellSource, second: WellSource): Promise<PlateWell[]> {
  const [cellLine, ...others] = ['cell_line', ...labels.map(labelColumn)].map((name) =>
    counterpartIn(
      second,
      main.header.columns.find((column) => column.name === name),
    ),
  );
  let singles: PlateWell[] = [];
  await readWhole(second, () => {
    singles = [];
    return (well) => {
      const text = (column?: (typeof others)[number]) => (column ? second.label(well, column) : '');
      const own = { ...well, labels: others.map(text), plate: '', position: -1, cellLine: text(cellLine) };
      if (drugsIn(well) < 2 && !Number.isNaN(well.effect + well.drugs[0].dose + well.drugs[1].dose))
        singles.push({ ...own, signal: NaN, corrected: NaN, word: '' });
      return undefined;
    };
  });
  return singles;
}

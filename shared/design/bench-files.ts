import { csvLines } from '../report/csv.js';
import type { Design, Dispensing, PlannedPlate, Protocol } from './design-schema.js';
import { printablePage } from './page/printable.js';

/** The names in a design's folder. */
export const DESIGN_FILES = {
  design: 'design.json',
  page: 'design.html',
  map: 'map.csv',
  list: 'list.csv',
  transfers: 'transfers.csv',
  sources: 'sources.csv',
  /** Written for a design from a run, to be changed and designed again. */
  plan: 'plan.json',
} as const;

export const asJson = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** The columns that say what is on a whole plate. A run splits its blocks by one only if every plate has a value. */
function plateColumns(plates: PlannedPlate[]) {
  const columns = [
    { name: 'cell_line', of: ({ cellLine }: PlannedPlate) => cellLine, absent: 'unnamed' },
    { name: 'condition', of: ({ condition }: PlannedPlate) => condition, absent: 'usual' },
  ].filter(({ of }) => plates.some(of));
  return {
    names: columns.map(({ name }) => name),
    fields: (plate: PlannedPlate) => columns.map(({ of, absent }) => of(plate) ?? absent),
  };
}

/** A single drug's well names its partner too, with a dose of 0, so that it serves that pair and no other. */
function mapCsv({ plates, pairs }: Protocol): string {
  const several = plates.length > 1;
  const own = plateColumns(several ? [] : plates);
  const header = ['well', 'drug1', 'conc1', 'drug2', 'conc2', 'unit1', 'unit2', 'role'];
  const records = plates.flatMap((plate) =>
    plate.wells.map(({ well, role, pair, conc1, conc2 }) => {
      const [first, second] = pair === null ? [] : pairs[pair].drugs;
      const contents = [
        first?.name ?? null,
        conc1,
        second?.name ?? null,
        conc2,
        first?.unit ?? null,
        second?.unit ?? null,
      ];
      return [well, ...contents, role, ...(several ? [plate.name] : own.fields(plate))];
    }),
  );
  return csvLines([[...header, ...(several ? ['layout'] : own.names)], ...records]);
}

/** The plates' names can be changed to their barcodes, since each names its layout. */
function listCsv({ plates }: Protocol): string {
  const { names, fields } = plateColumns(plates);
  return csvLines([
    ['plate', 'layout', ...names],
    ...plates.map((plate) => [plate.name, plate.name, ...fields(plate)]),
  ]);
}

const liquidName = ({ drug }: Dispensing['sources'][number]) => drug ?? 'solvent';

/** A pick list for an Echo. */
function transfersCsv({ sources, transfers }: Dispensing): string {
  return csvLines([
    [
      'Source Plate Name',
      'Source Well',
      'Destination Plate Name',
      'Destination Well',
      'Transfer Volume',
      'Sample Name',
    ],
    ...transfers.map(({ source: at, plate, well, volume }) => {
      const source = sources[at];
      return [source.plate, source.well, plate, well, volume, liquidName(source)];
    }),
  ]);
}

function sourcesCsv({ sources }: Dispensing): string {
  return csvLines([
    ['Source Plate Name', 'Source Well', 'Sample Name', 'Concentration', 'Unit', 'Stock Dilution', 'Fill (uL)'],
    ...sources.map((own) => [
      own.plate,
      own.well,
      liquidName(own),
      own.concentration,
      own.unit,
      own.dilution,
      own.fill,
    ]),
  ]);
}

/** What the bench needs, by file name. It is the same with or without the power, but for the page. */
export function benchFiles(protocol: Protocol | Design): Record<string, string> {
  const { plates, dispensing } = protocol;
  return {
    [DESIGN_FILES.page]: printablePage(protocol),
    [DESIGN_FILES.map]: mapCsv(protocol),
    ...(plates.length > 1 && { [DESIGN_FILES.list]: listCsv(protocol) }),
    ...(dispensing && {
      [DESIGN_FILES.transfers]: transfersCsv(dispensing),
      [DESIGN_FILES.sources]: sourcesCsv(dispensing),
    }),
  };
}

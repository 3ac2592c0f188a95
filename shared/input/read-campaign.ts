// The way in: bytes to sheets, sheets to wells, plates normalised, wells to blocks.

import { InputError } from '../errors.js';
import { SOME_FILE } from '../notices.js';
import { campaignOf } from './blocks/campaign.js';
import { Exclusions } from './blocks/exclusions.js';
import { zipFiles } from './formats/zip-files.js';
import { joinTables } from './joined-tables.js';
import { setting } from './messages.js';
import { platesOfReadings } from './plates/maps/join.js';
import { readPlateList } from './plates/maps/plate-list.js';
import { campaignOfPlates } from './plates/plate-campaign.js';
import { unevenPlates } from './plates/quality/uneven-plates.js';
import { readPlates } from './plates/readings/read-plates.js';
import { platesOfTable } from './plates/table-plates.js';
import { isWellsFile, isWellsHeader } from './plates/wells-csv/columns.js';
import { asRepeats, tablesAmong } from './several-files.js';
import { ColumnQuestion } from './tables/columns.js';
import { singleDrugWells, wellsOfTable } from './tables/open-wells.js';
import { tableOfRecords } from './tables/records.js';
import { withSuggestion } from './tables/suggestions.js';
import { openTable, type Table } from './tables/table.js';
import type { BlockRequest, Campaign, ReadRequest, Source } from './types.js';
import type { WellSource } from './well.js';

type Request = Omit<ReadRequest, 'source'> & Pick<BlockRequest, 'exclusions' | 'file'>;

const GIVE_MAP = setting({ plates: { map: SOME_FILE } });

const open = (source: Source, { options }: Request) => openTable(source, options.columns, options.decimal);

/** Opens any monotherapy file, once the main file's columns are known. */
const singlesOf = (request: Request) => async (main: WellSource) =>
  request.monotherapy && singleDrugWells(await open(request.monotherapy, request), main, request.options);

async function readTable(table: Table, request: Request): Promise<Campaign> {
  const { options, plates: { list } = {} } = request;
  if (options.plates || list || isWellsHeader(table.names)) {
    const experiment = await platesOfTable(table, options, list && (await readPlateList(list)));
    return campaignOfPlates(experiment, request, singlesOf(request));
  }
  const source = await wellsOfTable(table, options);
  const campaign = await campaignOf({ ...request, source, monotherapy: await singlesOf(request)(source) });
  return { ...campaign, notices: [...(await unevenPlates(source, campaign.description)), ...campaign.notices] };
}

/** A table's blocks. Its plates are normalised first if `input.plates` or a list asks for that. */
async function campaignOfTable(table: Table, request: Request): Promise<Campaign> {
  try {
    return await readTable(table, request);
  } catch (error) {
    if (!(error instanceof ColumnQuestion)) throw error;
    throw await withSuggestion(error, table, (part, columns) =>
      readTable(part, { ...request, options: { ...request.options, columns } }),
    );
  }
}

/** Says so where a file that is no table of doses turns out to be a reader's export. */
async function suggestMap(error: unknown, source: Source): Promise<never> {
  if (!(error instanceof InputError) || error.code !== 'missing-column') throw error;
  const found = !error.notice.suggestion && (await readPlates({ source }).catch(() => null));
  if (!found) throw error;
  const message = `${error.notice.message} If this is a plate reader's export, it needs a plate map, or a rule in input.plates.layout.`;
  throw new InputError(
    error.code,
    message,
    { line: error.line ?? undefined, column: error.column ?? undefined },
    GIVE_MAP,
  );
}

const readFile = (file: Source, request: Request) =>
  open(file, request)
    .then((table) => campaignOfTable(table, request))
    .catch((error) => suggestMap(error, file));

async function readTables(name: string, all: Source[], request: Request): Promise<Campaign> {
  const { options, monotherapy, plates, lines } = request;
  const { files, notices } = await tablesAmong(
    name,
    all,
    [monotherapy, plates?.list, lines].flatMap((file) => file ?? []),
  );
  const read = async () => {
    if (files.length === 1) return readFile(files[0], request);
    // Plates are judged and reported together, so their tables become one even where each is an experiment.
    const hasPlates = options.plates || plates?.list || (await isWellsFile(files[0]));
    if (options.files !== 'plates' && !hasPlates)
      return asRepeats(name, files, options.files === undefined, (file, key) =>
        readFile(file, { ...request, file: key }),
      );
    const tables: Table[] = [];
    for (const file of files) tables.push(await open(file, request));
    const joined = joinTables(name, tables, options.files === 'plates' ? ['plate'] : ['plate', 'experiment']);
    return campaignOfTable(joined, request).catch((error) => suggestMap(error, files[0]));
  };
  const campaign = await read();
  return { ...campaign, notices: [...notices, ...campaign.notices] };
}

async function readSources(source: Source, request: Request): Promise<Campaign> {
  const map = request.plates?.map;
  // A `wells.csv` needs no map, although the configuration that made it names one.
  const isMapped = map ?? request.options.plates?.layout;
  if (isMapped && !request.files && (await isWellsFile(source))) return readFile(source, { ...request, plates: {} });
  if (isMapped)
    return campaignOfPlates(await platesOfReadings({ ...request, source }, map), request, singlesOf(request));
  const files = request.files ?? (await zipFiles(source));
  return files ? readTables(source.name, files, request) : readFile(source, request);
}

async function withExclusions(
  request: Omit<ReadRequest, 'source'>,
  read: (request: Request) => Promise<Campaign>,
): Promise<Campaign> {
  const exclusions = new Exclusions(request.options.exclude);
  const campaign = await read({ ...request, exclusions });
  return { ...campaign, exclusions: exclusions.applied, notices: [...exclusions.notices, ...campaign.notices] };
}

/**
 * Reads and checks tables, or a reader's exports with their map, and splits them into blocks. Bad input throws an
 * `InputError`; what `Source.open()` throws passes through unchanged.
 */
export const readCampaign = ({ source, ...request }: ReadRequest) =>
  withExclusions(request, (own) => readSources(source, own));

/** The same for a program's rows. */
export const campaignOfRecords = (records: readonly object[], request: Omit<ReadRequest, 'source'>) =>
  withExclusions(request, (own) => campaignOfTable(tableOfRecords(records), own));

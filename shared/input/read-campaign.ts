// The way in: bytes to sheets, sheets to wells, plates normalised, wells to blocks.

import { InputError } from '../errors.js';
import { SOME_FILE } from '../notices.js';
import { campaignOf } from './blocks/campaign.js';
import { fault, setting } from './messages.js';
import { platesOfReadings } from './plates/maps/join.js';
import { readPlateList } from './plates/maps/plate-list.js';
import { campaignOfPlates } from './plates/plate-campaign.js';
import { unevenPlates } from './plates/quality/uneven-plates.js';
import { readPlates } from './plates/readings/read-plates.js';
import { platesOfTable } from './plates/table-plates.js';
import { isWellsFile, isWellsHeader } from './plates/wells-csv/columns.js';
import { ColumnQuestion } from './tables/columns.js';
import { singleDrugWells, wellsOfTable } from './tables/open-wells.js';
import { withSuggestion } from './tables/suggestions.js';
import { openTable, type Table } from './tables/table.js';
import type { Campaign, ReadRequest, Source } from './types.js';
import type { WellSource } from './well.js';

type Request = Omit<ReadRequest, 'source'>;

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
export async function campaignOfTable(table: Table, request: Request): Promise<Campaign> {
  try {
    return await readTable(table, request);
  } catch (error) {
    if (!(error instanceof ColumnQuestion)) throw error;
    throw await withSuggestion(error, table, (part, columns) => readTable(part, { ...request, options: { ...request.options, columns } }));
  }
}

/** Says so where a file that is no table of doses turns out to be a reader's export. */
async function suggestMap(error: unknown, source: Source): Promise<never> {
  if (!(error instanceof InputError) || error.code !== 'missing-column') throw error;
  const found = !error.notice.suggestion && (await readPlates({ source }).catch(() => null));
  if (!found) throw error;
  const message = `${error.notice.message} If this is a plate reader's export, it needs a plate map.`;
  throw new InputError(error.code, message, { line: error.line ?? undefined, column: error.column ?? undefined }, GIVE_MAP);
}

/**
 * Reads and checks a table, or a reader's export with its map, and splits it into blocks. Bad input throws an
 * `InputError`; what `Source.open()` throws passes through unchanged.
 */
export async function readCampaign(request: ReadRequest): Promise<Campaign> {
  const { source, plates: { map, readings } = {} } = request;
  if (!map && readings)
    throw fault('bad-usage', { file: source.name }, "a folder holds a reader's exports, and needs a plate map.", GIVE_MAP);
  // A `wells.csv` needs no map, although the configuration that made it names one.
  if (map && (readings || !(await isWellsFile(source))))
    return campaignOfPlates(await platesOfReadings(request, map), request, singlesOf(request));
  return open(source, request)
    .then((table) => campaignOfTable(table, map ? { ...request, plates: {} } : request))
    .catch((error) => suggestMap(error, source));
}

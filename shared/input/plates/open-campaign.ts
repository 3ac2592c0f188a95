import { InputError } from '../../errors.js';
import { campaignOf } from '../blocks/campaign.js';
import { openTable } from '../tables/table.js';
import { fault, quoteAll } from '../messages.js';
import { openTables } from '../read-campaign.js';
import type { InputOptions } from '../schema.js';
import type { ReadRequest, Source, TableRequest } from '../types.js';
import { counted } from '../../text.js';
import { isTimeColumn } from './normalise/growth-rate.js';
import { isWellsTable, platesOfTable } from './table-plates.js';
import { joinPlates } from './maps/join.js';
import { type PlateList, readPlateList } from './maps/plate-list.js';
import { readMap } from './maps/read-map.js';
import { NameIndex } from './readings/name-index.js';
import { type PlateOptions, plateOptionsSchema } from './options.js';
import { campaignOfPlates, type PlateCampaign } from './plate-campaign.js';
import { readPlates } from './readings/read-plates.js';
import type { Experiment, PlateSources } from './types.js';
import { unevenPlates } from './quality/uneven-plates.js';
import { applyListing, isSample, isVerdict } from './plate.js';
import { isWellsHeader } from './wells-csv/columns.js';

type WithPlates<Request> = Request & { options: InputOptions & { plates?: PlateOptions } };

const DEFAULTS = plateOptionsSchema.parse({});

const identify = (file?: { name: string; sha256: string }) => (file ? { name: file.name, sha256: file.sha256 } : null);

/** A list's column splits blocks if every plate with treated wells has a value in it. */
function withListKeys(experiment: Experiment, list?: PlateList): Experiment {
  if (!list) return experiment;
  const treated = experiment.plates.filter(({ wells }) => wells.some(isSample));
  const keys = list.keys.filter((name) => treated.every(({ labels }) => labels.get(name)));
  if (list.cellLineColumn) experiment.renamed.set(list.cellLineColumn, 'cell_line');
  keys.sort((a, b) => Number(isTimeColumn(a)) - Number(isTimeColumn(b)));
  return {
    ...experiment,
    keys: [...new Set([...experiment.keys, ...keys])],
    warnings: [...list.warnings, ...experiment.warnings],
  };
}

function applyList(experiment: Experiment, list: PlateList): Experiment {
  const index = new NameIndex(list.plates.map((listed) => ({ ...listed, aliases: [] })));
  const unlisted = experiment.plates.map(({ name }) => name).filter((name) => !index.find(name));
  if (unlisted.length === experiment.plates.length)
    throw fault(
      'map-mismatch',
      { file: list.name },
      `it names none of the plates, which are ${quoteAll(unlisted, 8)}.`,
    );
  const plates = experiment.plates.flatMap((plate) => {
    const listed = index.find(plate.name);
    return listed && listed.role !== 'ignore' ? [applyListing(plate, listed)] : [];
  });
  const warning = `The list does not name ${counted(unlisted.length, 'plate')}, which went unused: ${quoteAll(unlisted, 8)}.`;
  return { ...experiment, plates, warnings: [...experiment.warnings, ...(unlisted.length > 0 ? [warning] : [])] };
}

/** Takes a `wells.csv` back to its raw signal. */
function forgetResponses({ plates }: Experiment): void {
  for (const well of plates.flatMap(({ wells }) => wells)) {
    [well.response, well.corrected] = [NaN, NaN];
    if (isVerdict(well.note)) well.note = '';
  }
}

/** A table's blocks. Its plates are normalised first if `input.plates` or a list asks for that. */
export async function campaignOfTable(request: WithPlates<TableRequest>, list?: PlateList): Promise<PlateCampaign> {
  const { table, options } = request;
  const asked = options.plates !== undefined || list !== undefined;
  if (!asked && !isWellsTable(table)) {
    const campaign = await campaignOf(request);
    return {
      ...campaign,
      warnings: [...(await unevenPlates(table, campaign.description, options)), ...campaign.warnings],
    };
  }
  const read = await platesOfTable(table, options);
  if (asked) forgetResponses(read);
  const stored = { ...DEFAULTS, response: table.names.at(-2) === 'gr' ? ('gr' as const) : DEFAULTS.response };
  return campaignOfPlates(withListKeys(list ? applyList(read, list) : read, list), {
    ...request,
    plateOptions: options.plates ?? stored,
    normalised: !asked,
    origin: { name: table.name, sha256: table.sha256, format: table.format, map: null, list: identify(list) },
  });
}

/** A `wells.csv` needs no map, although the configuration that made it names one. */
async function isWellsFile(source: Source): Promise<boolean> {
  for await (const chunk of source.open())
    return isWellsHeader(new TextDecoder().decode(chunk.subarray(0, 4096)).split(/\r?\n/)[0]);
  return false;
}

/** Says so where a file that is no table of doses turns out to be a reader's export. */
async function suggestMap(error: unknown, source: Source): Promise<never> {
  if (!(error instanceof InputError) || error.code !== 'missing-column') throw error;
  const found = await readPlates({ source }).catch(() => null);
  if (found) error.message += " If this is a plate reader's export, give its map with --map or input.plates.map.";
  throw error;
}

/** Reads a table, or a reader's export with its map, and splits it into blocks. Bad input throws an `InputError`. */
export async function readInputs(request: WithPlates<ReadRequest>, sources: PlateSources = {}): Promise<PlateCampaign> {
  const { source, options, formulaColumns } = request;
  if (!sources.map && sources.readings)
    throw fault(
      'bad-usage',
      { file: source.name },
      "a folder holds a reader's exports, and needs a map: give it with --map or input.plates.map.",
    );
  if (!sources.map || (!sources.readings && (await isWellsFile(source)))) {
    const list = sources.list && !sources.map ? await readPlateList(sources.list) : undefined;
    const tables = await openTables(request).catch((error) => suggestMap(error, source));
    return campaignOfTable({ ...tables, options }, list).catch((error) => suggestMap(error, source));
  }
  const plateOptions = options.plates ?? DEFAULTS;
  const list = sources.list && (await readPlateList(sources.list));
  const map = await readMap(sources.map, options, list !== undefined);
  const except = [map.sha256, list?.sha256 ?? ''];
  const readings = await readPlates({ source, files: sources.readings, decimal: options.decimal, except });
  const format = `${counted(readings.plates.length, 'plate')} in ${readings.format}`;
  return campaignOfPlates(withListKeys(joinPlates(readings, map, list, plateOptions), list), {
    monotherapy: request.monotherapy && (await openTable(request.monotherapy, options.columns, options.decimal)),
    options,
    formulaColumns,
    plateOptions,
    normalised: false,
    origin: { name: source.name, sha256: readings.sha256, format, map: identify(map), list: identify(list) },
  });
}

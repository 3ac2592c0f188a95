import { campaignOf } from '../blocks/campaign.js';
import { findMeasurements } from '../tables/columns.js';
import { findKeyColumns } from '../blocks/key-columns.js';
import type { Table } from '../tables/table.js';
import type { InputOptions } from '../schema.js';
import type { Campaign, TableRequest } from '../types.js';
import { apartWarnings, plateFlags, takePlates } from './quality/block-flags.js';
import { sectionsOf } from './normalise/controls.js';
import { leaveOutFailed } from './quality/failed-plates.js';
import { markDay0Plates, setGrowthRates } from './normalise/growth-rate.js';
import { settleDrugOrder } from './maps/contents.js';
import { correctPlate, samplesOf, roundReading, viabilityScale } from './normalise/viability.js';
import type { PlateOptions } from './options.js';
import { drugFreeLevels, measurePattern } from './normalise/spatial-pattern.js';
import { plateReport } from './quality/plate-report.js';
import { plateWarnings, unusedWells } from './quality/plate-notices.js';
import { judgePlate } from './quality/judge-plate.js';
import type { PlateReport, PlateStatus, PlateSummary } from './schema.js';
import type { Experiment } from './types.js';
import { DRUG_COLUMNS, labelColumn, NOTES } from './wells-csv/columns.js';
import { analysedTable, type Field, PLATE_INDEX, skippedWells, wellColumns, wellRecords } from './wells-csv/records.js';

export interface Plates {
  summary: PlateSummary;
  /** Each one's `blocks` are complete once the campaign's blocks have all been taken. */
  reports: PlateReport[];
  /** The header and rows of `wells.csv`, some at a time. */
  wells(): Iterable<Field[][]>;
}

export interface PlateCampaign extends Campaign {
  plates?: Plates;
}

export interface PlateRequest extends Omit<TableRequest, 'table'> {
  plateOptions: PlateOptions;
  /** Whether the wells come with their responses, as those of a `wells.csv` do. */
  normalised: boolean;
  /** What the summary says was read. */
  origin: Pick<Table, 'name' | 'sha256' | 'format'> & Pick<PlateSummary, 'map' | 'list'>;
}

const SCALES = {
  viability: { scale: 'viability-percent', reason: 'Each plate was normalised to its own controls.' },
  gr: {
    scale: 'viability-fraction',
    reason: "The effects are GR values: 1 is the vehicle's growth, 0 is none, and -1 is the loss of every cell.",
  },
} as const;

/** How the ordinary reader is to take the table of wells, and the columns other than drugs that split its blocks. */
function readingOptions(experiment: Experiment, table: Table, { options, plateOptions: { response } }: PlateRequest) {
  const columns = { d1: DRUG_COLUMNS[0].dose, d2: DRUG_COLUMNS[1].dose, effect: response };
  const own: InputOptions = { ...options, columns, decimal: undefined, scale: SCALES[response].scale };
  own.blockBy = options.blockBy?.map((name) => experiment.renamed.get(name) ?? name);
  const identity = () => findKeyColumns(table, findMeasurements(table.header, columns, false), own, []);
  if (experiment.keys.length > 0)
    own.blockBy ??= [...new Set([...identity().keys.map(({ name }) => name), ...experiment.keys.map(labelColumn)])];
  return { options: own, context: identity().context.map(({ name }) => name) };
}

/** Judges every plate and, unless they come with one, gives its wells their responses. */
function assess(experiment: Experiment, { plateOptions: options, normalised }: PlateRequest) {
  if (options.response === 'gr' && !normalised) markDay0Plates(experiment);
  const plates = experiment.plates.map((plate) => {
    const sections = sectionsOf(plate);
    if (options.correct === 'spatial' && !normalised) correctPlate(plate, sections, options);
    const corrected = plate.wells.some((well) => !Number.isNaN(well.corrected));
    const quality = judgePlate(sections, measurePattern(drugFreeLevels(sections), plate.format), corrected);
    return { plate, sections, quality };
  });
  const parts = plates.flatMap(({ plate, sections }) => sections.map((section) => ({ plate, section })));
  if (normalised) return { plates, warnings: [] };
  if (options.response === 'gr') return { plates, warnings: setGrowthRates(experiment, parts, options) };
  for (const { section } of parts) {
    const viability = viabilityScale(section, options);
    for (const well of samplesOf(section)) {
      well.response = roundReading(viability(well));
      if (Number.isNaN(well.response)) well.note = NOTES.failedPlate;
    }
  }
  return { plates, warnings: [] };
}

/** Normalises and judges joined plates, and makes blocks of their wells as the ordinary reader would of `wells.csv`. */
export async function campaignOfPlates(experiment: Experiment, request: PlateRequest): Promise<PlateCampaign> {
  const { plateOptions, origin } = request;
  const { response } = plateOptions;
  settleDrugOrder(experiment.plates.flatMap(({ wells }) => wells.map(({ contents }) => contents)));
  const { plates, warnings } = assess(experiment, request);
  const columns = wellColumns(experiment, response);
  const table = analysedTable(experiment, columns);
  const { options, context } = readingOptions(experiment, table, request);
  if (!plateOptions.keepFailed && !request.normalised) {
    const failed = plates.filter(({ quality }) => quality.status === 'failed').map(({ plate }) => plate);
    const keys = columns.filter(({ name }) => context.includes(name));
    leaveOutFailed(experiment.plates, new Set(failed), (plate, well) =>
      keys.map(({ of }) => of(plate, well)).join('\n'),
    );
  }
  const reports = plates.map(({ plate, sections, quality }) => plateReport(plate, sections, quality, plateOptions));
  const { warnings: unused, ...unusedCounts } = unusedWells(experiment.plates);
  const having = (status: PlateStatus) => reports.filter((report) => report.status === status).length;

  // Naming the wells as a formula would makes them travel with each block.
  const formulaColumns = [...request.formulaColumns, PLATE_INDEX, ...table.names.filter((name) => name === 'well')];
  const campaign = await campaignOf({ table, monotherapy: request.monotherapy, options, formulaColumns });
  const { name, sha256, format, map, list } = origin;
  return {
    ...campaign,
    description: {
      ...campaign.description,
      name,
      sha256,
      format,
      skipped: skippedWells(experiment),
      scaleReason: SCALES[response].reason,
    },
    warnings: [
      ...plateWarnings(reports, plateOptions),
      ...warnings,
      ...experiment.warnings,
      ...unused,
      // Bliss allows for GR below 0, and there is no ZIP.
      ...campaign.warnings.filter((warning) => !(response === 'gr' && warning.includes('as percent growth does'))),
    ],
    async *blocks() {
      for await (const block of campaign.blocks()) {
        const own = takePlates(block, reports, !request.formulaColumns.includes('plate'));
        for (const report of own.keys()) report.blocks.push(block.id);
        block.warnings.push(...apartWarnings(block, own));
        const asGr = { growthRate: true, warnings: [...block.warnings, SCALES.gr.reason] };
        yield { ...block, flags: plateFlags(block, own), ...(response === 'gr' && asGr) };
      }
    },
    plates: {
      summary: {
        count: reports.length,
        byStatus: { failed: having('failed'), doubtful: having('doubtful'), ok: having('ok') },
        response,
        map,
        list,
        ...unusedCounts,
      },
      reports,
      wells: () => wellRecords(experiment, columns),
    },
  };
}

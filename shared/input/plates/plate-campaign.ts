import { notice, type Notice } from '../../notices.js';
import { campaignOf } from '../blocks/campaign.js';
import { findKeyColumns } from '../blocks/key-columns.js';
import { DrugArrangement } from '../blocks/several-drugs.js';
import { fault, quote } from '../messages.js';
import type { BlockRequest, Campaign, ReadRequest } from '../types.js';
import { NOTES, type WellSource } from '../well.js';
import { settleDrugOrder } from './maps/contents.js';
import { followCourses } from './courses/follow-courses.js';
import { settleControls, signalRises } from './normalise/by-values.js';
import { sectionsOf } from './normalise/controls.js';
import { markDay0Wells, setGrowthRates } from './normalise/growth-rate.js';
import { drugFreeLevels, measurePattern } from './normalise/spatial-pattern.js';
import { correctPlate, samplesOf, viabilityScale } from './normalise/viability.js';
import { type PlateOptions, plateOptionsSchema } from './options.js';
import { singlesFor, wellsOfPlates } from './plate-wells.js';
import { type Experiment, roundReading } from './plate.js';
import { judgeByPlates, platesOfBlock } from './quality/block-flags.js';
import { leaveOutFailed } from './quality/failed-plates.js';
import { judgePlate } from './quality/judge-plate.js';
import { plateNotices, unusedWells } from './quality/plate-notices.js';
import { plateReport } from './quality/plate-report.js';
import { separateGroups } from './quality/unlike-plates.js';
import type { PlateStatus } from './schema.js';
import { labelColumn } from './wells-csv/columns.js';
import { wellColumns, wellRecords } from './wells-csv/records.js';

const NORMALISED = {
  viability: {
    scale: 'viability-percent',
    growthRate: false,
    reason: 'Each plate was normalised to its own controls.',
  },
  rising: {
    scale: 'raw',
    growthRate: false,
    reason:
      "The drugs raise the signal, and no killed wells show how far it can go, so the effects are percent of each plate's vehicle.",
  },
  gr: {
    scale: 'viability-fraction',
    growthRate: true,
    reason: "The effects are GR values: 1 is the vehicle's growth, 0 is none, and -1 is the loss of every cell.",
  },
} as const;

/** Judges every plate and, unless they come with one, gives its wells their effects. */
function assess(experiment: Experiment, options: PlateOptions) {
  const isRaw = experiment.response === undefined;
  if (options.response === 'gr' && isRaw) markDay0Wells(experiment);
  const plates = experiment.plates.map((plate) => {
    const sections = sectionsOf(plate, experiment);
    if (options.correct === 'spatial' && isRaw) correctPlate(plate, sections, options);
    const corrected = plate.wells.some((well) => !Number.isNaN(well.corrected));
    const quality = judgePlate(sections, measurePattern(drugFreeLevels(sections), plate.format), corrected);
    return { plate, sections, quality };
  });
  const parts = plates.flatMap(({ plate, sections }) => sections.map((section) => ({ plate, section })));
  if (!isRaw) return { plates, notices: [] };
  if (options.response === 'gr') return { plates, notices: setGrowthRates(experiment, parts, options) };
  for (const { section } of parts) {
    const viability = viabilityScale(section, options);
    for (const well of samplesOf(section)) {
      well.effect = roundReading(viability(well));
      if (Number.isNaN(well.effect)) well.note = NOTES.failedPlate;
    }
  }
  return { plates, notices: [] };
}

function refuseWithoutEffects(plates: ReturnType<typeof assess>['plates'], notices: Notice[]): void {
  const dark = plates.find(({ quality }) => quality.status === 'failed');
  if (!dark || plates.some(({ plate }) => plate.wells.some(({ effect }) => !Number.isNaN(effect)))) return;
  const early = notices.find(({ code }) => code === 'not-yet-grown');
  const advice = early?.message ?? 'Check which wells are the blanks, and that the read is the raw signal.';
  const cause = `no plate can be normalised. On ${quote(dark.plate.name)}, ${dark.quality.reason}. ${advice}`;
  throw fault('no-controls', dark.plate.at, cause, ...(early?.suggestion ? [early.suggestion] : []));
}

/** The configuration as it applies to the wells of plates, and the columns other than drugs that may split blocks. */
function keysOf({ renamed, keys }: Experiment, source: WellSource, given: ReadRequest['options']) {
  const options = { ...given, blockBy: given.blockBy?.map((name) => renamed.get(name) ?? name) };
  const found = () => findKeyColumns(source, new DrugArrangement(source), options, [], []);
  if (keys.length > 0)
    options.blockBy ??= [...new Set([...found().keys.map(({ name }) => name), ...keys.map(labelColumn)])];
  return { options, context: [...found().context, ...found().watched] };
}

/** Normalises and judges plates, and makes blocks of their wells. */
export async function campaignOfPlates(
  experiment: Experiment,
  request: Pick<ReadRequest, 'options' | 'formulaColumns' | 'monotherapy'> & Pick<BlockRequest, 'exclusions'>,
  openSingles: (main: WellSource) => Promise<WellSource | undefined>,
): Promise<Campaign> {
  const settings = request.options.plates ?? plateOptionsSchema.parse({ response: experiment.response });
  const { response } = settings;
  settleDrugOrder(experiment.plates.flatMap(({ wells }) => wells));
  const settled = [...settleControls(experiment), ...followCourses(experiment, settings)];
  for (const { name, wells } of experiment.plates)
    for (const well of wells) if (request.exclusions.namesWell(name, well.position)) well.isExcluded = true;
  experiment.rises = response === 'viability' && signalRises(experiment);
  if (experiment.rises) settled.push(notice('signal-rises', NORMALISED.rising.reason));
  const { plates, notices } = assess(experiment, settings);
  if (!experiment.response) refuseWithoutEffects(plates, settled);
  if (experiment.mayHaveGroups) {
    const sound = plates.filter(({ quality }) => quality.status !== 'failed').map(({ plate }) => plate);
    settled.push(...separateGroups(experiment, sound, response === 'gr' ? 1 : 100));
  }
  const columns = wellColumns(experiment, response);
  const source = wellsOfPlates(experiment, columns, response, !request.monotherapy);
  const monotherapy = await openSingles(source);
  if (monotherapy) experiment.singles = await singlesFor(experiment, source, monotherapy);
  const { options, context } = keysOf(experiment, source, request.options);
  if (!settings.keepFailed && !experiment.response) {
    const failed = plates.filter(({ quality }) => quality.status === 'failed').map(({ plate }) => plate);
    leaveOutFailed(experiment.plates, new Set(failed), (well) =>
      context.map((key) => source.label(well, key)).join('\n'),
    );
  }
  const reports = plates.map(({ plate, sections, quality }) => plateReport(plate, sections, quality, settings));
  const byName = new Map(reports.map((report) => [report.plate, report]));
  const { notices: unused, ...unusedCounts } = unusedWells(experiment.plates);
  const having = (status: PlateStatus) => reports.filter((report) => report.status === status).length;

  const campaign = await campaignOf({
    source,
    monotherapy,
    options,
    formulaColumns: request.formulaColumns,
    exclusions: request.exclusions,
    normalised: NORMALISED[experiment.rises ? 'rising' : response],
    judgePlates: (block, lost) =>
      judgeByPlates(
        block,
        platesOfBlock(block, byName, monotherapy?.name),
        lost.flatMap((name) => byName.get(name) ?? []),
      ),
  });
  return {
    ...campaign,
    notices: [
      ...settled,
      ...plateNotices(reports, settings),
      ...notices,
      ...experiment.notices,
      ...unused,
      ...campaign.notices,
    ],
    async *blocks() {
      for await (const block of campaign.blocks()) {
        for (const report of platesOfBlock(block, byName, monotherapy?.name).keys()) report.blocks.push(block.id);
        if (response === 'gr') block.notices.push(notice('growth-rates', NORMALISED.gr.reason));
        yield block;
      }
    },
    plates: {
      summary: {
        count: reports.length,
        byStatus: { failed: having('failed'), doubtful: having('doubtful'), ok: having('ok') },
        response,
        map: experiment.origin.map,
        list: experiment.origin.list,
        ...unusedCounts,
        wellsSha256: null,
      },
      reports,
      wells: () => wellRecords(experiment, columns),
    },
  };
}

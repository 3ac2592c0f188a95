import type { Block } from '../input/types.js';
import { marginalsReport, unfitted } from '../model/fitting/coefficients.js';
import { modelReport, refusedReport } from '../model/tau/model-report.js';
import { bootstrappedReport } from '../model/bootstrap/percentiles.js';
import { blockData, isRefusal } from '../model/tau/tau-model.js';
import { noticeText } from '../notices.js';
import { type BlockReport, SCHEMA_VERSION } from '../report/block-schema.js';
import { bootstrapFailures } from '../screen/flags/bootstrap-flag.js';
import { doubtsFirst } from '../screen/flags/kinds.js';
import { type BlockStatus, overallSchema } from '../screen/results.js';
import { unmeasured } from '../screen/scores/measure-block.js';
import { screenBlock } from '../screen/screen-block.js';
import { blockAssay, type Context } from './context.js';
import { modelSpecs } from '../config/models.js';
import { otherReports } from './other-models.js';
import { type Compared, restoreFit } from './state.js';

function heading(block: Block, status: BlockStatus, reason: string | null, { config, antimicrobial }: Context) {
  const { id, keys, drugs, cellLine } = block;
  const n = block.observations.effect.length;
  return {
    schemaVersion: SCHEMA_VERSION,
    id,
    keys,
    n,
    status,
    reason,
    drugs,
    cellLine,
    thirdDrug: block.thirdDrug ?? null,
    identity: block.identity,
    readout: block.readout,
    time: block.time ?? null,
    annotations: block.annotations ?? {},
    origins: block.origins ?? null,
    excluded: block.excluded ?? [],
    antimicrobial,
    scale: block.readout.scale,
    level: config.level,
  } as const;
}

/** @param replicates By modelIndex, as `bootstrapBlock` returns them. */
export function finishBlock(
  block: Block,
  compared: Compared,
  replicates: Map<number, Float64Array>,
  context: Context,
): BlockReport {
  const { config, priors } = context;
  const { base } = compared;
  const data = blockData(block.observations);
  const surface = { ...config.surface, level: config.level };
  const models = compared.fits.flatMap((outcome, modelIndex) => {
    if (outcome && isRefusal(outcome)) return [refusedReport(modelSpecs(config)[modelIndex], outcome)];
    const fit = restoreFit(data, compared, modelIndex, config);
    if (!fit) return [];
    const stored = replicates.get(modelIndex);
    return [
      stored
        ? bootstrappedReport(fit, surface, { ...config.bootstrap, blockId: block.id }, stored)
        : modelReport(fit, surface),
    ];
  });
  const screened = screenBlock(data, base, Object.assign(blockAssay(block, context), config, { priors }));
  const notices = [...block.notices, ...base.marginals.notices, ...screened.notices, ...compared.notices];
  const findings = {
    overall: screened.overall,
    region: screened.region,
    peak: screened.peak,
    oppositePeak: screened.oppositePeak,
    anchors: screened.anchors,
    dosesToTell: screened.dosesToTell,
    outliers: screened.outliers,
    flags: doubtsFirst([...(block.flags ?? []), ...screened.flags, ...bootstrapFailures(models)]),
    notices,
    warnings: notices.map(noticeText),
    marginals: marginalsReport(data.cells, base.marginals),
    models,
    comparison: compared.comparison,
    otherModels: otherReports(block, compared, context),
  };
  const wells = { cells: screened.cells, observations: block.observations };
  return Object.assign(heading(block, screened.status, screened.reason, context), findings, screened.details, wells);
}

/** A block whose analysis stopped. It keeps its observations. */
export function failedBlock(block: Block, reason: string, context: Context): BlockReport {
  const { measures, details } = unmeasured('The analysis of the block failed.');
  return {
    ...heading(block, 'failed', reason, context),
    overall: overallSchema.parse({ tau: null, tauLower: null, tauUpper: null, p: null, ...measures }),
    region: null,
    peak: null,
    oppositePeak: null,
    anchors: [],
    dosesToTell: [],
    outliers: [],
    flags: [],
    notices: block.notices,
    warnings: block.notices.map(noticeText),
    marginals: { ...unfitted('failed', reason), inactive: [] },
    models: [],
    comparison: { criterion: context.config.comparison.criterion, selected: null, tests: [] },
    otherModels: {},
    ...details,
    cells: [],
    observations: block.observations,
  };
}

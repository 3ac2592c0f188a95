import { blockAssay, type Context, contextBuilder } from '../../shared/analysis/context.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import type { Block } from '../../shared/input/types.js';
import { type Readout, readoutOf } from '../../shared/model/readout.js';
import type { Observations } from '../../shared/model/results.js';
import type { Scale } from '../../shared/model/scale.js';
import { blockData } from '../../shared/model/tau/tau-model.js';
import { fitBase } from '../../shared/screen/base-fits.js';
import { benjaminiHochberg, callOf } from '../../shared/screen/calls/discoveries.js';
import type { HitOptions } from '../../shared/screen/results.js';
import { screenBlock } from '../../shared/screen/screen-block.js';

const DEFAULTS = resolveConfig({});
const UNNAMED = { name: null, unit: null };

export const HITS = DEFAULTS.hits;

export function blockOf(observations: Observations, readout: Readout | Scale, id = 0): Block {
  return {
    id: String(id),
    keys: {},
    drugs: [UNNAMED, UNNAMED],
    cellLine: null,
    identity: { pair: null, cellLine: null, repeat: {}, context: {} },
    readout: typeof readout === 'string' ? readoutOf(readout) : readout,
    observations,
    notices: [],
  };
}

/** What a run reports of a block, apart from its tau models. */
function screenIn(block: Block, context: Context) {
  const { config, priors } = context;
  const data = blockData(block.observations);
  const assay = blockAssay(block, context);
  const base = fitBase(data, config.marginals, assay);
  const { status, overall, flags, cells } = screenBlock(data, base, { ...config, ...assay, priors });
  return { status, flags, cells, ...overall };
}

export type Screened = ReturnType<typeof screenIn>;

/** Blocks that are run as one campaign, with their calls. */
export function screenCampaign(blocks: Block[], hits = HITS) {
  const survey = contextBuilder({ ...DEFAULTS, hits });
  blocks.forEach(survey.add);
  const context = survey.finish();
  const results = blocks.map((block) => screenIn(block, context));
  const calls = callCampaign(results, hits);
  return results.map((result, i) => ({ ...result, call: calls[i] }));
}

/** A block that is run alone. */
export const screen = (observations: Observations, readout: Readout | Scale, hits = HITS) =>
  screenCampaign([blockOf(observations, readout)], hits)[0];

export function callCampaign(blocks: Screened[], options: HitOptions) {
  const q = benjaminiHochberg(blocks.map(({ p }) => p ?? NaN));
  return blocks.map((block, i) => callOf(block, Number.isNaN(q[i]) ? null : q[i], options));
}

export const callAlone = (block: Screened, hits = HITS) => callOf(block, block.p, hits);

export function share<T>(items: readonly T[], holds: (item: T, index: number) => boolean): number {
  return items.filter(holds).length / items.length;
}

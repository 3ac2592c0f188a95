import { availableParallelism } from 'node:os';
import type { InputDescription } from '../../shared/input/schema.js';
import type { Block } from '../../shared/input/types.js';
import { planBatches } from '../../shared/pipeline/planning/batches.js';
import { modelCount } from '../../shared/config/models.js';
import type { Config } from '../../shared/config/schema.js';
import { estimateCloud, estimateLocal, type Workload } from '../../shared/pipeline/planning/cost.js';
import { readLineTable } from '../../shared/campaign/line-table.js';
import type { InputOptions } from '../../shared/pipeline/local/input-options.js';
import { openLocalInputs } from '../../shared/pipeline/local/local-inputs.js';
import { countShards } from '../../shared/pipeline/planning/shards.js';
import { CLOUD_SIZING } from '../../shared/pipeline/planning/sizing.js';
import { openCampaign } from '../../shared/pipeline/steps/ingest.js';
import type { PlateSummary } from '../../shared/input/plates/schema.js';
import { counted, formatCount, printable } from '../../shared/text.js';
import { interruptible } from '../interruption.js';
import { print, warnOf } from '../terminal.js';
import { duration } from '../wording.js';

type Line = [label: string, text: string];

const BLOCKS_SHOWN = 5;
const LABEL_WIDTH = 15;

/** Reads a file as `run` would, and says what it found and what a run would take. Fits nothing. */
export function check(files: string[], options: InputOptions): Promise<number> {
  return interruptible(async (signal) => {
    const inputs = await openLocalInputs(files, options, signal);
    const known = inputs.lines && (await readLineTable(inputs.lines));
    const campaign = await openCampaign(inputs);
    try {
      const { workload, first } = await inspectBlocks(campaign.blocks(), inputs.config, signal);
      const { blockBy } = campaign.description;
      const split = blockBy.length > 0 ? `, split by ${blockBy.join(', ')}` : '';
      const lines: Line[] = [
        ...readingLines(campaign.description),
        ...plateLines(campaign.plates?.summary),
        ...(known ? [['Cell lines', known.name] as Line] : []),
        ...(campaign.exclusions ?? []).map(({ wells, reason }): Line => [
          'Left out',
          `${counted(wells, 'well')}: ${reason}`,
        ]),
        ['Configuration', inputs.configPath ?? 'the defaults'],
        ['Blocks', counted(workload.blocks, 'block') + split],
        ...first.map((block): Line => ['', describeBlock(block)]),
        ...(workload.blocks > first.length
          ? [['', `and ${counted(workload.blocks - first.length, 'other')}`] as Line]
          : []),
        ...estimateLines(workload, inputs.config),
      ];
      campaign.notices.forEach(warnOf);
      print(lines.map(([label, text]) => label.padEnd(LABEL_WIDTH) + printable(text)).join('\n'));
      return 0;
    } finally {
      await campaign.close();
    }
  });
}

/** Plans the batches that the cloud would run, without keeping them. */
async function inspectBlocks(blocks: AsyncIterable<Block>, config: Config, signal: AbortSignal) {
  const workload = { blocks: 0, batches: 0, shards: 0, computeSeconds: 0, modelCount: modelCount(config) };
  const first: Block[] = [];
  for await (const batch of planBatches(blocks, config, CLOUD_SIZING)) {
    signal.throwIfAborted();
    workload.blocks += batch.blocks.length;
    workload.batches++;
    workload.shards += countShards(batch.bootstrapSeconds, CLOUD_SIZING);
    workload.computeSeconds += batch.fitSeconds + batch.bootstrapSeconds;
    first.push(...batch.blocks.slice(0, BLOCKS_SHOWN - first.length));
  }
  return { workload, first };
}

function readingLines(input: InputDescription): Line[] {
  const rows = (file: { rowsRead: number; rowsSkipped: number }) =>
    `${counted(file.rowsRead, 'row')} read, ${file.rowsSkipped} skipped`;
  const columns = Object.entries(input.columns).map(([role, names]) => `${role} = ${[names].flat().join(' + ')}`);
  const { monotherapy } = input;
  return [
    ['File', `${input.name}: ${input.format}, ${input.layout} layout`],
    ['Rows', rows(input)],
    ...input.skipped.map(({ reason, rows, firstLine }): Line => {
      return ['', `${counted(rows, 'row')}: ${reason}${firstLine === null ? '' : ` (first on line ${firstLine})`}`];
    }),
    ...(monotherapy ? [['Monotherapy', `${monotherapy.name}: ${rows(monotherapy)}`] as Line] : []),
    ...(columns.length > 0 ? [['Columns', columns.join(', ')] as Line] : []),
    ['Scale', `${input.scale}: ${input.scaleReason}`],
  ];
}

function plateLines(plates?: PlateSummary): Line[] {
  if (!plates) return [];
  const { count, byStatus, map, list } = plates;
  const statuses = Object.entries(byStatus).map(([status, plates]) => `${formatCount(plates)} ${status}`);
  return [
    ...(map ? [['Map', map.name + (list ? `, with the list ${list.name}` : '')] as Line] : []),
    ['Plates', `${counted(count, 'plate')}: ${statuses.join(', ')}`],
  ];
}

function describeBlock({ id, drugs, cellLine, observations: { d1, d2 } }: Block): string {
  const doses = (column: number[]) => new Set(column.filter((dose) => dose > 0)).size;
  const [first, second] = drugs.map(({ name, unit }, i) => (name ?? `drug ${i + 1}`) + (unit ? ` (${unit})` : ''));
  const context = cellLine === null ? '' : ` in ${cellLine}`;
  return `${id}: ${first} + ${second}${context}, ${doses(d1)} x ${doses(d2)} doses, ${counted(d1.length, 'well')}`;
}

function estimateLines(workload: Workload, { models, bootstrap }: Config): Line[] {
  const threads = availableParallelism();
  const cloud = estimateCloud(workload);
  const price = cloud.dollars < 0.01 ? 'under $0.01' : `$${cloud.dollars.toFixed(2)}`;
  const fits = models === 'auto' ? 'The presets that each block supports' : counted(models.length, 'model');
  return [
    ['Work', `${fits}, and ${counted(bootstrap.replicates, 'bootstrap replicate')}`],
    ['Time here', `${duration(estimateLocal(workload, threads))} on ${counted(threads, 'thread')} (an estimate)`],
    ['Cloud cost', `${price} and ${duration(cloud.seconds)} on AWS, at list prices (an estimate)`],
  ];
}

import { readFileSync } from 'node:fs';
import { exportText, mapText, type SimulatedLayout, simulateSignals } from '../../examples/plates/simulate.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import type { Block, Source } from '../../shared/input/types.js';
import { noticeText } from '../../shared/notices.js';
import { openCampaign } from '../../shared/pipeline/steps/ingest.js';
import { wellName } from '../../shared/input/plates/positions.js';
import { readPlates } from '../../shared/input/plates/readings/read-plates.js';
import { csvLines } from '../../shared/report/csv.js';

export const file = (name: string, content: string | Uint8Array): Source => ({
  name,
  async *open() {
    yield typeof content === 'string' ? new TextEncoder().encode(content) : content;
  },
});

export const casePath = (name: string) => `test/fixtures/plates/${name}`;
export const caseFile = (name: string) => file(name, readFileSync(casePath(name)));
export const caseText = (name: string) => readFileSync(casePath(name), 'utf8');

/** The last grid of each read of an export, as plate, then read, then well. */
export async function gridsOf(source: string | Source) {
  const { plates } = await readPlates({ source: typeof source === 'string' ? file('export.txt', source) : source });
  const wellsOf = ({ positions, values }) => Object.fromEntries([...positions].map((p, i) => [wellName(p), values[i]]));
  return Object.fromEntries(
    plates.map(({ name, reads }) => [
      name,
      Object.fromEntries(reads.map((read) => [read.name, wellsOf(read.scans.at(-1))])),
    ]),
  );
}

interface Files {
  /** One file, or those of a folder by name. */
  data: string | Source | Record<string, string>;
  map?: string | Source;
  list?: string;
}

/** Reads plates as a run does, without fitting. */
export async function open({ data, map, list }: Files, plates?: object, input = {}) {
  const sourceOf = (name: string, given) => (typeof given === 'string' ? file(name, given) : given);
  const folder = typeof data === 'object' && !('open' in data);
  const readings = folder ? Object.entries(data).map(([name, text]) => file(name, text)) : undefined;
  const campaign = await openCampaign({
    source: sourceOf('data.txt', folder ? '' : data),
    plates: { map: sourceOf('map.csv', map), list: sourceOf('list.csv', list) },
    files: readings,
    config: resolveConfig({ input: { ...input, plates } }),
  });
  const blocks: Block[] = [];
  for await (const block of campaign.blocks()) blocks.push(block);
  await campaign.close();
  const [header = [], ...records] = [...(campaign.plates?.wells() ?? [])].flat();
  return {
    // The same wells come from other lines of a wells.csv.
    blocks: blocks.map((block) => ({ ...block, origins: { ...block.origins!, file: '', sheet: null, line: null } })),
    origins: blocks.map(({ origins }) => origins),
    notices: campaign.notices,
    codes: campaign.notices.map(({ code }) => code),
    warnings: campaign.notices.map(noticeText).join('\n'),
    summary: campaign.plates?.summary,
    reports: campaign.plates?.reports ?? [],
    wells: records.map((record) => Object.fromEntries(header.map((name, i) => [name, record[i]]))),
    wellsCsv: () => csvLines([header, ...records]),
  };
}

/** Simulated plates of one layout, as a folder and its map. */
export function simulated(
  layout: SimulatedLayout,
  plates: Record<string, { level?: number; noise?: number; edge?: number }>,
) {
  const exports = Object.entries(plates).map(([name, plate]) => [
    `${name}.txt`,
    exportText(name, simulateSignals(layout, { name, level: 400_000, noise: 0.02, ...plate })),
  ]);
  return { data: Object.fromEntries(exports), map: mapText(layout) };
}

export const flagCodes = ({ flags = [] }: Block) => flags.map(({ code }) => code);

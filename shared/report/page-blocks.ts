import { pMapIterable } from 'p-map';
import type { BlockReport } from './block-schema.js';
import type { PageBlock } from './page-data.js';
import { byteLength, inlineJson, MAX_JSON_CHARACTERS, pack } from './page-packing.js';
import type { RankedRow } from './page-rows.js';

/** Gives a block or, where this release wrote it, the text of its file. */
export type LoadBlock = (id: string) => Promise<BlockReport | string | null>;

export interface PackedBlock {
  id: string;
  packed: string;
}

/** Two such batches are in memory at a time. */
const LOADS_AT_ONCE = { blocks: 4, observations: 25_000 };
/** A smaller block may fit after a large one did not; after this many misses the page counts as full. */
const MAX_MISSES = 3;
const ELEMENT_BYTES = 100;
const NOT_DRAWN = /"(?:trace|kept)":/;

/** Leaves out what the page never draws: iteration traces and the bootstrap's replicates. */
function drawable(block: BlockReport, abridge: (model: string) => boolean): PageBlock {
  const abridgedModels = block.models.filter(({ name, fitted }) => fitted.length && abridge(name)).map((m) => m.name);
  return {
    ...block,
    abridgedModels,
    marginals: { ...block.marginals, trace: undefined },
    otherModels: Object.fromEntries(
      Object.entries(block.otherModels).map(([name, fit]) => [name, abridge(name) ? { ...fit, fitted: [] } : fit]),
    ),
    models: block.models.map((model) => ({
      ...model,
      trace: undefined,
      bootstrap: model.bootstrap && { ...model.bootstrap, kept: undefined },
      ...(abridge(model.name) && { tau: [], distinctTau: [], fitted: [] }),
    })),
  };
}

/** The fullest form that fits: all models, then only the selected one, then the data and the tables alone. */
async function packWithin(loaded: BlockReport | string, maxBytes: number): Promise<string | null> {
  // Most files have nothing to leave out, and need not be parsed.
  const isDrawable = typeof loaded === 'string' && loaded.length < MAX_JSON_CHARACTERS && !NOT_DRAWN.test(loaded);
  if (isDrawable) {
    const packed = await pack(`${loaded.trimEnd().slice(0, -1)},"${'abridgedModels' satisfies keyof PageBlock}":[]}`);
    if (packed.length <= maxBytes) return packed;
  }
  const block = typeof loaded === 'string' ? (JSON.parse(loaded) as BlockReport) : loaded;
  const forms = [() => false, (name: string) => name !== block.comparison.selected, () => true];
  for (const abridge of forms.slice(isDrawable ? 1 : 0)) {
    const json = JSON.stringify(drawable(block, abridge));
    if (json.length > MAX_JSON_CHARACTERS) continue;
    const packed = await pack(json);
    if (packed.length <= maxBytes) return packed;
  }
  return null;
}

function* batchesOf(rows: RankedRow[]): Generator<RankedRow[]> {
  let batch: RankedRow[] = [];
  for (const row of rows) {
    const observations = batch.reduce((sum, { n }) => sum + n, row.n);
    if (batch.length === LOADS_AT_ONCE.blocks || (batch.length > 0 && observations > LOADS_AT_ONCE.observations)) {
      yield batch;
      batch = [];
    }
    batch.push(row);
  }
  yield batch;
}

/** Loads and packs the blocks in the order given, until `bytes` are used. */
export async function packBlocks(wanted: RankedRow[], loadBlock: LoadBlock, bytes: number): Promise<PackedBlock[]> {
  const largestShare = bytes / Math.min(wanted.length, 4) - 10 * ELEMENT_BYTES;
  const blocks: PackedBlock[] = [];
  let free = bytes;
  let misses = 0;

  const loadAndPack = async ({ id }: RankedRow) => {
    const block = await loadBlock(id);
    return block ? [{ id, packed: await packWithin(block, largestShare) }] : [];
  };
  const packBatch = (batch: RankedRow[]) => Promise.all(batch.map(loadAndPack));

  // One batch is parsed while the last is deflated, which Node does on other threads.
  for await (const loaded of pMapIterable(batchesOf(wanted), packBatch, { concurrency: 2 })) {
    for (const { id, packed } of loaded.flat()) {
      const cost = (packed?.length ?? Infinity) + byteLength(inlineJson(id)) + ELEMENT_BYTES;
      if (packed !== null && cost <= free) {
        blocks.push({ id, packed });
        free -= cost;
      } else if (++misses === MAX_MISSES) {
        return blocks;
      }
    }
  }
  return blocks;
}

import { inspectBlocks } from '../readout/inspect-blocks.js';
import { DOUBTS, type InputDescription } from '../schema.js';
import type { BlockRequest, Campaign } from '../types.js';
import type { Column } from '../vocabulary/header.js';
import { BlockBuilder } from './block-builder.js';
import { pooledContexts } from './contexts.js';
import { type StoredSource, type StoredWells, storeWells } from './store-wells.js';

function columnRoles({ main: { source }, keys, drugs }: StoredWells): InputDescription['columns'] {
  const { effects, total, gridRoles } = source;
  const [first, second] = drugs.pair;
  const real = (column?: Column) => (column && column.index >= 0 ? column.name : undefined);
  const doses =
    drugs.paired.length > 2 ? drugs.paired.flatMap((place) => source.drugs[place].dose?.name ?? []) : undefined;
  const roles = {
    d1: doses ?? first.dose?.name,
    d2: doses ?? second.dose?.name,
    d3: drugs.third?.columns.dose?.name,
    effect: effects.length === 1 ? effects[0].name : effects.map(({ name }) => name),
    drug1: real(first.name),
    drug2: real(second.name),
    drug3: drugs.third?.columns.name?.name,
    total: total?.name,
    unit1: first.unit?.name,
    unit2: second.unit?.name,
    cellLine: keys.cellLine?.name,
    ray: keys.carried.find(({ name }) => name === 'ray')?.column.name,
    plate: keys.carried.find(({ name }) => name === 'plate')?.column.name,
  };
  return (
    gridRoles ??
    Object.fromEntries(Object.entries(roles).flatMap(([role, name]) => (name === undefined ? [] : [[role, name]])))
  );
}

const counts = ({ source: { name, sha256 }, rowsRead, skipped }: StoredSource) => ({
  name,
  sha256,
  rowsRead,
  rowsSkipped: skipped.reduce((sum, { rows }) => sum + rows, 0),
});

/**
 * Checks all of a source's wells, and splits them into blocks. Bad input throws an `InputError`.
 * @param contexts Undefined until it is known which of strain, time point, condition and study split the file.
 */
export async function campaignOf(request: BlockRequest, contexts?: Column[]): Promise<Campaign> {
  const stored = await storeWells(request, contexts);
  const { wells, main, second } = stored;
  try {
    const builder = new BlockBuilder(stored, request);
    const pooled = contexts ? [] : pooledContexts(stored, builder);
    if (pooled.length > 0) {
      wells.store.close();
      return await campaignOf(request, pooled);
    }
    const { list } = builder;
    const { scale, reason, doubtful, notices, finish } = await inspectBlocks(stored, builder, request);
    return {
      description: {
        ...counts(main),
        format: main.source.format,
        layout: main.source.layout,
        skipped: main.skipped,
        columns: columnRoles(stored),
        blockBy: list.keys.map(({ name }) => name),
        scale,
        scaleReason: reason,
        monotherapy: second ? counts(second) : null,
        doubts: DOUBTS.filter((doubt) => (doubt === 'scale' && doubtful) || main.doubts.includes(doubt)),
      },
      notices: [...main.notices, ...(second?.notices ?? []), ...list.notices, ...builder.shared.notices, ...notices],
      blockCount: list.groups.length,
      async *blocks() {
        for (let index = 0; index < list.groups.length; index++) yield finish(builder.build(index).block, index);
      },
      close: async () => wells.store.close(),
    };
  } catch (error) {
    wells.store.close();
    throw error;
  }
}

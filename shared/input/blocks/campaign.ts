import { readoutOf } from '../../model/readout.js';
import { notice } from '../../notices.js';
import { BlockBuilder } from './block-builder.js';
import { pooledContexts } from './contexts.js';
import { ColumnQuestion, type Column } from '../tables/columns.js';
import { withSuggestion } from '../tables/suggestions.js';
import { readFiles, type ReadFile, type ReadFiles } from './store-wells.js';
import { DOUBTS, type InputDescription } from '../schema.js';
import { inspectBlocks } from '../readout/inspect-blocks.js';
import type { Campaign, TableRequest } from '../types.js';

function columnRoles({ main, identity }: ReadFiles): InputDescription['columns'] {
  const { drugs, effects, total, several } = main.columns;
  const real = (column?: Column) => (column && column.index >= 0 ? column.name : undefined);
  const doses =
    several && several.paired.length > 2 ? several.paired.flatMap(({ dose }) => dose?.name ?? []) : undefined;
  if (main.table.layout.unfolding) return main.table.layout.unfolding.roles;
  const roles = {
    d1: doses ?? drugs[0].dose?.name,
    d2: doses ?? drugs[1].dose?.name,
    d3: several?.third?.columns.dose?.name,
    effect: effects.length === 1 ? effects[0].name : effects.map(({ name }) => name),
    drug1: real(drugs[0].name),
    drug2: real(drugs[1].name),
    drug3: several?.third?.columns.name?.name,
    total: total?.name,
    unit1: drugs[0].unit?.name,
    unit2: drugs[1].unit?.name,
    cellLine: identity.cellLine?.name,
    ray: identity.carried.find(({ name }) => name === 'ray')?.column.name,
    plate: identity.carried.find(({ name }) => name === 'plate')?.column.name,
  };
  return Object.fromEntries(
    Object.entries(roles).flatMap(([role, name]) => (name === undefined ? [] : [[role, name]])),
  );
}

const counts = ({ table, rowsRead, skipped }: ReadFile) => ({
  name: table.name,
  sha256: table.sha256,
  rowsRead,
  rowsSkipped: skipped.reduce((sum, { rows }) => sum + rows, 0),
});

/** @param contexts Undefined until it is known which of strain, time point, condition and study split the file. */
async function readBlocks(request: TableRequest, contexts?: Column[]): Promise<Campaign> {
  const files = await readFiles(request, contexts);
  const { wells, main, second } = files;
  try {
    const builder = new BlockBuilder(files);
    const pooled = contexts ? [] : pooledContexts(files, builder);
    if (pooled.length > 0) {
      wells.store.close();
      return await readBlocks(request, pooled);
    }
    const { list } = builder;
    const { scale, reason, doubtful, signed, rises, warnings, scaleWarnings } = await inspectBlocks(
      files,
      builder,
      request.options,
    );
    const doubts = { scale: doubtful, columns: files.doubtfulColumns, decimal: main.doubtfulMark };
    return {
      description: {
        ...counts(main),
        format: main.table.format,
        layout: main.columns.effects.length > 1 ? 'wide' : main.table.layout.name,
        skipped: main.skipped,
        columns: columnRoles(files),
        blockBy: list.keys.map(({ name }) => name),
        scale,
        scaleReason: reason,
        monotherapy: second ? counts(second) : null,
        doubts: DOUBTS.filter((doubt) => doubts[doubt]),
      },
      warnings: [
        ...new Set([...main.warnings, ...(second?.warnings ?? [])]),
        ...list.warnings,
        ...builder.shared.warnings,
        ...warnings,
      ],
      blockCount: list.groups.length,
      async *blocks() {
        for (let index = 0; index < list.groups.length; index++) {
          const { block } = builder.build(index);
          const warning = scaleWarnings.get(index);
          if (warning) block.warnings.push(warning);
          if (signed) block.footing = 'signed';
          block.readout = {
            ...readoutOf(scale, rises ? 'rises' : 'falls'),
            ...(signed && { full: null }),
            treatedBaseline: Boolean(block.thirdDrug?.dose),
            growthRate: block.growthRate ?? false,
          };
          block.notices = block.warnings.map((text) => notice('reading', text));
          yield block;
        }
      },
      close: async () => wells.store.close(),
    };
  } catch (error) {
    wells.store.close();
    throw error;
  }
}

/** Checks a whole table, and splits it into blocks. Bad input throws an `InputError`. */
export async function campaignOf(request: TableRequest): Promise<Campaign> {
  try {
    return await readBlocks(request);
  } catch (error) {
    throw error instanceof ColumnQuestion ? await withSuggestion(error, request, readBlocks) : error;
  }
}

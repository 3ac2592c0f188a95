import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRows } from '../../shared/analysis/read-rows.js';
import { analyseWholeBlock } from '../../shared/analysis/whole-block.js';
import { combineBlocks } from '../../shared/campaign/combine.js';
import { Ledger } from '../../shared/campaign/ledger.js';
import type { LineTable } from '../../shared/campaign/line-table.js';
import { resolveConfig } from '../../shared/config/resolve.js';
import type { ConfigInput } from '../../shared/public-types.js';
import { type BlockRow, blockRow } from '../../shared/report/result-row.js';

/** No call depends on the tau models or on their bootstrap. */
export const NO_MODELS = { models: [], bootstrap: { replicates: 0 } } satisfies ConfigInput;

export async function fitRows(wells: readonly object[], config: ConfigInput = {}): Promise<BlockRow[]> {
  const { blocks, context } = await readRows(wells, { ...NO_MODELS, ...config });
  return blocks.map((block) => blockRow(analyseWholeBlock(block, context).report));
}

export type Fit = (name: string, wells: () => readonly object[]) => Promise<BlockRow[]>;

/** Fitting takes nearly all the time, so its rows can be kept in a folder. Empty it when a block's analysis changes. */
export const fitWithCache =
  (folder?: string): Fit =>
  async (name, wells) => {
    const path = folder && join(folder, `${name.replace(/\W+/g, '-')}.json`);
    if (path && existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')) as BlockRow[];
    const rows = await fitRows(wells());
    if (folder && path) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(path, JSON.stringify(rows));
    }
    return rows;
  };

/** What a run of just these blocks would say. */
export function combineRows(rows: readonly BlockRow[], lines?: LineTable, config: ConfigInput = {}) {
  const ledger = new Ledger(resolveConfig(config), rows.length);
  for (const row of rows) ledger.add(row);
  return { ...combineBlocks(ledger, lines), calls: rows.map((_, block) => ledger.call(block)) };
}

export const shareOf = <T>(items: readonly T[], holds: (item: T) => unknown) =>
  items.filter(holds).length / items.length;

export const percent = (share: number) => (Number.isNaN(share) ? '' : `${(100 * share).toFixed(1)}%`);

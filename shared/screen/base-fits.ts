import type { Assay } from '../model/marginals/assay.js';
import { fitMarginalCurves, type Marginals } from '../model/marginals/marginals.js';
import type { MarginalOptions } from '../model/options.js';
import { type BlockData, isRefusal } from '../model/tau/tau-model.js';
import { type OverallOptima, fitOverall } from './overall-fits.js';
import type { BlockStatus } from './results.js';

/** The fits that decide whether a block has a tau. Plain JSON. */
export interface BaseFits {
  status: BlockStatus;
  reason: string | null;
  marginals: Marginals;
  /** Present when the status is `ok`. */
  overall: OverallOptima | null;
}

export function fitBase(data: BlockData, options: MarginalOptions, assay: Assay): BaseFits {
  const marginals = fitMarginalCurves(data.cells, options, assay);
  const without = (status: BlockStatus, reason: string) => ({ status, reason, marginals, overall: null });
  if (data.cells.size > 0 && data.cells.mono === data.cells.size) {
    return without('insufficient', 'The block has no combination of the two drugs.');
  }
  if (marginals.status !== 'ok') return without(marginals.status, marginals.reason);
  const overall = fitOverall(data, marginals.fit);
  if (isRefusal(overall)) return without(overall.status === 'skipped' ? 'insufficient' : 'failed', overall.reason);
  return { status: 'ok', reason: null, marginals, overall };
}

import { type CellEvidence, cellEvidence } from '../campaign/evidence.js';
import { finiteOrNull } from '../numerics/statistics.js';
import { callOf } from '../screen/calls/discoveries.js';
import { isDoubt } from '../screen/flags/kinds.js';
import { type HitOptions, overallSchema } from '../screen/results.js';
import type { BlockReport } from './block-schema.js';
import type { ResultRow } from './result-schema.js';
import type { BlockNotice } from './tallies.js';
import { type Lack, lackOf } from './untested.js';

/** The part of a result row that one block decides alone. */
export type BlockRow = Omit<ResultRow, 'q' | 'call' | 'doubts' | 'expectedExcess'> &
  Pick<BlockReport, 'identity'> &
  CellEvidence & { notices: BlockNotice[]; lack: Lack | null };

const OVERALL_NAMES = overallSchema.keyof().options;

export function blockRow(report: BlockReport, notices: BlockNotice[] = []): BlockRow {
  const { id, keys, drugs, cellLine, n, status, reason, overall } = report;
  return {
    id,
    keys,
    drug1: drugs[0].name,
    drug2: drugs[1].name,
    cellLine,
    n,
    status,
    reason,
    flags: [...new Set(report.flags.map((flag) => flag.code))],
    selectedModel: report.comparison.selected,
    ...overall,
    unit1: drugs[0].unit,
    unit2: drugs[1].unit,
    annotations: report.annotations,
    identity: report.identity,
    notices,
    lack: lackOf(report),
    ...cellEvidence(report.cells, drugs, overall),
  };
}

/** `q` is NaN for a block without a test. The fields are spelt out because spreading them is many times slower. */
export function resultRow(row: BlockRow, q: number, options: HitOptions, expectedExcess = NaN): ResultRow {
  const known = Number.isNaN(q) ? null : q;
  const call = callOf(row, known, options);
  const result = {
    id: row.id,
    keys: row.keys,
    drug1: row.drug1,
    drug2: row.drug2,
    cellLine: row.cellLine,
    n: row.n,
    status: row.status,
    reason: row.reason,
    flags: row.flags,
    selectedModel: row.selectedModel,
    tau: row.tau,
    tauLower: row.tauLower,
    tauUpper: row.tauUpper,
    p: row.p,
    q: known,
    excess: row.excess,
    call,
    pTau: row.pTau,
    peakExcess: row.peakExcess,
    pattern: row.pattern,
    reference: row.reference,
    doubts: row.flags.filter(isDoubt),
  } as ResultRow;
  for (const name of OVERALL_NAMES) (result as Record<string, unknown>)[name] = row[name];
  if (call === 'none') result.pattern = null;
  result.unit1 = row.unit1;
  result.unit2 = row.unit2;
  result.annotations = row.annotations;
  result.expectedExcess = finiteOrNull(expectedExcess);
  return result;
}

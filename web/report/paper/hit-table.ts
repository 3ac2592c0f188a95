import { contextText } from '../../../shared/campaign/wording.js';
import { median } from '../../../shared/numerics/statistics.js';
import { csvLines, type Field } from '../../../shared/report/csv.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { flagNames } from '../campaign/call-marks.js';
import { carriedColumns, carriedValue } from '../campaign/carried-columns.js';
import { tauMisleads } from '../campaign/query.js';
import type { Selection } from '../campaign/starred.js';
import { callName, doubtsOf, isDoubted } from '../controls/call-badge.js';
import { ficIndexesOf } from '../panel/findings.js';
import { annotationsOf } from '../panel/pair-query.js';
import { BREADTH_WORDS, isPanel, type Pair, pairId, pairInDoubt, strongestExcess } from '../panel/pairs.js';
import { isAntimicrobial, type Report } from '../report.js';
import { blockContext, REFERENCES } from '../wording.js';

/** A pair or a block, in the terms that they share. */
export interface Hit
  extends
    Pick<Pair, 'drug1' | 'drug2' | 'cellLine' | 'excess' | 'excessLower' | 'excessUpper' | 'peakExcess' | 'reference'>,
    Pick<ResultRow, 'id' | 'tau' | 'tauLower' | 'tauUpper' | 'p' | 'q' | 'annotations'>,
    Partial<Pick<ResultRow, 'micDrug1' | 'micDrug2' | 'ficIndex' | 'unit1' | 'unit2' | 'peakTau'>> {
  condition: string;
  verdict: string;
  doubts: string;
  experiments: number;
  lines?: number;
  responding?: number;
  topExcess?: number | null;
  tauMisleads?: boolean;
}

function hitOfPair(report: Report, pair: Pair): Hit {
  const breadth = isPanel(pair) && pair.breadth ? ` ${BREADTH_WORDS[pair.breadth]}` : '';
  const ficIndexes = ficIndexesOf(report, pair);
  const disagree = !isPanel(pair) && pair.agree === false && 'The experiments disagree';
  return {
    ...pair,
    id: pairId(pair),
    condition: contextText(pair),
    verdict: callName(pair.call, pairInDoubt(pair)).replace(/^\w+/, `$&${breadth}`),
    doubts: [disagree, flagNames(pair.doubts)].filter(Boolean).join(', '),
    responding: isPanel(pair) && pair.call !== 'none' ? pair.responding : undefined,
    topExcess: strongestExcess(pair),
    ficIndex: ficIndexes.length > 0 ? median(ficIndexes) : null,
    annotations: annotationsOf(report, pair),
  };
}

function hitOfBlock(row: ResultRow): Hit {
  const keys = Object.entries(row.keys).filter(([, value]) => value !== row.cellLine);
  return {
    ...row,
    condition: blockContext({ ...row, cellLine: null, keys: Object.fromEntries(keys) }),
    verdict: callName(row.call, isDoubted(row)),
    doubts: flagNames(doubtsOf(row)),
    experiments: 1,
    tauMisleads: tauMisleads(row),
    excess: meanExcess(row),
    excessLower: null,
    excessUpper: null,
  };
}

export const hitsOf = (report: Report, { pairs, rows }: Selection): Hit[] => [
  ...pairs.map((pair) => hitOfPair(report, pair)),
  ...rows.map(hitOfBlock),
];

export type HitColumn = [heading: string, valueOf: (hit: Hit) => Field | undefined];

/** A header and a row for each hit. A column that is empty throughout is left out. */
export function tableOf(hits: readonly Hit[], columns: readonly HitColumn[]): Field[][] {
  const used = columns.filter(([, valueOf]) => hits.some((hit) => (valueOf(hit) ?? '') !== ''));
  return [used.map(([heading]) => heading), ...hits.map((hit) => used.map(([, valueOf]) => valueOf(hit) ?? null))];
}

const MIC_COLUMNS: HitColumn[] = [
  ['FIC index (of a pair, the median)', ({ ficIndex }) => ficIndex],
  ['MIC of drug 1', ({ micDrug1 }) => micDrug1],
  ['Unit of drug 1', ({ unit1 }) => unit1],
  ['MIC of drug 2', ({ micDrug2 }) => micDrug2],
  ['Unit of drug 2', ({ unit2 }) => unit2],
];

/** One number a cell, unrounded, with the file's carried columns: for a spreadsheet or an order form. */
export const hitTable = (report: Report, selection: Selection) =>
  tableOf(hitsOf(report, selection), [
    ['Drug 1', ({ drug1 }) => drug1],
    ['Drug 2', ({ drug2 }) => drug2],
    ['Cell line', ({ cellLine }) => cellLine],
    ['Condition', ({ condition }) => condition],
    ['Call', ({ verdict }) => verdict],
    ['Doubts', ({ doubts }) => doubts],
    ...(isAntimicrobial(report) ? MIC_COLUMNS : []),
    ['Experiments', ({ experiments }) => experiments],
    ['Lines', ({ lines }) => lines],
    ['Lines responding', ({ responding }) => responding],
    ['Reference', ({ reference }) => REFERENCES[reference ?? 'loewe'].name],
    ['Excess (points)', ({ excess }) => excess],
    ['Excess, lower limit', ({ excessLower }) => excessLower],
    ['Excess, upper limit', ({ excessUpper }) => excessUpper],
    ['Excess in the strongest lines (points)', ({ topExcess }) => topExcess],
    ['Peak excess (points)', ({ peakExcess }) => peakExcess],
    ['Tau', ({ tau }) => tau],
    ['Tau, lower limit', ({ tauLower }) => tauLower],
    ['Tau, upper limit', ({ tauUpper }) => tauUpper],
    ['Tau at the peak', ({ peakTau }) => peakTau],
    ['p', ({ p }) => p],
    ['q', ({ q }) => q],
    ...carriedColumns(report.rows).map((name): HitColumn => [name, (hit) => carriedValue(hit, name)]),
    ['Id', ({ id }) => id],
  ]);

/** The byte order mark makes Excel read µM as it is written. */
export const csvFile = (table: Field[][]) => new Blob(['\ufeff', csvLines(table)], { type: 'text/csv' });

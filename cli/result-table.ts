import { byRank } from '../shared/report/ranking.js';
import type { ResultRow } from '../shared/report/result-schema.js';
import type { Summary } from '../shared/report/summary-schema.js';
import { meanExcess } from '../shared/screen/calls/discoveries.js';
import { isDoubt } from '../shared/screen/flags/kinds.js';
import { counted, printable } from '../shared/text.js';
import { combinedTables } from './campaign/combined-tables.js';
import { referenceNote } from './campaign/reference-note.js';
import {
  type Column,
  doseText,
  intervalTitle,
  points,
  significant,
  tauInterval,
  textTable,
} from './campaign/text-table.js';

/** Fewer are listed under a higher level. */
const MOST_HITS = { alone: 20, underPairs: 10 };

const NO_CALLS = { 'only-beats-single-drug': 'beats its better drug', 'cannot-tell': 'these doses cannot tell' };

/** Names the flags that put the call in doubt. Notes on a curve are left to the block's page. */
const notes = ({ status, reference, flags, call, noCall, tauScope, peakTau }: ResultRow) =>
  [
    ...(status === 'ok' ? [] : [status]),
    ...referenceNote(reference),
    ...(call === 'none' && noCall ? [NO_CALLS[noCall]] : []),
    ...(call !== 'none' && tauScope === 'peak' ? [`tau varies: ${significant(peakTau, 2)} at the peak`] : []),
    ...flags.filter(isDoubt),
  ].join(', ');

const micOf = (mic: number | null, unit: string | null) => (mic === null ? '-' : doseText(mic, unit));

const ANTIMICROBIAL: Column<ResultRow>[] = [
  { title: 'MIC 1', right: true, text: (row) => micOf(row.micDrug1, row.unit1) },
  { title: 'MIC 2', right: true, text: (row) => micOf(row.micDrug2, row.unit2) },
  { title: 'FIC index', right: true, text: (row) => significant(row.ficIndex, 2) },
];

function columns(level: number, antimicrobial: boolean): Column<ResultRow>[] {
  return [
    { title: 'block', text: (row) => row.id },
    ...(antimicrobial ? ANTIMICROBIAL : []),
    { title: 'tau', right: true, text: (row) => significant(row.tau, 3) },
    { title: intervalTitle(level), text: tauInterval },
    { title: 'excess', right: true, text: (row) => points(meanExcess(row)) },
    { title: 'peak', right: true, text: (row) => points(row.peakExcess) },
    { title: 'q', right: true, text: (row) => significant(row.q, 2) },
    { title: 'call', text: ({ call, pattern }) => (pattern ? `${call} (${pattern})` : call) },
    { title: 'model', text: (row) => row.selectedModel ?? '-' },
    { title: 'notes', text: notes },
  ];
}

function fromSynergyToAntagonism(rows: readonly ResultRow[]): ResultRow[] {
  const ranked = rows.toSorted(byRank);
  const isAntagonism = ({ call }: ResultRow) => call === 'antagonism';
  return [...ranked.filter((row) => !isAntagonism(row)), ...ranked.filter(isAntagonism).reverse()];
}

/** A run in a few lines: its combined verdicts, then every row of a small campaign, or the top hits of a large one. */
export function resultTable(summary: Summary, rows: readonly ResultRow[] | null): string {
  const { input, counts, config, hits } = summary;
  const level = Number(config?.level);
  const combined = combinedTables(summary, level);
  const shown =
    (rows && fromSynergyToAntagonism(rows)) ??
    hits.slice(0, combined.length > 0 ? MOST_HITS.underPairs : MOST_HITS.alone);
  const { synergy, antagonism, none } = counts.byCall;
  const others = Object.entries(counts.byStatus).filter(([status, blocks]) => status !== 'ok' && blocks > 0);
  const reasons = shown.flatMap(({ id, reason }) => (reason === null ? [] : printable(`${id}: ${reason}`)));
  const skipped = input.rowsSkipped ? `, ${counted(input.rowsSkipped, 'row')} skipped` : '';
  return [
    `${printable(input.name)}: ${counted(counts.blocks, 'block')}, read as ${input.scale}${skipped}`,
    ...(combined.length > 0 ? [...combined, '', 'Each block alone'] : []),
    `Calls: ${synergy} synergy, ${antagonism} antagonism, ${none} none`,
    ...(others.length > 0 ? [`Without a tau: ${others.map(([status, n]) => `${n} ${status}`).join(', ')}`] : []),
    ...(rows === null && shown.length > 0 ? ['', `The top ${counted(shown.length, 'hit')}, strongest first:`] : []),
    ...(shown.length > 0 ? ['', ...textTable(shown, columns(level, summary.antimicrobial))] : []),
    ...(reasons.length > 0 ? ['', ...reasons] : []),
  ].join('\n');
}

import { groupBy } from '../group-by.js';
import type { Notice } from '../notices.js';
import { compareLines } from './compare-lines.js';
import { expectedExcessOf } from './expected-excess.js';
import { type Ledger, NONE } from './ledger.js';
import type { LineTable } from './line-table.js';
import { copyNotices, unnamedNotices } from './notices.js';
import { combinePanel, LEAST_LINES, panelRow } from './panel.js';
import { combineRepeats, repeatRow } from './repeats.js';
import type { CombinedName, CombinedRow, CombinedSummary, PanelVerdict, RepeatVerdict } from './schema.js';
import { experimentsOf, type Unit } from './units.js';
import type { Finding } from './verdict.js';

const ROWS_IN_SUMMARY = 20;

/** Ranked. Members and maps are made as the rows are read, since all of them together would not fit in memory. */
export type CombinedTables = { [Name in CombinedName]: Iterable<CombinedRow<Name>> };

export interface Combined {
  tables: CombinedTables;
  /** The same without members and maps. */
  verdicts: { repeats: RepeatVerdict[]; panel: PanelVerdict[] };
  /** For each block; NaN where it has no excess over the chosen reference. */
  expectedExcess: Float64Array;
  summary: CombinedSummary;
  notices: Notice[];
}

const lazily = <From, Row>(items: readonly From[], rowOf: (item: From) => Row): Iterable<Row> => ({
  *[Symbol.iterator]() {
    for (const item of items) yield rowOf(item);
  },
});

function summariseVerdicts<Verdict extends RepeatVerdict>(verdicts: Verdict[]) {
  const byCall = { synergy: 0, antagonism: 0, none: 0 };
  for (const { call } of verdicts) byCall[call]++;
  return verdicts.length > 0 ? { rows: verdicts.length, byCall, top: verdicts.slice(0, ROWS_IN_SUMMARY) } : null;
}

function summariseFound<Row>(rows: Row[], isFound: (row: Row) => boolean) {
  const found = rows.filter(isFound);
  return rows.length > 0 ? { rows: rows.length, found: found.length, top: found.slice(0, ROWS_IN_SUMMARY) } : null;
}

/** Everything that takes many blocks: repeats, the panel, what a repeat should show, and the groups of lines. */
export function combineBlocks(ledger: Ledger, lineTable?: LineTable): Combined {
  const { codes, settings } = ledger;
  const isPaired = (block: number) => settings.combine === 'all' || ledger.isNamed(block);
  const all = [...ledger.ids.keys()];
  const paired = all.filter(isPaired);
  const unnamed = all.filter((block) => !isPaired(block));
  const byLine = (blocks: number[]) => [...groupBy(blocks, (block) => codes.line[block]).values()];
  const pairs = () => ledger.groups(paired, ['drug1', 'drug2', 'context']);

  const repeated: number[][] = [];
  const inManyLines: number[][] = [];
  for (const blocks of settings.combine === 'none' ? [] : pairs()) {
    if (blocks.length === 1) continue;
    for (const own of byLine(blocks)) if (ledger.distinct('repeat', own) > 1) repeated.push(own);
    const inLines = blocks.filter((block) => codes.line[block] !== NONE);
    if (ledger.distinct('line', inLines) >= LEAST_LINES) inManyLines.push(inLines);
  }

  const repeats = combineRepeats(ledger, repeated);
  const repeatsOf = new Map(repeats.findings.map(({ unit }) => [unit.blocks[0], unit]));
  const linesOf = (blocks: number[]): Unit[] =>
    byLine(blocks).map((own) => repeatsOf.get(own[0]) ?? experimentsOf(ledger, own)[0]);
  const panel = combinePanel(ledger, inManyLines, linesOf, repeats.usual);
  const { lines, contrasts, selectivity, notices } = compareLines(ledger, panel, linesOf, lineTable);

  function* observations() {
    for (const blocks of pairs()) yield* blocks.length === 1 ? [blocks] : byLine(blocks);
    for (const block of unnamed) yield [block];
  }
  const verdictsOf = <Verdict extends RepeatVerdict>(findings: Finding<Verdict>[]) =>
    findings.map(({ verdict }) => verdict);
  const verdicts = { repeats: verdictsOf(repeats.findings), panel: verdictsOf(panel) };
  return {
    tables: {
      repeats: lazily(repeats.findings, (finding) => repeatRow(ledger, finding)),
      panel: lazily(panel, ({ verdict, unit }) => panelRow(ledger, verdict, linesOf(unit.blocks))),
      contrasts,
      selectivity,
    },
    verdicts,
    expectedExcess: expectedExcessOf(ledger, observations(), repeats.usual.excess.ratio, isPaired),
    summary: {
      repeats: summariseVerdicts(verdicts.repeats),
      panel: summariseVerdicts(verdicts.panel),
      contrasts: summariseFound(contrasts, ({ q }) => q <= settings.hits.fdr),
      selectivity: summariseFound(selectivity, ({ selective }) => selective),
      lines,
    },
    notices: [
      ...(settings.combine === 'named' ? unnamedNotices(ledger, unnamed) : []),
      ...copyNotices(ledger, repeated),
      ...notices,
    ],
  };
}

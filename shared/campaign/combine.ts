import { groupBy } from '../group-by.js';
import { type Notice, notice } from '../notices.js';
import { counted } from '../text.js';
import { compareLines } from './compare-lines.js';
import { meanGrid } from './dose-grid.js';
import { type Observed, predictRepeats } from './expected-excess.js';
import { type Ledger, NONE } from './ledger.js';
import type { LineTable } from './line-table.js';
import { combinePanel, LEAST_LINES, panelRow } from './panel.js';
import { combineRepeats, repeatRow, type Repeats } from './repeats.js';
import type { CombinedName, CombinedRow, CombinedSummary, RepeatVerdict } from './schema.js';
import { copiesAmong, experimentsOf, isFallback, type Unit } from './units.js';
import type { Finding } from './verdict.js';

const ROWS_IN_SUMMARY = 20;
/** More unnamed blocks than this are more likely a screen of different pairs than repeats of one. */
const MOST_LIKELY_REPEATS = 6;

/** Ranked. Members and maps are made as the rows are read, since all of them together would not fit in memory. */
export type CombinedTables = { [Name in CombinedName]: Iterable<CombinedRow<Name>> };

export interface Combined {
  tables: CombinedTables;
  /** The same without members and maps. */
  verdicts: { repeats: RepeatVerdict[]; panel: NonNullable<CombinedSummary['panel']>['top'] };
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

const distinct = (codes: Int32Array, blocks: number[]) => new Set(blocks.map((block) => codes[block])).size;

function summariseVerdicts<Verdict extends RepeatVerdict>(verdicts: Verdict[]) {
  const byCall = { synergy: 0, antagonism: 0, none: 0 };
  for (const { call } of verdicts) byCall[call]++;
  return verdicts.length > 0 ? { rows: verdicts.length, byCall, top: verdicts.slice(0, ROWS_IN_SUMMARY) } : null;
}

function summariseFound<Row>(rows: Row[], isFound: (row: Row) => boolean) {
  const found = rows.filter(isFound);
  return rows.length > 0 ? { rows: rows.length, found: found.length, top: found.slice(0, ROWS_IN_SUMMARY) } : null;
}

/** Suggests combining where a few unnamed blocks of one line and context were tested at like doses. */
function unnamedNotices(ledger: Ledger, unnamed: number[]): Notice[] {
  for (const blocks of ledger.groups(unnamed, ['drug1', 'drug2', 'context', 'line'])) {
    const experiments = distinct(ledger.codes.repeat, blocks);
    if (experiments < 2 || experiments > MOST_LIKELY_REPEATS) continue;
    const grids = blocks.map((block) => ledger.grid(block));
    if (grids.includes(null) || !meanGrid(grids)) continue;
    const message = `${counted(blocks.length, 'block')} without drug names were judged one by one. If they are repeats of one pair, name the drugs or combine them, to get one verdict.`;
    return [notice('unnamed-repeats', message, { combine: 'all' })];
  }
  return [];
}

function copyNotices(ledger: Ledger, groups: number[][]): Notice[] {
  const copies = groups.flatMap((blocks) => copiesAmong(ledger, blocks));
  if (copies.length === 0) return [];
  const which =
    copies.length === 1
      ? `Block ${ledger.ids[copies[0]]} has`
      : `${counted(copies.length, 'block')}, such as ${ledger.ids[copies[0]]}, have`;
  return [
    notice(
      'copied-experiment',
      `${which} the same readings as another of that pair and line. A copy is no repeat, and is not counted. Check whether a file or a grid was given twice.`,
    ),
  ];
}

function expectedExcessOf(
  ledger: Ledger,
  groups: Iterable<number[]>,
  { usual }: Repeats,
  isPaired: (block: number) => boolean,
) {
  const observed: Observed = {
    block: new Int32Array(ledger.size),
    excess: new Float64Array(ledger.size),
    noise: new Float64Array(ledger.size),
  };
  const placeOf = new Int32Array(ledger.size).fill(NONE);
  let size = 0;
  for (const blocks of groups) {
    const scored = blocks.filter((block) => ledger.reference(block) && !isFallback(ledger.reference(block), ledger));
    if (scored.length === 0) continue;
    const experiments = experimentsOf(ledger, scored).filter(({ reference }) => reference !== null);
    for (const { excess } of experiments) {
      observed.excess[size] += excess.value / experiments.length;
      observed.noise[size] += (usual.excess.ratio * excess.variance) / experiments.length ** 2;
    }
    for (const block of scored) placeOf[block] = size;
    observed.block[size++] = scored[0];
  }
  const { block, excess, noise } = observed;
  const filled = { block: block.subarray(0, size), excess: excess.subarray(0, size), noise: noise.subarray(0, size) };
  const predicted = predictRepeats(ledger, filled, isPaired);
  return Float64Array.from(placeOf, (place) => (place === NONE ? NaN : predicted[place]));
}

/** Everything that takes many blocks: repeats, the panel, what a repeat should show, and the groups of lines. */
export function combineBlocks(ledger: Ledger, lineTable?: LineTable): Combined {
  const { codes, settings } = ledger;
  const isPaired = (block: number) => settings.combine === 'all' || ledger.isNamed(block);
  const all = [...ledger.ids.keys()];
  const [paired, unnamed] = [all.filter(isPaired), all.filter((block) => !isPaired(block))];
  const byLine = (blocks: number[]) => [...groupBy(blocks, (block) => codes.line[block]).values()];
  const pairs = () => ledger.groups(paired, ['drug1', 'drug2', 'context']);

  const [repeated, inManyLines]: number[][][] = [[], []];
  for (const blocks of settings.combine === 'none' ? [] : pairs()) {
    if (blocks.length === 1) continue;
    for (const own of byLine(blocks)) if (distinct(codes.repeat, own) > 1) repeated.push(own);
    const inLines = blocks.filter((block) => codes.line[block] !== NONE);
    if (distinct(codes.line, inLines) >= LEAST_LINES) inManyLines.push(inLines);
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
    expectedExcess: expectedExcessOf(ledger, observations(), repeats, isPaired),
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

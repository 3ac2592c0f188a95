import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { type LineTable, readLineTable } from '../../shared/campaign/line-table.js';
import type { RepeatVerdict } from '../../shared/campaign/schema.js';
import { pairName } from '../../shared/campaign/wording.js';
import { groupBy } from '../../shared/group-by.js';
import { Random } from '../../shared/numerics/random.js';
import { mean, threeDigits } from '../../shared/numerics/statistics.js';
import type { BlockRow } from '../../shared/report/result-row.js';
import { combineRows, type Fit, percent, shareOf } from './fitting.js';

/** Reads `<name>.csv.gz`, whose fields are never quoted. */
export function wellsIn(folder: string, name: string): Record<string, string>[] {
  const text = gunzipSync(readFileSync(join(folder, `${name}.csv.gz`))).toString();
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((title, at) => [title, cells[at]])));
}

export const linesIn = (folder: string, name: string) =>
  readLineTable({ name: `${name}-lines.csv`, open: () => createReadStream(join(folder, `${name}-lines.csv`)) });

const blockKey = ({ identity }: BlockRow) => JSON.stringify([identity?.pair, identity?.cellLine]);
const rootMeanSquare = (gaps: number[]) => Math.sqrt(mean(gaps.map((gap) => gap * gap)));
const runsOf = (rows: BlockRow[]) => [...groupBy(rows, ({ keys }) => keys.batch).values()];

/** Each run is analysed alone, and its `excess` and `expectedExcess` are set against the mean of the other runs. */
export function predictionErrors(rows: BlockRow[]) {
  const repeats = groupBy(rows, blockKey);
  const gaps = runsOf(rows).flatMap((run) => {
    const { expectedExcess } = combineRows(run);
    return run.flatMap((row, at) => {
      const others = repeats.get(blockKey(row))?.flatMap((other) => (other === row ? [] : (other.excess ?? []))) ?? [];
      if (others.length === 0 || row.excess === null || Number.isNaN(expectedExcess[at])) return [];
      return { raw: row.excess - mean(others), expected: expectedExcess[at] - mean(others) };
    });
  });
  const [excess, expectedExcess] = [gaps.map(({ raw }) => raw), gaps.map(({ expected }) => expected)].map(
    rootMeanSquare,
  );
  return { blocks: gaps.length, excess, expectedExcess };
}

/** What the runs that were left out show of the calls that the others made. */
function heldOut(rows: BlockRow[], level: 'repeats' | 'panel') {
  const keyOf = (pair: unknown, line: unknown) => JSON.stringify([pair, level === 'panel' ? null : line]);
  const checked = runsOf(rows).flatMap((run) => {
    const rest = rows.filter(({ keys }) => keys.batch !== run[0].keys.batch);
    const [used, unused] = level === 'panel' ? [run, rest] : [rest, run];
    const separate = groupBy(unused, ({ identity }) => keyOf(identity?.pair, identity?.cellLine));
    const verdicts: RepeatVerdict[] = combineRows(used).verdicts[level];
    return verdicts.flatMap(({ drug1, drug2, cellLine, call, excess }) => {
      const later = mean(separate.get(keyOf([drug1, drug2], cellLine))?.flatMap((row) => row.excess ?? []) ?? []);
      return call === 'synergy' && excess !== null && !Number.isNaN(later) ? { excess, later } : [];
    });
  });
  return {
    'synergy calls': checked.length,
    'keep their side': percent(shareOf(checked, ({ later }) => later > 0)),
    'mean excess': threeDigits(mean(checked.map(({ excess }) => excess))),
    'in the other runs': threeDigits(mean(checked.map(({ later }) => later))),
  };
}

/** What one other run, analysed alone, says of each block that a run calls synergy. */
function calledAgain(rows: BlockRow[]) {
  const runs = runsOf(rows).map((run) => {
    const { calls } = combineRows(run);
    return new Map(run.map((row, at) => [blockKey(row), { call: calls[at], excess: row.excess ?? NaN }]));
  });
  const again = runs.flatMap((run) =>
    [...run].flatMap(([key, { call }]) =>
      call === 'synergy' ? runs.flatMap((other) => (other === run ? [] : (other.get(key) ?? []))) : [],
    ),
  );
  return {
    comparisons: again.length,
    'called again': percent(shareOf(again, ({ call }) => call === 'synergy')),
    'keep their side': percent(shareOf(again, ({ excess }) => excess > 0)),
    reversed: percent(shareOf(again, ({ call }) => call === 'antagonism')),
  };
}

function shuffled(table: LineTable, random: Random): LineTable {
  const order = table.lines.map(({ values }) => ({ values, key: random.uniform() })).sort((a, b) => a.key - b.key);
  return { ...table, lines: table.lines.map(({ name }, at) => ({ name, values: order[at].values })) };
}

/** In how many shuffles of the lines' labels any contrast is found. */
export function shuffledDiscoveries(rows: BlockRow[], table: LineTable, shuffles: number): number {
  const found = Array.from({ length: shuffles }, (_, turn) =>
    combineRows(rows, shuffled(table, new Random('shuffle', turn))),
  );
  return found.filter(({ summary }) => summary.contrasts?.found).length;
}

const callsOf = (table: { rows: number; byCall: Record<string, number> } | null) =>
  table ? `${table.byCall.synergy} synergy, ${table.byCall.antagonism} antagonism of ${table.rows}` : '';

export async function flobak(folder: string, fit: Fit) {
  const rows = await fit('flobak', () => wellsIn(folder, 'flobak'));
  const { summary, verdicts } = combineRows(rows);
  console.log(
    `Flobak. Repeats: ${callsOf(summary.repeats)}; ${percent(shareOf(verdicts.repeats, ({ agree }) => agree === false))} disagree. Panel: ${callsOf(summary.panel)}`,
  );
  console.table({ 'a block of one run': calledAgain(rows) });
  console.table({ 'repeats of two runs': heldOut(rows, 'repeats'), 'the panel of one run': heldOut(rows, 'panel') });
  const lines = [...new Set(rows.map(({ cellLine }) => cellLine))];
  const parts = [lines, lines.slice(0, 2), lines.slice(2), ...lines.map((line) => [line])].map((some) => {
    const { blocks, excess, expectedExcess } = predictionErrors(rows.filter(({ cellLine }) => some.includes(cellLine)));
    const errors = { excess: threeDigits(excess), expectedExcess: threeDigits(expectedExcess) };
    return [some.join(', '), { blocks, ...errors, less: percent(1 - expectedExcess / excess) }];
  });
  console.log('Root mean square error against the other runs, in points');
  console.table(Object.fromEntries(parts));
}

export async function panelWithLines(folder: string, fit: Fit, name: string, shuffles: number) {
  const [rows, table] = [await fit(name, () => wellsIn(folder, name)), await linesIn(folder, name)];
  const { summary, verdicts, tables } = combineRows(rows, table);
  const breadths = groupBy(
    verdicts.panel.filter(({ call }) => call === 'synergy'),
    ({ breadth }) => breadth,
  );
  console.log(
    `${name}. Panel: ${callsOf(summary.panel)}; synergy in ${Array.from(breadths, ([breadth, own]) => `${breadth} lines ${own.length}`).join(', ')}`,
  );
  if (summary.repeats)
    console.log(
      `Repeats: ${callsOf(summary.repeats)}; ${verdicts.repeats.filter(({ agree }) => agree === false).length} disagree`,
    );
  console.table(
    verdicts.panel.slice(0, 10).map((row) => {
      const [excess, topExcess, heterogeneity, q] = [row.excess, row.topExcess, row.heterogeneity, row.q].map((value) =>
        threeDigits(value ?? NaN),
      );
      return {
        pair: pairName(row),
        excess,
        topExcess,
        heterogeneity,
        q,
        call: row.call,
        lines: `${row.breadth}: ${row.responding} of ${row.lines}`,
      };
    }),
  );
  const found = groupBy(
    [...tables.contrasts].filter(({ q }) => q <= 0.1),
    ({ column, measure }) => `${column} ${measure}`,
  );
  console.log(
    `Of ${summary.contrasts?.rows} contrasts, q is within 0.1 for: ${Array.from(found, ([family, own]) => `${family} ${own.length}`).join(', ') || 'none'}`,
  );
  console.log(
    `Shuffled labels gave a discovery in ${shuffledDiscoveries(rows, table, shuffles)} of ${shuffles} shuffles`,
  );
  if (summary.selectivity) {
    console.log(`${summary.selectivity.found} of ${summary.selectivity.rows} dose pairs are selective`);
    console.table([...tables.selectivity].slice(0, 8), [
      'd1',
      'd2',
      'tumour',
      'normal',
      'worstNormal',
      'differenceLower',
      'q',
      'selective',
    ]);
  }
}

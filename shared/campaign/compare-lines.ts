import { type Notice, notice } from '../notices.js';
import { formatCount, printable } from '../text.js';
import { comparisonsOf, contrastsOf, pairInLines, rankContrasts } from './contrasts.js';
import { type Ledger, NONE } from './ledger.js';
import { matchLines, unmatchedNotices } from './line-groups.js';
import { isNormalColumn, type LineTable } from './line-table.js';
import type { ContrastRow, LinesSummary, PanelVerdict, SelectivityRow } from './schema.js';
import { rankSelectivity, selectivityOf } from './selectivity.js';
import { countedUnits, gridOf, type Unit } from './units.js';
import type { Finding } from './verdict.js';

/** Of either table, which is held whole until it is ranked. */
const MOST_ROWS = 300_000;

export interface LineComparisons {
  lines: LinesSummary | null;
  contrasts: ContrastRow[];
  selectivity: SelectivityRow[];
  notices: Notice[];
}

function lineNames(ledger: Ledger): string[] {
  const names = new Map<number, string>();
  ledger.codes.line.forEach((code, block) => code !== NONE && names.set(code, ledger.text('line', block) ?? ''));
  return [...names.values()];
}

/** Compares each pair of the panel between the groups of a table of lines. */
export function compareLines(
  ledger: Ledger,
  panel: readonly Finding<PanelVerdict>[],
  linesOf: (blocks: number[]) => Unit[],
  table: LineTable | undefined,
): LineComparisons {
  if (!table) return { lines: null, contrasts: [], selectivity: [], notices: [] };
  const { level } = ledger.settings;
  const lines = matchLines(table, lineNames(ledger));
  const groupsOf = new Map<string | null, (string | null)[]>(
    lines.matched.map(({ cellLine, groups }) => [cellLine, groups]),
  );
  const comparisons = comparisonsOf(lines);
  const normal = lines.columns.findIndex(isNormalColumn);
  const contrasts: ContrastRow[] = [];
  const selectivity: SelectivityRow[] = [];
  const notices = unmatchedNotices(lines);

  for (const [rank, { verdict, unit }] of panel.entries()) {
    if (Math.max(contrasts.length, selectivity.length) >= MOST_ROWS) {
      const message = `Only the first ${formatCount(rank)} pairs of the panel are compared between groups of lines, because a table holds about ${formatCount(MOST_ROWS)} rows. Keep fewer columns in ${printable(table.name)}, or split the screen.`;
      notices.push(notice('too-many-contrasts', message));
      break;
    }
    const known = countedUnits(ledger, linesOf(unit.blocks)).flatMap((line) => {
      const groups = groupsOf.get(ledger.text('line', line.blocks[0]));
      const grid = gridOf(ledger, line);
      return groups && grid ? { groups, grid, excess: line.excess.value } : [];
    });
    if (known.length === 0) continue;
    const pair = pairInLines(verdict, known);
    for (const row of contrastsOf(pair, comparisons, level)) contrasts.push(row);
    if (normal >= 0) selectivity.push(...selectivityOf(pair, normal, level));
  }
  if (contrasts.length + selectivity.length === 0) {
    const need = 'That needs a named pair in at least two lines of a group, and in two outside it.';
    notices.push(notice('no-contrasts', `No groups of ${printable(table.name)} could be compared. ${need}`));
  }
  return { lines, contrasts: rankContrasts(contrasts), selectivity: rankSelectivity(selectivity), notices };
}

import { groupBy } from '../group-by.js';
import { mean } from '../numerics/statistics.js';
import { benjaminiHochberg } from '../screen/calls/discoveries.js';
import { differenceOf } from './difference.js';
import { commonDesign, type Design, type DoseGrid, valuesAt } from './dose-grid.js';
import type { ContrastRow, LinesSummary, PanelVerdict } from './schema.js';

/** A pair's lines that the table knows. */
export interface PairInLines {
  verdict: PanelVerdict;
  /** The doses that most of its lines have. */
  design: Design;
  /** `inhibition` is at each combination of the design, and NaN where the line lacks it. */
  lines: { groups: (string | null)[]; excess: number; inhibition: number[] }[];
}

export function pairInLines(
  verdict: PanelVerdict,
  lines: { groups: (string | null)[]; excess: number; grid: DoseGrid }[],
): PairInLines {
  const design = commonDesign(lines.map(({ grid }) => grid));
  return {
    verdict,
    design,
    lines: lines.map(({ groups, excess, grid }) => ({
      groups,
      excess,
      inhibition: valuesAt(design, grid, 'inhibition'),
    })),
  };
}

/** A group of one of two values needs two lines. Of several values it needs three, or rare tissues would swamp the rest. */
const LEAST_LINES = { ofTwo: 2, ofSeveral: 3 };
/** Of two values, the other one is the group. */
const BASELINE = /^(0(\.0)?|n|no|false|wt|wild[ -]?type|neg(ative)?|-|parental|control|up to .*)$/i;

/** Each column's groups that are compared with its other lines. */
export function comparisonsOf({ columns, matched }: LinesSummary) {
  return columns.flatMap((column, at) => {
    const sizes = groupBy(
      matched.flatMap(({ groups }) => groups[at] ?? []),
      (group) => group,
    );
    const groups = [...sizes.keys()];
    const size = (group: string) => sizes.get(group)?.length ?? 0;
    if (groups.length !== 2) {
      const large = groups.length > 2 ? groups.filter((group) => size(group) >= LEAST_LINES.ofSeveral) : [];
      return large.map((group) => ({ column, at, group, versus: null as string | null }));
    }
    const [group, versus] = groups.sort(
      (a, b) => Number(BASELINE.test(a)) - Number(BASELINE.test(b)) || size(a) - size(b),
    );
    return Math.min(size(group), size(versus)) >= LEAST_LINES.ofTwo ? [{ column, at, group, versus }] : [];
  });
}

export type Comparison = ReturnType<typeof comparisonsOf>[number];

/** Each line's mean effect, over the doses that nearly all lines have. NaN for a line that lacks one of them. */
function meanEffects({ design, lines }: PairInLines): number[] {
  const counts = design.d1.map((_, cell) => lines.filter(({ inhibition }) => !Number.isNaN(inhibition[cell])).length);
  const most = Math.max(...counts);
  const cells = [...counts.keys()].filter((cell) => counts[cell] === most);
  return lines.map(({ inhibition }) => mean(cells.map((cell) => inhibition[cell])));
}

export function contrastsOf(pair: PairInLines, comparisons: readonly Comparison[], level: number): ContrastRow[] {
  const { drug1, drug2, context, firstBlock } = pair.verdict;
  const measures = { excess: pair.lines.map(({ excess }) => excess), inhibition: meanEffects(pair) };
  return comparisons.flatMap(({ column, at, group, versus }) =>
    (['excess', 'inhibition'] as const).flatMap((measure) => {
      const own: number[] = [];
      const others: number[] = [];
      measures[measure].forEach((value, line) => {
        const known = pair.lines[line].groups[at];
        if (known !== null && !Number.isNaN(value)) (known === group ? own : others).push(value);
      });
      if (Math.min(own.length, others.length) < LEAST_LINES.ofTwo) return [];
      const sizes = { lines: own.length, otherLines: others.length, mean: mean(own), otherMean: mean(others) };
      const difference = differenceOf(own, others, level);
      return { drug1, drug2, context, column, group, versus, measure, ...sizes, ...difference, firstBlock };
    }),
  );
}

/**
 * Gives the q-values and ranks by them. Each is the larger of that among all contrasts and that among those of its own
 * column and measure, so that a column with many true differences does not ease the way for another.
 */
export function rankContrasts(rows: ContrastRow[]): ContrastRow[] {
  for (const row of rows) row.q = 0;
  for (const family of [rows, ...groupBy(rows, ({ column, measure }) => `${measure} ${column}`).values()]) {
    benjaminiHochberg(family.map(({ p }) => p)).forEach((q, at) => (family[at].q = Math.max(family[at].q, q)));
  }
  return rows.sort((a, b) => a.q - b.q || a.p - b.p);
}

import { extent, mean } from '../numerics/statistics.js';
import { benjaminiHochberg } from '../screen/calls/discoveries.js';
import type { PairInLines } from './contrasts.js';
import { differenceOf } from './difference.js';
import type { SelectivityRow } from './schema.js';

/** In percent inhibition: doses kill where the tumour lines' mean reaches this, and spare where the normal ones' is within that. */
export const SELECTIVE = { kills: 50, spares: 30 };

/** A row for each combination of doses. @param column The place of `normal` in the table of lines. */
export function selectivityOf(
  { verdict, design, lines }: PairInLines,
  column: number,
  level: number,
): SelectivityRow[] {
  const { drug1, drug2, context, firstBlock } = verdict;
  const marked = (mark: string | null) => lines.filter(({ groups }) => groups[column] === mark);
  // A table may mark its normal lines and leave the others blank; a blank is unknown only beside a "no".
  const groups = [marked(marked('no').length > 0 ? 'no' : null), marked('yes')];
  return design.d1.flatMap((d1, cell) => {
    const [tumour, normal] = groups.map((own) =>
      own.map(({ inhibition }) => inhibition[cell]).filter((value) => !Number.isNaN(value)),
    );
    if (tumour.length === 0 || normal.length === 0 || tumour.length + normal.length < 3) return [];
    const { difference, differenceLower, differenceUpper, p, q } = differenceOf(tumour, normal, level);
    return {
      drug1,
      drug2,
      context,
      d1,
      d2: design.d2[cell],
      unit1: design.units[0],
      unit2: design.units[1],
      tumourLines: tumour.length,
      normalLines: normal.length,
      tumour: mean(tumour),
      normal: mean(normal),
      worstNormal: extent(normal)[1],
      difference,
      differenceLower,
      differenceUpper,
      p,
      q,
      selective: false,
      firstBlock,
    };
  });
}

/**
 * Gives the q-values, and ranks the selective doses first, each by their difference. Being selective describes the
 * lines that were tested; with a few normal lines, the q-value seldom shows that others would follow.
 */
export function rankSelectivity(rows: SelectivityRow[]): SelectivityRow[] {
  const qValues = benjaminiHochberg(rows.map(({ p }) => p));
  rows.forEach((row, at) => {
    row.q = qValues[at];
    row.selective = row.tumour >= SELECTIVE.kills && row.normal <= SELECTIVE.spares;
  });
  return rows.sort((a, b) => Number(b.selective) - Number(a.selective) || b.difference - a.difference);
}

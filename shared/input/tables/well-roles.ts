import { groupBy } from '../../group-by.js';
import { median } from '../../numerics/statistics.js';
import { doseStrengths } from '../readout/effect-levels.js';
import type { Column } from '../vocabulary/header.js';
import { isUnlikeUntreated, mayHoldRoles, roleWord, setsApart, type WellRole } from '../vocabulary/roles.js';
import type { Dose } from '../well.js';
import type { Measurements } from './columns.js';
import type { Sample } from './long/sample.js';

const WORDS_REMEMBERED = 10_000;

/**
 * Where every control is called positive, negative or the like: those furthest from the full effect. If even they read
 * like the strongest treatments, the gentlest ones stand in.
 * @param treated From the gentlest to the strongest.
 */
function likeUntreated(controls: number[][], treated: number[]): number[] | undefined {
  const few = Math.ceil(treated.length / 10);
  const [gentle, harsh] = [treated.slice(0, few), treated.slice(-few)];
  const way = Math.sign(median(harsh) - median(gentle));
  const acts = isUnlikeUntreated(harsh, gentle, treated);
  const remoteness = (own: number[]) => (acts ? way * median(own) : Math.abs(median(own) - median(gentle)));
  const [best] = controls.toSorted((a, b) => remoteness(a) - remoteness(b));
  return best && acts && way * (median(best) - (median(gentle) + median(harsh)) / 2) > 0 ? gentle : best;
}

/** Tells the wells that a column calls blank, killed or uninfected from the untreated ones. */
export class WellRoles {
  /** The labels whose wells the sample shows to be, or not to be, like the untreated ones. */
  private readonly unlike = new Map<string, boolean>();
  private readonly words = new Map<string, ReturnType<typeof roleWord>>();
  private readonly roleColumns: Column[];
  private readonly columns: Column[];

  constructor(sample: Sample, { drugs, effects }: Measurements, spare: Column[]) {
    this.columns = spare.filter((column) => !sample.numbers(column));
    this.roleColumns = this.columns.filter(({ name, meaning }) => !meaning && mayHoldRoles(name));
    if (this.columns.length === 0 || effects.length === 0) return;
    const doses = drugs.flatMap(({ dose }) => (dose ? [sample.numbers(dose) ?? []] : []));
    const values = sample.numbers(effects[0]) ?? [];
    const labelOf = (row: number) =>
      doses.some((column) => column[row] > 0)
        ? null
        : (this.columns.map(({ index }) => sample.rows[row][index]).find((text) => this.isControl(text)) ?? '');
    const groups = groupBy(
      [...values.keys()].filter((row) => Number.isFinite(values[row])),
      labelOf,
    );
    const valuesOf = (label: string | null) => (groups.get(label) ?? []).map((row) => values[row]);
    if (!groups.has(null)) return;
    const labels = [...groups.keys()].flatMap((label) => label || []);
    const strengths = doseStrengths(
      ...([0, 1].map((side) => values.map((_, row) => doses[side]?.[row] || 0)) as [number[], number[]]),
    );
    const treated = (groups.get(null) as number[])
      .toSorted((a, b) => strengths[a] - strengths[b])
      .map((row) => values[row]);
    const ambiguous = labels.filter((label) => !setsApart(this.wordOf(label)));
    const untreated = groups.has('') ? valuesOf('') : likeUntreated(ambiguous.map(valuesOf), treated);
    for (const label of untreated ? labels : [])
      this.unlike.set(label, isUnlikeUntreated(valuesOf(label), untreated as number[], treated));
  }

  private wordOf(text = '') {
    if (this.words.has(text)) return this.words.get(text);
    if (this.words.size < WORDS_REMEMBERED) this.words.set(text, roleWord(text.trim()));
    return roleWord(text.trim());
  }

  private isControl(text: string) {
    const word = this.wordOf(text);
    return setsApart(word) || word === 'medium' || word === 'either';
  }

  /** The column that says a well is something else than cells, treated or not, and what it is. */
  markOf(cells: string[], drugs: Dose[]): { column: Column; role: WellRole } | undefined {
    const dosed = drugs.some(({ dose }) => dose > 0);
    for (const column of dosed ? this.roleColumns : this.columns) {
      const word = this.wordOf(cells[column.index]);
      if (!(this.unlike.get(cells[column.index]) ?? setsApart(word))) continue;
      if (setsApart(word)) return { column, role: word };
      if (!dosed) return { column, role: word === 'medium' ? 'blank' : 'ignore' };
    }
    return undefined;
  }
}

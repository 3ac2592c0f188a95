import { groupBy } from '../../group-by.js';
import type { Column } from '../vocabulary/header.js';
import { isUnlikeUntreated, mayHoldRoles, roleWord, setsApart, type WellRole } from '../vocabulary/roles.js';
import type { Dose } from '../well.js';
import type { Measurements } from './columns.js';
import type { Sample } from './long/sample.js';

const WORDS_REMEMBERED = 10_000;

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
    const groups = groupBy([...values.keys()].filter((row) => Number.isFinite(values[row])), labelOf);
    const valuesOf = (label: string | null) => (groups.get(label) ?? []).map((row) => values[row]);
    if (!groups.has('') || !groups.has(null)) return;
    for (const label of groups.keys())
      if (label) this.unlike.set(label, isUnlikeUntreated(valuesOf(label), valuesOf(''), valuesOf(null)));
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

import { distance } from 'fastest-levenshtein';
import { fault, type Location, quote, quoteAll } from '../messages.js';
import { type ColumnRole, type Meaning, plainName, recognise } from './column-names.js';

export interface Column {
  index: number;
  name: string;
  meaning?: Meaning;
}

/** The columns of one drug. A monotherapy file may have them for one drug only. */
export interface DrugColumns {
  dose?: Column;
  name?: Column;
  unit?: Column;
  /** The unit that the dose's header names, or empty. */
  headerUnit: string;
  /** The drug's name, in a map with a column of doses for each. */
  title?: string;
}

const SIDES: Record<string, number> = { '': 0, a: 1, r: 1, row: 1, anchor: 1, b: 2, library: 2, col: 2, column: 2 };

/** A table's header, and the search for columns in it. */
export class Header {
  readonly columns: Column[];
  /** `c` is the third of a, b and c, but the second of r and c. */
  private readonly sideOfC: number;

  constructor(
    names: string[],
    readonly at: Location,
  ) {
    this.columns = names.flatMap((name, index) => (name === '' ? [] : [{ index, name, meaning: recognise(name) }]));
    this.sideOfC = this.columns.some(({ meaning }) => meaning?.role === 'dose' && /^r/.test(meaning.tag)) ? 2 : 3;
  }

  /** Which drug a dose, name or unit belongs to, from 1; 0 where the header does not say. */
  side({ meaning }: Column) {
    const tag = meaning?.tag ?? '';
    return tag === 'c' ? this.sideOfC : (SIDES[tag] ?? Number(tag));
  }

  /** The most clearly named of the columns with a role. */
  withRole(role: ColumnRole, fits: (column: Column) => boolean = () => true) {
    const all = this.columns.filter((column) => column.meaning?.role === role && fits(column));
    const least = all.reduce((most, { meaning }) => Math.min(most, meaning?.vagueness ?? 0), Infinity);
    return all.filter(({ meaning }) => meaning?.vagueness === least);
  }

  /** The column of this name, or failing that of this name in another case or punctuation. */
  find(name: string): Column | undefined {
    const exact = this.columns.filter((column) => column.name === name.trim());
    const plain = plainName(name);
    const found =
      exact.length > 0 || !plain ? exact : this.columns.filter((column) => plainName(column.name) === plain);
    if (found.length > 1) throw this.duplicate(found);
    return found[0];
  }

  require(name: string, wantedBy: string): Column {
    const found = this.find(name);
    if (found) return found;
    const gap = (column: Column) => distance(plainName(column.name).slice(0, 100), plainName(name).slice(0, 100));
    const [nearest] = this.columns.toSorted((a, b) => gap(a) - gap(b));
    const hint = nearest && gap(nearest) <= Math.max(2, name.length / 2) ? ` Did you mean ${quote(nearest.name)}?` : '';
    const cause = `there is no column ${quote(name)}, which ${wantedBy} names.${hint} ${this.listing()}`;
    throw fault('missing-column', this.at, cause);
  }

  listing() {
    return `The columns are ${quoteAll(this.columns.map(({ name }) => name))}.`;
  }

  duplicate(twins: Column[]) {
    const cause = `columns ${twins[0].index + 1} and ${twins[1].index + 1} have the same name. Rename or remove one.`;
    return fault('duplicate-column', { ...this.at, column: twins[0].name }, cause);
  }

  refuseTwins(columns: Column[]) {
    const seen = new Map<string, Column>();
    for (const column of columns) {
      const twin = seen.get(column.name);
      if (twin) throw this.duplicate([twin, column]);
      seen.set(column.name, column);
    }
  }
}

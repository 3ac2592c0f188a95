import { groupBy } from '../../../group-by.js';
import { nominalDoses } from '../../blocks/logged-doses.js';
import { isLogarithm, measureOf, type ColumnRole } from '../../vocabulary/column-names.js';
import type { Column, Header } from '../../vocabulary/header.js';
import { drugTitle } from '../../vocabulary/drug-title.js';
import { isMissing, isNumber } from '../../vocabulary/numbers.js';
import { isBookkeeping, isDerived, isNormalised } from '../../vocabulary/column-kinds.js';
import type { Sample } from './sample.js';

/** More columns than this are not compared pair by pair. */
const MOST_CANDIDATES = 40;
/** A grid may lack this share of its dose pairs. */
const GAPS_IN_A_GRID = 0.3;
const IDENTITY: ColumnRole[] = ['block', 'experiment', 'batch', 'cellLine', 'strain', 'drug'];

/** The dose columns that a table's names or structure show. */
export interface FoundDoses {
  columns: Column[];
  /** Whether any was known only by its values. */
  byValues: boolean;
}

/** Looks for dose columns among those whose names are not in the list of known ones. */
export class DoseSearch {
  /** The columns of numbers that nothing else explains. */
  readonly candidates: Column[];
  private readonly doses = new Map<Column, number[]>();

  constructor(
    private readonly header: Header,
    private readonly sample: Sample,
    private readonly known: Column[],
    effects: Column[],
  ) {
    this.candidates = header.columns
      .filter((column) => {
        const role = column.meaning?.role;
        if (known.includes(column)) return true;
        // A number at the top of a column is a first value, in a table without a header.
        if (
          isNumber(column.name) ||
          effects.includes(column) ||
          isLogarithm(column.name) ||
          (role && role !== 'dose' && role !== 'drug')
        )
          return false;
        const title = drugTitle(column.name);
        // The unit may be `xMIC`, and `row` may be part of `Row drug dose`.
        const named = { ...column, name: title.saysDose ? title.name.replace(/row|col(umn)?/i, '') : column.name };
        const measures = !this.isNamed(column) && (isNormalised(column) || measureOf(column.name).measure);
        if (isDerived(named) || isBookkeeping(named) || measures) return false;
        const values = sample.distinct(column);
        return values.length > 1 && values[0] >= 0;
      })
      .slice(0, MOST_CANDIDATES);
  }

  /** Its header speaks of a dose, or has a unit other than percent. */
  isNamed(column: Column) {
    const { saysDose, unit } = drugTitle(column.name);
    return this.known.includes(column) || column.meaning?.role === 'dose' || (saysDose && unit !== '%');
  }

  /** With blanks as 0, and doses that a dispenser logged as their nominal ones. */
  private dosesOf(column: Column) {
    if (!this.doses.has(column))
      this.doses.set(column, nominalDoses((this.sample.numbers(column) ?? []).map((dose) => dose || 0)));
    return this.doses.get(column) as number[];
  }

  /** Whether the rows hold so many of the drugs alone, and their combinations fill a grid or lie on rays. */
  private isDesign(first: Column, second: Column, rows: number[], singles: number) {
    const [a, b] = [first, second].map((column) => this.dosesOf(column));
    const count = (some: number[], key: (row: number) => unknown) => new Set(some.map(key)).size;
    const alone = (own: number[], other: number[]) =>
      count(
        rows.filter((row) => own[row] > 0 && other[row] === 0),
        (row) => own[row],
      );
    if ([alone(a, b), alone(b, a)].filter((doses) => doses >= 2).length < singles) return false;
    const both = rows.filter((row) => a[row] > 0 && b[row] > 0);
    const pair = (row: number) => `${a[row]} ${b[row]}`;
    const pairs = count(both, pair);
    const grid = count(both, (row) => a[row]) * count(both, (row) => b[row]);
    // Doses are rounded, so ratios within a few percent are one ray.
    const ratios = [...new Set(both.map((row) => Math.log(a[row] / b[row])))].sort((x, y) => x - y);
    const rays = ratios.filter((ratio, i) => i === 0 || ratio - ratios[i - 1] > 0.05);
    const onRays = pairs >= 3 * rays.length && ratios.every((ratio) => rays.some((ray) => Math.abs(ratio - ray) < 0.1));
    return pairs >= 3 && (pairs >= (1 - GAPS_IN_A_GRID) * grid || onRays);
  }

  /** The pairs of candidates that form a design, over the whole sample or in its largest block. */
  designs(singles = 2): [Column, Column][] {
    const { header, sample, candidates } = this;
    const keys = IDENTITY.flatMap((role) => header.withRole(role, (column) => !candidates.includes(column)));
    const parts = [[...sample.rows.keys()], ...(keys.length > 0 ? [sample.largestGroup(keys)] : [])];
    return candidates.flatMap((first, i) =>
      candidates
        .slice(i + 1)
        .flatMap((second): [Column, Column][] =>
          parts.some((rows) => this.isDesign(first, second, rows, singles)) ? [[first, second]] : [],
        ),
    );
  }

  /** 0, 1, 2 and so on may be doses, but more often number a grid's rows. */
  counts(column: Column) {
    return !this.isNamed(column) && this.sample.distinct(column).every((value, i) => value === i);
  }

  /** Which wells lack the drug, as a text that can be compared. */
  private absences(column: Column) {
    return this.dosesOf(column)
      .map((dose) => +(dose === 0))
      .join('');
  }

  private together(columns: Column[]) {
    const doses = columns.map((column) => this.dosesOf(column));
    return this.sample.rows.map((_, row) => doses.filter((values) => values[row] > 0).length);
  }

  /** The columns of other drugs beside these: each has a series of doses, and 0 in other wells. */
  beside(columns: Column[]) {
    const dosed = this.together(columns);
    const others = this.candidates.filter((column) => {
      const doses = this.dosesOf(column);
      // The same doses in another unit are absent from the same wells.
      if (
        !doses.includes(0) ||
        columns.some((other) => other === column || this.absences(other) === this.absences(column))
      )
        return false;
      const series = [...groupBy(doses, (dose) => dose).keys()].filter((dose) => dose > 0);
      if (this.isNamed(column))
        return (
          doses.some((dose, row) => dose === 0 && dosed[row] > 1) &&
          doses.some((dose, row) => dose > 0 && dosed[row] === 0)
        );
      const alone = doses.every((dose, row) => dose === 0 || dosed[row] === 0);
      return alone && series.length > 2 && Math.max(...series) > 4 * Math.min(...series);
    });
    return [...others, ...this.notYetDosed(columns)].filter(({ meaning }) => !meaning);
  }

  /** Columns like these that are 0 or blank throughout the sample, and may hold a drug further down. */
  private notYetDosed(columns: Column[]) {
    const { header, sample } = this;
    const named = columns.every((column) => drugTitle(column.name).saysDose);
    return header.columns.filter((column) => {
      if (sample.isWhole || columns.includes(column) || isDerived(column) || isBookkeeping(column)) return false;
      const zeros = sample.distinct(column).join() === '0';
      return named ? this.isNamed(column) && (zeros || sample.texts(column).every(isMissing)) : zeros;
    });
  }

  /** Undefined unless there is one reading only. */
  find(): FoundDoses | undefined {
    const named = this.candidates.filter((column) => this.isNamed(column));
    // A measured concentration has a unit too, but is neither repeated nor ever 0.
    const isSeries = (doses: number[]) => doses.includes(0) || new Set(doses).size <= 0.6 * doses.length;
    if (named.length === 2 && named.every((column) => isSeries(this.dosesOf(column))))
      return { columns: [...named, ...this.beside(named)], byValues: false };
    // A synergist or an adjuvant may never be tested alone.
    const [whole, partial] = [this.designs(), this.designs(1)];
    const all = (whole.length === 0 && partial.length === 1 ? partial : whole).filter(
      (pair) => this.known.length === 0 || pair.some((column) => this.known.includes(column)),
    );
    const preferred = [(column: Column) => this.isNamed(column), (column: Column) => !this.counts(column), () => true]
      .map((fits) => all.filter((pair) => pair.every(fits)))
      .find((pairs) => pairs.length > 0);
    if (!preferred) return undefined;
    const columns = this.candidates.filter((column) => preferred.flat().includes(column));
    const byValues = !columns.every((column) => this.isNamed(column));
    const absences = new Set(columns.map((column) => this.absences(column)));
    // A third column that crosses the other two may as well be a time.
    if (absences.size < columns.length || (byValues && this.together(columns).some((count) => count > 2)))
      return undefined;
    return { columns: [...columns, ...this.beside(columns)], byValues };
  }
}

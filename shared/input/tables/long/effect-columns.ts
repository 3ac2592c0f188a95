import { dot, mean, quantile } from '../../../numerics/statistics.js';
import { quote, quoteAll } from '../../messages.js';
import { direction, doseStrengths, measureLevels } from '../../readout/effect-levels.js';
import { measureOf, plainName } from '../../vocabulary/column-names.js';
import { areReplicates } from '../columns.js';
import { type Column, type Header } from '../../vocabulary/header.js';
import {
  isBookkeeping,
  isDerived,
  isNormalised,
  isReference,
  isTotal,
  saysNormalised,
} from '../../vocabulary/column-kinds.js';
import type { Sample } from './sample.js';

/** No percentage is typically above this. */
const RAW_SIZE = 250;
const FLAT_SHARE = 0.3;
/** More than rounding, so that a total that never changes shows nothing. */
const BETTER_ORDER = 0.001;

export interface FoundEffects {
  columns: Column[];
  /** What was left out, or taken without a known name. */
  warning?: string;
  /** Whether the choice rests on values or on a preference, and not on a name alone. */
  doubtful?: boolean;
}

const names = (columns: Column[]) =>
  quoteAll(
    columns.map(({ name }) => name),
    4,
  );

/** One column, or several that share a name and count up. */
function isOneEffect(columns: Column[]) {
  const numbered = columns.map((column) => {
    const [, stem, tag] = /^(.*?)(\d{0,3})$/.exec(plainName(column.name)) as string[];
    return { ...column, meaning: { role: 'effect' as const, vagueness: 0, stem, tag } };
  });
  return columns.length === 1 || (columns.length > 1 && (areReplicates(columns) || areReplicates(numbered)));
}

/** Weighs the columns that could be the effect, once the doses are known. */
export class EffectSearch {
  /** The columns of numbers that vary and that nothing else explains. */
  readonly candidates: Column[];

  constructor(
    header: Header,
    private readonly sample: Sample,
    private readonly doses: Column[],
  ) {
    this.candidates = header.columns.filter((column) => {
      const role = column.meaning?.role;
      if (doses.includes(column) || (role && role !== 'effect')) return false;
      if (!role && (isDerived(column) || isReference(column) || (isBookkeeping(column) && !isNormalised(column))))
        return false;
      const values = sample.numbers(column) ?? [];
      const numbersRows = values.length > 2 && values.every((value, i) => value === values[0] + i);
      return !numbersRows && sample.distinct(column).length > 1 && (role || !this.restatesDose(values));
    });
  }

  /** Whether one drug's dose fixes the values, as it does a row's number or the dose in another unit. */
  private restatesDose(values: number[]) {
    return this.doses.some((column) => {
      const doses = this.sample.numbers(column) ?? [];
      const levels = new Set(doses).size;
      return levels <= doses.length / 2 && new Set(doses.map((dose, row) => `${dose} ${values[row]}`)).size === levels;
    });
  }

  /** Whether it rises or falls with the doses. */
  responds(column: Column) {
    const values = this.sample.numbers(column) ?? [];
    const rows = [...values.keys()].filter((row) => Number.isFinite(values[row]));
    const [d1, d2] = [this.doses[0], this.doses.at(1)].map((dose) =>
      rows.map((row) => (dose && this.sample.numbers(dose)?.[row]) || 0),
    );
    return (
      rows.length > 3 &&
      direction(
        measureLevels(
          d1,
          d2,
          rows.map((row) => values[row]),
        ),
      ) !== 0
    );
  }

  /** Whether a normalised column stays within a small part of its scale. */
  private isFlat(column: Column) {
    const values = this.sample.distinct(column);
    const [low, high] = [0.05, 0.95].map((share) => quantile(values, share));
    return high - low < FLAT_SHARE * Math.max(high, high > 1.5 ? 100 : 1) && !this.responds(column);
  }

  /** An index of the doses follows them too, but has few values. */
  private isOtherReadout(column: Column, named: Column[]) {
    return (
      !named.includes(column) &&
      this.sample.distinct(column).length > Math.sqrt(2 * this.sample.rows.length) &&
      this.responds(column)
    );
  }

  private isRawSized(column: Column) {
    const values = this.sample.distinct(column);
    return values[Math.floor(0.75 * values.length)] > RAW_SIZE;
  }

  private isRaw(column: Column) {
    return measureOf(column.name).measure === 'raw' || this.isRawSized(column);
  }

  /** Whether a normalised column is plainly the better of the two. */
  private beats(normalised: Column, other: Column) {
    const [own, theirs] = [normalised, other].map(({ name }) => measureOf(name).measure);
    const opposed = own && theirs && own !== theirs;
    return (
      this.isRaw(other) ||
      (saysNormalised(normalised) && !saysNormalised(other) && !opposed && !measureOf(other.name).percent)
    );
  }

  /** Whether a normalised column should be read in place of all those with known names, or of the others among them. */
  private displaces(column: Column, named: Column[]) {
    if (named.includes(column)) {
      const others = named.filter((other) => other.meaning?.stem !== column.meaning?.stem);
      return others.length > 0 && others.every((other) => this.beats(column, other));
    }
    const settled = named.some((other) => isNormalised(other) && !this.isRawSized(other));
    // A counter-screen's column stays flat where the signal falls.
    const unrelated = this.responds(named[0]) && !this.responds(column);
    return !settled && !unrelated && named.every((other) => this.beats(column, other));
  }

  /** @param named The columns with the clearest names for an effect. Unless there is one reading only, returns the candidates. */
  find(named: Column[]): FoundEffects | Column[] {
    const normalised = this.candidates.filter((column) => isNormalised(column) && !this.isRawSized(column));
    const leftOut = (taken: Column[], others: Column[]) =>
      `The effect is ${names(taken)}, and ${names(others)} ${others.length > 1 ? 'were' : 'was'} left out. To read another column, name it in input.columns.effect.`;
    const raw = (taken: Column[]) =>
      this.candidates.filter(
        (column) => !taken.includes(column) && (named.includes(column) || measureOf(column.name).measure === 'raw'),
      );

    if (named.length === 0) {
      const responding = this.candidates.filter((column) => this.responds(column));
      const columns =
        [normalised, responding].find((some) => some.length > 0) ??
        this.candidates.filter((column) => measureOf(column.name).measure);
      if (!isOneEffect(columns)) return columns.length > 0 ? columns : this.candidates;
      const others = this.candidates.filter((column) => !columns.includes(column));
      if (others.length > 0) return { columns, warning: leftOut(columns, others), doubtful: true };
      if (isNormalised(columns[0]) || measureOf(columns[0].name).measure) return { columns };
      return {
        columns,
        warning: `No column has a known name for the effect. ${names(columns)} was taken, since nothing else changes with dose.`,
        doubtful: true,
      };
    }

    const rivals = normalised.filter((column) => this.displaces(column, named));
    const known = rivals.filter(({ meaning }) => meaning);
    const columns = [rivals, known].find(isOneEffect);
    if (columns) return { columns, warning: leftOut(columns, raw(columns)), doubtful: true };
    if (rivals.length > 0) return [...new Set([...rivals, ...named])];
    if (named.length > 1 && !areReplicates(named)) return named;
    // Where this stays flat and another column follows the doses, it may be the counter-screen of that one.
    const responding = this.isFlat(named[0])
      ? this.candidates.filter((column) => this.isOtherReadout(column, named))
      : [];
    if (responding.length > 0)
      return [
        ...responding.sort((a, b) => Number(measureOf(b.name).percent) - Number(measureOf(a.name).percent)),
        ...named,
      ];
    const others = isNormalised(named[0]) ? raw(named) : normalised.filter((column) => !named.includes(column));
    return { columns: named, warning: others.length > 0 ? leftOut(named, others) : undefined };
  }
}

/** How closely values follow the strength of the treatment: the size of their correlation. */
function orderedness(values: number[], doses: Column[], sample: Sample) {
  const rows = [...values.keys()].filter((row) => Number.isFinite(values[row]));
  const [d1, d2] = [doses[0], doses.at(1)].map((dose) => rows.map((row) => (dose && sample.numbers(dose)?.[row]) || 0));
  const [x, y] = [doseStrengths(d1, d2), rows.map((row) => values[row])].map((all) => {
    const centre = mean(all);
    return all.map((one) => one - centre);
  });
  return Math.abs(dot(x, y)) / Math.sqrt(dot(x, x) * dot(y, y));
}

/** The column of how many were tested, if the effects are counts out of it. */
export function findTotal(header: Header, sample: Sample, effects: Column[], doses: Column[]) {
  if (
    effects.some(
      (column) => saysNormalised(column) || measureOf(column.name).percent || /viabil|inhib/i.test(column.name),
    )
  )
    return undefined;
  const counts = effects.map((column) => sample.numbers(column) ?? []);
  const total = header.columns.find((column) => {
    const totals =
      ![...effects, ...doses].includes(column) &&
      !column.meaning &&
      (isTotal(column) || !isBookkeeping(column)) &&
      sample.numbers(column);
    if (!totals || totals.some((count) => count % 1 > 0)) return false;
    const pairs = counts.flatMap((values) =>
      values.flatMap((count, row) => (Number.isNaN(count) ? [] : [[count, totals[row]]])),
    );
    const within = pairs.every(([count, outOf]) => Number.isInteger(count) && count >= 0 && count <= outOf);
    // A total far above every count is a total of something else.
    if (!within || !pairs.some(([count, outOf]) => count > 0.2 * outOf)) return false;
    // A column of any other name is the total if shares of it follow the doses better than the counts do.
    const shares = counts[0].map((count, row) => count / totals[row]);
    return isTotal(column) || orderedness(shares, doses, sample) > orderedness(counts[0], doses, sample) + BETTER_ORDER;
  });
  const warning =
    total &&
    `${names(effects)} holds counts out of ${quote(total.name)}, and was read as a percentage of it. If it does not, set input.scale.`;
  return total && warning ? { total, warning } : undefined;
}

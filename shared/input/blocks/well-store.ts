import { LIMITS } from '../../limits.js';
import { formatCount } from '../../text.js';
import type { KeyColumns } from './key-columns.js';
import { fault, quoteAll, type Location } from '../messages.js';
import type { Column } from '../vocabulary/header.js';
import { isMissing } from '../vocabulary/numbers.js';
import { isClockOrDate } from '../vocabulary/times.js';
import { type Dose, NOTES, shownName, type Well, type WellSource } from '../well.js';
import { RowStore } from './row-store.js';
import { markFields, writeMark } from './split-columns.js';

/** Where each value sits in a stored well. Carried columns follow, then the marks of unused ones. */
export const FIELD = { group: 0, dose: 1, unit: 3, effect: 4, cellLine: 5, origin: 6, line: 7, carried: 8 } as const;
/** Both drugs' units share a field. */
export const UNIT_CODES = 1000;
/** So do a well's line, its replicate and its position. */
export const [REPLICATES, POSITIONS] = [1024, 2048];
const VALUE_CODES = 2_000_000;
const NAME_CHARACTERS = 1_000;

/** Where one source keeps what the store needs. A monotherapy file may lack some of the main file's columns. */
export interface StoredColumns extends Pick<KeyColumns, 'pooledCellLine' | 'unused' | 'described' | 'replicate'> {
  context: (Column | undefined)[];
  carried: (Column | undefined)[];
}

/** `pair` wells name both drugs. `shared` ones name one or none, and `second` ones come from the monotherapy file. */
export type GroupKind = 'pair' | 'shared' | 'second';

/** The wells with the same drugs and context. An absent drug's name is empty. */
export interface Group {
  kind: GroupKind;
  drugs: string[];
  context: string[];
}

/** Of `2`, `Rep 2` or `B`; else 0. */
const replicateNumber = (text: string) =>
  text === '' ? 0 : Number(/^\D*(\d{1,3})$/.exec(text)?.[1] ?? (/^[a-z]$/i.test(text) ? parseInt(text, 36) - 9 : 0));

const groupKey = ({ kind, drugs, context }: Group) => [kind, drugs[0], drugs[1], ...context].join('\0');

/** Gives each distinct text a number; the empty text has 0. */
class Dictionary {
  readonly texts = [''];
  private readonly codes = new Map([['', 0]]);

  constructor(private readonly most: number) {}

  code(text: string, at: Location, column?: Column) {
    const known = this.codes.get(text);
    if (known !== undefined) return known;
    if (this.texts.length >= this.most) {
      throw fault(
        'too-many-values',
        { ...at, column: column?.name },
        `the column has more than the limit of ${formatCount(this.most)} different values.`,
      );
    }
    // A slice of the file's text would keep its whole chunk in memory.
    const copy = structuredClone(text);
    this.codes.set(copy, this.texts.length);
    return this.texts.push(copy) - 1;
  }
}

/** Every well of a campaign, by group. Only the groups' names are sure to be in memory. */
export class WellStore {
  readonly store: RowStore;
  readonly units = new Dictionary(UNIT_CODES);
  readonly cellLines = new Dictionary(VALUE_CODES);
  /** Each file, sheet and plate, with a zero character between them. */
  readonly origins = new Dictionary(VALUE_CODES);
  readonly carried: Dictionary[];
  readonly firstMark: number;
  readonly plateField?: number;
  /** For each group, its rows with both doses above zero, whether or not they have an effect. */
  readonly combinations: number[] = [];
  readonly firstLines: number[] = [];
  /** For each described column and each group, the value that all its combinations have; null if they differ. */
  readonly described: (string | null)[][];
  /** The described columns that have more than one value, other than by the clock. */
  readonly varied = new Set<Column>();
  /** For each group, the failed plates whose wells it lacks, by their doses. */
  readonly lost = new Map<number, Map<string, string>>();
  private readonly firstValues: string[] = [];
  private readonly row: Float64Array;
  private readonly keys: string[] = [];
  private readonly numbers = new Map<string, number>();
  private pairs = 0;

  constructor(identity: KeyColumns) {
    this.described = identity.described.map(() => []);
    this.carried = identity.carried.map(() => new Dictionary(VALUE_CODES));
    const plate = identity.carried.findIndex(({ name }) => name === 'plate');
    if (plate >= 0) this.plateField = FIELD.carried + plate;
    this.firstMark = FIELD.carried + this.carried.length;
    this.store = new RowStore(this.firstMark + markFields(identity.unused.length));
    this.row = new Float64Array(this.store.width);
  }

  get groupCount() {
    return this.keys.length;
  }

  group(number: number): Group {
    const [kind, first, second, ...context] = this.keys[number].split('\0');
    return { kind: kind as GroupKind, drugs: [first, second], context };
  }

  find(group: Group) {
    return this.numbers.get(groupKey(group));
  }

  /** The group's number, which is new if the group is. */
  private enter(group: Group, at: Location) {
    const key = groupKey(group);
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    if ([...group.drugs, ...group.context].some((name) => name.length > NAME_CHARACTERS)) {
      throw fault(
        'name-too-long',
        at,
        `a name is longer than the limit of ${formatCount(NAME_CHARACTERS)} characters.`,
      );
    }
    if (group.kind === 'pair') this.pairs++;
    if (Math.max(this.pairs, this.keys.length - this.pairs) > LIMITS.blocks) {
      throw fault(
        'too-many-blocks',
        at,
        `the file has more than the limit of ${formatCount(LIMITS.blocks)} blocks. Split it.`,
      );
    }
    this.numbers.set(key, this.keys.length);
    this.combinations.push(0);
    this.firstLines.push(at.line ?? 0);
    return this.keys.push(key) - 1;
  }

  private describe(group: number, index: number, column: Column, value: string, isCombination: boolean) {
    if (value !== (this.firstValues[index] ??= value) && !isClockOrDate(value)) this.varied.add(column);
    const values = this.described[index];
    // A slice of the file's text would keep its whole chunk in memory.
    if (isCombination && values[group] !== value)
      values[group] = values[group] === undefined ? structuredClone(value) : null;
  }

  /** A well without an effect is not stored, but still names its block. */
  add(group: Group, well: Well, [first, second]: Dose[], source: WellSource, columns: StoredColumns) {
    const { row } = this;
    const { at, readAt } = well;
    const number = this.enter(group, at);
    const isCombination = first.dose > 0 && second.dose > 0;
    if (isCombination) this.combinations[number]++;
    if (well.note === NOTES.failedPlate && Number.isNaN(well.effect) && first.dose + second.dose > 0)
      this.lost.set(number, (this.lost.get(number) ?? new Map()).set(`${first.dose} ${second.dose}`, well.plate));
    if (Number.isNaN(well.effect)) return;
    if (this.store.count(number) >= LIMITS.rowsInBlock) throw this.tooManyRows(number, at);

    const label = (column?: Column) => (column ? source.label(well, column) : '');
    const coded = (values: Dictionary, column?: Column, text = label(column)) =>
      text === '' || isMissing(text) ? 0 : values.code(text, at, column);
    const { file, sheet = '' } = readAt ?? at;
    row[FIELD.group] = number;
    row[FIELD.dose] = first.dose;
    row[FIELD.dose + 1] = second.dose;
    row[FIELD.unit] = this.units.code(first.unit, at) + UNIT_CODES * this.units.code(second.unit, at);
    row[FIELD.effect] = well.effect;
    row[FIELD.cellLine] = coded(this.cellLines, columns.pooledCellLine);
    row[FIELD.origin] = this.origins.code(`${file}\0${sheet}\0${well.plate}`, at);
    const replicate = (well.replicate || replicateNumber(label(columns.replicate))) % REPLICATES;
    row[FIELD.line] = ((readAt ? 0 : (at.line ?? 0)) * REPLICATES + replicate) * POSITIONS + well.position + 1;
    columns.carried.forEach((column, i) => (row[FIELD.carried + i] = coded(this.carried[i], column)));
    row.fill(0, this.firstMark);
    columns.unused.forEach((column, i) => writeMark(row, this.firstMark, i, label(column)));
    columns.described.forEach((column, i) => this.describe(number, i, column, label(column), isCombination));
    this.store.add(row);
  }

  tooManyRows(number: number, at: Location) {
    const { drugs, context } = this.group(number);
    const names = [...context, ...drugs.map(shownName)].filter(Boolean);
    const block = names.length > 0 ? `the block of ${quoteAll(names)}` : 'the block';
    const cause = `${block} has more than the limit of ${formatCount(LIMITS.rowsInBlock)} rows. If it is several blocks, name the columns that tell them apart in input.blockBy.`;
    return fault('too-many-rows', at, cause);
  }
}

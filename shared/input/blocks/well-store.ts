import { LIMITS } from '../../limits.js';
import { formatCount } from '../../text.js';
import type { KeyColumns } from './key-columns.js';
import { fault, quoteAll, type Location } from '../messages.js';
import { RowStore } from './row-store.js';

/** Where each value sits in a stored well. Carried columns follow, then the marks of unused ones. */
export const FIELD = { group: 0, dose: 1, unit: 3, effect: 4, cellLine: 5, carried: 6 } as const;
/** Both drugs' units share a field. */
export const UNIT_CODES = 1000;
const VALUE_CODES = 2_000_000;
const NAME_CHARACTERS = 1_000;

/** Stand-ins for the first and the second drug's name where the file gives none. No cleaned name has an outer space. */
export const UNNAMED = [' 1', ' 2'];
export const shownName = (drug: string) => (UNNAMED.includes(drug) ? '' : drug);

/** `pair` wells name both drugs. `shared` ones name one or none, and `second` ones come from the monotherapy file. */
export type GroupKind = 'pair' | 'shared' | 'second';

/** The wells with the same drugs and context. An absent drug's name is empty. */
export interface Group {
  kind: GroupKind;
  drugs: string[];
  context: string[];
}

const groupKey = ({ kind, drugs, context }: Group) => [kind, drugs[0], drugs[1], ...context].join('\0');

/** Gives each distinct text a number; the empty text has 0. */
class Dictionary {
  readonly texts = [''];
  private readonly codes = new Map([['', 0]]);

  constructor(private readonly most: number) {}

  code(text: string, here: () => Location) {
    const known = this.codes.get(text);
    if (known !== undefined) return known;
    if (this.texts.length >= this.most) {
      throw fault(
        'too-many-values',
        here(),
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
  readonly carried: Dictionary[];
  readonly firstMark: number;
  readonly plateField?: number;
  /** For each group, its rows with both doses above zero, whether or not they have an effect. */
  readonly combinations: number[] = [];
  readonly firstLines: number[] = [];
  private readonly keys: string[] = [];
  private readonly numbers = new Map<string, number>();
  private pairs = 0;

  constructor(identity: KeyColumns, markFields: number) {
    this.carried = identity.carried.map(() => new Dictionary(VALUE_CODES));
    const plate = identity.carried.findIndex(({ name }) => name === 'plate');
    if (plate >= 0) this.plateField = FIELD.carried + plate;
    this.firstMark = FIELD.carried + this.carried.length;
    this.store = new RowStore(this.firstMark + markFields);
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
  enter(group: Group, here: () => Location) {
    const key = groupKey(group);
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    const at = here();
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

  add(well: Float64Array, here: () => Location) {
    const group = well[FIELD.group];
    if (this.store.count(group) >= LIMITS.rowsInBlock) throw this.tooManyRows(group, here());
    this.store.add(well);
  }

  tooManyRows(number: number, at: Location) {
    const { drugs, context } = this.group(number);
    const names = [...context, ...drugs.map(shownName)].filter(Boolean);
    const block = names.length > 0 ? `the block of ${quoteAll(names)}` : 'the block';
    const cause = `${block} has more than the limit of ${formatCount(LIMITS.rowsInBlock)} rows. If it is several blocks, name the columns that tell them apart in input.blockBy.`;
    return fault('too-many-rows', at, cause);
  }
}

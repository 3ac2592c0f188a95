import { notice, type Notice, SOME_FILE } from '../../notices.js';
import { counted } from '../../text.js';
import { blockIds } from './block-ids.js';
import type { Column } from '../vocabulary/header.js';
import { shownName } from '../well.js';
import type { DrugArrangement } from './several-drugs.js';
import type { KeyColumns } from './key-columns.js';
import { fault, quote, quoteAll, setting } from '../messages.js';
import { isMissing } from '../vocabulary/numbers.js';
import { FIELD, type Group, type WellStore } from './well-store.js';

/** Which groups of wells are blocks, and what each is called. */
export class BlockList {
  /** Each block's group, in order of first appearance. */
  readonly groups: number[] = [];
  /** The groups whose wells serve any block with their drug. */
  readonly pools: number[] = [];
  /** For a block's group, the group that lists more of its wells with the drugs the other way round. */
  readonly reversed = new Map<number, number>();
  /** The key columns that are not empty throughout. */
  readonly keys: Column[];
  readonly ids: string[];
  readonly notices: Notice[] = [];

  constructor(
    private readonly file: string,
    private readonly wells: WellStore,
    private readonly identity: KeyColumns,
    private readonly drugs: DrugArrangement,
  ) {
    this.sortGroups();
    if (this.groups.length === 0) {
      const cause = 'no row has two drugs. A file of single drugs goes beside a file of combinations.';
      throw fault('no-combinations', { file }, cause, setting({ monotherapy: SOME_FILE }));
    }
    const some = (column: Column, unlike = '') =>
      this.groups.some((number) => this.value(wells.group(number), column) !== unlike);
    const telling = identity.optional.some((column) => some(column, this.value(wells.group(this.groups[0]), column)));
    this.keys = identity.keys.filter((column) => some(column) && (telling || !identity.optional.includes(column)));
    this.checkKeys();
    this.warnOfSpellings();
    this.ids = blockIds(this.groups.length, (block) => this.idParts(wells.group(this.groups[block])));
  }

  value({ drugs, context }: Group, column: Column) {
    const index = this.identity.context.indexOf(column);
    return index >= 0 ? context[index] : shownName(drugs[column === this.drugs.pair[0].name ? 0 : 1]);
  }

  /** The setting that splits the blocks by more columns. */
  blockByWith(...more: Column[]) {
    return setting({ blockBy: [...new Set([...this.keys, ...more])].map(({ name }) => name) });
  }

  /** Names speak for themselves; a number needs its column's name. */
  private idParts(group: Group) {
    return this.keys.flatMap((column) => {
      const value = this.value(group, column);
      const role = column.meaning?.role;
      const third = this.drugs.third;
      if (value === '' || column === third?.nameKey) return [];
      if (column === third?.doseKey)
        return [`${third.label(third.nameKey ? this.value(group, third.nameKey) : '').name ?? column.name}-${value}`];
      if (!this.identity.context.includes(column) || role === 'cellLine') return [value];
      const label =
        role === 'batch' || (role === 'block' && column.name !== 'matrix') ? role : column.name.toLowerCase();
      return [`${label}-${value}`];
    });
  }

  private combinationCells(number: number, swap: number) {
    const rows = this.wells.store.rows(number);
    const cells = new Set<string>();
    for (let i = FIELD.dose; i < rows.length; i += this.wells.store.width) {
      if (rows[i] > 0 && rows[i + 1] > 0) cells.add(`${rows[i + swap]} ${rows[i + 1 - swap]}`);
    }
    return cells;
  }

  private sortGroups() {
    const { wells } = this;
    const { combinations } = wells;
    const anyCombination = combinations.some((count) => count > 0);
    const bothOrders: Record<'joined' | 'apart', string[][]> = { joined: [], apart: [] };
    const namesSplit = this.drugs.pair.some(({ name }) => name && this.identity.keys.includes(name));
    for (let number = 0; number < wells.groupCount; number++) {
      const group = wells.group(number);
      const [first, second] = group.drugs;
      // Some files write a drug alone as the drug with itself, or leave the experiment of such wells blank.
      const alone =
        anyCombination &&
        combinations[number] === 0 &&
        (first === second || this.identity.needsCombinations || group.context.some(isMissing));
      if (group.kind !== 'pair' || alone) {
        this.pools.push(number);
        continue;
      }
      const other = first === second ? undefined : wells.find({ ...group, drugs: [second, first] });
      if (other === undefined || (combinations[other] === 0 && anyCombination && group.context.some(isMissing))) {
        this.groups.push(number);
        continue;
      }
      // Orders that repeat each other's doses may be two schedules. Orders that complete each other are one grid.
      const theirs = this.combinationCells(other, 1);
      const apart = namesSplit && [...this.combinationCells(number, 0)].some((cell) => theirs.has(cell));
      const leads =
        combinations[number] === combinations[other] ? first < second : combinations[number] > combinations[other];
      if (apart || leads) this.groups.push(number);
      if (leads && !apart) this.reversed.set(number, other);
      if (leads && combinations[other] > 0) bothOrders[apart ? 'apart' : 'joined'].push(group.drugs);
    }
    for (const [how, pairs] of Object.entries(bothOrders)) {
      if (pairs.length === 0) continue;
      const outcome =
        how === 'apart' ? 'at the same doses. Each order is a block of its own' : 'and both were read as one block';
      this.notices.push(
        notice(
          'both-orders',
          `${counted(pairs.length, 'pair')} of drugs, such as ${quoteAll(pairs[0])}, came in both orders ${outcome}.`,
        ),
      );
    }
  }

  private checkKeys() {
    const { wells, identity, file } = this;
    const names = this.drugs.pair.flatMap(({ name }) => name ?? []);
    const namesAreKeys = names.every((column) => identity.keys.includes(column));
    const ids = this.keys.filter(({ meaning }) => meaning?.role === 'block');
    const described = this.keys.filter((column) => names.includes(column) || column === identity.cellLine);
    const rest = this.keys.filter((column) => !described.includes(column));
    const seen = new Map<string, number>();
    const reused = new Set<string>();
    for (const number of this.groups) {
      const group = wells.group(number);
      const at = { file, line: wells.firstLines[number] };
      const blank = this.keys.find(
        (column) => this.value(group, column) === '' && column !== this.drugs.third?.nameKey,
      );
      if (blank && wells.combinations[number] > 0 && !ids.some((column) => this.value(group, column))) {
        const cause =
          "the cell is empty, so the row's block is unknown. Fill it in on every row; merged cells fill only their first.";
        throw fault('missing-key', { ...at, column: blank.name }, cause);
      }
      const watched = !namesAreKeys ? this.keys : ids.some(({ name }) => name !== 'matrix') ? rest : undefined;
      if (!watched) continue;
      const key = watched.map((column) => this.value(group, column)).join('\0');
      const earlier = seen.get(key);
      if (earlier === undefined) seen.set(key, number);
      else if (namesAreKeys) reused.add(this.value(group, ids[ids.length - 1]));
      else {
        const [a, b] = [wells.group(earlier), group].map(({ drugs }) =>
          drugs.map((drug) => quote(shownName(drug))).join(' with '),
        );
        throw fault(
          'mixed-block',
          at,
          `input.blockBy puts ${a} and ${b} in one block. Keep them apart by their names.`,
          this.blockByWith(...names),
        );
      }
    }
    if (reused.size > 0) {
      this.notices.push(
        notice(
          'reused-block-id',
          `Several drug pairs or cell lines share the block id ${quoteAll([...reused], 3)}. Each is a block of its own.`,
        ),
      );
    }
  }

  private warnOfSpellings() {
    const spellings = new Map<string, string>();
    const variants = new Set<string>();
    const line = this.identity.cellLine ? this.identity.context.indexOf(this.identity.cellLine) : -1;
    for (let number = 0; number < this.wells.groupCount && variants.size < 3; number++) {
      const { drugs, context } = this.wells.group(number);
      [...drugs.map(shownName), context[line] ?? ''].forEach((name, i) => {
        const plain =
          (i < 2 ? 'drug' : 'line') +
          name
            .normalize('NFKC')
            .toLowerCase()
            .replace(/[\s_-]|\.$/g, '');
        const first = spellings.get(plain);
        if (name === '' || first === name) return;
        if (first === undefined) spellings.set(plain, name);
        else variants.add(`${quote(first)} and ${quote(name)}`);
      });
    }
    if (variants.size > 0) {
      this.notices.push(
        notice(
          'similar-names',
          `Names that differ only in case or punctuation were kept apart: ${[...variants].join('; ')}. If they are the same, spell them alike.`,
        ),
      );
    }
  }
}

import { notice, type Notice } from '../../notices.js';
import type { BlockList } from './block-list.js';
import type { KeyColumns } from './key-columns.js';
import { quote } from '../messages.js';
import type { Column } from '../vocabulary/header.js';
import { isMissing } from '../vocabulary/numbers.js';
import type { Group, WellStore } from './well-store.js';

/** Groups by drug and context, where a blank in a group's context matches anything. */
class ContextIndex {
  private readonly groups = new Map<string, number[]>();
  /** Each pattern of blanks that occurs. */
  readonly blanks = new Map<string, boolean[]>();

  constructor(private readonly ignored: boolean[]) {}

  private key(drug: string, context: string[], blanks: boolean[]) {
    return [drug, ...context.map((value, i) => (blanks[i] ? '' : value))].join('\0');
  }

  add(number: number, { drugs, context }: Group) {
    const blanks = context.map((value, i) => this.ignored[i] || isMissing(value));
    this.blanks.set(blanks.join(), blanks);
    for (const drug of new Set(drugs.some(Boolean) ? drugs.filter(Boolean) : [''])) {
      const key = this.key(drug, context, blanks);
      if (!this.groups.get(key)?.push(number)) this.groups.set(key, [number]);
    }
  }

  /** Each group once, in the order of the file. The empty drug finds the untreated wells. */
  find(drugs: string[], context: string[]) {
    const found = [...this.blanks.values()].flatMap((blanks) =>
      drugs.flatMap((drug) => this.groups.get(this.key(drug, context, blanks)) ?? []),
    );
    return [...new Set(found)].sort((a, b) => a - b);
  }
}

/** Finds the monotherapy and untreated wells that serve a block. */
export class SharedWells {
  /** Those of the block's own context. */
  readonly near: ContextIndex;
  /** Those under any block id, for a block that has none nearer. */
  readonly far: ContextIndex;
  readonly notices: Notice[] = [];

  constructor(wells: WellStore, list: BlockList, keys: KeyColumns) {
    const { context } = keys;
    // An "experiment" that no single drug shares with any combination only names each series.
    const namesSeries = ({ meaning }: Column, i: number) => {
      if (meaning?.role !== 'experiment' && meaning?.role !== 'batch') return false;
      const ofPairs = new Set(list.groups.map((number) => wells.group(number).context[i]));
      const ofSingles = list.pools.map((number) => wells.group(number).context[i]);
      return ofSingles.length > 0 && ofSingles.every((value) => !ofPairs.has(value) && !isMissing(value));
    };
    const numbering = context.filter((column, i) => keys.numbering.includes(column) || namesSeries(column, i));
    this.near = new ContextIndex([]);
    this.far = new ContextIndex(context.map((column) => numbering.includes(column)));
    for (const number of list.pools) {
      if (wells.store.count(number) === 0) continue;
      this.near.add(number, wells.group(number));
      if (numbering.length > 0) this.far.add(number, wells.group(number));
    }
    context.forEach((column, i) => {
      if (numbering.includes(column) || column.index < 0 || ![...this.near.blanks.values()].some((blanks) => blanks[i]))
        return;
      const first = wells.group(list.groups[0]).context[i];
      if (list.groups.every((number) => wells.group(number).context[i] === first)) return;
      this.notices.push(
        notice(
          'singles-serve-all',
          `Some monotherapy or untreated wells have no ${quote(column.name)}, so they serve the blocks of every ${quote(column.name)}.`,
        ),
      );
    });
  }
}

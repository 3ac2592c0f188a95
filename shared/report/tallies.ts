import { type Notice, notice } from '../notices.js';
import { counted, formatCount, printable } from '../text.js';

/** Something in a block's file that its row does not show. */
export interface BlockNotice extends Notice {
  /** Tells apart notices of one code that are counted apart, such as those of two models. */
  subject?: string;
  /** The run did not do what was asked, so even one such block is reported. */
  always?: true;
}

/** A notice as the first block has it, and how many blocks have its like. */
export type Tally = Notice & { blocks: number; firstBlock: string };

/** A notice about the data is the campaign's once it applies to this share of the blocks. */
const MANY_BLOCKS = 0.1;
const MOST_KINDS = 1000;

/** Counts the blocks that each kind of notice applies to. */
export class Tallies {
  private readonly kinds = new Map<string, Tally & Pick<BlockNotice, 'always'>>();

  add(id: string, notices: readonly BlockNotice[]): void {
    const byKind = new Map(notices.toReversed().map((each) => [`${each.code} ${each.subject ?? ''}`, each]));
    for (const [kind, each] of [...byKind].reverse()) {
      const known = this.kinds.get(kind);
      if (known) known.blocks++;
      else if (this.kinds.size < MOST_KINDS) this.kinds.set(kind, { ...each, blocks: 1, firstBlock: id });
    }
  }

  /** Those worth telling in a campaign of so many blocks, the commonest first. */
  list(total: number): Tally[] {
    return [...this.kinds.values()]
      .filter(({ blocks, always }) => always || blocks >= MANY_BLOCKS * total)
      .sort((a, b) => b.blocks - a.blocks)
      .map(({ code, message, suggestion, blocks, firstBlock }) => ({
        // A configuration applies to every block, so it is suggested only if every block asks for it.
        ...notice(code, message, blocks === total ? suggestion : undefined),
        blocks,
        firstBlock,
      }));
  }
}

export function tallyWarning({ message, blocks, firstBlock }: Tally, total: number): string {
  const share =
    blocks === total ? `All ${counted(total, 'block')}` : `${formatCount(blocks)} of ${counted(total, 'block')}`;
  return `${blocks === 1 ? `Block ${firstBlock}` : `${share}, such as ${firstBlock}`}: ${printable(message)}`;
}

export const tallyNotice = (tally: Tally, total: number) =>
  notice(tally.code, tallyWarning(tally, total), tally.suggestion);

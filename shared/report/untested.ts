import { type Notice, notice } from '../notices.js';
import { counted, formatCount, printable } from '../text.js';
import type { BlockReport } from './block-schema.js';

/** What to change, by what a block without a test lacks. */
const ADVICE = {
  wells:
    'If a column of wells or plates splits the file, name only the columns that tell blocks apart in input.blockBy.',
  combinations:
    'Check that both dose columns were found (input.columns), and that no column parts the combinations from the single drugs (input.blockBy).',
  'single-drugs':
    'Add wells of each drug alone, with 0 as the other dose. If they are in a file of their own, give it as the monotherapy file.',
  doses: 'Test each drug alone at four or more doses that span those of the combinations, with untreated wells.',
};

export type Lack = keyof typeof ADVICE;

/** A block with so few wells is a piece of an experiment, and not a small one. */
const FRAGMENT = 2;
const MOST_REASONS = 1000;

/** Null for a block that was tested, or that failed. */
export function lackOf({ status, overall, n, cells }: BlockReport): Lack | null {
  if (overall.p !== null || status === 'failed') return null;
  if (n <= FRAGMENT) return 'wells';
  if (!cells.some(({ d1, d2 }) => d1 > 0 && d2 > 0)) return 'combinations';
  const hasBothAlone = cells.some(({ d1, d2 }) => d1 > 0 && d2 === 0) && cells.some(({ d1, d2 }) => d1 === 0 && d2 > 0);
  return hasBothAlone ? 'doses' : 'single-drugs';
}

/** Finds the commonest reason for which blocks have no test. */
export class Untested {
  private readonly reasons = new Map<string, { id: string; reason: string; lack: Lack | null; blocks: number }>();

  add({ id, reason, lack }: { id: string; reason: string | null; lack: Lack | null }): void {
    // Reasons name their drugs, so blocks that lack the same thing count together.
    const kind = lack ?? reason ?? '';
    const known = this.reasons.get(kind);
    if (known) known.blocks++;
    else if (this.reasons.size < MOST_REASONS) {
      this.reasons.set(kind, { id, reason: reason ?? 'Too few wells can be compared.', lack, blocks: 1 });
    }
  }

  /** For a run in which no block was tested. */
  explain(total: number, code: 'nothing-tested' | 'all-blocks-failed'): Notice {
    const [{ id, reason, lack, blocks }] = [...this.reasons.values()].sort((a, b) => b.blocks - a.blocks);
    const opening = code === 'nothing-tested' ? 'Nothing could be tested.' : 'No block could be analysed.';
    const share =
      blocks === total ? `all ${counted(total, 'block')}` : `${formatCount(blocks)} of ${formatCount(total)} blocks`;
    const where = total === 1 ? '' : ` In ${share}, such as ${id}:`;
    return notice(code, `${opening}${where} ${printable(reason)}${lack ? ` ${ADVICE[lack]}` : ''}`);
  }
}

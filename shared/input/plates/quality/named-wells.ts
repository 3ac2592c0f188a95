import { quote } from '../../messages.js';
import { notice, type Notice } from '../../../notices.js';
import { counted, formatCount } from '../../../text.js';
import { wellName } from '../positions.js';

const PLATES_NAMED = 3;
const WELLS_NAMED = 12;

/** Counts wells, and names the first few of them by plate. */
export class NamedWells {
  count = 0;
  private readonly plates = new Set<string>();
  private readonly named = new Map<string, string[]>();

  /** @param word What the reader wrote in place of a number. */
  add(plate: string, position: number, word?: string): void {
    this.count++;
    if (this.plates.add(plate).size <= PLATES_NAMED && !this.named.has(plate)) this.named.set(plate, []);
    const name = position < 0 ? '' : wellName(position) + (word ? ` (${quote(word).slice(1, -1)})` : '');
    this.named.get(plate)?.push(name);
  }

  /** A sentence on what the wells lack, such as "no reading"; none if there are no such wells. */
  notices(code: string, lack: string, consequence = ''): Notice[] {
    if (this.count === 0) return [];
    const lists = [...this.named].map(([plate, wells]) => {
      if (wells[0] === '') return `${formatCount(wells.length)} on ${quote(plate)}`;
      const more = wells.length > WELLS_NAMED ? ` and ${formatCount(wells.length - WELLS_NAMED)} more` : '';
      return `${wells.slice(0, WELLS_NAMED).join(', ')}${more} on ${quote(plate)}`;
    });
    if (this.plates.size > PLATES_NAMED)
      lists.push(`and others on ${counted(this.plates.size - PLATES_NAMED, 'more plate')}`);
    const have = this.count === 1 ? 'has' : 'have';
    return [
      notice(
        code,
        `${counted(this.count, 'well')} ${have} ${lack}: ${lists.join('; ')}.${consequence && ` ${consequence}`}`,
      ),
    ];
  }
}

import { groupBy } from '../../../group-by.js';
import { quote } from '../../messages.js';
import { notice, type Notice } from '../../../notices.js';
import { counted } from '../../../text.js';
import type { Plate } from '../plate.js';

/** Noise never puts this many wells of two real plates in the same order. */
const COMPARED_WELLS = 48;

/** The order of a plate's first readings, which a copy keeps, as does a blank-subtracted or rescaled one. */
function ranking({ wells }: Plate): string | undefined {
  const signals = wells.map(({ signal }) => signal).filter((signal) => !Number.isNaN(signal));
  const first = signals.slice(0, 2 * COMPARED_WELLS);
  if (new Set(first).size < COMPARED_WELLS) return undefined;
  return [...first.keys()].sort((a, b) => first[a] - first[b]).join();
}

/** Warns of a plate that is another one over again, since it would count as a replicate. */
export function copiedPlates(plates: readonly Plate[]): Notice[] {
  const alike = groupBy(plates, ranking);
  alike.delete(undefined);
  const copies = [...alike.values()].flatMap(([first, ...others]) => others.map((copy) => [copy, first]));
  if (copies.length === 0) return [];
  const [copy, first] = copies[0].map(({ name }) => quote(name));
  const more = copies.length > 1 ? `, and ${counted(copies.length - 1, 'more plate')} likewise` : '';
  return [
    notice(
      'copied-plate',
      `The plate ${copy} looks like a copy of ${first}, or a calculation from it${more}. As a replicate it makes the intervals too narrow: leave it out of the list of plates.`,
    ),
  ];
}

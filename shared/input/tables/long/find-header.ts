import { cleanText, isFilled, type Row } from '../../formats/row.js';
import type { InputOptions } from '../../schema.js';
import { plainName, recognise } from '../../vocabulary/column-names.js';
import type { TableLayout, Match } from '../layout.js';
import { isMissing, isNumber, looksNumeric } from '../../vocabulary/numbers.js';
import { knownUnit } from '../../vocabulary/units.js';

/** A header, and one row for each well or each dose pair. */
export const long: TableLayout = { name: 'long', match: findHeader };

/** The score of a header that names two doses and an effect. */
export const FULL_HEADER = 120;

/** Which of a row's cells are numbers. */
const shape = (row?: Row) =>
  row?.cells
    .slice(0, 1000)
    .map((cell) => +isNumber(cell))
    .join('')
    .replace(/0+$/, '') ?? '';
const filled = ({ cells }: Row) => cells.filter(isFilled).length;

/** A row with numbers where a neighbour has them, or with gaps between two such rows, whatever its words are. */
function isData(shapes: string[], head: Row[], i: number) {
  const [above, own, below] = [shapes[i - 1], shapes[i], shapes[i + 1]];
  return own
    ? own === above || own === below
    : Boolean(above) && above === below && head[i].cells.filter(isFilled).some(isMissing);
}

const isUnit = (cell: string) => isMissing(cell) || knownUnit(cell.replace(/[()[\]]/g, '')) !== undefined;

/** The row of words above the first rows of numbers, passing over a row of units. */
function aboveNumbers(head: Row[], shapes: string[]) {
  const steady = shapes.findIndex(
    (own, i) =>
      i > 0 &&
      /1.*1/.test(own) &&
      shapes[i + 1] &&
      filled(head[i - 1]) >= filled(head[i]) - 1 &&
      own !== shapes[i - 1] &&
      !isData(shapes, head, i - 1),
  );
  const first = steady > 0 ? steady : head.findIndex((row) => row.cells.filter(looksNumeric).length > 1);
  if (first <= 0) return undefined;
  const units = head[first - 1].cells.filter(isUnit).length >= Math.max(2, head[first - 1].cells.length - 1);
  // A first row of data may lack its doses.
  const partial =
    shapes[first - 1] && !shapes[first - 2] && first > 1 && filled(head[first - 2]) > filled(head[first - 1]);
  return head[first - (first > 1 && (units || partial) ? 2 : 1)];
}

/** The header is the first row with the most known names; where few are known, the one above the first numbers. */
function findHeader(head: Row[], chosen: InputOptions['columns']): Match {
  const given = new Map(
    Object.entries(chosen).flatMap(([key, names]) =>
      [names ?? []]
        .flat()
        .map((name) => [plainName(name), key === 'effect' ? key : key.startsWith('drug') ? 'drug' : 'dose']),
    ),
  );
  let best = { header: head[0], score: 0, complete: false };
  const shapes = head.map(shape);
  for (const [i, header] of head.entries()) {
    if (isData(shapes, head, i)) continue;
    const names = header.cells.slice(0, 1000).filter((cell) => /\p{L}/u.test(cell));
    const roles = names.flatMap((name) => given.get(plainName(name)) ?? recognise(cleanText(name))?.role ?? []);
    const doses = roles.filter((role) => role === 'dose').length;
    const complete = doses > 0 && roles.includes('effect');
    const score = (complete ? 100 : 0) + Math.min(doses, 2) * 10 + new Set(roles).size;
    if (score > best.score && header.cells.filter(isFilled).length > 1) best = { header, score, complete };
    if (complete && doses > 1) break;
  }
  if (best.score >= FULL_HEADER) return { ...best, layout: long };
  const above = aboveNumbers(head, shapes);
  // A title may hold a known word or two, as `Dose response` does.
  const isTitle = above && above.line > best.header.line && filled(above) > filled(best.header);
  if (above && (best.score < 20 || isTitle)) best = { header: above, score: Math.min(best.score, 19), complete: false };
  return { ...best, layout: long };
}

import { cleanText, isFilled } from '../../formats/row.js';
import { recognise } from '../../vocabulary/column-names.js';
import { isNumber } from '../../vocabulary/numbers.js';
import { isRoleHeader, roleWord } from '../../vocabulary/roles.js';
import { readTreatment } from '../../vocabulary/treatment-label.js';

/** The other labels of such a column are controls. */
const DOSED_SHARE = 0.5;

const dosesOf = (label = '') => {
  const drugs = readTreatment(label);
  return drugs?.every(({ number }) => number !== '') ? drugs : undefined;
};

/** Prism heads the replicates of a column once. */
function withSubcolumns(names: string[], rows: string[][]): string[] {
  const isFurther = (i: number) => names[i] === '' && rows.some((cells) => isNumber(cells[i]));
  let first = -1;
  return names.map((name, i) => {
    if (name !== '') first = i;
    return first >= 0 && (isFurther(i) || (name !== '' && isFurther(i + 1)))
      ? `${names[first]} ${i - first + 1}`
      : name;
  });
}

/**
 * For a table or a map with no columns of doses, but one whose labels hold drugs and their doses: its header and rows
 * with a name and a dose for each drug in that column's place. Undefined for any other.
 */
export function splitTreatments(names: string[], rows: string[][]) {
  if (names.filter((name) => recognise(name)?.role === 'dose').length > 0) return undefined;
  const labelled = names.map((_, i) =>
    rows.some((cells) => /\d/.test(cells[i] ?? '') && !isNumber(cells[i]))
      ? rows.flatMap((cells) => [dosesOf(cells[i]) ?? []])
      : [],
  );
  const index = labelled.findIndex(
    (labels) =>
      labels.some(({ length }) => length > 1) &&
      labels.filter(({ length }) => length > 0).length >= DOSED_SHARE * rows.length,
  );
  if (index < 0) return undefined;
  // A third drug must keep its place in every row. Pairs may come in any order.
  const triple = labelled[index].find(({ length }) => length > 2)?.map(({ name }) => name);
  const places = (triple ?? ['', '']).map((_, place) => place);
  const hasRoles = !names.some(isRoleHeader);

  function cellsOf(label: string): string[] {
    const drugs = dosesOf(label);
    const placed = places.map((place) => (triple ? drugs?.find(({ name }) => name === triple[place]) : drugs?.[place]));
    // Whatever else it says, such as "blank" or a drug that has no place, is left to the reader of names and roles.
    const isRead = drugs?.every((drug) => placed.includes(drug));
    const role = !isRead && roleWord(cleanText(label)) ? label : '';
    const cells = placed.flatMap((drug, place) =>
      isRead || role || place > 0 ? [drug?.name ?? '', drug ? `${drug.number} ${drug.unit}` : '0'] : [label || '?', ''],
    );
    return hasRoles ? [...cells, role] : cells;
  }
  const own = [...places.flatMap((place) => [`drug${place + 1}`, `conc${place + 1}`]), ...(hasRoles ? ['role'] : [])];
  return {
    names: withSubcolumns(names, rows).toSpliced(index, 1, ...own),
    cells: (cells: string[]) =>
      cells.filter(isFilled).length > 1 ? cells.toSpliced(index, 1, ...cellsOf(cells[index] ?? '')) : cells,
  };
}

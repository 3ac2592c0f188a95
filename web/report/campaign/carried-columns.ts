import type { ResultRow } from '../../../shared/report/result-schema.js';

export const carriedValue = ({ annotations }: Pick<ResultRow, 'annotations'>, column: string) =>
  Object.hasOwn(annotations, column) ? annotations[column] : null;

/** The file's other columns that tell blocks apart, such as a drug's target. */
export function carriedColumns(rows: readonly ResultRow[]): string[] {
  const names = new Set(rows.flatMap(({ annotations }) => Object.keys(annotations)));
  return [...names].filter((name) => rows.some((row) => carriedValue(row, name) !== carriedValue(rows[0], name)));
}

const MECHANISM = /target|mechanism|moa|pathway|class/i;

/** Worth their room in a list before they are asked for. */
const mechanismColumns = (columns: readonly string[]) => columns.filter((name) => MECHANISM.test(name));

export const searchWords = (search: string) => search.toLowerCase().split(/\s+/).filter(Boolean);

/** What stands under a name: the mechanisms, and any other carried value that the search has found. */
export function carriedNote(row: Pick<ResultRow, 'annotations'>, columns: readonly string[], search: string): string {
  const words = searchWords(search);
  const mechanisms = mechanismColumns(columns);
  const notes = columns.flatMap((column) => {
    const value = carriedValue(row, column);
    if (!value || mechanisms.includes(column)) return value || [];
    return words.some((word) => value.toLowerCase().includes(word)) ? `${column} ${value}` : [];
  });
  return notes.join(' · ');
}

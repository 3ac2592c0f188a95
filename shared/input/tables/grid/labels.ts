import { cleanText, isFilled, type Row } from '../../formats/row.js';
import { plainName, recognise } from '../../vocabulary/column-names.js';
import { looksNumeric } from '../../vocabulary/numbers.js';

const LABELS = ['drug1', 'drug2', 'cellLine', 'title', 'unit1', 'unit2', 'block'] as const;
export type Label = (typeof LABELS)[number] | 'unit';
/** What is known of a grid beside its doses and effects. */
export type Labels = Partial<Record<Label, string>>;

/** The long table that grids become. `matrix` tells apart grids with the same labels. */
export const MATRIX_HEADER = ['matrix', ...LABELS, 'd1', 'd2', 'response'];

/** Combenefit ends each axis with `(=Agent 1)` or `(=Agent 2)`. */
export const isAxisMark = (cell: string) => /^\s*\(\s*=\s*agent\s*[12]\s*\)\s*$/i.test(cell);

/** Reads `Drug1:,name`, `Drug1,name` or `Drug1: name`. */
export function readLabel(row: Row): [Label, string] | undefined {
  const [first, ...others] = row.cells.filter(isFilled).map(cleanText);
  if (first === undefined || isAxisMark(first) || others.filter(looksNumeric).length > 1) return undefined;
  const [name, ...inline] = first.split(':');
  const value = inline.join(':').trim() || (others[0] ?? '');
  if (plainName(name) === 'title') return ['title', value];
  const meaning = /^[-\d.]/.test(name) ? undefined : recognise(name);
  const side = /^(1|a|r|row)$/.test(meaning?.tag ?? '') ? 1 : /^(2|b|c|col|column)$/.test(meaning?.tag ?? '') ? 2 : 0;
  if (meaning?.role === 'drug' && side) return [`drug${side}`, value];
  if (meaning?.role === 'unit') return [side ? `unit${side}` : 'unit', value];
  return meaning?.role === 'cellLine' || meaning?.role === 'block' ? [meaning.role, value] : undefined;
}

/** Numbers the grids that have the same labels. Replicates of one another share a number, and so a block. */
export class GridNumbers {
  private readonly counts = new Map<string, number>();
  private readonly replicated = new Map<string, number>();

  /** The first cells of each of a grid's long rows. */
  identity(labels: Labels, replicate = false) {
    const key = [labels.drug1, labels.drug2, labels.cellLine, labels.title, labels.block].join('\0');
    let number = replicate ? this.replicated.get(key) : undefined;
    if (number === undefined) this.counts.set(key, (number = (this.counts.get(key) ?? 0) + 1));
    if (replicate) this.replicated.set(key, number);
    const units: Labels = { unit1: labels.unit, unit2: labels.unit };
    return [String(number), ...LABELS.map((label) => labels[label] ?? units[label] ?? '')];
  }
}

import {
  contrastRowSchema,
  panelVerdictSchema,
  repeatVerdictSchema,
  selectivityRowSchema,
} from '../campaign/schema.js';
import { contextText } from '../campaign/wording.js';
import type { CsvLayout, Field } from './csv.js';

export type FlatRow = { context: Record<string, string> };

function layoutOf(header: string[]): CsvLayout<FlatRow> {
  const fieldOf = (row: FlatRow, column: string): Field => {
    const value: Field | boolean | string[] = Reflect.get(row, column);
    if (column === 'context') return contextText(row);
    return Array.isArray(value) ? value.join(';') : typeof value === 'boolean' ? String(value) : value;
  };
  return { header, fields: (row) => header.map((column) => fieldOf(row, column)) };
}

/** Members and maps are in the JSON lines alone. */
export const COMBINED_LAYOUTS = {
  repeats: layoutOf(repeatVerdictSchema.keyof().options),
  panel: layoutOf(panelVerdictSchema.keyof().options),
  contrasts: layoutOf(contrastRowSchema.keyof().options),
  selectivity: layoutOf(selectivityRowSchema.keyof().options),
};

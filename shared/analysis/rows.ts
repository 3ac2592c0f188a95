import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Observations } from '../model/results.js';
import type { Row } from './row.js';

function refuse(index: number, column: string, value: unknown, wanted: string): never {
  const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw new InputError('bad-value', `rows[${index}].${column} is ${shown}, but it must be ${wanted}.`, { column });
}

/** Checks one block's rows, and copies them by column. */
export function observationsOf(rows: readonly Row[]): Observations {
  if (rows.length > LIMITS.rowsInBlock) {
    throw new InputError(
      'limit-exceeded',
      `There are ${rows.length} rows; the limit for a block is ${LIMITS.rowsInBlock}.`,
    );
  }
  const observations: Observations = { d1: [], d2: [], effect: [], columns: {} };
  const kept: object[] = [];
  const names = new Set<string>();
  rows.forEach((row, index) => {
    if (row.effect === null || Number.isNaN(row.effect)) return;
    if (!Number.isFinite(row.effect)) refuse(index, 'effect', row.effect, 'a number or null');
    for (const dose of ['d1', 'd2'] as const) {
      if (!(Number.isFinite(row[dose]) && row[dose] >= 0)) refuse(index, dose, row[dose], 'a dose of zero or more');
      observations[dose].push(row[dose] + 0);
    }
    observations.effect.push(row.effect);
    kept.push(row);
    for (const name in row) names.add(name);
  });
  for (const name of ['d1', 'd2', 'effect']) names.delete(name);
  observations.columns = Object.fromEntries([...names].map((name) => [name, columnOf(kept, name)]));
  return observations;
}

/** Numbers if every value is one; otherwise text. */
function columnOf(rows: object[], name: string): (number | string | null)[] {
  const values = rows
    .map((row): unknown => Reflect.get(row, name))
    .map((value) => (Number.isNaN(value) ? null : (value ?? null)));
  const numeric = values.every((value) => value === null || typeof value === 'number');
  return values.map((value) => (value === null ? null : numeric ? Number(value) : String(value)));
}

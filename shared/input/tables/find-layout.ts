import type { Row } from '../formats/row.js';
import type { InputOptions } from '../schema.js';
import type { TableLayout, Match } from './layout.js';
import { FULL_HEADER, long } from './long/find-header.js';
import { matrix } from './grid/labelled-matrix.js';
import { plainGrid } from './grid/plain-grid.js';

/** Tried in this order, unless the rows have the full header of a long table. */
const OTHER_LAYOUTS: TableLayout[] = [matrix, plainGrid];

export function findLayout(head: Row[], chosen: InputOptions['columns']): Match {
  const table = long.match(head, chosen) as Match;
  if (table.score >= FULL_HEADER) return table;
  for (const layout of OTHER_LAYOUTS) {
    const match = layout.match(head, chosen);
    if (match) return match;
  }
  return table;
}

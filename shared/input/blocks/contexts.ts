import type { Column } from '../vocabulary/header.js';
import { isBlankMark, readMark, splitsWells } from './split-columns.js';
import type { StoredWells } from './store-wells.js';
import type { BlockBuilder } from './block-builder.js';
import type { BlockWells } from './block-wells.js';

/** Whether a block's wells come from more than one strain, time point, condition or study. */
function mixes({ doses: [d1, d2], ownCount }: BlockWells, marks: number[], { meaning }: Column) {
  const values = new Set(marks.filter((mark) => !isBlankMark(mark)));
  // A value for every well or two is a label or a clock.
  if (values.size < 2 || values.size > marks.length / 3) return false;
  if (meaning?.role === 'strain' || meaning?.role === 'time') return true;
  // A condition may only say `alone` or `combined`, and single drugs may come from a study of their own.
  const combined = new Set(marks.filter((_, i) => d1[i] > 0 && d2[i] > 0));
  const seen = new Map<string, number>();
  const repeats = marks.some((mark, i) => {
    const cell = `${d1[i]} ${d2[i]}`;
    const earlier = seen.get(cell) ?? seen.set(cell, mark).get(cell);
    if (earlier === undefined || earlier === mark || isBlankMark(mark) || isBlankMark(earlier)) return false;
    const among = [mark, earlier].filter((value) => combined.has(value)).length;
    return among === 2 || (among === 1 && meaning?.role === 'condition' && d1[i] + d2[i] > 0);
  });
  return (
    repeats ||
    splitsWells(...([d1, d2, marks].map((column) => column.slice(0, ownCount)) as [number[], number[], number[]]))
  );
}

/** The columns of context that some block would pool. The others stay out of the keys, and so out of the ids. */
export function pooledContexts({ keys, wells }: StoredWells, builder: BlockBuilder) {
  const open = new Set(keys.watched.filter((column) => wells.varied.has(column)));
  const pooled = new Set<Column>();
  for (let index = 0; index < builder.list.groups.length && pooled.size < open.size; index++) {
    const found = builder.gather(index);
    for (const column of open) {
      const place = keys.unused.indexOf(column);
      const marks = found.rows.map((rows, i) => readMark(rows, found.starts[i] + wells.firstMark, place));
      if (!pooled.has(column) && mixes(found, marks, column)) pooled.add(column);
    }
  }
  return keys.watched.filter((column) => pooled.has(column));
}

/** Each well keeps a short hash, its mark, of each unused column. Three marks fit in one stored number. */
const MARK_VALUES = 2 ** 17;
const MARKS_A_FIELD = 3;
const PLACES = [1, MARK_VALUES, MARK_VALUES ** 2];

export const markFields = (columns: number) => Math.ceil(columns / MARKS_A_FIELD);

function markOf(text: string) {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash ^ (hash >>> 15)) & (MARK_VALUES - 1);
}

/** The wells of a second file have the mark 0. */
const BLANK_MARKS = [0, ...['', 'NA', 'N/A', '-'].map(markOf)];
export const isBlankMark = (mark: number) => BLANK_MARKS.includes(mark);

export function writeMark(well: Float64Array, firstMark: number, column: number, text: string) {
  const mark = markOf(text);
  const field = firstMark + Math.floor(column / MARKS_A_FIELD);
  well[field] += mark * PLACES[column % MARKS_A_FIELD];
}

export function readMark(rows: Float64Array, firstMark: number, column: number) {
  const field = rows[firstMark + Math.floor(column / MARKS_A_FIELD)];
  return Math.floor(field / PLACES[column % MARKS_A_FIELD]) % MARK_VALUES;
}

/**
 * Whether a column's values divide a block's wells into experiments of their own: each value repeats most of the
 * block's combinations, or has a whole grid to itself. Well positions and other measurements do neither.
 */
export function splitsWells(d1: number[], d2: number[], marks: number[]) {
  if (marks.every((mark) => mark === marks[0]) || new Set(marks).size > marks.length / 3) return false;
  const parts = new Map<number, { cells: Set<string>; first: Set<number>; second: Set<number> }>();
  const combinations = new Set<string>();
  const firstMarks = new Map<string, number>();
  let overlap = false;
  marks.forEach((mark, i) => {
    const cell = `${d1[i]} ${d2[i]}`;
    if (!firstMarks.has(cell)) firstMarks.set(cell, mark);
    overlap ||= firstMarks.get(cell) !== mark;
    if (d1[i] === 0 || d2[i] === 0) return;
    const part = parts.get(mark) ?? { cells: new Set(), first: new Set(), second: new Set() };
    parts.set(mark, part);
    part.cells.add(cell);
    part.first.add(d1[i]);
    part.second.add(d2[i]);
    combinations.add(cell);
  });
  const experiments = [...parts.values()].filter(({ cells, first, second }) => {
    const repeats = cells.size >= Math.max(2, 0.7 * combinations.size);
    return repeats || (first.size > 1 && second.size > 1 && cells.size >= 0.9 * first.size * second.size);
  });
  const firstDoses = experiments.flatMap(({ first }) => [...first]);
  const secondDoses = experiments.flatMap(({ second }) => [...second]);
  const ownDoses = [firstDoses, secondDoses].every((doses) => new Set(doses).size === doses.length);
  // The halves of one grid neither overlap nor have doses of their own.
  return (overlap || ownDoses) && experiments.length > 1 && experiments.length >= parts.size / 2;
}

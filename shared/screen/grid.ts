import { type Cells, combinationDoses } from '../model/cells.js';

/** A grid with this share of its cells is a checkerboard, although its diagonals are rays too. */
const FULL_GRID = 0.6;

/** Whether so many combinations of so many doses fill most of a checkerboard, as opposed to lying on rays. */
export const fillsGrid = (combinations: number, doses1: number, doses2: number) =>
  combinations >= FULL_GRID * doses1 * doses2;

export const isCheckerboard = (cells: Cells) =>
  fillsGrid(cells.size - cells.mono, combinationDoses(cells, 1).length, combinationDoses(cells, 2).length);

/** For each cell, the cells at the next lower and higher dose of one drug, with the other's dose the same. */
export function neighbours({ d1, d2, size }: Cells): number[][] {
  const found = d1.map((): number[] => []);
  for (const [held, moved] of [
    [d1, d2],
    [d2, d1],
  ]) {
    const order = [...d1.keys()].sort((a, b) => held[a] - held[b] || moved[a] - moved[b]);
    for (let i = 1; i < size; i++) {
      const a = order[i - 1];
      const b = order[i];
      if (held[a] !== held[b]) continue;
      found[a].push(b);
      found[b].push(a);
    }
  }
  return found;
}

/** The combinations that no other passes in both doses: a checkerboard's top corner, or the ends of rays. */
export function topCells({ d2, size, mono }: Cells): number[] {
  const top: number[] = [];
  // Combinations are sorted by the first drug's dose, and then by the second's.
  for (let cell = size - 1; cell >= mono; cell--) if (!(d2[cell] <= d2[top[top.length - 1]])) top.push(cell);
  return top;
}

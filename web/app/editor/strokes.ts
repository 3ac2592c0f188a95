import { columnOf, positionAt, rowOf, wellName } from '../../../shared/input/plates/positions.js';

/** A drag from one well to another, which are the corners of a rectangle. */
export interface Stroke {
  from: number;
  to: number;
}

export function wellsOf({ from, to }: Stroke): number[] {
  const [rows, columns] = [rowOf, columnOf].map((of) =>
    Array.from({ length: Math.abs(of(to) - of(from)) + 1 }, (_, i) => Math.min(of(from), of(to)) + i),
  );
  return rows.flatMap((row) => columns.map((column) => positionAt(row, column)));
}

export function rangeOf(stroke: Stroke): string {
  const wells = wellsOf(stroke);
  return [...new Set([wells[0], wells[wells.length - 1]])].map(wellName).join('-');
}

/** Any wells as a few rectangles, such as `A1-H1, A12`. */
export function rangesOf(wells: readonly number[]): string {
  const left = new Set(wells.toSorted((a, b) => a - b));
  const ranges: string[] = [];
  for (const from of left) {
    const grown = (to: number, step: number): number =>
      columnOf(to + step) >= columnOf(to) && wellsOf({ from, to: to + step }).every((well) => left.has(well))
        ? grown(to + step, step)
        : to;
    const stroke = { from, to: grown(grown(from, positionAt(0, 1)), positionAt(1, 0)) };
    for (const well of wellsOf(stroke)) left.delete(well);
    ranges.push(rangeOf(stroke));
  }
  return ranges.join(', ');
}

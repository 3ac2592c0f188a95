import { printable } from '../../shared/text.js';

export interface Column<Row> {
  title: string;
  right?: true;
  /** Left out where no row has any text for it. */
  optional?: true;
  text(row: Row): string;
}

export function significant(value: number | null, digits: number): string {
  if (value === null) return '-';
  const size = Math.abs(value);
  if (size !== 0 && size < 0.001) return value.toExponential(1);
  return size >= 10 ** (digits - 1) && size < 1e6 ? value.toFixed(0) : value.toPrecision(digits);
}

export const points = (value: number | null) => value?.toFixed(1) ?? '-';

export const doseText = (dose: number, unit: string | null) =>
  `${Number(dose.toPrecision(4))}${unit ? ` ${unit}` : ''}`;

export const intervalTitle = (level: number) => `${Number((100 * level).toPrecision(10))}% interval`;

export const tauInterval = ({ tauLower, tauUpper }: Record<'tauLower' | 'tauUpper', number | null>) =>
  tauLower === null && tauUpper === null ? '-' : `${significant(tauLower, 3)} to ${significant(tauUpper, 3)}`;

/** The lines of a table whose columns are aligned with spaces. */
export function textTable<Row>(rows: readonly Row[], columns: Column<Row>[]): string[] {
  const padded = columns
    .filter(({ optional, text }) => !optional || rows.some((row) => text(row) !== ''))
    .map(({ title, right, text }) => {
      const cells = [title, ...rows.map((row) => printable(text(row)))];
      const width = Math.max(...cells.map((cell) => cell.length));
      return cells.map((cell) => (right ? cell.padStart(width) : cell.padEnd(width)));
    });
  return padded[0].map((_, line) =>
    padded
      .map((cells) => cells[line])
      .join('  ')
      .trimEnd(),
  );
}

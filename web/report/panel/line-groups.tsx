import { Choice } from '../controls/choice.js';
import type { Report } from '../report.js';

/** A column of the table of lines, by its name; null for none. */
export type Grouping = string | null;

export const UNKNOWN_GROUP = 'unknown';

/** Each line's group in that column. */
export function groupOfLine({ combined: { lines } }: Report, column: string): (line: string) => string {
  const position = lines?.columns.indexOf(column) ?? -1;
  const groups = new Map(lines?.matched.map(({ cellLine, groups }) => [cellLine, groups[position]]));
  return (line) => groups.get(line) ?? UNKNOWN_GROUP;
}

export function GroupChoice(props: { report: Report; value: Grouping; onChange: (column: Grouping) => void }) {
  const columns = props.report.combined.lines?.columns ?? [];
  if (columns.length === 0) return null;
  const options = [{ value: null, label: 'Nothing' }, ...columns.map((value) => ({ value, label: value }))];
  return <Choice label="Group lines by" options={options} value={props.value} onChange={props.onChange} />;
}

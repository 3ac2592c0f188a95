import { groupBy } from '../group-by.js';
import { quoteAll } from '../input/messages.js';
import { type Notice, notice } from '../notices.js';
import { median, threeDigits } from '../numerics/statistics.js';
import { counted, printable } from '../text.js';
import { lineKey, type LineTable } from './line-table.js';
import type { LinesSummary } from './schema.js';

/** A column of numbers with more values than this is a measurement, and is split at its median. */
const MOST_CODES = 4;
const NAMES_SHOWN = 20;

/** A column's values as groups. Spellings that differ only in case are one group. */
function groupsOf(values: (string | null)[]): (string | null)[] {
  const known = values.filter((value) => value !== null);
  const numbers = known.map((value) => Number(value.replace(',', '.')));
  if (numbers.every(Number.isFinite) && new Set(numbers).size > MOST_CODES) {
    const middle = median(numbers);
    const above = `above ${threeDigits(middle)}`;
    const below = `up to ${threeDigits(middle)}`;
    return values.map((value) => value && (Number(value.replace(',', '.')) > middle ? above : below));
  }
  const spellings = groupBy(known, (value) => value.toLowerCase());
  return values.map((value) => value && (spellings.get(value.toLowerCase())?.[0] ?? value));
}

/** Finds each of the data's lines in the table: by its exact name, or else by the only one that is spelt much alike. */
export function matchLines({ name, sha256, columns, lines }: LineTable, inData: readonly string[]): LinesSummary {
  const exact = new Map(lines.map((line) => [line.name, line]));
  const alike = groupBy(lines, (line) => lineKey(line.name));
  const found = inData.flatMap((cellLine) => {
    const near = alike.get(lineKey(cellLine));
    const line = exact.get(cellLine) ?? (near?.length === 1 ? near[0] : undefined);
    return line ? { cellLine, line } : [];
  });
  const groups = columns.map((_, column) => groupsOf(found.map(({ line }) => line.values[column])));
  const matchedNames = new Set(found.map(({ cellLine }) => cellLine));
  const usedLines = new Set(found.map(({ line }) => line));
  return {
    name,
    sha256,
    columns,
    matched: found.map(({ cellLine }, at) => ({ cellLine, groups: groups.map((column) => column[at]) })),
    notInTable: inData.filter((cellLine) => !matchedNames.has(cellLine)),
    notInData: lines.filter((line) => !usedLines.has(line)).map((line) => line.name),
  };
}

export function unmatchedNotices({ name, notInTable, notInData }: LinesSummary): Notice[] {
  const listed = (names: string[]) => quoteAll(names, NAMES_SHOWN);
  const lacking = `${printable(name)} has no row for ${counted(notInTable.length, 'line')} of the data, which no contrast includes: ${listed(notInTable)}. Check the spelling, or add them.`;
  const spare = `The data lack ${counted(notInData.length, 'line')} of ${printable(name)}: ${listed(notInData)}.`;
  return [
    ...(notInTable.length > 0 ? [notice('lines-not-in-table', lacking)] : []),
    ...(notInData.length > 0 ? [notice('lines-not-in-data', spare)] : []),
  ];
}

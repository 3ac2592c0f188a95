import { recognise } from './column-names.js';
import { roughNumber } from './numbers.js';

export interface Time {
  value: number;
  unit: string | null;
}

export const isTimeColumn = (name: string) => recognise(name)?.role === 'time';

/** When a well was read, and not how long it was treated. */
export const isClockOrDate = (text: string) => /\d:\d\d|\d[-/]\d+[-/]\d/.test(text);

const UNITS: [unit: string, pattern: RegExp][] = [
  ['h', /(?<![a-z])(?:h|hrs?|hours?|hpi)$/],
  ['d', /(?<![a-z])(?:d|days?|dpi)$/],
  ['min', /(?<![a-z])min(?:s|utes?)?$/],
  ['s', /(?<![a-z])(?:s|secs?|seconds?)$/],
];

function unitIn(text: string) {
  const words = text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+$/, '');
  return UNITS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** Reads `24`, `24 h`, `T24` or `day 3`. Without a unit of its own, a time has that of its column's header. */
export function parseTime(text: string, header = ''): Time | undefined {
  const [, before = '', number, after = ''] = /^(t|d|day)?[ _]?(\d+(?:[.,]\d+)?)[ _]?([a-z]*)$/i.exec(text) ?? [];
  if (number === undefined) return undefined;
  return { value: roughNumber(number), unit: unitIn(after) ?? unitIn(before) ?? unitIn(header) ?? null };
}

const SECONDS: Record<string, number> = { s: 1, min: 60, h: 3600, d: 86_400 };

/** A time without a unit is taken to have the one that is asked for. */
export const inUnit = ({ value, unit }: Time, wanted: string | null) =>
  unit && wanted ? (value * SECONDS[unit]) / SECONDS[wanted] : value;

export const timeText = ({ value, unit }: Time) => [Number(value.toPrecision(4)), unit ?? []].flat().join(' ');

// How instruments write when a plate was read.

import { sum } from '../../../numerics/statistics.js';
import { asThousands, roughNumber } from '../../vocabulary/numbers.js';
import { inUnit, isTimeColumn, parseTime, type Time } from '../../vocabulary/times.js';

export const isTimeHeader = (name: string) =>
  name.length < 40 &&
  (isTimeColumn(name) || /^(?:(?:time|elapsed|zeit)(?![a-z])|kinetic read$|t$|t ?[([])/i.test(name));

/** Counts the rounds of a time course. */
export const isCycleHeader = (name: string) => /^cycle\W*(?:nr|no|number)?\W*$/i.test(name);

const DAY = 86_400;
const CLOCK = /^(?:(\d+)\.)?(\d+):(\d\d)(?::(\d\d))?([.,]\d+)?$/;
const PART = /(\d+(?:[.,]\d+)?) ?(d|days?|h|hrs?|hours?|min|mins|minutes?|s|secs?|seconds?)(?![a-z])/gi;
const DURATION = new RegExp(
  String.raw`(?<![\d.]|[a-su-z])(?:${PART.source} ?)+|(?<![\d:]|\d )\d+:\d\d:\d\d(?! ?[ap]m)`,
  'i',
);

const seconds = (value: number): Time => ({ value: Math.round(1000 * value) / 1000, unit: 's' });

/** A workbook gives a duration as a date, which lies just after its first day. */
function fromDate(text: string, first: string): Time {
  const start = first < '1904' ? '1899-12-30' : first < '1905' ? '1904-01-01' : first;
  const utc = (date: string) => Date.parse(date.replace(' ', 'T').replace(/(?<=:\d\d)$/, 'Z'));
  return seconds((utc(text) - utc(start)) / 1000);
}

/**
 * Reads a series of times: numbers, `1 h 30 min`, `1:30:00` or dates. Undefined for text that is none.
 * @param inMinutes Whether `1:30` is 90 seconds, as it is anyway beside `1:00:00`.
 */
export function parseTimes(texts: readonly string[], header: string, inMinutes = false): (Time | undefined)[] {
  inMinutes ||= /\bmm?:ss/i.test(header) || texts.some((text) => /:.*[:.]/.test(text));
  // Live-cell imagers count hours, and do not say so.
  const unit = parseTime('0', header)?.unit ?? (/^elapsed/i.test(header) ? 'h' : null);
  // Seconds and minutes run into thousands, so 7,200 among whole numbers is not 7.2.
  const marked = texts.filter((text) => /[.,]/.test(text));
  const hasThousands =
    (unit === 's' || unit === 'min') && texts.length > 2 && marked.every((text) => /^[1-9]\d{0,2},\d{3}$/.test(text));
  return texts.map((text) => {
    if (/^\d{4}-\d\d-\d\d(?:[T ]\d\d:|$)/.test(text)) {
      const time = fromDate(text, texts[0]);
      return Number.isNaN(time.value) ? undefined : time;
    }
    const [, days = 0, first, second, third, fraction = ''] = CLOCK.exec(text) ?? [];
    if (first) {
      const steps = third ? [first, second, third] : inMinutes ? [first, second] : [first, second, 0];
      return seconds(
        +days * DAY + steps.reduce<number>((all, step) => 60 * all + Number(step), 0) + roughNumber(`0${fraction}`),
      );
    }
    if (roughNumber(text) >= 0) return { value: (hasThousands ? asThousands : roughNumber)(text), unit };
    const parts = text.replace(PART, '').trim() === '' ? (text.match(PART) ?? []) : [];
    if (parts.length < 2) return parseTime(text, header);
    return seconds(sum(parts.map((part) => inUnit(parseTime(part) as Time, 's'))));
  });
}

/** A spreadsheet shows a duration as the time of day, which starts again at midnight. */
export function pastMidnight(times: (Time | undefined)[]): (Time | undefined)[] {
  if (!times.every((time) => time?.unit === 's' && time.value < DAY)) return times;
  let days = 0;
  return (times as Time[]).map(({ value }, i, all) =>
    seconds(value + DAY * (days += Number(all[i - 1]?.value - value > DAY / 2))),
  );
}

/** The time in a title such as `Raw Data (600) 2 - 0 h 5 min`, and what is left when it and its number are gone. */
export function timeInTitle(title: string): { time: Time; label: string } | undefined {
  const [text = /^(?:t|day)[ _]?\d+$/i.test(title) ? title : ''] = DURATION.exec(title) ?? [];
  const [time] = parseTimes([text.trim()], '');
  const label = title
    .replace(text, '')
    .replace(
      /\(\s*\)|\b(?:cycle|time|(?:kinetic )?read) ?#?\d+\b(?= ?\(\s*\))|(?<=\) )\d+ - $|\b(?:t|time|elapsed) ?[=:]? ?$/gi,
      '',
    )
    .replace(/^[\s_,:-]+|[\s_,:-]+$/g, '');
  return time && { time, label };
}

/** The time that a line above a grid gives: `Time [s], 600`, `Elapsed: 24` or `Cycle 2 (0 h 5 min)`. */
export function timeInLine(cells: readonly string[]): Time | undefined {
  const line = cells.filter(Boolean).join(' ').slice(0, 200);
  const [, key, value] = /(^time(?: ?[([]\w+[)\]])?|\belapsed(?: time)?)\s*[:=]?\s*(\d.*)$/i.exec(line) ?? [];
  // A bare "Time" with a clock is the time of day.
  if (key) return /^time$/i.test(key) && value.includes(':') ? undefined : parseTimes([value], key)[0];
  return /^cycle\b/i.test(line) ? timeInTitle(line)?.time : undefined;
}

import { ascending, extent } from '../lists.js';
import { doseFormat, formatNumber } from '../numbers.js';
import type { Label } from '../wording.js';

export interface Tick {
  position: number;
  label: string;
}

/** Maps values to positions on a linear scale, so that flat and 3D plots share their axes. */
export interface Axis {
  label: Label;
  at(value: number): number;
  domain: [number, number];
  /** At most about `count` ticks. */
  ticks(count: number): Tick[];
  /** Where a logarithmic axis is broken to show zero. */
  gap?: number;
}

/** Intervals of tau are cut at this fold. One wide one would otherwise press every tau onto a line. */
export const TAU_REACH = 100;

const tickAt = (at: (value: number) => number, format: (value: number) => string) => (value: number) => ({
  position: at(value),
  label: format(value),
});

function padded([low, high]: [number, number], share: number): [number, number] {
  if (low > high) return [0, 1];
  const margin = high - low > 1e-9 * Math.abs(high) ? share * (high - low) : 0.1 * Math.abs(high) || 0.5;
  return [low - margin, high + margin];
}

/** Multiples of 1, 2 or 5 times a power of ten. */
export function roundValues(low: number, high: number, count: number): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * ([1, 2, 5].find((multiple) => (high - low) / (multiple * power) <= count) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

export function linearAxis(label: Label, values: Iterable<number | null>, padding = 0.05): Axis {
  const domain = padded(extent(values), padding);
  const ticks = (count: number) => {
    const values = roundValues(...domain, count);
    return values.map(tickAt(Number, doseFormat(values)));
  };
  return { label, at: Number, domain, ticks };
}

/** Linear, with its ticks at the values themselves where there is room, as for the times of a few readings. */
export function markedAxis(label: Label, values: readonly number[]): Axis {
  const axis = linearAxis(label, values);
  const own = ascending(values).map(tickAt(Number, doseFormat(values)));
  return { ...axis, ticks: (count) => (own.length <= count ? own : axis.ticks(count)) };
}

/** The densest of the usual series that has at most `count` values between two powers of ten. */
function logValues(low: number, high: number, count: number): number[] {
  if (high - low < 0.7) return roundValues(10 ** low, 10 ** high, Math.max(2, count - 1));
  const exponents = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, i) => Math.floor(low) + i);
  const series = (multiples: number[], every: number) =>
    exponents
      .filter((exponent) => exponent % every === 0)
      .flatMap((exponent) => multiples.map((multiple) => Number(`${multiple}e${exponent}`)))
      .filter((value) => Math.log10(value) >= low && Math.log10(value) <= high);
  const choices = [series([1, 2, 5], 1), series([1, 3], 1), ...[1, 2, 3, 5, 10, 50].map((every) => series([1], every))];
  return (
    choices.findLast((values, i) => values.length >= 2 && (i === 0 || choices[i - 1].length > count)) ?? choices[0]
  );
}

export function logAxis(label: Label, values: readonly number[]): Axis {
  const [low, high] = extent(values.map(Math.log10));
  const domain =
    high > low
      ? padded([low, high], 0.05)
      : high === low
        ? ([low - 0.5, low + 0.5] as Axis['domain'])
        : padded([0, 1], 0);
  const ticks = (count: number) =>
    logValues(...domain, count).map(tickAt(Math.log10, (value) => formatNumber(value, 5)));
  return { label, at: Math.log10, domain, ticks };
}

/** Logarithmic, with dose zero set apart to the left of a break. */
export function doseAxis(label: Label, doses: readonly number[]): Axis {
  const positive = logAxis(label, ascending(doses.filter((dose) => dose > 0)));
  if (!doses.includes(0)) return positive;
  const [low, high] = positive.domain;
  const zero = low - 0.17 * (high - low);
  return {
    label,
    at: (dose) => (dose > 0 ? Math.log10(dose) : zero),
    domain: [zero - 0.05 * (high - low), high],
    ticks: (count) => [{ position: zero, label: '0' }, ...positive.ticks(Math.max(2, count - 1))],
    gap: (zero + low) / 2,
  };
}

/** Levels at 0, 1, 2 and so on. */
export function levelAxis(label: Label, levels: readonly string[]): Axis {
  const ticks = levels.map((level, position) => ({ position, label: level }));
  return {
    label,
    at: Number,
    domain: [-0.5, levels.length - 0.5],
    ticks: (count) => ticks.filter(({ position }) => position % Math.max(1, Math.ceil(levels.length / count)) === 0),
  };
}

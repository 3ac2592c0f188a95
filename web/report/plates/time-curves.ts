import type { PlateReport } from '../../../shared/input/plates/schema.js';
import { INK } from '../drawing/colours.js';
import type { Key } from '../drawing/legend.js';
import { svgElement } from '../drawing/svg.js';
import { formatNumber } from '../numbers.js';

export type TimeCurves = NonNullable<PlateReport['curves']>;

/** The share of a well's side that is left clear around its curve. */
const INSET = 0.1;

/** One well's readings along time, in its square. What its response was taken from is bold: a time, or a span. */
export function drawTimeCurve(
  { times, from, to, wells }: TimeCurves,
  well: number,
  box: { x: number; y: number; width: number },
  ink: string,
): SVGElement[] {
  const known = (wells[well] ?? []).flatMap((level, i) => (level === null ? [] : [{ time: times[i], level }]));
  if (known.length === 0) return [];
  const [first, span] = [times[0], times[times.length - 1] - times[0] || 1];
  const across = (share: number) => box.width * (INSET + (1 - 2 * INSET) * share);
  const path = (points: typeof known, weight: number) => {
    const corners = points.map(({ time, level }) =>
      [box.x + across((time - first) / span), box.y + across(1 - level / 100)].map((at) => at.toFixed(1)),
    );
    return svgElement('path', {
      d: `M${corners.join('L')}h0`,
      fill: 'none',
      stroke: ink,
      'stroke-width': weight * Math.min(1, box.width / 30),
      'stroke-linecap': 'round',
      'stroke-linejoin': 'round',
      'pointer-events': 'none',
    });
  };
  // The curves keep only some of the times, so the span's ends may lie between two.
  const levelAt = (time: number) => {
    const next = known.findIndex((point) => point.time >= time);
    if (next <= 0) return { time, level: known[next === 0 ? 0 : known.length - 1].level };
    const [before, after] = [known[next - 1], known[next]];
    return {
      time,
      level: before.level + ((after.level - before.level) * (time - before.time)) / (after.time - before.time),
    };
  };
  const used = [levelAt(from), ...known.filter(({ time }) => time > from && time < to), levelAt(to)];
  return [svgElement('g', { class: 'time-curve' }, path(known, 1), path(used, from === to ? 5 : 2.2))];
}

export function timeKeys({ read, unit, times, use, from, to, low, high }: TimeCurves): Key[] {
  const range = (...ends: number[]) => [...new Set(ends)].map((end) => formatNumber(end)).join(' to ');
  const during = (...ends: number[]) => [range(...ends), unit].filter(Boolean).join(' ');
  const taken = { time: 'Read at', area: 'Area over', rate: 'Growth rate over' }[use];
  return [
    { label: `Each curve: ${read || 'signal'} ${range(low, high)}, over ${during(times[0], times[times.length - 1])}` },
    { shape: from === to ? 'circle' : 'line', colour: INK, label: `${taken} ${during(from, to)}` },
  ];
}

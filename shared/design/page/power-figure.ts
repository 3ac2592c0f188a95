import { groupBy } from '../../group-by.js';
import { counted } from '../../text.js';
import type { Design } from '../design-schema.js';
import { ENOUGH_POWER, percent } from '../wording.js';
import { type Attributes, table, type Tag, tag } from './markup.js';

const AREA = { left: 56, right: 500, top: 34, bottom: 250, width: 520, height: 296 };
const MUTED = '#5b6875';
/** For 1, 2, 3 and more experiments: they differ in print without colour too. */
const LINES: Attributes[] = [
  { stroke: '#1c2733', 'stroke-width': 2.5 },
  { stroke: '#0072b2', 'stroke-width': 2, 'stroke-dasharray': '7 3' },
  { stroke: '#c25400', 'stroke-width': 2, 'stroke-dasharray': '2 3' },
  { stroke: '#00785a', 'stroke-width': 2, 'stroke-dasharray': '9 3 2 3' },
];

/** Power against tau, with a line for each number of experiments; and the same as a table. */
export function powerFigure({ powerCurve, plan }: Design): Tag[] {
  const { left, right, top, bottom, width, height } = AREA;
  const taus = [...new Set(powerCurve.map(({ tau }) => tau))];
  const [least, most] = [taus[0], taus[taus.length - 1]];
  const xOf = (tau: number) => Math.round(left + ((right - left) * Math.log(tau / least)) / Math.log(most / least));
  const yOf = (power: number) => Math.round(bottom - (bottom - top) * power);
  const text = (words: string, x: number, y: number, more = {}) => tag('text', { x, y, ...more }, words);
  const series = [...groupBy(powerCurve, ({ experiments }) => experiments)];
  const picture = tag(
    'svg',
    {
      role: 'img',
      'aria-label': 'Power against tau and the number of experiments. The table has the same values.',
      class: 'power',
      viewBox: `0 0 ${width} ${height}`,
      'font-size': 12,
      'text-anchor': 'middle',
    },
    ...[0, 0.2, 0.4, 0.6, ENOUGH_POWER, 1].flatMap((power) => [
      tag('path', { d: `M${left} ${yOf(power)}H${right}`, stroke: power === ENOUGH_POWER ? MUTED : '#dde2e8' }),
      text(percent(power), left - 8, yOf(power) + 4, { 'text-anchor': 'end' }),
    ]),
    tag('path', { d: `M${xOf(plan.tau)} ${top}V${bottom}`, stroke: MUTED }),
    ...taus.map((tau) => text(String(tau), xOf(tau), bottom + 18, tau === plan.tau && { 'font-weight': 700 })),
    text('True tau (1 is no interaction)', (left + right) / 2, height - 8),
    text('Share called', -(top + bottom) / 2, 12, { transform: 'rotate(-90)' }),
    ...series.flatMap(([experiments, points], i) => {
      const x = left + i * 116;
      return [
        tag('polyline', {
          points: points.map(({ tau, power }) => `${xOf(tau)},${yOf(power)}`).join(' '),
          fill: 'none',
          ...LINES[i],
        }),
        ...points.map(({ tau, power }) => tag('circle', { cx: xOf(tau), cy: yOf(power), r: 3, fill: LINES[i].stroke })),
        tag('path', { d: `M${x} 12h24`, ...LINES[i] }),
        text(counted(experiments, 'experiment'), x + 28, 16, { 'text-anchor': 'start' }),
      ];
    }),
  );
  const values = table(
    'Share called, by the number of experiments',
    ['Tau', ...series.map(([experiments]) => String(experiments))],
    taus.map((tau, i) => [tau, ...series.map(([, points]) => percent(points[i].power))]),
  );
  return [picture, values];
}

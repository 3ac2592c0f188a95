import * as Plot from '@observablehq/plot';
import { groupBy } from '../../../shared/group-by.js';
import type { Call } from '../../../shared/model/results.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { doubtsOf, isDoubted } from '../controls/call-badge.js';
import type { Axis } from '../drawing/axes.js';
import { CALL_COLOURS, CALL_SYMBOLS } from '../drawing/colours.js';
import type { Key } from '../drawing/legend.js';
import { fitText } from '../drawing/svg.js';
import { formatP, formatScore, formatTau } from '../numbers.js';
import { openBlock } from '../route.js';
import { blockContext, blockTitle, CALL_NAMES } from '../wording.js';
import { flagNames } from './call-marks.js';

export interface BlockPoint {
  row: ResultRow;
  x: number;
  y: number;
}

/** Darker than a bar without a call, since a cross has less ink. */
const UNCALLED = '#7d8894';

export const CALL_KEYS: Key[] = [
  { label: CALL_NAMES.synergy, shape: 'circle', colour: CALL_COLOURS.synergy },
  { label: CALL_NAMES.antagonism, shape: 'diamond', colour: CALL_COLOURS.antagonism },
  { label: CALL_NAMES.none, shape: 'cross', colour: UNCALLED },
];

export const callKeys = (anyDoubted: boolean): Key[] =>
  anyDoubted
    ? CALL_KEYS.toSpliced(2, 0, { label: 'Hollow: call in doubt', shape: 'ring', colour: CALL_COLOURS.synergy })
    : CALL_KEYS;

const describe = ({ row }: BlockPoint) =>
  [
    blockTitle(row),
    blockContext(row),
    `Excess ${formatScore(meanExcess(row))}, tau ${formatTau(row.tau)}, q ${formatP(row.q)}`,
    isDoubted(row) ? `In doubt: ${flagNames(doubtsOf(row))}` : '',
  ]
    .filter(Boolean)
    .map((line) => fitText(line, 260))
    .join('\n');

/** Points closer than this share of the plot hide each other, so one is drawn. */
const RESOLUTION = 1 / 200;

export function visiblePoints(all: readonly BlockPoint[], x: Axis, y: Axis): BlockPoint[] {
  const bin = (value: number, [low, high]: number[]) => Math.round(value / (high - low) / RESOLUTION);
  const bins = groupBy(all, (point) =>
    [point.row.call, isDoubted(point.row), bin(point.x, x.domain), bin(point.y, y.domain)].join(),
  );
  return [...bins.values()].map(([first]) => first);
}

interface Mark {
  call: Call;
  doubted: boolean;
  x: number;
  y: number;
}

/** Each call has its own shape as well as its colour, and is hollow where it is in doubt. */
export function callMarks(marks: readonly Mark[], r: number): Plot.Markish[] {
  const at = { x: 'x', y: 'y', r };
  const uncalled = marks.filter(({ call }) => call === 'none');
  return [
    Plot.dot(uncalled, { ...at, r: 0.8 * r, symbol: 'times', stroke: UNCALLED, strokeWidth: 1.2 }),
    ...(['antagonism', 'synergy'] as const).flatMap((call) =>
      [true, false].map((doubted) =>
        Plot.dot(
          marks.filter((mark) => mark.call === call && mark.doubted === doubted),
          {
            ...at,
            symbol: CALL_SYMBOLS[call],
            ...(doubted
              ? { fill: '#fff', stroke: CALL_COLOURS[call], strokeWidth: 1.3, className: 'doubted' }
              : { fill: CALL_COLOURS[call], fillOpacity: 0.85 }),
          },
        ),
      ),
    ),
  ];
}

export function callDots(points: readonly BlockPoint[], radius: number, pointer = Plot.pointer): Plot.Markish[] {
  const marks = points.map(({ row, x, y }) => ({ call: row.call, doubted: isDoubted(row), x, y }));
  return [
    ...callMarks(marks, radius),
    Plot.tip(points, pointer({ x: 'x', y: 'y', title: describe, lineWidth: 30, maxRadius: 16 })),
  ];
}

/** A click opens the block that the pointer's tip is on. */
export function openingBlocks(svg: SVGElement): SVGElement {
  const pointed = () => (svg as SVGElement & { value?: BlockPoint | null }).value;
  svg.addEventListener('input', () => (svg.style.cursor = pointed() ? 'pointer' : ''));
  svg.addEventListener('click', () => {
    const point = pointed();
    if (point) openBlock(point.row.id);
  });
  return svg;
}

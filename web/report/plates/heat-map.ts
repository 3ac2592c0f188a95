import { clamp } from '../../../shared/numerics/statistics.js';
import { columnLetter } from '../../../shared/input/messages.js';
import { positionAt, wellName } from '../../../shared/input/plates/positions.js';
import { WELL_LETTERS } from '../../../shared/input/plates/kinds.js';
import type { PlateReport } from '../../../shared/input/plates/schema.js';
import { FLAGGED, INK, inkOn, MUTED, NO_VALUE, RULE } from '../drawing/colours.js';
import { badge, EXCLUDED_KEY, FLAGGED_KEY, withKeys, withRamp } from '../drawing/legend.js';
import { FONT, resize, svgElement, svgText } from '../drawing/svg.js';
import { formatFixed } from '../numbers.js';
import { drawTimeCurve, type TimeCurves, timeKeys } from './time-curves.js';

type HeatMap = NonNullable<PlateReport['heatMap']>;

/** What each letter of a layout stands for, and how a well of that kind is marked. */
const KINDS: Record<string, { name: string; mark?: string }> = {
  [WELL_LETTERS.combination]: { name: 'combination' },
  [WELL_LETTERS.single]: { name: 'one drug' },
  [WELL_LETTERS.untreated]: { name: 'no drug', mark: '·' },
  [WELL_LETTERS.vehicle]: { name: 'vehicle', mark: 'V' },
  [WELL_LETTERS.killed]: { name: 'killed', mark: 'K' },
  [WELL_LETTERS.blank]: { name: 'blank', mark: 'B' },
  [WELL_LETTERS.day0]: { name: 'day 0', mark: '0' },
  [WELL_LETTERS.ignore]: { name: 'not used', mark: '×' },
  [WELL_LETTERS.absent]: { name: 'empty' },
};

/** White at 100%, and steep near it, so that an edge effect of a tenth shows beside drugs that kill. */
const STOPS: [viability: number, colour: number[]][] = [
  [0, [45, 0, 75]],
  [40, [106, 81, 163]],
  [75, [178, 171, 210]],
  [100, [250, 250, 250]],
  [120, [253, 184, 99]],
  [150, [179, 88, 6]],
];
const TOP = 150;
const LARGEST_WELL = 44;
const MARGIN = { left: 24, top: 18 };

function colourOf(viability: number): string {
  const value = clamp(viability, 0, TOP);
  const upper = Math.max(
    1,
    STOPS.findIndex(([stop]) => stop >= value),
  );
  const [[from, low], [to, high]] = [STOPS[upper - 1], STOPS[upper]];
  return `rgb(${low.map((channel, i) => Math.round(channel + ((high[i] - channel) * (value - from)) / (to - from))).join(', ')})`;
}

/** The marks that a plate has, in words. */
export function describeMarks({ layout }: HeatMap): string {
  return Object.entries(KINDS)
    .flatMap(([letter, { name, mark }]) => (mark && layout.includes(letter) ? `${mark} ${name}` : []))
    .join(', ');
}

/** The names of the wells of the block being read: all its treated ones, and those that take each badge. */
export type WellSigns = Record<'outlined' | 'triangle' | 'cross', Set<unknown>> & {
  /** What a click on each of the block's wells does. */
  picks: Map<unknown, () => void>;
};

export function drawHeatMap(
  map: HeatMap,
  values: (number | null)[],
  width: number,
  { signs, curves }: { signs?: WellSigns; curves?: TimeCurves | null },
): SVGElement {
  const { rows, columns, layout } = map;
  const size = Math.min(LARGEST_WELL, (width - MARGIN.left - 2) / columns);
  const [x, y] = [MARGIN.left, MARGIN.top].map((margin) => (index: number) => margin + index * size);
  const centred = (fill: string, fontSize: number) => ({ 'text-anchor': 'middle', fill, 'font-size': fontSize });
  const every = Math.ceil(15 / size);
  const labelled = (count: number) => Array.from({ length: Math.ceil(count / every) }, (_, i) => i * every);
  const svg = svgElement(
    'svg',
    { 'font-family': FONT, 'font-size': 12, fill: INK },
    ...labelled(columns).map((column) => svgText(String(column + 1), x(column + 0.5), 9, centred(MUTED, 10))),
    ...labelled(rows).map((row) => svgText(columnLetter(row), 12, y(row + 0.5), centred(MUTED, 10))),
  );
  const outlines: SVGElement[] = [];
  values.forEach((value, i) => {
    const [row, column] = [Math.floor(i / columns), i % columns];
    const well = wellName(positionAt(row, column));
    const { name, mark } = KINDS[layout[i]] ?? KINDS[WELL_LETTERS.absent];
    const fill = value === null ? NO_VALUE : colourOf(value);
    const box = { x: x(column), y: y(row), width: size, height: size };
    const tip = svgElement(
      'title',
      {},
      `${well}: ${name}, ${value === null ? 'no reading' : `${formatFixed(value, 1)}%`}`,
    );
    const square = svgElement('rect', { ...box, fill, stroke: RULE, 'stroke-width': 0.5, 'data-well': well }, tip);
    const pick = signs?.picks.get(well);
    if (pick) {
      square.setAttribute('cursor', 'pointer');
      square.addEventListener('click', pick);
    }
    svg.append(square, ...(curves ? drawTimeCurve(curves, i, box, inkOn(fill)) : []));
    // Beside a curve, a control's letter is smaller, and in the corner that growth leaves free.
    const [at, share] = curves ? [0.22, 0.3] : [0.5, 0.62];
    const look = { ...centred(inkOn(fill), Math.min(12, share * size)), 'pointer-events': 'none' };
    if (mark) svg.append(svgText(mark, x(column + at), y(row + at), look));
    if (signs?.triangle.has(well)) outlines.push(badge('triangle', x(column + 0.5), y(row + 0.5), FLAGGED));
    if (signs?.cross.has(well)) outlines.push(badge('cross', x(column + 0.5), y(row + 0.5), inkOn(fill)));
    if (signs?.outlined.has(well))
      outlines.push(
        svgElement('rect', { ...box, fill: 'none', stroke: '#00a878', 'stroke-width': 2, 'pointer-events': 'none' }),
      );
  });
  svg.append(...outlines);
  resize(svg, Math.max(x(columns) + 2, Math.min(width, 330)), y(rows) + 4);
  withRamp(svg, {
    label: 'Viability (% of vehicle)',
    colourAt: (position) => colourOf(TOP * position),
    ticks: [0, 50, 100, TOP].map((value) => ({ position: value / TOP, label: String(value) })),
  });
  return withKeys(svg, [
    ...(curves ? timeKeys(curves) : []),
    ...(signs?.triangle.size ? [FLAGGED_KEY] : []),
    ...(signs?.cross.size ? [EXCLUDED_KEY] : []),
  ]);
}

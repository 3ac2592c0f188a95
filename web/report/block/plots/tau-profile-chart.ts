import { clamp } from '../../../../shared/numerics/statistics.js';
import * as Plot from '@observablehq/plot';
import { groupBy } from '../../../../shared/group-by.js';
import type { TauRow } from '../../../../shared/model/results.js';
import { doseAxis, levelAxis, type Axis } from '../../drawing/axes.js';
import { drawChart } from '../../drawing/chart.js';
import { FIT, INK, levelColour, MUTED, OVERLAY } from '../../drawing/colours.js';
import { DASHES, withKeys, type Key } from '../../drawing/legend.js';
import { compareLevels, spread } from '../../lists.js';
import { formatInterval, formatTau } from '../../numbers.js';
import { labelText } from '../../wording.js';
import { estimatesName, hasInterval, intervalOf, type Estimates, type Interval } from '../estimates.js';
import { MAX_POINTS } from '../geometry/wells.js';
import { tauAxis, type TauScale } from './tau-axis.js';
import type { Level, Variable } from './tau-variables.js';

export type TauPoint = Interval & { estimate: number; row: TauRow; series: number };

export interface Profile {
  series: readonly Estimates[];
  axis: Variable;
  group?: Variable;
  colour?: Variable;
  facet?: Variable;
  bands: boolean;
  scale: TauScale;
}

const MAX_PANELS = 24;
const MAX_KEYS = 16;
const SERIES_COLOURS = [FIT, OVERLAY];
/** The most that bars at one dose spread sideways, as a share of the axis. */
const DODGE = 0.055;

export const tauPoints = (series: readonly Estimates[]): TauPoint[] =>
  series.flatMap(({ model, interval }, position) =>
    model.tau.flatMap((row) =>
      row.estimate === null ? [] : [{ row, estimate: row.estimate, ...intervalOf(row, interval), series: position }],
    ),
  );

function levelsOf(variable: Variable | undefined, points: TauPoint[]) {
  const levels = variable ? [...new Set(points.map(({ row }) => variable.levelOf(row)))].sort(compareLevels) : [];
  const positions = new Map<Level, number>(levels.map((level, position) => [level, position]));
  return { levels, positionOf: ({ row }: TauPoint) => (variable && positions.get(variable.levelOf(row))) ?? 0 };
}

function horizontalAxis(variable: Variable, points: TauPoint[]): [Axis, (point: TauPoint) => number] {
  const { levels, positionOf } = levelsOf(variable, points);
  if (!variable.isDose) return [levelAxis(variable.label, levels.map(variable.format)), positionOf];
  const axis = doseAxis(variable.label, levels.map(Number));
  return [axis, ({ row }) => axis.at(Number(variable.levelOf(row)))];
}

const symbolOf = (point: TauPoint) => (!hasInterval(point) ? 'times' : point.row.requested ? 'diamond' : 'circle');

function legend({ series, colour }: Profile, levels: Level[], symbols: Set<string>): Key[] {
  const colours = levels.map((level, position): Key => ({
    label: colour?.format(level) ?? '',
    shape: 'circle',
    colour: levelColour(position, levels.length, colour?.isDose ?? false),
  }));
  return [
    ...series.map((estimates, i): Key => ({
      label: estimatesName(estimates),
      shape: i === 0 ? 'circle' : 'ring',
      colour: colour ? INK : SERIES_COLOURS[i],
    })),
    ...(symbols.has('times') ? [{ label: 'No interval', shape: 'cross' } as const] : []),
    ...(symbols.has('diamond') ? [{ label: 'Requested, not tested', shape: 'diamond' } as const] : []),
    { label: 'Additive', shape: 'dotted', colour: INK },
    ...(colour ? [{ label: `${labelText(colour.label)}:`, newLine: true }, ...spread(colours, MAX_KEYS)] : []),
  ];
}

export function drawProfile(profile: Profile, width: number): SVGElement | string {
  const { series, axis, group, colour, facet, scale } = profile;
  const all = tauPoints(series);
  if (all.length === 0) return 'This model has no tau to show.';
  const [groups, colours, facets] = [group, colour, facet].map((variable) => levelsOf(variable, all));
  if (facets.levels.length > MAX_PANELS)
    return `That would be ${facets.levels.length} panels; the most is ${MAX_PANELS}. Choose another facet.`;

  const [x, xOf] = horizontalAxis(axis, all);
  const y = tauAxis(all, scale);
  const yOf = (tau: number | null) => (tau === null ? NaN : clamp(y.at(tau), ...y.domain));
  const bands = profile.bands && axis.isDose;
  const places = Math.max(1, colour === axis ? 1 : colours.levels.length) * series.length;
  const dodge = bands ? 0 : Math.min(0.014, DODGE / places) * (x.domain[1] - x.domain[0]) * (axis.isDose ? 1 : 2);

  const placed = all.map((point) => {
    const [hue, panel] = [colours.positionOf(point), facets.positionOf(point)];
    const place = (colour === axis ? 0 : hue) * series.length + point.series;
    return {
      ...point,
      panel,
      x: xOf(point) + dodge * (place - (places - 1) / 2),
      line: [point.series, hue, panel, groups.positionOf(point)].join(),
      ink: colour ? levelColour(hue, colours.levels.length, colour.isDose) : SERIES_COLOURS[point.series],
    };
  });
  type Placed = (typeof placed)[number];
  // Cells that share a tau fall on one point.
  const distinct = groupBy(placed, (point) =>
    [point.line, point.x, point.estimate, point.lower, point.upper, point.row.requested].join(),
  );
  const points = spread(
    [...distinct.values()].map(([first]) => first),
    MAX_POINTS,
  ).sort((a, b) => a.x - b.x);

  // A line through several taus at one dose would zigzag, so those stay as points with bars.
  const lines = [
    ...groupBy(
      points.filter(({ row }) => !row.requested),
      ({ line }) => line,
    ).values(),
  ];
  const joined = new Set(
    lines.filter((line) => axis.isDose && line.length > 1 && new Set(line.map((p) => p.x)).size === line.length).flat(),
  );
  const barred = points.filter((point) => !bands || !joined.has(point));
  const runsOff = (limit: number | null) => limit !== null && y.at(limit) !== yOf(limit);

  const svg = drawChart({
    width,
    x,
    y,
    panels: facet && facets.levels.map(facet.describe),
    marks: (inPanel) => {
      const range = {
        ...inPanel,
        x: 'x',
        y1: (point: Placed) => yOf(point.lower),
        y2: (point: Placed) => yOf(point.upper),
      };
      const centre = { ...inPanel, x: 'x', y: (point: Placed) => yOf(point.estimate) };
      const arrows = (limit: 'lower' | 'upper', rotate: number) =>
        Plot.dot(
          barred.filter((point) => runsOff(point[limit])),
          { ...centre, y: (point) => yOf(point[limit]), symbol: 'triangle', rotate, r: 2.5, fill: 'ink' },
        );
      const dots = (symbol: ReturnType<typeof symbolOf>) =>
        Plot.dot(
          points.filter((point) => symbolOf(point) === symbol),
          {
            ...centre,
            r: 3.2,
            symbol,
            stroke: 'ink',
            fill: (point: Placed) => (point.series === 0 ? point.ink : '#fff'),
            title: (point: Placed) =>
              `${axis.describe(axis.levelOf(point.row))}\nTau ${formatTau(point.estimate)} (${formatInterval(point.lower, point.upper)})`,
          },
        );
      return [
        bands ? Plot.areaY([...joined], { ...range, z: 'line', fill: 'ink', fillOpacity: 0.17 }) : null,
        Plot.ruleY(
          (facet ? facets.levels : ['']).map((_, panel) => ({ panel })),
          { ...inPanel, y: () => y.at(1), stroke: MUTED, strokeWidth: 1.5, strokeDasharray: DASHES.dotted },
        ),
        Plot.ruleX(barred, { ...range, stroke: 'ink', strokeWidth: 1.4 }),
        ...series.map((_, i) =>
          Plot.line(
            [...joined].filter((point) => point.series === i),
            {
              ...centre,
              z: 'line',
              stroke: 'ink',
              strokeWidth: 1.5,
              strokeDasharray: i === 0 ? DASHES.line : DASHES.dashed,
            },
          ),
        ),
        arrows('lower', 180),
        arrows('upper', 0),
        ...(['circle', 'diamond', 'times'] as const).map(dots),
      ];
    },
  });
  return withKeys(svg, legend(profile, colours.levels, new Set(all.map(symbolOf))));
}

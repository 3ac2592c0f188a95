import { clamp, mean } from '../../../shared/numerics/statistics.js';
import type { Axis } from './axes.js';
import { INK, MUTED, RULE } from './colours.js';
import { fitLabel, FONT, FONT_SIZE, resize, svgElement, svgText, textWidth } from './svg.js';

/** Positions on the three axes; the third is vertical. */
export type Vertex = readonly [number, number, number];

export interface Shape {
  kind: 'face' | 'line' | 'point';
  vertices: readonly Vertex[];
  style: Record<string, string | number>;
}

/** In degrees. */
export interface Viewpoint {
  azimuth: number;
  elevation: number;
}

type Projected = { x: number; y: number; nearness: number };
type Project = (vertex: Vertex) => Projected;

/** The box spans −1 to 1 on the floor, and this far above and below its middle. */
const HALF_HEIGHT = 0.72;
const TICK_SIZE = 11;

/** Orthographic, so that heights compare across the plot. */
function projection({ azimuth, elevation }: Viewpoint, width: number, height: number): Project {
  const [turn, tilt] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  const scale = Math.min(
    (width - 124) / (2 * Math.SQRT2),
    (height - 56) / (2 * (Math.SQRT2 * Math.sin(tilt) + HALF_HEIGHT * Math.cos(tilt))),
  );
  return ([x, y, z]) => {
    const away = x * Math.sin(turn) + y * Math.cos(turn);
    return {
      x: width / 2 + 14 + scale * (x * Math.cos(turn) - y * Math.sin(turn)),
      y: height / 2 - 18 - scale * (away * Math.sin(tilt) + z * HALF_HEIGHT * Math.cos(tilt)),
      nearness: z * HALF_HEIGHT * Math.sin(tilt) - away * Math.cos(tilt),
    };
  };
}

const inBox = ({ domain: [low, high] }: Axis, position: number) =>
  clamp((2 * (position - low)) / (high - low) - 1, -1, 1);

const pathOf = (points: Projected[]) => `M${points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join('L')}`;

/** The floor and the two far walls, with their grid lines. */
function backdrop(ticks: number[][], far: [number, number], project: Project): SVGElement[] {
  const [x, y] = far;
  const path = (vertices: Vertex[], fill: string) =>
    svgElement('path', { d: pathOf(vertices.map(project)), fill, stroke: RULE });
  const around = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ];
  return [
    path(
      around.map(([a, b]) => [a, b, -1]),
      '#f1f4f7',
    ),
    path(
      around.map(([a, b]) => [x, a, b]),
      '#f9fafb',
    ),
    path(
      around.map(([a, b]) => [a, y, b]),
      '#f9fafb',
    ),
    ...ticks[0].map((at) =>
      path(
        [
          [at, -y, -1],
          [at, y, -1],
          [at, y, 1],
        ],
        'none',
      ),
    ),
    ...ticks[1].map((at) =>
      path(
        [
          [-x, at, -1],
          [x, at, -1],
          [x, at, 1],
        ],
        'none',
      ),
    ),
    ...ticks[2].map((at) =>
      path(
        [
          [-x, y, at],
          [x, y, at],
          [x, -y, at],
        ],
        'none',
      ),
    ),
  ];
}

type Written = { x: number; y: number; width: number };

/**
 * Ticks and a title along an edge of the box, on the side that faces away from its middle.
 * A tick that would touch one in `written`, from any edge, is left out.
 */
function edgeLabels(
  axis: Axis,
  along: (at: number) => Projected,
  middle: Projected,
  ticks: number,
  written: Written[],
): SVGElement[] {
  const [start, centre, end] = [-1, 0, 1].map(along);
  const length = Math.hypot(end.x - start.x, end.y - start.y);
  if (length < 30) return [];
  let [outX, outY] = [(end.y - start.y) / length, (start.x - end.x) / length];
  if (outX * (centre.x - middle.x) + outY * (centre.y - middle.y) < 0) [outX, outY] = [-outX, -outY];

  const labels: SVGElement[] = [];

  let reach = 0;
  for (const { position, label } of axis.ticks(ticks)) {
    const width = textWidth(label, TICK_SIZE);
    const on = along(inBox(axis, position));
    const [x, y] = [on.x + outX * (6 + width / 2), on.y + outY * 12];
    const touches = (other: Written) =>
      Math.abs(x - other.x) < (width + other.width) / 2 + 4 && Math.abs(y - other.y) < 12;
    if (written.some(touches)) continue;
    written.push({ x, y, width });
    reach = Math.max(reach, Math.abs(outX) * width + Math.abs(outY) * 14);
    labels.push(
      svgElement('path', { d: `M${on.x},${on.y}l${4 * outX},${4 * outY}`, stroke: MUTED }),
      svgText(label, x, y, { 'text-anchor': 'middle', 'font-size': TICK_SIZE, fill: MUTED }),
    );
  }
  const slope = (Math.atan2(end.y - start.y, end.x - start.x) * 180) / Math.PI;
  const upright = slope >= 89.9 ? slope - 180 : slope < -90.1 ? slope + 180 : slope;
  const transform = `translate(${centre.x + outX * (reach + 17)},${centre.y + outY * (reach + 17)}) rotate(${upright})`;
  return [
    svgElement('path', { d: pathOf([start, end]), stroke: MUTED }),
    ...labels,
    svgText(fitLabel(axis.label, Math.max(length, 150)), 0, 0, {
      'text-anchor': 'middle',
      class: 'axis-label',
      transform,
    }),
  ];
}

/** Draws shapes from the farthest to the nearest: plain SVG, which needs no WebGL and saves like any other plot. */
export function drawScene(
  axes: readonly [Axis, Axis, Axis],
  shapes: readonly Shape[],
  view: Viewpoint,
  width: number,
): SVGElement {
  const height = Math.round(clamp(0.8 * width, 290, 430));
  const project = projection(view, width, height);
  const place = ([x, y, z]: Vertex) => project([inBox(axes[0], x), inBox(axes[1], y), inBox(axes[2], z)]);

  const farSide = (vertex: Vertex) => (project(vertex).nearness < 0 ? 1 : -1);
  const [x, y] = [farSide([1, 0, 0]), farSide([0, 1, 0])];
  const [postX, postY] = project([x, -y, 0]).x < project([-x, y, 0]).x ? [x, -y] : [-x, y];
  const tickCount = width < 420 ? 4 : 6;
  const gridLines = axes.map((axis) => axis.ticks(tickCount).map(({ position }) => inBox(axis, position)));

  const drawn = shapes
    .map(({ kind, vertices, style }) => {
      const points = vertices.map(place);
      const element =
        kind === 'point'
          ? svgElement('circle', { cx: points[0].x.toFixed(1), cy: points[0].y.toFixed(1), r: 2.6, ...style })
          : svgElement('path', { d: pathOf(points) + (kind === 'face' ? 'Z' : ''), fill: 'none', ...style });
      // A point or line that lies on a surface must not be hidden by the faces around it.
      return { element, nearness: mean(points.map(({ nearness }) => nearness)) + (kind === 'face' ? 0 : 0.08) };
    })
    .sort((a, b) => a.nearness - b.nearness);

  const written: Written[] = [];
  const floor = project([0, 0, -1]);
  const content = svgElement('g', { class: 'scene', 'stroke-linejoin': 'round' });
  for (const { element } of drawn) content.append(element);
  const svg = svgElement(
    'svg',
    { 'font-family': FONT, 'font-size': FONT_SIZE, fill: INK },
    ...backdrop(gridLines, [x, y], project),
    content,
    ...edgeLabels(axes[0], (at) => project([at, -y, -1]), floor, tickCount, written),
    ...edgeLabels(axes[1], (at) => project([-x, at, -1]), floor, tickCount, written),
    ...edgeLabels(axes[2], (at) => project([postX, postY, at]), floor, tickCount, written),
  );
  resize(svg, width, height);
  return svg;
}

/** The quadrilaterals between neighbouring vertices; those with a missing corner are left out. */
export function quadrilaterals(mesh: readonly (readonly Vertex[])[]): Vertex[][] {
  return mesh
    .slice(1)
    .flatMap((row, i) => row.slice(1).map((corner, j) => [mesh[i][j], mesh[i][j + 1], corner, row[j]]))
    .filter((corners) => corners.every(([, , z]) => Number.isFinite(z)));
}

/** A line as separate segments, each of which takes its own place in the drawing order. */
export function segments(vertices: readonly Vertex[], style: Shape['style']): Shape[] {
  return vertices
    .slice(1)
    .map((end, i): Shape => ({ kind: 'line', vertices: [vertices[i], end], style }))
    .filter((segment) => segment.vertices.every(([, , z]) => Number.isFinite(z)));
}

import { steps } from '../lists.js';
import { FLAGGED, INK, MUTED, RULE } from './colours.js';
import { fitText, resize, sizeOf, svgElement, svgText, textWidth } from './svg.js';

// Legends are drawn inside the plot's own SVG, so that a saved plot explains itself.

/** Small signs that stand in a tile's corner, each as a path about its centre. */
const BADGES = {
  star: 'm0,-3.2v6.4m-2.8,-4.8l5.6,3.2m0,-3.2l-5.6,3.2',
  cross: 'm-3,-3l6,6m0,-6l-6,6',
  triangle: 'm0,-4l4.4,7.6h-8.8z',
};
export type Badge = keyof typeof BADGES;

export const badge = (shape: Badge, x: number, y: number, colour: string) =>
  svgElement('path', {
    d: `M${x},${y}${BADGES[shape]}`,
    ...(shape === 'triangle' ? { fill: colour, stroke: '#fff' } : { fill: 'none', stroke: colour }),
    'stroke-width': shape === 'cross' ? 1.5 : 1,
  });

export interface Key {
  label: string;
  colour?: string;
  newLine?: boolean;
  /** Without one, the key is a heading. */
  shape?: Badge | 'circle' | 'ring' | 'diamond' | 'open-diamond' | 'line' | 'dashed' | 'dotted' | 'square' | 'frame';
}

export const FLAGGED_KEY: Key = { shape: 'triangle', colour: FLAGGED, label: 'Flagged well' };
export const EXCLUDED_KEY: Key = { shape: 'cross', colour: INK, label: 'Well left out' };

export interface Ramp {
  label: string;
  /** Positions run from 0 to 1. */
  colourAt: (position: number) => string;
  ticks: { position: number; label: string }[];
}

export const DASHES = { line: 'none', dashed: '6 3', dotted: '2 3' } as const;

const INSET = 8;
const ROW_HEIGHT = 20;

function swatch({ shape, colour = INK }: Key, x: number, y: number): SVGElement {
  switch (shape) {
    case 'circle':
    case 'ring':
      return svgElement('circle', {
        cx: x + 13,
        cy: y,
        r: 3.5,
        stroke: colour,
        fill: shape === 'ring' ? '#fff' : colour,
      });
    case 'diamond':
    case 'open-diamond':
      return svgElement('path', {
        d: `M${x + 13},${y - 6}l4,6l-4,6l-4,-6z`,
        stroke: colour,
        fill: shape === 'diamond' ? colour : '#fff',
      });
    case 'star':
    case 'cross':
    case 'triangle':
      return badge(shape, x + 13, y, colour);
    case 'frame':
      return svgElement('path', {
        d: `M${x + 5},${y - 6}h13v12h-13z`,
        fill: 'none',
        stroke: colour,
        'stroke-width': 2,
      });
    case 'square':
      return svgElement('rect', {
        x: x + 5,
        y: y - 6,
        width: 13,
        height: 13,
        fill: colour,
        stroke: MUTED,
        'stroke-width': 0.5,
      });
    default:
      return svgElement('path', {
        d: `M${x},${y}h18`,
        stroke: colour,
        'stroke-width': 2,
        'stroke-dasharray': DASHES[shape ?? 'line'],
      });
  }
}

function appendBelow(svg: SVGElement, parts: SVGElement[], addedHeight: number): SVGElement {
  const { width, height } = sizeOf(svg);
  svg.append(svgElement('g', { class: 'legend', transform: `translate(0,${height})`, fill: INK }, ...parts));
  resize(svg, width, height + addedHeight);
  return svg;
}

export function withKeys(svg: SVGElement, keys: readonly Key[]): SVGElement {
  if (keys.length === 0) return svg;
  const { width } = sizeOf(svg);
  let [x, y] = [INSET, 14];
  const parts = keys.flatMap((key) => {
    const indent = key.shape ? 23 : 0;
    const label = fitText(key.label, width - 2 * INSET - indent);
    const keyWidth = indent + textWidth(label);
    if (x > INSET && (key.newLine || x + keyWidth > width - INSET)) [x, y] = [INSET, y + ROW_HEIGHT];
    const drawn = key.shape
      ? [swatch(key, x, y), svgText(label, x + indent, y)]
      : [svgText(label, x, y, { fill: MUTED })];
    x += keyWidth + (key.shape ? 14 : 8);
    return drawn;
  });
  return appendBelow(svg, parts, y + 12);
}

export function withRamp(svg: SVGElement, { label, colourAt, ticks }: Ramp): SVGElement {
  const available = sizeOf(svg).width;
  const left = 24;
  const width = Math.min(280, available - 2 * left);
  const slices = 56;
  const parts = [
    svgText(fitText(label, available - left), left, 14),
    ...steps(0, 1 - 1 / slices, slices - 1).map((start) =>
      svgElement('rect', {
        x: left + start * width,
        y: 25,
        width: width / slices + 0.5,
        height: 10,
        fill: colourAt(start + 0.5 / slices),
      }),
    ),
    svgElement('rect', { x: left, y: 25, width, height: 10, fill: 'none', stroke: RULE }),
    ...ticks.map((tick) =>
      svgText(tick.label, left + tick.position * width, 46, { 'text-anchor': 'middle', fill: MUTED }),
    ),
  ];
  return appendBelow(svg, parts, 56);
}

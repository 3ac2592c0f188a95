import { clamp } from '../../../shared/numerics/statistics.js';
import * as Plot from '@observablehq/plot';
import type { Label } from '../wording.js';
import { appendAxisLabels, PLOT_STYLE, tickOptions } from './chart.js';
import { FLAGGED, INK, inkOn, MUTED, NO_VALUE } from './colours.js';
import { badge, type Badge } from './legend.js';
import { fitEnds, svgElement, widest } from './svg.js';

export interface Tile {
  column: number;
  /** Counted from the bottom. */
  row: number;
  fill: string;
  /** The first line is the value; the others are in small print. */
  lines: string[];
  title: string;
  badges?: readonly Badge[];
  /** One line is drawn around the neighbouring tiles of a region. */
  region?: string;
}

export interface TileGrid {
  width: number;
  x: { label: Label; levels: readonly string[] };
  y: { label: Label; levels: readonly string[] };
  tiles: readonly Tile[];
  /** Sets the first column or row apart, for dose zero. */
  apart?: { column: boolean; row: boolean };
  /** Low tiles on a grey ground, for many levels of which few meet. */
  compact?: boolean;
  onPick?: (tile: number) => void;
}

const LINE_HEIGHT = 13;
const SMALL_PRINT = 10.5;
const SLANT = 45;

/** Which corner each badge takes: left or right, then top or bottom. */
const CORNERS: Record<Badge, [number, number]> = { star: [1, 0], triangle: [0, 0], cross: [0, 1] };
const BADGE_INSET = 5.5;

/** The regions' borders, and the badges. `at` gives a corner of a tile, from (0, 0), its top left, to (1, 1). */
function overlay(tiles: readonly Tile[], at: (tile: Tile, across: number, down: number) => number[]): SVGElement {
  const regions = new Map(tiles.map(({ column, row, region }) => [`${column} ${row}`, region]));
  const borders = tiles.flatMap((tile) => {
    const ends = (right: number, up: number) => regions.get(`${tile.column + right} ${tile.row + up}`) !== tile.region;
    if (tile.region === undefined) return [];
    return [0, 1].flatMap((side) => [
      ends(2 * side - 1, 0) ? `M${at(tile, side, 0)}L${at(tile, side, 1)}` : '',
      ends(0, 1 - 2 * side) ? `M${at(tile, 0, side)}L${at(tile, 1, side)}` : '',
    ]);
  });
  // A white edge keeps the line clear on the darkest tiles.
  const line = (stroke: string, width: number) =>
    svgElement('path', { d: borders.join(''), stroke, 'stroke-width': width, 'stroke-linecap': 'square' });
  const badges = tiles.flatMap((tile) =>
    (tile.badges ?? []).map((shape) => {
      const [x, y] = at(tile, ...CORNERS[shape]).map((edge, i) => edge + BADGE_INSET * (1 - 2 * CORNERS[shape][i]));
      const sign = badge(shape, x, y, shape === 'triangle' ? FLAGGED : inkOn(tile.fill));
      sign.dataset.badge = shape;
      return sign;
    }),
  );
  const region = borders.length > 0 ? [svgElement('g', { class: 'region' }, line('#fff', 4), line(INK, 2.2))] : [];
  return svgElement('g', { 'pointer-events': 'none' }, ...region, ...badges);
}

/** A labelled heat map. It grows past `width`, and scrolls, sooner than crowd its numbers. */
export function drawTiles({ width, x, y, tiles, apart, compact, onPick }: TileGrid): SVGElement {
  const [across, up] = [x, y].map(({ levels }) => levels.map((level) => fitEnds(level, Math.min(150, width / 3.5))));
  const lineCount = tiles.reduce((most, { lines }) => Math.max(most, lines.length), 0);
  const valueWidth = widest(
    tiles.flatMap(({ lines }) => lines.slice(0, 1)),
    11.5,
  );
  const textWidth = Math.max(
    valueWidth,
    widest(
      tiles.flatMap(({ lines }) => lines.slice(1)),
      SMALL_PRINT,
    ),
  );

  const left = 36 + widest(up);
  const tileWidth = clamp(
    (width - left - 12) / across.length,
    Math.max(14, textWidth + 7),
    Math.max(compact ? 92 : 140, textWidth + 7),
  );
  const tileHeight = Math.max(
    lineCount * (LINE_HEIGHT + 4) + 2,
    compact ? clamp(0.6 * tileWidth, 16, 34) : clamp(270 / up.length, 26, 58),
  );
  const slanted = widest(across) + 6 > tileWidth;
  const bottom = slanted ? 42 + widest(across) * Math.sin((SLANT * Math.PI) / 180) : 46;
  const top = Math.max(6, (150 - tileHeight * up.length - bottom) / 2);
  const area = { left, top, right: left + tileWidth * across.length, bottom: top + tileHeight * up.length };
  const size = {
    width: Math.max(Math.floor(area.right + 12), Math.min(width, 340)),
    height: Math.ceil(area.bottom + bottom),
  };

  const ticksOf = (levels: string[]) => tickOptions(levels.map((label, position) => ({ label, position })));
  const lineMark = (line: number) =>
    Plot.text(tiles, {
      x: 'column',
      y: 'row',
      text: (tile: Tile) => tile.lines[line],
      fill: (tile: Tile) => inkOn(tile.fill),
      dy: (line - (lineCount - 1) / 2) * LINE_HEIGHT,
      fontSize: line === 0 ? 11.5 : SMALL_PRINT,
      fontWeight: line === 0 && lineCount > 1 ? 700 : 400,
      pointerEvents: 'none',
    });

  const svg = Plot.plot({
    ...size,
    marginLeft: left,
    marginRight: size.width - area.right,
    marginTop: top,
    marginBottom: size.height - area.bottom,
    style: PLOT_STYLE,
    x: { type: 'linear', domain: [-0.5, across.length - 0.5] },
    y: { type: 'linear', domain: [-0.5, up.length - 0.5] },
    color: { type: 'identity' },
    marks: [
      Plot.axisX({ ...ticksOf(across), tickSize: 0, tickPadding: 7, tickRotate: slanted ? -SLANT : 0, color: MUTED }),
      Plot.axisY({ ...ticksOf(up), tickSize: 0, tickPadding: 7, color: MUTED }),
      compact ? Plot.frame({ fill: NO_VALUE, fillOpacity: 0.7 }) : null,
      Plot.rect(tiles, {
        x1: ({ column }: Tile) => column - 0.5,
        x2: ({ column }: Tile) => column + 0.5 - (apart?.column && column === 0 ? 4 / tileWidth : 0),
        y1: ({ row }: Tile) => row - 0.5,
        y2: ({ row }: Tile) => row + 0.5 - (apart?.row && row === 0 ? 4 / tileHeight : 0),
        fill: 'fill',
        title: 'title',
        stroke: INK,
        strokeOpacity: 0.14,
        className: 'tiles',
      }),
      ...Array.from({ length: lineCount }, (_, line) => lineMark(line)),
    ],
  }) as SVGElement;
  appendAxisLabels(svg, x.label, y.label, { ...area, ...size });
  svg.append(
    overlay(tiles, ({ column, row }, across, down) => [
      left + tileWidth * (column + across),
      area.bottom - tileHeight * (row + 1 - down),
    ]),
  );

  if (onPick) {
    svg.querySelectorAll<SVGElement>('.tiles rect').forEach((rect, tile) => {
      rect.style.cursor = 'pointer';
      rect.addEventListener('click', () => onPick(tile));
    });
  }
  return svg;
}

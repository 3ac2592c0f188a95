import { clamp } from '../../../shared/numerics/statistics.js';
import type { ExcessMap } from '../../../shared/campaign/schema.js';
import { INK, inkOn, MUTED, NO_VALUE } from '../drawing/colours.js';
import { fitEnds, fitLabel, FONT_SIZE, svgElement, svgText, textWidth, widest } from '../drawing/svg.js';
import { ascending } from '../lists.js';
import { doseFormat } from '../numbers.js';
import { leadingTo, picture, tile } from './picture.js';

interface DoseTile {
  d1: number;
  d2: number;
  fill: string;
  text: string;
  /** What the pointer's tip says after the doses. */
  detail: string;
  outlined?: boolean;
}

export interface DoseMap extends Pick<ExcessMap, 'unit1' | 'unit2'> {
  title: string;
  tiles: DoseTile[];
  link?: () => string;
}

/** The least width of a map with its axes, and of one without.  */
const MAP_WIDTH = { labelled: 215, bare: 57 };
/** More maps than this go without axes, to be taken in at a glance. */
export const MOST_LABELLED = 8;
const MOST_ACROSS = 10;
const WIDEST_MAP = 520;
const GAP = 14;
const SMALL = 10.5;

/** Every level's label if they all fit, or else every second, third and so on, counting down from the top dose. */
const thinned = (labels: string[], step: number, room: number) =>
  labels.flatMap((label, i) =>
    (labels.length - 1 - i) % Math.ceil(room / step) === 0 ? [{ label, at: i + 0.5 }] : [],
  );

function drawOne(map: DoseMap, drugs: readonly string[], width: number, height: number, labelled: boolean) {
  const [doses1, doses2] = (['d1', 'd2'] as const).map((drug) => ascending(map.tiles.map((each) => each[drug])));
  const [labels1, labels2] = [doses1, doses2].map((doses) => doses.map(doseFormat(doses)));
  const [left, top] = [labelled ? 22 + widest(labels2, SMALL) : 0, map.title ? 20 : 4];
  const right = labelled ? widest(labels1.slice(-1), SMALL) / 2 : 0;
  const [across, up] = [(width - left - right) / doses1.length, height / doses2.length];
  const small = { 'font-size': SMALL, 'text-anchor': 'middle' };
  const roomy =
    across >=
      widest(
        map.tiles.map(({ text }) => text),
        SMALL,
      ) +
        2 && up >= SMALL + 3;
  const dose = (drug: number, label: string, unit: string | null) =>
    [drugs[drug], label, unit].filter(Boolean).join(' ');

  const parts = [
    labelled
      ? svgText(fitEnds(map.title, width - left - 4), left, 10)
      : svgText(fitEnds(map.title, ((width + GAP / 2) * FONT_SIZE) / SMALL), 0, 12, { 'font-size': SMALL }),
    svgElement('rect', { x: left, y: top, width: across * doses1.length, height, fill: NO_VALUE }),
    ...map.tiles.flatMap(({ d1, d2, fill, text, detail, outlined }) => {
      const [column, row] = [doses1.indexOf(d1), doses2.indexOf(d2)];
      const [x, y] = [left + column * across, top + height - (row + 1) * up];
      const tip = `${map.title}\n${dose(0, labels1[column], map.unit1)} + ${dose(1, labels2[row], map.unit2)}\n${detail}`;
      const outline = {
        x: x + 1.5,
        y: y + 1.5,
        width: across - 3,
        height: up - 3,
        fill: 'none',
        stroke: INK,
        'stroke-width': 2,
      };
      return [
        tile(x, y, across, up, fill, tip.trim()),
        ...(outlined ? [svgElement('rect', { class: 'outline', ...outline })] : []),
        ...(roomy && labelled
          ? [svgText(text, x + across / 2, y + up / 2, { ...small, fill: inkOn(fill), 'pointer-events': 'none' })]
          : []),
      ];
    }),
  ];
  if (labelled) {
    const muted = { ...small, fill: MUTED };
    const name = (drug: number, unit: string | null, room: number) =>
      fitLabel({ name: drugs[drug], unit: unit ?? 'dose' }, room);
    const names = [name(0, map.unit1, width - left), name(1, map.unit2, height + 30)];
    parts.push(
      ...thinned(labels1, across, widest(labels1, SMALL) + 5).map(({ label, at }) =>
        svgText(label, left + at * across, top + height + 10, muted),
      ),
      ...thinned(labels2, up, SMALL + 2).map(({ label, at }) =>
        svgText(label, left - 4, top + height - at * up, { ...muted, 'text-anchor': 'end' }),
      ),
      svgText(names[0], (left + width) / 2, top + height + 26, { 'text-anchor': 'middle', class: 'axis-label' }),
      svgText(names[1], -Math.max(top + height / 2, textWidth(names[1]) / 2), 8, {
        'text-anchor': 'middle',
        class: 'axis-label',
        transform: 'rotate(-90)',
      }),
    );
  }
  return parts;
}

/** Maps side by side, each on its own doses, which rise to the right and upwards. */
export function drawDoseMaps(maps: readonly DoseMap[], drugs: readonly string[], width: number): SVGElement {
  const labelled = maps.length <= MOST_LABELLED;
  const mostAcross = Math.min(
    MOST_ACROSS,
    Math.floor((width + GAP) / (MAP_WIDTH[labelled ? 'labelled' : 'bare'] + GAP)),
  );
  const rows = Math.ceil(maps.length / clamp(mostAcross, 1, maps.length));
  const columns = Math.ceil(maps.length / rows);
  const each = Math.min(WIDEST_MAP, (width + (labelled ? GAP : 0)) / columns - GAP);
  const tallest = Math.max(...maps.map(({ tiles }) => new Set(tiles.map(({ d2 }) => d2)).size));
  const height = labelled ? clamp(0.6 * each, Math.min(200, 15 * tallest), Math.max(110, 46 * tallest)) : 0.72 * each;
  const pitch = height + (labelled ? 60 : 24);
  const groups = maps.map((map, i) => {
    const transform = `translate(${(i % columns) * (each + GAP)},${Math.floor(i / columns) * pitch})`;
    const group = svgElement('g', { class: 'dose-map', transform }, ...drawOne(map, drugs, each, height, labelled));
    return map.link ? leadingTo(map.link, group) : group;
  });
  return picture(columns * (each + GAP) - (labelled ? GAP : 0), rows * pitch, groups);
}

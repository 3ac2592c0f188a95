import { clamp } from '../../../shared/numerics/statistics.js';
import * as Plot from '@observablehq/plot';
import type { Axis, Tick } from './axes.js';
import { INK, MUTED, RULE } from './colours.js';
import { fitLabel, fitText, FONT, FONT_SIZE, svgText, textWidth, widest } from './svg.js';

export const PLOT_STYLE = { fontFamily: FONT, fontSize: `${FONT_SIZE}px`, color: INK, maxWidth: 'none' };

/** Facet channels for marks whose data have a `panel`, the position in `panels`. */
export type InPanel = Pick<Plot.MarkOptions, 'fx' | 'fy'>;

export interface Chart {
  width: number;
  /** Of one panel's plotting area. */
  height?: number;
  x: Axis;
  y: Axis;
  /** The titles of small multiples, which wrap to the width. */
  panels?: readonly string[];
  /** The room for each label on the vertical axis, where these are names. */
  nameWidth?: number;
  marks: (inPanel: InPanel) => Plot.Markish[];
}

const MIN_PANEL_WIDTH = 215;

/** The most ticks whose labels do not touch. */
function spacedTicks(axis: Axis, width: number): Tick[] {
  const pixels = width / (axis.domain[1] - axis.domain[0]);
  const clear = (left: Tick, right: Tick) =>
    (right.position - left.position) * pixels >= (textWidth(left.label) + textWidth(right.label)) / 2 + 7;
  const ticksFor = (count: number) => axis.ticks(count).map((tick) => ({ ...tick, label: fitText(tick.label, 110) }));
  for (let count = clamp(Math.floor(width / 42), 3, 14); count > 3; count--) {
    const ticks = ticksFor(count);
    if (ticks.every((tick, i) => i === 0 || clear(ticks[i - 1], tick))) return ticks;
  }
  return ticksFor(3).reduce<Tick[]>(
    (kept, tick) => (kept.every((left) => clear(left, tick)) ? [...kept, tick] : kept),
    [],
  );
}

export function tickOptions(ticks: readonly Tick[]) {
  const labels = new Map(ticks.map(({ position, label }) => [position, label]));
  return { ticks: [...labels.keys()], tickFormat: (position: number) => labels.get(position), label: null };
}

export function appendAxisLabels(svg: SVGElement, x: Axis['label'], y: Axis['label'], area: Area): void {
  // Centred on the plotting area, unless that would push a long label off the picture.
  const place = (label: Axis['label'], middle: number, room: number) => {
    const text = fitLabel(label, room - 8);
    const half = textWidth(text) / 2 + 3;
    return { text, at: clamp(middle, half, room - half) };
  };
  const across = place(x, (area.left + area.right) / 2, area.width);
  const up = place(y, (area.top + area.bottom) / 2, area.height);
  const style = { 'text-anchor': 'middle', class: 'axis-label' };
  svg.append(
    svgText(across.text, across.at, area.height - 9, style),
    svgText(up.text, -up.at, 9, { ...style, transform: 'rotate(-90)' }),
  );
}

type Area = Record<'left' | 'right' | 'top' | 'bottom' | 'width' | 'height', number>;

/** A plot with the page's axes and margins. Marks give positions, from `Axis.at`, and literal colours. */
export function drawChart({ width, height, x, y, panels, nameWidth, marks }: Chart): SVGElement {
  const count = panels?.length ?? 1;
  const rows = Math.ceil(count / clamp(Math.floor((width - 60) / MIN_PANEL_WIDTH), 1, count));
  const columns = Math.ceil(count / rows);
  const panelHeight = height ?? (count > 1 ? 175 : clamp(0.55 * width, 220, 300));
  const yTicks = y.ticks(nameWidth ? Infinity : Math.max(4, panelHeight / 29));
  if (nameWidth) for (const tick of yTicks) tick.label = fitText(tick.label, nameWidth);

  const left = (y.label.name ? 34 : 14) + widest(yTicks.map(({ label }) => label));
  const [right, top, bottom] = [18, panels ? 24 : 10, 46];
  const [columnGap, rowGap] = [26, 52];
  const panelWidth = (width - left - right - (columns - 1) * columnGap) / columns;
  const fullHeight = Math.ceil(top + rows * panelHeight + (rows - 1) * rowGap + bottom);

  const inPanel: InPanel = panels
    ? { fx: ({ panel }) => panel % columns, fy: ({ panel }) => Math.floor(panel / columns) }
    : {};
  const frames = (panels ?? ['']).map((title, panel) => ({ panel, title: fitText(title, panelWidth - 12) }));
  const xOptions = tickOptions(spacedTicks(x, panelWidth));
  const yOptions = tickOptions(yTicks);
  const inEveryPanel = (positions: number[]) => frames.flatMap(({ panel }) => positions.map((at) => ({ panel, at })));

  const svg = Plot.plot({
    width,
    height: fullHeight,
    marginLeft: left,
    marginRight: right,
    marginTop: top,
    marginBottom: bottom,
    style: PLOT_STYLE,
    x: { type: 'linear', domain: x.domain, axis: null },
    y: { type: 'linear', domain: y.domain, axis: null },
    color: { type: 'identity' },
    ...(panels && {
      fx: {
        axis: null,
        round: false,
        paddingOuter: 0,
        paddingInner: columns > 1 ? columnGap / (panelWidth + columnGap) : 0,
      },
      fy: { axis: null, round: false, paddingOuter: 0, paddingInner: rows > 1 ? rowGap / (panelHeight + rowGap) : 0 },
    }),
    marks: [
      Plot.ruleY(inEveryPanel(yOptions.ticks), { ...inPanel, y: 'at', stroke: RULE, strokeOpacity: 0.55 }),
      Plot.ruleY(frames, { ...inPanel, y: () => y.domain[0], stroke: MUTED }),
      Plot.axisX(inEveryPanel(xOptions.ticks), {
        ...inPanel,
        x: 'at',
        text: ({ at }) => xOptions.tickFormat(at),
        label: null,
        facetAnchor: null,
        tickSize: 4,
        color: MUTED,
      }),
      Plot.axisY({ ...yOptions, tickSize: 0, tickPadding: 7, color: nameWidth ? INK : MUTED }),
      x.gap !== undefined
        ? Plot.text(inEveryPanel([x.gap]), {
            ...inPanel,
            x: 'at',
            y: () => y.domain[0],
            text: () => '//',
            fill: MUTED,
            stroke: '#fff',
            strokeWidth: 5,
          })
        : null,
      panels
        ? Plot.text(frames, { ...inPanel, text: 'title', frameAnchor: 'top-left', dy: -16, fontWeight: 600 })
        : null,
      ...marks(inPanel),
    ],
  }) as SVGElement;
  appendAxisLabels(svg, x.label, y.label, {
    left,
    right: width - right,
    top,
    bottom: fullHeight - bottom,
    width,
    height: fullHeight,
  });
  return svg;
}

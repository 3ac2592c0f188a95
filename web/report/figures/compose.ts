import { INK } from '../drawing/colours.js';
import { FONT, resize, sizeOf, svgElement, svgText, wrapText } from '../drawing/svg.js';
import { asSentence } from '../wording.js';
import type { CaptionedDrawing, Look } from './look.js';

/** Journals' usual widths, in millimetres. */
export const COLUMN_WIDTHS = { one: 85, two: 175 } as const;
/** Sets the plots' 12-pixel type at 8 points, and their smallest at over 6. */
const POINTS_PER_PIXEL = 8 / 12;
const PIXELS_PER_MM = 72 / 25.4 / POINTS_PER_PIXEL;

const TITLE = { size: 14, line: 19 };
const GAP = 14;
/** Bold type is about this much wider than the plain type that is measured. */
const BOLD = 1.1;

export interface Sheet {
  svg: SVGElement;
  /** In millimetres. */
  width: number;
  height: number;
  /** The size of the axes' type, in points, in the panel that had to shrink most. */
  points: number;
}

const letter = (position: number) => String.fromCharCode(65 + position);

function heading(text: string, width: number) {
  const lines = wrapText(text, width / BOLD, TITLE.size).slice(0, 4);
  const style = { 'font-size': TITLE.size, 'font-weight': 700, fill: INK };
  return {
    parts: lines.map((line, i) => svgText(line, 2, TITLE.line * (i + 0.5), style)),
    height: TITLE.line * lines.length,
  };
}

function panel({ draw, follows }: CaptionedDrawing, label: string, width: number, look: Look) {
  const head = heading(label, width);
  const plot = draw(Math.floor(width), follows?.includes('errorBars') ? look : { ...look, errorBars: 'wells' });
  if (typeof plot === 'string') return { ...head, scale: 1 };
  const size = sizeOf(plot);
  const scale = Math.min(1, width / size.width);
  const transform = `translate(${(width - scale * size.width) / 2},${head.height}) scale(${scale})`;
  return {
    parts: [...head.parts, svgElement('g', { transform }, plot)],
    height: head.height + scale * size.height,
    scale,
  };
}

function inRows(drawings: readonly CaptionedDrawing[], columns: number): CaptionedDrawing[][] {
  const rows: CaptionedDrawing[][] = [];
  for (const drawing of drawings) {
    const last = rows.at(-1);
    if (last && last.length < columns && !last[0].wide && !drawing.wide) last.push(drawing);
    else rows.push([drawing]);
  }
  return rows;
}

/** One drawing, or several with letters, as a picture of its own on white. An empty title takes no room. */
export function compose(drawings: readonly CaptionedDrawing[], millimetres: number, title: string, look: Look): Sheet {
  const width = Math.round(millimetres * PIXELS_PER_MM);
  const columns = millimetres > COLUMN_WIDTHS.one ? 2 : 1;
  const head = heading(title, width);
  const parts = [...head.parts];
  let [top, scale] = [head.height + (head.height && GAP / 2), 1];
  for (const row of inRows(drawings, columns)) {
    const share = (width + GAP) / row.length;
    const panels = row.map((drawing) => {
      const label = drawings.length === 1 ? '' : letter(drawings.indexOf(drawing)) + (title && `. ${drawing.title}`);
      return panel(drawing, label, share - GAP, look);
    });
    parts.push(
      ...panels.map((each, i) => svgElement('g', { transform: `translate(${i * share},${top})` }, ...each.parts)),
    );
    top += Math.max(...panels.map(({ height }) => height)) + GAP;
    scale = Math.min(scale, ...panels.map((each) => each.scale));
  }
  const height = Math.max(1, Math.ceil(top - GAP / 2));
  const svg = svgElement('svg', { 'font-family': FONT }, svgElement('rect', { width, height, fill: '#fff' }), ...parts);
  resize(svg, width, height);
  return { svg, width: millimetres, height: (millimetres * height) / width, points: 12 * POINTS_PER_PIXEL * scale };
}

const POINTS_ARE = {
  wells: 'Each point is one well.',
  sd: 'Points are means, and bars ± one standard deviation of the replicate wells.',
  sem: 'Points are means, and bars ± one standard error of the replicate wells.',
};

/** What each panel shows, as a paper prints it under the figure. */
export function captionOf(drawings: readonly CaptionedDrawing[], look: Look): string {
  const parts = drawings.flatMap(({ title, caption, follows }, i) => [
    drawings.length > 1 && `(${letter(i)})`,
    asSentence(title),
    caption,
    follows?.includes('errorBars') && POINTS_ARE[look.errorBars],
  ]);
  return parts.filter(Boolean).join(' ');
}

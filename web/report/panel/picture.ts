import { INK } from '../drawing/colours.js';
import { FONT, FONT_SIZE, resize, svgElement } from '../drawing/svg.js';

/** A figure that is laid out by hand, as one with many scales must be. */
export function picture(width: number, height: number, parts: readonly SVGElement[]): SVGElement {
  const svg = svgElement('svg', { 'font-family': FONT, 'font-size': FONT_SIZE, fill: INK });
  for (const part of parts) svg.append(part);
  resize(svg, Math.floor(width), Math.ceil(height));
  return svg;
}

export function tile(x: number, y: number, width: number, height: number, fill: string, tip: string): SVGElement {
  const edge = { stroke: INK, 'stroke-opacity': Math.min(width, height) < 5 ? 0 : 0.14 };
  return svgElement('rect', { class: 'tile', x, y, width, height, fill, ...edge }, svgElement('title', {}, tip));
}

/** A shortcut for the pointer. The keyboard has the same links in a table. */
export function leadingTo(link: () => string, part: SVGElement): SVGElement {
  part.style.cursor = 'pointer';
  part.addEventListener('click', () => (location.hash = link()));
  return part;
}

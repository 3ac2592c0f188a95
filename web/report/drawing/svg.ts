import { labelText, type Label } from '../wording.js';

/** Fonts with the same widths everywhere, so that a saved plot keeps its layout. */
export const FONT = 'Helvetica, Arial, "Liberation Sans", sans-serif';
export const FONT_SIZE = 12;

type Attributes = Record<string, string | number>;

export function svgElement(name: string, attributes: Attributes, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

export const svgText = (text: string, x: number, y: number, attributes: Attributes = {}) =>
  svgElement('text', { x, y, dy: '0.32em', 'text-anchor': 'start', ...attributes }, text);

export const sizeOf = (svg: SVGElement) => ({
  width: Number(svg.getAttribute('width')),
  height: Number(svg.getAttribute('height')),
});

export function resize(svg: SVGElement, width: number, height: number): void {
  svg.setAttribute('width', String(width));
  svg.setAttribute('height', String(height));
  svg.setAttribute('viewBox', `0 0 ${width} ${height}`);
}

let ruler: CanvasRenderingContext2D | null = null;

export function textWidth(text: string, size = FONT_SIZE): number {
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return 0.6 * size * text.length;
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

export const widest = (texts: readonly string[], size = FONT_SIZE) =>
  texts.reduce((width, text) => Math.max(width, textWidth(text, size)), 0);

/** One line no wider than `width`, cut with an ellipsis. */
export function fitText(text: string, width: number, size = FONT_SIZE): string {
  const characters = [...text.slice(0, 400).replace(/\s+/g, ' ')];
  if (textWidth(characters.join(''), size) <= width) return characters.join('');
  while (characters.length > 1 && textWidth(`${characters.join('')}…`, size) > width) characters.pop();
  return `${characters.join('').trimEnd()}…`;
}

/** As many lines as the text needs, broken between words. */
export function wrapText(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(fitText(word, width, size));
  }
  return lines;
}

/** Cuts the middle, for names that differ at either end. */
export function fitEnds(text: string, width: number): string {
  if (textWidth(text) <= width) return fitText(text, width);
  const backwards = (part: string) => [...part].reverse().join('');
  const end = backwards(fitText(backwards(text.slice(-200)), 0.4 * width)).replace(/^…/, '');
  return fitText(text, width - textWidth(end)).replace(/…?$/, '…') + end;
}

export function fitLabel({ name, unit }: Label, width: number): string {
  const shortUnit = unit && fitText(unit, width / 2);
  return labelText({ name: fitText(name, width - (shortUnit ? textWidth(` (${shortUnit})`) : 0)), unit: shortUnit });
}

import { crc32 } from '../../../shared/platform/crc32.js';
import type { Sheet } from './compose.js';

export const DPI = 300;
const MM_PER_INCH = 25.4;
/** What XML cannot hold, even escaped. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function serialise(svg: SVGElement, width: string, height: string): string {
  const copy = svg.cloneNode(true) as SVGElement;
  copy.setAttribute('width', width);
  copy.setAttribute('height', height);
  return new XMLSerializer().serializeToString(copy).replace(NOT_XML, '\ufffd');
}

export const svgFile = ({ svg, width, height }: Sheet) =>
  new Blob([serialise(svg, `${width}mm`, `${height.toFixed(2)}mm`)], { type: 'image/svg+xml' });

/** PNG's `pHYs` chunk: pixels a metre, across and down. A canvas writes none, or its screen's. */
function resolutionChunk(): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  for (const offset of [8, 12]) view.setUint32(offset, Math.round((1000 * DPI) / MM_PER_INCH));
  chunk[16] = 1;
  view.setUint32(17, crc32(chunk.subarray(4, 17), 0));
  return chunk;
}

function withResolution(png: ArrayBuffer): Blob {
  const signature = 8;
  const parts: BlobPart[] = [png.slice(0, signature)];
  for (let start = signature, end; start < png.byteLength; start = end) {
    end = start + 12 + new DataView(png).getUint32(start);
    const type = new TextDecoder().decode(png.slice(start + 4, start + 8));
    if (type !== 'pHYs') parts.push(png.slice(start, end));
    if (type === 'IHDR') parts.push(resolutionChunk());
  }
  return new Blob(parts, { type: 'image/png' });
}

export async function pngFile(sheet: Sheet): Promise<Blob> {
  const [width, height] = [sheet.width, sheet.height].map((side) => Math.round((side * DPI) / MM_PER_INCH));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(serialise(sheet.svg, `${width}`, `${height}`))}`;
  await image.decode();
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
  if (!png) throw new Error('this browser could not make a PNG of this size');
  return withResolution(await png.arrayBuffer());
}

const slug = (text: string) => (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join('-').slice(0, 60);

export const fileName = (...words: string[]) => words.map(slug).filter(Boolean).join('-');

import type { Design, Protocol } from '../design-schema.js';
import { overview } from '../wording.js';
import { tag, toHtml } from './markup.js';
import { sheet } from './sheet.js';
import { SHEET_STYLE } from './style.js';

const PAGE_STYLE = `
body { max-width: 1100px; margin: 0 auto; padding: 16px; color: #1c2733; font: 14px/1.45 Helvetica, Arial, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 8px; font-size: 22px }
@media print { body { padding: 0; font-size: 11.5px; print-color-adjust: exact } }`;

/** `design.html`: no script, and a sheet of paper for each layout. */
export function printablePage(protocol: Protocol | Design): string {
  const title = overview(protocol);
  // The wells of a larger plate can be read only across the paper's longer side.
  const paper = `@page { margin: 14mm; size: ${protocol.plan.plate > 96 ? 'landscape' : 'portrait'} }`;
  const head = tag(
    'head',
    {},
    tag('meta', { charset: 'utf-8' }),
    tag('meta', { name: 'generator', content: 'tauscreen' }),
    tag('meta', { 'http-equiv': 'Content-Security-Policy', content: "default-src 'none'; style-src 'unsafe-inline'" }),
    tag('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    tag('title', {}, `${title} · tauscreen`),
    tag('style', {}, paper + PAGE_STYLE + SHEET_STYLE),
  );
  const body = tag('body', {}, tag('main', {}, tag('h1', {}, title), sheet(protocol, 2)));
  return `<!doctype html>\n${toHtml(tag('html', { lang: 'en' }, head, body))}\n`;
}

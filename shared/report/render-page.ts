import { platform } from '#platform';
import { notices, script, style } from '#page-assets';
import { InputError } from '../errors.js';
import { escapeHtml } from '../text.js';
import type { PlateReport } from '../input/plates/schema.js';
import { packBlocks, type LoadBlock, type PackedBlock } from './page-blocks.js';
import { type CombinedSource, packCombined } from './page-combined.js';
import { ELEMENT_IDS, type PageIndex } from './page-data.js';
import { byteLength, inlineJson } from './page-packing.js';
import { packPlates } from './page-plates.js';
import { selectRows } from './page-rows.js';
import { pageSummary } from './page-summary.js';
import type { ResultRow } from './result-schema.js';
import type { Summary } from './summary-schema.js';

export const PAGE_LIMITS = {
  /** Under 20 MB, whichever way a megabyte is counted. */
  bytes: 19_500_000,
  rows: 25_000,
  rowBytes: 6_000_000,
  /** Unless they are asked for by name. */
  blocks: 1_000,
} as const;

export interface PageSource {
  summary: Summary;
  /** Those of a run that was made from plates. */
  plates?: readonly PlateReport[];
  combined?: CombinedSource;
  /** Read once, in any order. */
  rows: AsyncIterable<ResultRow> | Iterable<ResultRow>;
  /** Called for a few blocks at a time, most relevant first, until the page is full. */
  loadBlock: LoadBlock;
  /** The blocks to hold in full, in place of the most relevant ones. An unknown id is an `InputError`. */
  blockIds?: readonly string[];
  /** Told when some of `blockIds` are not in the page. */
  warn?: (message: string) => void;
}

const dataElement = (id: string, text: string) => `<script type="text/plain" id="${id}">${text}</script>`;

type Tables = Record<'rows' | 'plates' | 'combined', string>;

function assemble(index: PageIndex, tables: Tables, blocks: PackedBlock[]): string {
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${platform.sha256().update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="tauscreen">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(index.summary.input.name.slice(0, 200))} · tauscreen</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<div id="${ELEMENT_IDS.app}"></div>
<noscript>This report draws its plots with JavaScript. The same numbers are in results.csv.</noscript>
${dataElement(ELEMENT_IDS.index, inlineJson(index))}
${dataElement(ELEMENT_IDS.rows, tables.rows)}
${dataElement(ELEMENT_IDS.plates, tables.plates)}
${dataElement(ELEMENT_IDS.combined, tables.combined)}
${blocks.map(({ packed }, position) => dataElement(ELEMENT_IDS.block(position), packed)).join('\n')}
<template id="${ELEMENT_IDS.notices}">${escapeHtml(notices)}</template>
<script>${script}</script>
</body>
</html>
`;
}

const listed = (ids: string[]) =>
  ids.slice(0, 10).join(', ') + (ids.length > 10 ? `, and ${ids.length - 10} more` : '');

/** `report.html`: one file that opens offline. The same results give the same page. */
export async function renderPage(source: PageSource): Promise<string> {
  const { summary, rows, loadBlock, blockIds = [], warn } = source;
  const plates = await packPlates(source.plates ?? []);
  const requested = new Set(blockIds);
  const { packed, ranked, total, unknown } = await selectRows(rows, requested, PAGE_LIMITS);
  if (unknown.length > 0) {
    throw new InputError('unknown-block', `This run has no block ${listed(unknown)}. The ids are in results.csv.`);
  }

  const tables = { rows: packed, plates, combined: await packCombined(source.combined ?? {}, summary.lines) };
  const index: PageIndex = { ...pageSummary(summary), totalRows: total, blockIds: [], requested: requested.size };
  const wanted =
    requested.size > 0 ? ranked.filter(({ id }) => requested.has(id)) : ranked.slice(0, PAGE_LIMITS.blocks);
  const free = PAGE_LIMITS.bytes - byteLength(assemble(index, tables, []));
  const blocks = await packBlocks(wanted, loadBlock, free);

  const held = new Set(blocks.map(({ id }) => id));
  const absent = [...requested].filter((id) => !held.has(id));
  if (absent.length > 0) warn?.(`The page has no plots for ${listed(absent)}: no room under 20 MB, or no block file.`);
  return assemble({ ...index, blockIds: [...held] }, tables, blocks);
}

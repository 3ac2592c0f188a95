import type { PageIndex } from './page-data.js';
import { byteLength, inlineJson } from './page-packing.js';
import type { Summary } from './summary-schema.js';

const MAX_BYTES = 500_000;

/** Cuts every text and list in a JSON value. */
function shorten<T>(value: T, characters: number, items: number): T {
  return JSON.parse(JSON.stringify(value), (_key, part: unknown) => {
    if (typeof part === 'string' && part.length > characters) return `${part.slice(0, characters)}…`;
    return Array.isArray(part) ? part.slice(0, items) : part;
  }) as T;
}

/** The summary in a bounded size. Its hits and its lines are left out, since other elements hold them. */
export function pageSummary(full: Summary): Pick<PageIndex, 'summary' | 'summaryShortened'> {
  // Without the provenance, the same results give the same page on a laptop and on AWS.
  const summary = { ...full, hits: undefined, provenance: undefined, lines: undefined };
  const fits = (value: unknown) => byteLength(inlineJson(value)) <= MAX_BYTES;
  if (fits(summary)) return { summary, summaryShortened: false };

  // The thresholds of a call are the only part of the configuration that the page reads.
  const short = shorten({ ...summary, config: summary.config && { hits: summary.config.hits } }, 500, 50);
  return { summary: fits(short) ? short : shorten(short, 100, 5), summaryShortened: true };
}

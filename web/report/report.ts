import type { PlateReport } from '../../shared/input/plates/schema.js';
import { ELEMENT_IDS, type PageBlock, type PageCombined, type PageIndex } from '../../shared/report/page-data.js';
import type { ResultRow } from '../../shared/report/result-schema.js';
import { elementText, unpackElement } from './packed.js';
import type { HitOptions } from '../../shared/screen/results.js';

/** Everything that the file holds. */
export interface Report extends PageIndex {
  rows: ResultRow[];
  combined: PageCombined;
  /** Worst first. */
  plates: PlateReport[];
  /** The thresholds of a call. */
  hits: (Pick<HitOptions, 'fdr' | 'minExcess'> & Partial<HitOptions>) | null;
  /** The licences of the bundled libraries. */
  notices: string;
  hasBlock(id: string): boolean;
  /** Unpacks a block, or gives null where the page has only its row. */
  block(id: string): PageBlock | null;
}

const NOT_COMBINED: PageCombined = { repeats: [], panel: [], contrasts: [], selectivity: [], lines: null };

export function readReport(textOf = elementText): Report {
  const unpack = (id: string): unknown => JSON.parse(unpackElement(id, textOf));
  const index = JSON.parse(textOf(ELEMENT_IDS.index)) as PageIndex;
  const positions = new Map(index.blockIds.map((id, position) => [id, position]));
  return {
    ...index,
    rows: unpack(ELEMENT_IDS.rows) as ResultRow[],
    combined: textOf(ELEMENT_IDS.combined) ? (unpack(ELEMENT_IDS.combined) as PageCombined) : NOT_COMBINED,
    plates: textOf(ELEMENT_IDS.plates) ? (unpack(ELEMENT_IDS.plates) as PlateReport[]) : [],
    hits: (index.summary.config?.hits ?? null) as Report['hits'],
    notices: textOf(ELEMENT_IDS.notices),
    hasBlock: (id) => positions.has(id),
    block(id) {
      const position = positions.get(id);
      return position === undefined ? null : (unpack(ELEMENT_IDS.block(position)) as PageBlock);
    },
  };
}

/** MICs and the FIC index are shown only for such data. */
export const isAntimicrobial = ({ summary }: Report) => summary.antimicrobial;

/** Where a run's settings are too long for the page, its blocks still say. */
export const levelOfIntervals = ({ summary, block, blockIds }: Report) =>
  Number(summary.config?.level ?? block(blockIds[0])?.level ?? 0.95);

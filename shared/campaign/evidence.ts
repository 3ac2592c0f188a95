import type { Identity } from '../input/blocks/schema.js';
import type { DrugLabel } from '../input/schema.js';
import { sum } from '../numerics/statistics.js';
import { scoreOf } from '../screen/calls/discoveries.js';
import type { Cell, FlagCode, Overall } from '../screen/results.js';
import { type GridCell, type PackedGrid, packGrid } from './dose-grid.js';

/** What combining needs of a block's cells. */
export interface CellEvidence {
  /** Turned so that the first drug is the one whose name sorts first. Null without an excess. */
  grid: PackedGrid | null;
  /** Equal in blocks that share their wells of single drugs. */
  singleDrugs: number;
}

/** All that the campaign knows of a block. */
export interface BlockEvidence extends Overall, CellEvidence {
  id: string;
  drug1: string | null;
  drug2: string | null;
  identity: Identity | null;
  flags: FlagCode[];
}

/** Drugs without a name keep their places. */
export const isTurned = (first: string | null, second: string | null) =>
  first !== null && second !== null && first > second;

export function cellEvidence(cells: readonly Cell[], drugs: readonly DrugLabel[], overall: Overall): CellEvidence {
  const turned = isTurned(drugs[0].name, drugs[1].name);
  const score = scoreOf(overall.reference);
  const scored: GridCell[] = [];
  for (const { d1, d2, inhibition, [score]: excess } of cells) {
    if (excess !== null && inhibition !== null)
      scored.push({ d1: turned ? d2 : d1, d2: turned ? d1 : d2, excess, inhibition });
  }
  const units = (turned ? drugs.toReversed() : drugs).map(({ unit }) => unit);
  const alone = cells.filter(({ d1, d2 }) => d1 > 0 !== d2 > 0);
  return {
    grid: scored.length > 0 ? packGrid(scored, units) : null,
    singleDrugs: Math.fround(sum(alone.map((cell) => cell.mean * (1 + cell.mean)))),
  };
}

import type { PageBlock } from '../../../../shared/report/page-data.js';
import type { WellRule } from '../../workbench.js';
import { column, doseKey, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';

/** A well that was read, whether or not the analysis used it. */
export interface ListedWell extends Doses {
  effect: number;
  /** Its place among the wells of its doses, from 1. */
  replicate: number;
  origin: string;
  flagged?: boolean;
  /** Where it was left out: why, and by which rule of `input.exclude`. */
  exclusion?: { reason: string; rule: number };
}

type Place = Partial<Record<'file' | 'sheet' | 'line' | 'plate' | 'well', string | number | null>>;

function describePlace({ file, sheet, line, plate, well }: Place): string {
  const parts = well
    ? [plate && `plate ${plate}`, `well ${well}`]
    : [file, sheet, plate && `plate ${plate}`, line && `line ${line}`];
  return parts.filter(Boolean).join(', ');
}

/** A run older than 1.2 has no origins, but may have a plate's columns. */
export function placeOf({ origins, observations }: PageBlock, index: number): Place {
  const source = origins ?? {
    plate: column(observations.columns, 'plate'),
    well: column(observations.columns, 'well'),
  };
  return Object.fromEntries(Object.entries(source).map(([key, all]) => [key, Array.isArray(all) ? all[index] : all]));
}

export const excludedWells = ({ excluded }: PageBlock): ListedWell[] =>
  excluded.map((well) => ({ ...well, origin: describePlace(well), exclusion: well }));

/** The wells of one dose pair, in the file's order. Excluded wells keep their numbers, so the others skip them. */
export function wellsAt({ block, wells, flagged }: Study, doses: Doses): ListedWell[] {
  const isHere = (well: Doses) => doseKey(well) === doseKey(doses);
  const excluded = excludedWells(block).filter(isHere);
  const taken = new Set(excluded.map(({ replicate }) => replicate));
  let replicate = 0;
  const used = wells.filter(isHere).map((well): ListedWell => {
    while (taken.has(++replicate));
    return { ...well, replicate, origin: describePlace(placeOf(block, well.index)), flagged: flagged.includes(well) };
  });
  return [...used, ...excluded].sort((a, b) => a.replicate - b.replicate);
}

/** The rule for one well of a dose pair or, without `replicate`, for all of them. */
export const ruleFor = (
  { id }: PageBlock,
  { d1, d2 }: Doses,
  replicate: number | undefined,
  reason: string,
): WellRule => ({
  block: id,
  d1,
  d2,
  ...(replicate !== undefined && { replicate }),
  reason,
});

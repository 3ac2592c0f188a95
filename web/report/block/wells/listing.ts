import { originAt } from '../../../../shared/input/blocks/origins.js';
import type { PageBlock } from '../../../../shared/report/page-data.js';
import type { WellRule } from '../../workbench.js';
import { column, doseKey, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';

type Place = Partial<ReturnType<typeof originAt>>;

/** A well that was read, whether or not the analysis used it. */
export interface ListedWell extends Doses {
  effect: number;
  /** As the file numbers it, or else its place among the wells of its doses, from 1. */
  replicate: number;
  place: Place;
  flagged?: boolean;
  /** Where it was left out: why, and by which rule of `input.exclude`. */
  exclusion?: { reason: string; rule: number };
}

export function describePlace({ file, sheet, line, plate, well }: Place): string {
  const parts = well
    ? [plate && `plate ${plate}`, `well ${well}`]
    : [file, sheet, plate && `plate ${plate}`, line && `line ${line}`];
  return parts.filter(Boolean).join(', ');
}

/** A run older than 1.2 has no origins, but may have a plate's columns. */
export function placeOf({ origins, observations }: PageBlock, index: number): Place {
  if (origins) return originAt(origins, index);
  const [plate, well] = ['plate', 'well'].map((name) => column(observations.columns, name)?.[index]?.toString());
  return { plate, well };
}

export const excludedWells = ({ excluded }: PageBlock): ListedWell[] =>
  excluded.map((well) => ({ ...well, place: well, exclusion: well }));

/** The wells of one dose pair. Excluded wells keep their numbers, so the others skip them. */
export function wellsAt({ block, wells, flagged }: Study, doses: Doses): ListedWell[] {
  const isHere = (well: Doses) => doseKey(well) === doseKey(doses);
  const excluded = excludedWells(block).filter(isHere);
  const taken = new Set(excluded.map(({ replicate }) => replicate));
  let position = 0;
  const used = wells.filter(isHere).map((well): ListedWell => {
    while (taken.has(++position));
    const place = placeOf(block, well.index);
    return { ...well, replicate: place.replicate ?? position, place, flagged: flagged.includes(well) };
  });
  return [...used, ...excluded].sort((a, b) => a.replicate - b.replicate);
}

/** As little as tells one well from the others of its doses. A file's replicate numbers may recur, as on several plates. */
export function namingOne(well: ListedWell, others: readonly ListedWell[]): Partial<WellRule> {
  const { replicate, place } = well;
  if (others.length === 0) return {};
  if (others.every((other) => other.replicate !== replicate)) return { replicate };
  if (place.plate && place.well) return { plate: place.plate, well: place.well };
  return { replicate, ...(place.line && { line: place.line }) };
}

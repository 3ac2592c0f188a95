import { groupBy } from '../../../group-by.js';
import { extent } from '../../../numerics/statistics.js';
import { fault, quote, setting } from '../../messages.js';
import { isDrugFree } from '../../well.js';
import type { LayoutRule } from '../options.js';
import { isUsable, type Plate } from '../plate.js';
import { columnOf, positionAt, rowOf, wellName } from '../positions.js';

/** Wells without cells read under this share of the untreated ones. */
const EMPTY_SHARE = 0.3;

/** A rule without `wells` claims the whole plate, but many labs leave its outer rows and columns without cells. */
export function refuseEmptyLines({ name, at, wells }: Plate, rule: LayoutRule): void {
  const regions = [rule].flat();
  if (regions.some((region) => region.wells !== undefined)) return;
  const claimed = wells.filter((well) => !well.role && isUsable(well));
  const untreated = wells.filter(
    (well) => isUsable(well) && (well.role ?? 'vehicle') === 'vehicle' && isDrugFree(well),
  );
  const level = EMPTY_SHARE * extent(untreated.map(({ signal }) => signal))[1];
  const empty = [rowOf, columnOf]
    .flatMap((lineOf) => [...groupBy(claimed, ({ position }) => lineOf(position)).values()])
    .filter((line) => line.length > 2 && line.some(isDrugFree) && line.every(({ signal }) => signal < level));
  if (empty.length === 0) return;
  const rest = claimed.filter((well) => !empty.some((line) => line.includes(well))).map(({ position }) => position);
  const [rows, columns] = [rowOf, columnOf].map((lineOf) => extent(rest.map(lineOf)));
  const isInside = (position: number) =>
    [rowOf, columnOf].every(
      (lineOf, i) => lineOf(position) >= [rows, columns][i][0] && lineOf(position) <= [rows, columns][i][1],
    );
  const inner = [0, 1].map((end) => wellName(positionAt(rows[end], columns[end]))).join('-');
  const bounded = regions.length === 1 && !empty.flat().some(({ position }) => isInside(position));
  const ranges = empty.map((line) => `${wellName(line[0].position)}-${wellName(line[line.length - 1].position)}`);
  const cause = `the layout takes ${ranges.join(', ')} of the plate ${quote(name)} to hold cells, but they read as if they had none. Name them in its "blank" or "ignore", or give the wells that were used in its "wells".`;
  throw fault(
    'map-mismatch',
    at,
    cause,
    ...(bounded ? [setting({ plates: { layout: { ...regions[0], wells: inner } } })] : []),
  );
}

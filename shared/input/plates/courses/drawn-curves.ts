import { extent, finiteOrNull } from '../../../numerics/statistics.js';
import type { Plate, PlateWell } from '../plate.js';
import type { PlateReport } from '../schema.js';

/** A curve in a well's cell needs no more points than this, and a plate's report has room for this many in all. */
const POINTS = { aCurve: 25, aPlate: 6_200 };

/** @param byWell Lays out a value for each well, row by row. */
export function drawnCurves(
  { course, wells }: Plate,
  byWell: <T>(absent: T, valueOf: (well: PlateWell) => T) => T[],
): PlateReport['curves'] {
  if (!course) return null;
  const { read, unit, times, use, from, to } = course;
  const count = Math.min(times.length, POINTS.aCurve, Math.floor(POINTS.aPlate / wells.length));
  const places = Array.from({ length: count }, (_, i) => Math.round((i * (times.length - 1)) / (count - 1)));
  const levelsOf = ({ curve }: PlateWell) => (curve ? places.map((place) => curve[place]) : null);
  const [low, high] = extent(wells.flatMap((well) => levelsOf(well) ?? []).filter(Number.isFinite));
  const scaled = (level: number) => finiteOrNull(Math.round((100 * (level - low)) / (high - low || 1)));
  const timeAt = (place: number) => Number(times[place].toPrecision(4));
  const curves = byWell(null, (well) => levelsOf(well)?.map(scaled) ?? null);
  return { read, unit, times: places.map(timeAt), use, from: timeAt(from), to: timeAt(to), low, high, wells: curves };
}

import { groupBy } from '../../../group-by.js';
import type { Location } from '../../messages.js';
import { inUnit } from '../../vocabulary/times.js';
import type { Format } from '../positions.js';
import type { Moment, PlateLabel } from './plate-sheet.js';
import { timeInTitle } from './time-stamps.js';

/** One pass of a reader over a plate's wells. */
export interface Scan {
  /** Unique on its plate. */
  name: string;
  at: Location;
  /** The sheet's column where it starts. */
  left: number;
  label?: PlateLabel;
  moment?: Moment;
  format: Format;
  positions: Uint16Array;
  /** NaN for a well that the reader could not measure. */
  values: Float64Array;
  /** What it wrote for such wells, by position. */
  words: Map<number, string>;
}

/** The times of a time course, which rise. */
export interface Times {
  values: number[];
  unit: string | null;
}

/** One thing that was measured on a plate: once, or at several times. */
export interface Read {
  name: string;
  format: Format;
  scans: Scan[];
  /** One for each scan, where there are several. */
  times?: Times;
}

/** Tells things apart by their titles, then by their files or sheets, then by their order. */
function nameApart<T extends { name: string }>(items: T[], at: (item: T) => Location): T[] {
  for (const detail of [(item: T) => at(item).file, (item: T) => at(item).sheet ?? '']) {
    for (const twins of groupBy(items, ({ name }) => name).values()) {
      if (new Set(twins.map(detail)).size > 1)
        for (const item of twins) item.name = item.name ? `${item.name} (${detail(item)})` : detail(item);
    }
  }
  const shared = groupBy(items, ({ name }) => name);
  items.forEach((item, i) => {
    if (item.name === '') item.name = String(i + 1);
    else if ((shared.get(item.name) as T[]).length > 1) item.name += ` (${i + 1})`;
  });
  return items;
}

export const nameScans = (scans: Scan[]) => nameApart(scans, ({ at }) => at);

type Timed = Scan & { moment: Moment };

/** The scans of one label. Where the times start again, another course does. */
function coursesOf(scans: Timed[]): Read[] {
  const [{ label, isListed, time }] = scans.map(({ moment }) => moment);
  const unit = scans.every(({ moment }) => moment.time.unit === time.unit) ? time.unit : 's';
  const timeOf = ({ moment }: Timed) => inUnit(moment.time, unit);
  if (isListed && new Set(scans.map(timeOf)).size === scans.length) scans.sort((a, b) => timeOf(a) - timeOf(b));
  let course = 0;
  const courses = groupBy(scans.keys(), (i) => (course += Number(i > 0 && timeOf(scans[i]) <= timeOf(scans[i - 1]))));
  return [...courses.values()]
    .filter(({ length }) => length > 1)
    .map((places) => places.map((i) => scans[i]))
    .map((own) => ({
      name: label || 'kinetic',
      format: own[0].format,
      scans: own,
      times: { values: own.map(timeOf), unit },
    }));
}

/** A plate's named scans as its reads, in the order of the file. */
export function readsOf(scans: Scan[]): Read[] {
  for (const scan of scans) scan.moment ??= timeInTitle(scan.name);
  const seriesOf = ({ at, left, moment }: Timed) => JSON.stringify([moment.label, moment.isListed ? at : left]);
  const timed = groupBy(
    scans.filter((scan): scan is Timed => scan.moment !== undefined),
    seriesOf,
  );
  const courses = [...timed.values()].flatMap(coursesOf);
  const courseOf = new Map(courses.flatMap((course) => course.scans.map((scan) => [scan, course])));
  const reads = scans.map((scan) => courseOf.get(scan) ?? { name: scan.name, format: scan.format, scans: [scan] });
  return nameApart([...new Set(reads)], ({ scans: [{ at }] }) => at);
}

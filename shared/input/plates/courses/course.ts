import { groupBy } from '../../../group-by.js';
import { notice, type Notice } from '../../../notices.js';
import { counted } from '../../../text.js';
import { fault, type Location, quote, setting } from '../../messages.js';
import { inUnit, timeText } from '../../vocabulary/times.js';
import type { PlateOptions } from '../options.js';
import { type Course, type Experiment, type Plate } from '../plate.js';
import { parseTimes } from '../readings/time-stamps.js';

/** A run that was stopped may leave its last time with fewer than this share of its wells. */
const COMPLETE = 0.9;
/** Plates whose last times differ by more than this share are no replicates. */
const SAME_END = 0.1;
/** From this many hours on, a course that was timed in seconds or minutes is told in hours. */
const LONG_HOURS = 2;

/**
 * A course in the unit that a person would use, at its last complete time.
 * @param counts How many wells were read at each time.
 */
export function courseOf(read: string, values: number[], given: string | null, counts: number[]): Course {
  const isLong = inUnit({ value: values[values.length - 1], unit: given }, 'h') >= LONG_HOURS;
  const unit = given === 's' || given === 'min' ? (isLong ? 'h' : 'min') : given;
  const most = Math.max(...counts);
  const last = counts.findLastIndex((count) => count >= COMPLETE * most);
  const times = values.map((value) => inUnit({ value, unit: given }, unit));
  return { read, times, unit, fileUnit: given, from: last, to: last, use: 'time' };
}

export const timeAt = ({ times, unit }: Course, place: number) => timeText({ value: times[place], unit });

export const spanText = (course: Course) =>
  `${counted(course.times.length, 'time')}, from ${timeAt(course, 0)} to ${timeAt(course, course.times.length - 1)}`;

/** Says which time was taken where the user has not, and whether the plates agree on it. */
export function lastTimeNotices(plates: readonly Plate[], time: PlateOptions['time']): Notice[] {
  const hours = ({ times, to, unit }: Course) => inUnit({ value: times[to], unit }, 'h');
  const courses = plates.flatMap(({ course }) => course ?? []).sort((a, b) => hours(a) - hours(b));
  if (courses.length === 0 || Array.isArray(time)) return [];
  const [first, last] = [courses[0], courses[courses.length - 1]];
  const [early, late] = [first, last].map((course) => timeAt(course, course.to));
  const chosen = `${quote(last.read)} was read at ${spanText(last)}, and the last, ${late}, was used. The area under each well's curve, its growth rate, or a list of times can be analysed instead.`;
  const uneven = `The plates' time courses end at different times, from ${early} to ${late}. If they are replicates, take a time that all of them have.`;
  return [
    ...(time === undefined
      ? [notice('time-chosen', chosen, ...['last', 'area'].map((time) => setting({ plates: { time } })))]
      : []),
    ...(hours(first) < (1 - SAME_END) * hours(last)
      ? [notice('times-differ', uneven, setting({ plates: { time: [early] } }))]
      : []),
  ];
}

export function refuseWithoutCourse(plates: readonly Plate[], time: PlateOptions['time'], at: Location): void {
  if (time === undefined || time === 'last' || plates.some(({ course }) => course)) return;
  const cause =
    'input.plates.time asks for a time course, but no plate was read at several times that the file states.';
  throw fault('ambiguous-read', at, cause, setting({ plates: { time: 'last' } }));
}

/** Folds the rows of a table that has each well at several times into curves. Its label of times goes. */
export function foldTimes(experiment: Experiment, label: number, read: string): void {
  const [header] = experiment.labels.splice(label, 1);
  for (const plate of experiment.plates) {
    const byText = groupBy(plate.wells, ({ labels }) => labels[label]);
    const parsed = parseTimes([...byText.keys()], header);
    const unit = parsed[0]?.unit ?? null;
    const rounds = [...byText].map(([text, wells], i) => {
      const time = parsed[i];
      if (time) return { time: inUnit(time, unit), wells };
      throw fault('bad-value', { ...wells[0].at, column: header }, `${quote(text)} is not a time.`);
    });
    rounds.sort((a, b) => a.time - b.time);
    const course = courseOf(
      read,
      rounds.map(({ time }) => time),
      unit,
      rounds.map(({ wells }) => wells.length),
    );
    // Without positions, the wells of one treatment are taken to keep their order.
    const keyed = rounds.map(({ wells }) =>
      groupBy(wells, ({ position, role, cellLine, drugs }) => JSON.stringify([position, role, cellLine, drugs])),
    );
    plate.wells = [...keyed[course.to]].flatMap(([key, wells]) =>
      wells.map((well, i) => ({
        ...well,
        labels: well.labels.toSpliced(label, 1),
        curve: Float64Array.from(keyed, (round) => round.get(key)?.[i]?.signal ?? NaN),
      })),
    );
    if (rounds.length > 1) plate.course = course;
  }
}

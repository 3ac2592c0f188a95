// What `input.plates.time` does: each plate with curves becomes one or more with a signal for each well.

import { notice, type Notice } from '../../../notices.js';
import { fault, quote, setting } from '../../messages.js';
import { inUnit, type Time, timeText } from '../../vocabulary/times.js';
import { NOTES } from '../../well.js';
import { drugFreeWells, sectionsOf } from '../normalise/controls.js';
import type { PlateOptions } from '../options.js';
import {
  addKey,
  type Course,
  type Experiment,
  makeDay0,
  type Plate,
  type PlateWell,
  refuseTooManyWells,
  roundReading,
  withSignal,
} from '../plate.js';
import { parseTimes } from '../readings/time-stamps.js';
import { spanText, timeAt } from './course.js';
import { areaUnder, growthRates, medianCurve } from './curves.js';

type Timed = Plate & { course: Course };

const isTimed = (plate: Plate): plate is Timed => plate.course !== undefined;

/** A reading counts as one at a time that was asked for within this share of that time; at time 0, of the whole course. */
const NEAR = { ofTime: 0.05, ofCourse: 0.01 };
/** Controls that come to this many times their first level, but have made less than this share of that gain, have yet to grow. */
const GROWTH = { fold: 1.5, share: 0.25 };

function resampled(
  plate: Timed,
  used: Partial<Course>,
  signalOf: (curve: Float64Array, well: PlateWell) => number,
): Timed {
  const wells = plate.wells.map((well) => {
    const signal = well.curve ? roundReading(signalOf(well.curve, well)) : NaN;
    const cleared = well.note === NOTES.noReading && !Number.isNaN(signal) && { note: '', word: '' };
    return withSignal({ ...well, ...cleared }, signal);
  });
  return { ...plate, wells, course: { ...plate.course, ...used } };
}

function atPlace(plate: Timed, place: number, time: string): Timed {
  const name = `${plate.name} (${time})`;
  const copy = resampled(plate, { from: place, to: place }, (curve) => curve[place]);
  for (const well of copy.wells) well.plate = name;
  return { ...copy, name };
}

function placeOf({ times, unit }: Course, time: Time): number {
  const gaps = times.map((own) => Math.abs(own - inUnit(time, unit)));
  const least = Math.min(...gaps);
  return least <= (NEAR.ofTime * inUnit(time, unit) || NEAR.ofCourse * times[times.length - 1])
    ? gaps.indexOf(least)
    : -1;
}

/** Bare numbers are in the course's unit, or failing that in the file's. */
function wantedTimes(given: (number | string)[], { course, at }: Timed): Time[] {
  const readings = [course.unit, course.fileUnit, 'h'].map((unit) =>
    parseTimes(given.map(String), '').map((time, i) => {
      if (!time)
        throw fault(
          'invalid-config',
          at,
          `${quote(String(given[i]))} in input.plates.time is not a time, such as "24 h".`,
        );
      return { value: inUnit({ value: time.value, unit: time.unit ?? unit }, course.unit), unit: course.unit };
    }),
  );
  const times = readings.find((all) => all.every((time) => placeOf(course, time) >= 0)) ?? readings[0];
  return times.sort((a, b) => a.value - b.value);
}

function atTimes(plate: Timed, times: Time[]): Timed[] {
  const places = times.map((time) => placeOf(plate.course, time));
  const lacking = places.findIndex((place, i) => place < 0 || places.indexOf(place) < i);
  if (lacking < 0) return places.map((place, i) => atPlace(plate, place, timeText(times[i])));
  const cause = `the plate ${quote(plate.name)} has no reading of its own at ${timeText(times[lacking])}. It has ${spanText(plate.course)}.`;
  throw fault(
    'ambiguous-read',
    plate.at,
    cause,
    setting({ plates: { time: [timeAt(plate.course, plate.course.to)] } }),
  );
}

function summarised(plate: Timed, use: 'area' | 'rate', experiment: Experiment): Timed {
  const { to } = plate.course;
  const times = plate.course.times.slice(0, to + 1);
  if (use === 'area') return resampled(plate, { use, from: 0 }, (curve) => areaUnder(curve, times));
  const sections = sectionsOf(plate, experiment);
  const rates = sections.map(({ vehicle, blank }) => growthRates(vehicle, blank, times));
  const own = new Map(sections.flatMap(({ wells }, i) => wells.map((well) => [well, rates[i]])));
  return resampled(plate, { use, from: rates[0].from, to: rates[0].to }, (curve, well) =>
    (own.get(well) ?? rates[0]).rateOf(curve),
  );
}

function notYetGrown(plate: Timed): Notice[] {
  const { course } = plate;
  const levels = medianCurve(drugFreeWells(plate), course.times);
  const [first, most] = [levels[0], Math.max(...levels)];
  if (
    course.use !== 'time' ||
    most <= GROWTH.fold * first ||
    levels[course.to] - first >= GROWTH.share * (most - first)
  )
    return [];
  const message = `At ${timeAt(course, course.to)} the controls of the plate ${quote(plate.name)} had not yet grown, so the drugs can show little effect. It was read at ${spanText(course)}.`;
  const time = levels[levels.length - 1] - first > (most - first) / 2 ? 'last' : [timeAt(course, levels.indexOf(most))];
  return [notice('not-yet-grown', message, setting({ plates: { read: course.read, time } }))];
}

/** GR starts from the first time of a course, unless there are wells of day 0. */
function day0Plates({ plates }: Experiment): Plate[] {
  if (plates.some(({ wells }) => wells.some(({ role }) => role === 'day0'))) return [];
  const starts = plates.filter(isTimed).map((plate) => atPlace(plate, 0, timeAt(plate.course, 0)));
  for (const { wells } of starts) makeDay0(wells);
  return starts;
}

/** Replaces the experiment's time courses by what is to be analysed of them, and returns any notice. */
export function followCourses(experiment: Experiment, { time = 'last', response }: PlateOptions): Notice[] {
  const first = experiment.plates.find(isTimed);
  if (!first) return [];
  if (response === 'gr' && (time === 'area' || time === 'rate'))
    throw fault(
      'invalid-config',
      first.at,
      `GR needs the signal at one time, and not its ${time}.`,
      setting({ plates: { time: 'last' } }),
    );
  const starts = response === 'gr' ? day0Plates(experiment) : [];
  const listed = Array.isArray(time) ? wantedTimes(time, first) : undefined;
  const times = listed?.filter((own) => starts.length === 0 || placeOf(first.course, own) !== 0) ?? [];
  refuseTooManyWells(times.length * experiment.plates.reduce((count, { wells }) => count + wells.length, 0), first.at);
  const labels = new Map<Plate, string>();
  const plates = experiment.plates.flatMap((plate) => {
    if (!isTimed(plate) || time === 'last') return plate;
    if (!Array.isArray(time)) return summarised(plate, time, experiment);
    const copies = atTimes(plate, times);
    copies.forEach((copy, i) => labels.set(copy, timeText(times[i])));
    return copies;
  });
  experiment.plates = [...starts, ...plates];
  if (listed) addKey(experiment, 'time', (plate) => labels.get(plate) ?? '');
  return plates.filter(isTimed).flatMap(notYetGrown).slice(-1);
}

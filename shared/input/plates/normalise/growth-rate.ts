import { groupBy } from '../../../group-by.js';
import { notice, type Notice } from '../../../notices.js';
import { counted } from '../../../text.js';
import { fault, quote, quoteAll, setting } from '../../messages.js';
import { recognise } from '../../vocabulary/column-names.js';
import { isTimeColumn, parseTime } from '../../vocabulary/times.js';
import { NOTES } from '../../well.js';
import type { PlateOptions } from '../options.js';
import { type Experiment, makeDay0, type Plate, type PlateWell, roundReading } from '../plate.js';
import { average, type Section } from './controls.js';
import { bestSignal, levelOf, samplesOf } from './viability.js';

/** GR divides by the doublings of the controls, so with fewer it is mostly noise. */
const FEWEST_DOUBLINGS = 0.5;

/** Hafner et al. 2016: 1 is the vehicle's growth, 0 is none, and -1 is the loss of every cell. */
export const growthRate = (signal: number, vehicle: number, day0: number) =>
  2 ** (Math.log2(Math.max(signal, 0) / day0) / Math.log2(vehicle / day0)) - 1;

/** Wells whose time is 0 are those of day 0. */
export function markDay0Wells({ labels, plates }: Experiment): void {
  const times = labels.flatMap((name, i) => (isTimeColumn(name) ? [i] : []));
  for (const { wells } of plates)
    makeDay0(wells.filter((well) => times.some((i) => parseTime(well.labels[i] ?? '')?.value === 0)));
}

/** A cell line's part of a plate. */
export interface Part {
  plate: Plate;
  section: Section;
}

/** The day 0 wells of the plate itself, or else those of its cell line that agree best with it on the other keys. */
function day0Finder(experiment: Experiment, parts: Part[]): (part: Part) => Part[] {
  const byLine = groupBy(
    parts.filter(({ section }) => section.day0.length > 0),
    ({ section }) => section.cellLine,
  );
  const isRun = (name: string) => ['experiment', 'batch'].includes(recognise(name)?.role ?? '');
  const keys = experiment.labels
    .filter((name) => isRun(name) || recognise(name)?.role === 'replicate' || experiment.keys.includes(name))
    .filter((name) => !isTimeColumn(name))
    .sort((a, b) => Number(isRun(b)) - Number(isRun(a)));
  return (part) => {
    if (part.section.day0.length > 0) return [part];
    let found = byLine.get(part.section.cellLine) ?? [];
    for (const name of keys) {
      const read = ({ labels }: PlateWell) => labels[experiment.labels.indexOf(name)] ?? '';
      const own = read(part.section.vehicle[0]);
      const saying = (value: string) => found.filter(({ section }) => read(section.day0[0]) === value);
      // Another experiment was seeded on another day, so its day 0 is no guide.
      found = [saying(own), saying('')].find(({ length }) => length > 0) ?? (isRun(name) && own ? [] : found);
    }
    return found;
  };
}

/** Gives each well its GR, and returns any notice. The background is the blanks: killed wells are not subtracted. */
export function setGrowthRates(experiment: Experiment, parts: Part[], options: PlateOptions): Notice[] {
  const day0Of = day0Finder(experiment, parts);
  const treated = parts.filter(({ section }) => section.vehicle.length > 0);
  const slow = treated.flatMap((part) => {
    const { plate, section } = part;
    const blank = levelOf(section.blank, options);
    const starts = day0Of(part).flatMap(({ section: early }) => {
      const background = early.blank.length > 0 ? levelOf(early.blank, options) : blank;
      return early.day0.map(({ signal }) => signal - background);
    });
    const whose = `${section.cellLine && `${quote(section.cellLine)} on `}the plate ${quote(plate.name)}`;
    if (starts.length === 0) {
      const cause = `GR needs the signal at day 0, and there is none for ${whose}. Give such wells the role "day0", or list their plate with the time 0.`;
      throw fault('no-controls', plate.at, cause);
    }
    const net = (well: PlateWell) => bestSignal(well) - blank;
    const [day0, vehicle] = [starts, section.vehicle.map(net)].map((values) => average(values, options.average));
    if (day0 <= 0) throw fault('no-controls', plate.at, `the day 0 wells for ${whose} read no higher than the blanks.`);
    const doublings = Math.log2(Math.max(vehicle, 0) / day0);
    for (const well of samplesOf(section)) {
      if (doublings >= FEWEST_DOUBLINGS) well.effect = roundReading(growthRate(net(well), vehicle, day0));
      else well.note = NOTES.slowGrowth;
    }
    return doublings >= FEWEST_DOUBLINGS ? [] : [{ plate, whose, doublings }];
  });
  if (slow.length === 0) return [];
  const [{ plate, whose, doublings }] = slow;
  const cause = `the controls of ${whose} grew by ${Math.max(doublings, 0).toFixed(2)} doublings, and GR needs at least half a doubling.`;
  if (slow.length === treated.length)
    throw fault(
      'too-little-growth',
      plate.at,
      `${cause} Use viability instead.`,
      setting({ plates: { response: 'viability' } }),
    );
  const names = [...new Set(slow.map((part) => part.plate.name))];
  return [
    notice(
      'too-little-growth',
      `Wells were left out on ${counted(names.length, 'plate')}, ${quoteAll(names, 5)}: ${cause}`,
    ),
  ];
}

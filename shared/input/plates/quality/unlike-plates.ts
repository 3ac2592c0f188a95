// Without a list, plates of one layout are pooled as replicates. Their names and values may show that they are not.

import { groupBy } from '../../../group-by.js';
import { notice, type Notice, SOME_FILE } from '../../../notices.js';
import { mean } from '../../../numerics/statistics.js';
import { counted } from '../../../text.js';
import { quoteAll, setting } from '../../messages.js';
import { timeText } from '../../vocabulary/times.js';
import { drugsIn } from '../../well.js';
import { addKey, type Experiment, type Plate } from '../plate.js';
import { timeInTitle } from '../readings/time-stamps.js';

const GIVE_LIST = setting({ plates: { list: SOME_FILE } });

const SUMMARY = /(?<![a-z])(?:medians?|means?|averages?|averaged|avg|summary|stdev|std|sem)(?![a-z])/i;
const REPLICATE = /[\W_]*(?:\b|(?<=_))(?:rep(?:licate)?|plate|r|n)?[\W_]*(?:\d{1,2}|[a-f])\)?$|\d{1,2}$/i;

/** Groups differ by more than this share of the vehicle, and this many times as much as their own plates do. */
const APART = { ofVehicle: 0.1, overWithin: 2 };

/** Leaves out the plates that are named as summaries of others, and keeps apart those that are named by their hours. */
export function sortByNames(experiment: Experiment): Notice[] {
  const summaries = experiment.plates.filter(({ name }) => SUMMARY.test(name)).map(({ name }) => name);
  const areSome = summaries.length > 0 && summaries.length < experiment.plates.length;
  if (areSome) experiment.plates = experiment.plates.filter(({ name }) => !summaries.includes(name));
  const times = new Map(experiment.plates.map((plate) => [plate, timeInTitle(plate.name)?.time]));
  const hours = [...times.values()];
  if (hours.every((time) => time?.unit === 'h') && new Set(hours.map((time) => time?.value)).size > 1)
    addKey(experiment, 'time', (plate) => timeText(times.get(plate) ?? { value: NaN, unit: null }));
  const message = `By their names, ${counted(summaries.length, 'plate')} sum up others, and were left out: ${quoteAll(summaries, 5)}. To analyse them, name them in a list of plates.`;
  return areSome ? [notice('summary-plates', message, GIVE_LIST)] : [];
}

/** Each treatment's mean effect on a plate. */
function profileOf({ wells }: Plate) {
  const treated = wells.filter((well) => drugsIn(well) > 0 && !Number.isNaN(well.effect));
  const alike = groupBy(treated, ({ drugs, cellLine, labels }) => `${drugs.map(({ name, dose }) => `${name} ${dose}`)} ${cellLine} ${labels}`);
  return new Map([...alike].map(([treatment, own]) => [treatment, mean(own.map(({ effect }) => effect))]));
}

/** The root mean square of two plates' differences; NaN if they share no treatment. */
function distance(first: Plate, second: Plate): number {
  const other = profileOf(second);
  const squares = [...profileOf(first)].map(([treatment, effect]) => (effect - (other.get(treatment) ?? NaN)) ** 2);
  return Math.sqrt(mean(squares.filter(Number.isFinite)));
}

/**
 * Splits the blocks by groups of plates such as WT1, WT2 and MUT1, MUT2 where the groups respond unlike each other. Where
 * some have no replicate to show that by, it only warns.
 * @param vehicle The effect of no drug.
 */
export function separateGroups(experiment: Experiment, plates: Plate[], vehicle: number): Notice[] {
  const groupOf = ({ name }: Plate) => name.replace(/ \([\d.]+ ?[a-z]*\)$/, '').replace(REPLICATE, '');
  const groups = groupBy(plates, groupOf);
  // Barcodes differ in their digits.
  if (new Set([...groups.keys()].map((name) => name.replace(/\d+/g, ''))).size < 2 && [...groups.values()].some(({ length }) => length < 2)) return [];
  const [first, ...others] = groups.values();
  const between = Math.max(0, ...others.map((own) => distance(first[0], own[0]) || 0));
  const within = [...groups.values()].map(([one, ...rest]) => rest.slice(0, 10).map((plate) => distance(one, plate)).find(Number.isFinite) ?? NaN);
  const noise = mean(within.filter(Number.isFinite)) || 0;
  if (between <= Math.max(APART.ofVehicle * vehicle, APART.overWithin * noise)) return [];
  const found = `The plates ${quoteAll([...groups.keys()], 5)} respond differently to the same doses`;
  const advice = 'a list of plates with a column such as "strain" or "cell_line"';
  if (!within.every(Number.isFinite))
    return [notice('unlike-plates', `${found}, but were pooled as replicates. If they are not, give ${advice}.`, GIVE_LIST)];
  addKey(experiment, 'group', groupOf);
  return [notice('plates-grouped', `${found}, so each group has blocks of its own. To name the groups, or to pool them, give ${advice}.`, GIVE_LIST)];
}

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

const SUMMARY = /(?<![a-z])(?:medians?|means?|averages?|averaged|avg|summary|stdev)(?![a-z])/i;
const REPLICATE = /[\W_]*(?:\b|(?<=_))(?:rep(?:licate)?|plate|r|n)?[\W_]*(?:\d{1,2}|[a-f])\)?$|(?<!\d)\d{1,2}$/i;

/**
 * Plates differ by more than this share of the vehicle; by twice that, if their names differ only in digits. Groups
 * also differ this many times as much as their own plates do.
 */
const APART = { ofVehicle: 0.1, overWithin: 2 };
/** No more plates than this are compared with one. */
const COMPARED = 30;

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
  const alike = groupBy(
    treated,
    ({ drugs, cellLine, labels }) => `${drugs.map(({ name, dose }) => `${name} ${dose}`)} ${cellLine} ${labels}`,
  );
  return new Map([...alike].map(([treatment, own]) => [treatment, mean(own.map(({ effect }) => effect))]));
}

/** The root mean square of a plate's differences from each other plate that shares treatments with it. */
function distances([first, ...others]: Plate[]): { plate: Plate; distance: number }[] {
  const own = others.length > 0 ? [...profileOf(first)] : [];
  return others.slice(0, COMPARED).flatMap((plate) => {
    const other = profileOf(plate);
    const squares = own
      .map(([treatment, effect]) => (effect - (other.get(treatment) ?? NaN)) ** 2)
      .filter(Number.isFinite);
    return squares.length > 0 ? { plate, distance: Math.sqrt(mean(squares)) } : [];
  });
}

const ADVICE = 'give a list of plates with a column such as "strain" or "cell_line"';

/**
 * Splits the blocks by groups of plates, such as WT1, WT2 and MUT1, MUT2, that respond unlike each other. Of unlike
 * plates that have no replicates to show it by, it only warns.
 * @param vehicle The effect of no drug.
 */
export function separateGroups(experiment: Experiment, plates: Plate[], vehicle: number): Notice[] {
  const groupOf = ({ name }: Plate) => name.replace(/ \([\d.]+ ?[a-z]*\)$/, '').replace(REPLICATE, '');
  const groups = groupBy(plates, groupOf);
  const least = APART.ofVehicle * vehicle;
  if (groups.size > 1 && [...groups.values()].every(({ length }) => length > 1)) {
    const within = mean([...groups.values()].map((own) => mean(distances(own).map(({ distance }) => distance))));
    const between = distances([...groups.values()].map(([first]) => first));
    if (between.some(({ distance }) => distance > Math.max(least, APART.overWithin * within))) {
      addKey(experiment, 'group', groupOf);
      const message = `The plates ${quoteAll([...groups.keys()], 5)} respond differently to the same doses, so each group has blocks of its own. To name the groups, or to pool them, ${ADVICE}.`;
      return [notice('plates-grouped', message, GIVE_LIST)];
    }
  }
  const lettersOf = ({ name }: Plate) => name.replace(/[\d.]+/g, '');
  const unlike = distances(plates).find(
    ({ plate, distance }) => distance > least * (lettersOf(plate) === lettersOf(plates[0]) ? 2 : 1),
  );
  if (!unlike) return [];
  const message = `The plates ${quoteAll([plates[0].name, unlike.plate.name])} respond differently to the same doses, but were pooled as replicates. If they are not, ${ADVICE}.`;
  return [notice('unlike-plates', message, GIVE_LIST)];
}

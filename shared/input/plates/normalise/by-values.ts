// What only the signals can tell: which way the drugs move them, and what an ambiguous control is.

import { groupBy } from '../../../group-by.js';
import { notice, type Notice } from '../../../notices.js';
import { median, quantile } from '../../../numerics/statistics.js';
import { fault, quote } from '../../messages.js';
import { doseStrengths } from '../../readout/effect-levels.js';
import { isUnlikeUntreated, roleWord } from '../../vocabulary/roles.js';
import { drugsIn, isSample } from '../../well.js';
import { type Experiment, isUsable, type PlateWell } from '../plate.js';
import { drugFreeWells, signalsOf } from './controls.js';

/** The share of the treated wells that count as the most gently, or the most harshly, treated. */
const END_SHARE = 0.1;
/** A signal rises if its top gains this share of the vehicle, and this many times what its bottom loses. */
const RISE = { ofVehicle: 0.25, overFall: 3 };
/** A control of full effect has gone at least this share of the way that the harshest doses go. */
const FULL_SHARE = 0.7;

const treatedWells = (wells: PlateWell[]) =>
  wells.filter((well) => isUsable(well) && isSample(well) && drugsIn(well) > 0);

/** The median signal of the lowest doses, of the highest, and of no drug: where no well is known to have none, of the lowest again. */
export function signalEnds(wells: PlateWell[]) {
  const treated = treatedWells(wells);
  const strengths = doseStrengths(
    treated.map(({ drugs }) => drugs[0].dose),
    treated.map(({ drugs }) => drugs[1].dose),
  );
  const signals = [...treated.keys()].sort((a, b) => strengths[a] - strengths[b]).map((i) => treated[i].signal);
  const count = Math.ceil(END_SHARE * signals.length);
  const [gentle, harsh] = [median(signals.slice(0, count)), median(signals.slice(-count))];
  const untreated = signalsOf(drugFreeWells({ wells }));
  return {
    gentle,
    harsh,
    start: untreated.length > 0 ? median(untreated) : gentle,
    isKnown: untreated.length > 0,
    signals,
  };
}

type Verdict = 'untreated' | 'killed' | 'blank' | 'unclear';

/** What some controls are, by the other wells of their plate. */
function verdictOn(controls: PlateWell[], others: PlateWell[]): Verdict | undefined {
  const { start, harsh, isKnown, signals } = signalEnds(others);
  const own = signalsOf(controls.filter(isUsable));
  if (own.length === 0 || Number.isNaN(start)) return undefined;
  const level = median(own);
  const acts = signals.length > 0 && isUnlikeUntreated([harsh], [start], signals);
  const way = acts ? (level - start) / (harsh - start) : NaN;
  // The lowest doses may have an effect already.
  if (!isUnlikeUntreated(own, [start], signals) || (!isKnown && way < 0 && harsh < start)) return 'untreated';
  if (roleWord(controls[0].unsettled ?? '') === 'medium' || (way < 0 && level < start)) return 'blank';
  return way >= FULL_SHARE || (!acts && level < start / 2) ? 'killed' : 'unclear';
}

const MEANINGS = { untreated: 'untreated cells', killed: "the drugs' full effect", blank: 'wells without cells' };

/** Gives wells with a name such as "positive control" or "medium" the role that they read like on most plates. */
export function settleControls({ plates }: Experiment): Notice[] {
  const open = plates.flatMap(({ wells }) => {
    const named = groupBy(
      wells.filter(({ unsettled }) => unsettled),
      (well) => `${well.unsettled}\0${well.cellLine}`,
    );
    return [...named.values()].map((controls) => {
      const [{ unsettled = '', cellLine }] = controls;
      return {
        name: unsettled,
        controls,
        verdict: verdictOn(
          controls,
          wells.filter((well) => !cellLine || well.cellLine === cellLine),
        ),
      };
    });
  });
  return [...groupBy(open, ({ name }) => name)].flatMap(([name, parts]) => {
    const votes = [
      ...groupBy(
        parts.flatMap(({ verdict }) => verdict ?? []),
        String,
      ).values(),
    ];
    const isMedium = roleWord(name) === 'medium';
    const [[verdict] = [isMedium ? 'blank' : 'unclear'] as const] = votes.sort((a, b) => b.length - a.length);
    const wells = parts.flatMap(({ controls }) => controls);
    if (verdict === 'unclear') {
      const cause = `${quote(name)} means opposite things in different labs, and these wells read like neither untreated cells nor the drugs' full effect. Give them the role "vehicle" if they hold untreated cells, "killed" if all their cells were killed, "blank" if they have no cells, or else "ignore".`;
      throw fault('bad-value', wells[0].at, cause);
    }
    // A reference drug that did nothing is no vehicle.
    for (const well of wells) well.role = verdict !== 'untreated' ? verdict : drugsIn(well) > 0 ? 'ignore' : null;
    return isMedium
      ? []
      : notice(
          'controls-by-value',
          `The wells called ${quote(name)} read like ${MEANINGS[verdict]}, and were taken as that.`,
        );
  });
}

/** Whether the drugs raise the signal, as in an assay of cell death, with no killed wells to scale it by. */
export function signalRises({ plates }: Experiment): boolean {
  if (plates.some(({ wells }) => wells.some(({ role }) => role === 'killed'))) return false;
  const parts = plates.flatMap(({ wells }) => [...groupBy(wells, ({ cellLine }) => cellLine).values()]);
  const changes = parts.flatMap((wells) => {
    const vehicle = median(signalsOf(drugFreeWells({ wells })));
    return vehicle > 0 ? treatedWells(wells).map(({ signal }) => signal / vehicle - 1) : [];
  });
  const sorted = Float64Array.from(changes).sort();
  const [fall, rise] = [-quantile(sorted, 0.05), quantile(sorted, 0.95)];
  if (!(rise > RISE.ofVehicle && rise > RISE.overFall * fall)) return false;
  // Vehicle wells on a dim edge would do the same, but the doses would make no difference.
  const gains = parts.map(signalEnds).map(({ gentle, harsh, start }) => (harsh - gentle) / start);
  return gains.some((gain) => gain > rise / RISE.overFall);
}

import { SCALE_ENDS, type Scale } from '../../model/scale.js';
import { notice, type Notice } from '../../notices.js';
import { threeDigits } from '../../numerics/statistics.js';
import { measureOf } from '../vocabulary/column-names.js';
import { direction, type Levels } from './effect-levels.js';
import { fault, quote, setting, type Location } from '../messages.js';

export interface ScaleChoice {
  scale: Scale;
  reason: string;
  notices: Notice[];
  doubtful: boolean;
}

/** A scale, and why it may be the wrong one. */
interface Reading {
  scale: Scale;
  doubt?: string;
}

const within = (value: number, low: number, high: number) => value >= low && value <= high;
const sized = (measure: 'viability' | 'inhibition', full: number): Scale =>
  `${measure}-${full === 1 ? 'fraction' : 'percent'}`;

/** `raw` is the safe choice for a falling signal: it is divided by its own baseline. */
function asViability(levels: Levels, named: boolean): Reading | undefined {
  const { start, untreated, high } = levels;
  for (const full of [1, 100]) {
    const scale = sized('viability', full);
    if (within(start / full, untreated ? 0.7 : 0.85, 1.35) && high < 2.5 * full) {
      return within(start / full, 0.85, 1.2) || (named && !untreated)
        ? { scale }
        : { scale, doubt: `the baseline is not quite ${full}, so it may be a raw signal` };
    }
    // Without untreated wells, the lowest doses may already act.
    if (untreated || start > full || !within(high / full, named ? 0.2 : 0.5, 1.3)) continue;
    return named ? { scale } : { scale, doubt: `no untreated well confirms a baseline of ${full}` };
  }
  return undefined;
}

function asInhibition({ start, untreated, low, high }: Levels, named: boolean): Reading | undefined {
  const reach = Math.max(high, -low);
  const full = reach <= 1.5 ? 1 : 100;
  const scale = sized('inhibition', full);
  if (reach > (named ? 200 : 130)) return undefined;
  if (within(reach, 1.5, 5) && full === 100)
    return { scale, doubt: 'the effects are large for fractions and small for percentages' };
  // Inhibition scatters about 0. A signal that starts firmly above it, and ends far below full, is a measurement.
  if (!named && untreated && start > 0.08 * high && low > start / 2 && high < 0.6 * full) return undefined;
  if (Math.abs(start) <= 0.15 * full && (named || start <= 0.25 * high || low <= 0)) return { scale };
  if (named) return untreated ? { scale, doubt: 'untreated wells should be near 0' } : { scale };
  return !untreated && start <= 0.5 * full ? { scale, doubt: 'no untreated well confirms a baseline of 0' } : undefined;
}

/** What the values alone suggest. */
function fromValues(levels: Levels): Reading {
  const { start, low, high } = levels;
  const way = direction(levels);
  if (way < 0 && low < 0 && start < -0.25 * low) {
    return {
      scale: 'raw',
      doubt: 'effects that fall from 0 are neither viability nor inhibition; change their sign to get inhibition',
    };
  }
  if (way <= 0) {
    const reading = asViability(levels, false) ?? (way === 0 ? asInhibition(levels, false) : undefined);
    return reading ?? { scale: 'raw' };
  }
  if (within(start, 0.85, 1.15) && low > 0.5 && high < 20)
    return { scale: 'raw', doubt: 'effects that rise from 1 may be fold changes' };
  const reading = asInhibition(levels, false);
  if (reading) return reading;
  return { scale: 'raw', doubt: high <= 130 ? 'it may be inhibition with a high baseline' : undefined };
}

/**
 * One untreated well may be far off by chance. If it gives no scale, but both drugs' lowest doses sit at the start of
 * one, they give the start. A raw signal's lowest doses could pass through 1 or 100, but not so closely together.
 */
function steadied(levels: Levels): Levels {
  const { nearby, start } = levels;
  if (!nearby || fromValues(levels).scale !== 'raw') return levels;
  const other = { ...levels, start: (nearby[0] + nearby[1]) / 2 };
  const { scale, doubt } = fromValues(other);
  const ends = SCALE_ENDS[scale];
  if (!ends || doubt) return levels;
  const inhibition = (effect: number) => (effect - ends.untreated) / (ends.full - ends.untreated);
  const beyond = inhibition(start) < 0;
  const margin = beyond && ends.untreated === 1 ? 0.1 : 0.2;
  return inhibition(start) > -0.6 && nearby.every((effect) => Math.abs(inhibition(effect)) <= margin) ? other : levels;
}

function describe(levels: Levels) {
  const wells = levels.untreated ? 'untreated wells' : 'the lowest doses';
  const way = ['fall', 'change little', 'rise'][direction(levels) + 1];
  return `${wells} are near ${threeDigits(levels.start)}, and effects ${way} with dose, lying mostly between ${threeDigits(levels.low)} and ${threeDigits(levels.high)}`;
}

/** Decides once for a file what its effects measure, from the header and the values. */
export function chooseScale(
  asked: Scale | 'auto',
  measured: Levels,
  header: string,
  percentSigns: boolean,
  at: Location,
): ScaleChoice {
  const { measure, percent } = measureOf(header);
  const levels = steadied(measured);
  const seen =
    describe(measured) + (levels === measured ? '' : `; the lowest doses are near ${threeDigits(levels.start)}`);
  const values = fromValues(levels);
  const way = direction(levels);
  if (asked !== 'auto') {
    const ends = SCALE_ENDS[asked];
    const far =
      ends && levels.untreated && Math.abs(levels.start - ends.untreated) > 0.5 * Math.abs(ends.full - ends.untreated);
    const other = ends && values.scale !== 'raw' && values.scale !== asked && !values.doubt;
    const notices =
      far || other
        ? [
            notice(
              'scale-unlikely',
              `The configuration sets the scale ${asked}, but ${seen}, which suggests ${values.scale}.`,
              setting({ scale: values.scale }),
            ),
          ]
        : [];
    return { scale: asked, reason: 'The configuration sets it.', notices, doubtful: false };
  }

  let reading = values;
  if (measure === 'raw' && !percentSigns) reading = { scale: 'raw' };
  if (measure === 'viability' || measure === 'inhibition') {
    const falls = measure === 'viability';
    const opposite = values.scale.startsWith(falls ? 'inhibition' : 'viability');
    if (opposite && (way === (falls ? 1 : -1) || (levels.untreated && !falls))) {
      const cause = `the header says ${measure}, but ${seen}. Say what the effects are.`;
      throw fault('ambiguous-scale', at, cause, setting({ scale: values.scale }));
    }
    reading = (falls ? asViability : asInhibition)(levels, true) ?? {
      scale: 'raw',
      doubt: `the header says ${measure}, but the values are not on that scale`,
    };
    if (way === (falls ? 1 : -1)) reading.doubt ??= `${measure} usually goes the other way`;
  }
  if (reading.scale.endsWith('fraction') && (percent || percentSigns)) {
    if (percentSigns && reading.scale === 'inhibition-fraction') reading = { scale: 'inhibition-percent' };
    else reading.doubt ??= 'the file says percent, but the values are fractions';
  }

  const { scale, doubt } = reading;
  const message = `The effects were read as ${scale}, but ${doubt}: ${seen}. Confirm or change it.`;
  const notices = doubt ? [notice('scale-guessed', message, setting({ scale }))] : [];
  const said = measure ? `The column is ${quote(header)}; ${seen}` : seen[0].toUpperCase() + seen.slice(1);
  return { scale, reason: `${said}.`, notices, doubtful: doubt !== undefined };
}

/** Raw effects that fall well below 0, as log counts and growth rates do. */
export const isSigned = (scale: Scale, levels: Levels) =>
  scale === 'raw' && direction(levels) < 0 && levels.low < -0.2 * Math.abs(levels.start);

export const fallsBelowZero = (scale: Scale, { low }: Levels) =>
  scale.startsWith('viability') && low < -0.3 * (SCALE_ENDS[scale]?.untreated ?? 0);

/** The scale that a block's effects are plainly on, if it is not the file's. */
export function otherScale(scale: Scale, levels: Levels): Scale | undefined {
  const ends = SCALE_ENDS[scale];
  const { scale: own, doubt } = fromValues(levels);
  const ownEnds = SCALE_ENDS[own];
  if (!ends || own === scale) return undefined;
  if (levels.low > 3 * Math.max(ends.untreated, ends.full) || (scale.endsWith('fraction') && levels.high > 10))
    return own;
  if (!ownEnds || doubt || !levels.untreated) return undefined;
  return levels.high - levels.low > 0.2 * Math.abs(ownEnds.full - ownEnds.untreated) && direction(levels) !== 0
    ? own
    : undefined;
}

/** Refuses a monotherapy file whose effects cannot be on the same scale as the combinations'. */
export function refuseOtherScale(main: Levels, mainHeader: string, single: Levels, singleHeader: string, at: Location) {
  const measures = [mainHeader, singleHeader].map((header) => measureOf(header).measure);
  const [smaller, larger] = [main.high, single.high].sort((a, b) => a - b);
  const sizes = within(smaller, 0.3, 1.5) && larger > 20;
  const rawAndPercent = direction(single) < 0 && smaller > 1.5 && larger > 20 * smaller;
  const weakest = Math.min(Math.abs(main.trend), Math.abs(single.trend));
  const ways = direction(main) * direction(single) < 0 && weakest > 0.15 * larger;
  if (!sizes && !rawAndPercent && !ways && !(measures.includes('viability') && measures.includes('inhibition'))) return;
  const cause = `the effects are not on the scale of the combinations' ${quote(mainHeader)}. Here ${describe(single)}; there ${describe(main)}. Give both files one scale.`;
  throw fault('mixed-scales', at, cause);
}

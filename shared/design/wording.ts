import { convertDose, parseUnit } from '../input/vocabulary/units.js';
import { threeDigits } from '../numerics/statistics.js';
import { counted, printable } from '../text.js';
import type { Design, PlannedPair, Protocol, Remedy } from './design-schema.js';

interface Named {
  name: string;
  unit?: string | null;
}

export const percent = (share: number) => `${Math.round(100 * share)}%`;

export const amount = (dose: number, { unit }: Pick<Named, 'unit'>) =>
  unit ? `${threeDigits(dose)} ${unit}` : String(threeDigits(dose));

const MOLAR_UNITS = ['M', 'mM', 'µM', 'nM', 'pM'];

/** A solution's concentration as its label would have it: 120 µM, not 120000 nM. */
export function onLabel(concentration: number, { unit }: Pick<Named, 'unit'>): string {
  const from = parseUnit(unit ?? '');
  const converted = MOLAR_UNITS.map((own) => ({ unit: own, dose: convertDose(concentration, from, parseUnit(own)) }));
  const best = from.kind === 'molar' && converted.find(({ dose }) => dose >= 1);
  return best ? amount(best.dose, best) : amount(concentration, { unit });
}

export function pairTitle(pair: { drugs: Named[]; cellLine?: string | null; condition?: string | null }): string {
  const { drugs, cellLine, condition } = pair;
  return printable(
    `${drugs[0].name} + ${drugs[1].name}${cellLine ? ` in ${cellLine}` : ''}${condition ? `, ${condition}` : ''}`,
  );
}

export const overview = ({ plan, plates, pairs }: Protocol) =>
  `${pairs.length > 1 ? counted(pairs.length, 'pair') : pairTitle(pairs[0])}, on ${counted(plates.length, 'plate')} of ${plan.plate} wells`;

export const pairHeading = (pair: PlannedPair & { power?: number }, index: number) =>
  `${index + 1}. ${pairTitle(pair)}: ${pair.plates.join(', ')}${pair.power === undefined ? '' : `; power ${percent(pair.power)}`}`;

/** The usual convention. */
export const ENOUGH_POWER = 0.8;

export const eitherOf = (texts: string[]) => new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(texts);

export function powerSentence({ plan, power, powerWithoutInteraction, pairs }: Design): string {
  const which = pairs.length > 1 ? ', on average over the pairs' : '';
  return `A tau of ${plan.tau} is found in ${percent(power)} of simulated experiments${which}. With no interaction, ${percent(powerWithoutInteraction)} are called.`;
}

const REMEDIES: Record<Remedy['change'], (value: number) => string> = {
  plates: (count) => counted(count, 'plate'),
  plate: (wells) => `plates of ${wells} wells`,
  experiments: (count) => `${count} independent experiments`,
  noise: (points) => `a noise of ${points} points`,
  minExcess: (points) =>
    `hits.minExcess lowered to ${points}, since so weak an interaction is under the size that a call needs`,
  tau: (tau) => `As it is, the plan can find a tau of ${tau}`,
};

/** What a plan with too little power should change; null for one with enough. */
export function shortfall(design: Pick<Design, 'plan' | 'power' | 'remedies' | 'pairs'>): string | null {
  const { plan, power, remedies, pairs } = design;
  if (power >= ENOUGH_POWER) {
    const weak = pairs.filter((pair) => pair.power < ENOUGH_POWER);
    const named = weak.map((pair) => `${pairTitle(pair)} (${percent(pair.power)})`).join('; ');
    return weak.length > 0
      ? `The power is under ${percent(ENOUGH_POWER)} for ${named}. Plan for such a pair alone to see what would help.`
      : null;
  }
  const worded = (kept: (remedy: Remedy) => boolean) =>
    remedies.filter(kept).map((remedy) => `${REMEDIES[remedy.change](remedy.value)} (${percent(remedy.power)})`);
  const changes = worded(({ change }) => change !== 'tau');
  return [
    `This budget finds a tau of ${plan.tau} in only ${percent(power)} of experiments.`,
    changes.length > 0
      ? `It would reach ${percent(ENOUGH_POWER)} with ${eitherOf(changes)}.`
      : `No larger budget that was tried reaches ${percent(ENOUGH_POWER)}, nor do up to four experiments: at these doses, that tau changes viability too little.`,
    ...worded(({ change }) => change === 'tau').map((text) => `${text}.`),
  ].join(' ');
}

import { threeDigits } from '../numerics/statistics.js';
import type { PlannedPair, Protocol } from './design-schema.js';
import type { Plan } from './plan-schema.js';
import { clean, roundUp } from './round-numbers.js';

type Pipetting = Protocol['pipetting'];

/** Microlitres. */
const USUAL_VOLUME = { 48: 400, 96: 100, 384: 40, 1536: 8 };
/** Half of a well is its cells, and a quarter each drug. */
const STRENGTH = 4;
/** Percent: the least that the stocks allow is used. With less, the first tube would take under 2 microlitres. */
const SOLVENT_SHARES = [0.1, 0.2, 0.4, 1, 2, 4];
/** What tips and troughs waste, as a factor; and the smallest tube, in microlitres. */
const SPARE = 1.25;
const LEAST_TUBE = 1000;

/** One share of solvent serves every tube, so that all wells get the same. */
export function pipettingFor(plan: Plan, drugs: { top: number; stock: number | null }[]): Pipetting {
  const needed = drugs.map(({ top, stock }) => (stock === null ? 0 : (200 * top) / stock));
  return {
    volume: plan.volume ?? USUAL_VOLUME[plan.plate],
    strength: STRENGTH,
    solvent: Math.min(plan.solvent, ...SOLVENT_SHARES.filter((share) => share >= clean(Math.max(...needed)))),
  };
}

/** @param wells How many wells get each dose. */
export function serialDilution(
  wells: Map<number, number>,
  { volume, strength, solvent }: Pipetting,
): Pick<PlannedPair['drugs'][number], 'solution' | 'dilutions'> {
  const doses = [...wells.keys()].sort((a, b) => b - a);
  const passedOn = Math.max(0, ...doses.slice(1).map((dose, i) => dose / doses[i]));
  const dispensed = (SPARE * Math.max(...wells.values()) * volume) / strength;
  const tube = roundUp(Math.max(LEAST_TUBE, dispensed / (1 - passedOn)));
  const solution = clean((200 * doses[0]) / solvent);
  const dilutions = doses.map((dose, i) => {
    const take = threeDigits(i === 0 ? (tube * strength * dose) / solution : (tube * dose) / doses[i - 1]);
    return { dose, take, add: clean(tube - take) };
  });
  return { solution, dilutions };
}

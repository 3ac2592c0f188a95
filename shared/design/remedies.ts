import type { Design, Protocol, Remedy } from './design-schema.js';
import { PLAN_LIMITS, type Plan } from './plan-schema.js';
import { protocolOf } from './protocol.js';
import { FAIR, ROUGH, Trials } from './trials.js';
import { ENOUGH_POWER } from './wording.js';

/** A rough power this far below what is wanted may still prove to be enough. */
const WITHIN_REACH = 0.1;
const MORE_PLATES = [2, 4];
const LOWER_THRESHOLDS = [0.8, 0.6, 0.4, 0.2];

const quieter = (plan: Plan): Plan => ({
  ...plan,
  noise: plan.noise / 2,
  pairs: plan.pairs?.map((pair) => ({ ...pair, noise: pair.noise && pair.noise / 2 })),
});

/** The smallest change of each kind that gives enough power, where one does. */
export async function remediesFor(own: Trials, curve: Design['powerCurve'], signal?: AbortSignal): Promise<Remedy[]> {
  const { plan, plates, pipetting } = own.protocol;
  const powerOf = async (protocol: Protocol) => {
    const trials = await new Trials(protocol, own.truth, signal).extend(ROUGH);
    return (trials.power() >= ENOUGH_POWER - WITHIN_REACH ? await trials.extend(FAIR) : trials).power();
  };
  const remedies: Remedy[] = [];
  const tryEach = async (
    change: Remedy['change'],
    values: number[],
    of: (value: number) => number | Promise<number>,
  ) => {
    for (const value of values) {
      const power = await of(value);
      if (power >= ENOUGH_POWER) return void remedies.push({ change, value, power });
    }
  };
  const onCurve = (tau: number, experiments: number) =>
    curve.find((point) => point.tau === tau && point.experiments === experiments)?.power ?? 0;

  const budgets = MORE_PLATES.map((times) => times * plates.length).filter((count) => count <= PLAN_LIMITS.plates);
  await tryEach('plates', budgets, (count) => powerOf(protocolOf({ ...plan, plates: count })));
  // A larger plate has the wells of about four, so it is worth trying only where four would do.
  if (plan.plate < 384 && remedies.length > 0)
    await tryEach('plate', [384], () => powerOf(protocolOf({ ...plan, plate: 384, volume: pipetting.volume })));
  await tryEach('experiments', [...new Set(curve.map(({ experiments }) => experiments))], (count) =>
    onCurve(plan.tau, count),
  );
  if (remedies.length === 0 && !plan.pairs?.[1]) {
    const noise = (plan.pairs?.[0].noise ?? plan.noise) / 2;
    await tryEach('noise', [noise], () => powerOf(protocolOf(quieter(plan))));
  }
  const thresholds = LOWER_THRESHOLDS.map((share) => Number((share * plan.hits.minExcess).toPrecision(2)));
  await tryEach('minExcess', thresholds, (minExcess) =>
    own.power({ ...plan.hits, minExcess, minPeakExcess: 2 * minExcess }),
  );
  const strength = (tau: number) => Math.abs(Math.log(tau));
  const taus = [...new Set(curve.map(({ tau }) => tau))].filter((tau) => strength(tau) > strength(plan.tau));
  await tryEach(
    'tau',
    taus.sort((a, b) => strength(a) - strength(b)),
    (tau) => onCurve(tau, 1),
  );
  return remedies;
}

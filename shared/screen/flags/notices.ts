import { type Cells, combinationDoses, dosesOf, monotherapyCells } from '../../model/cells.js';
import { curvesFrom, DRUGS } from '../../model/curves.js';
import { type Assay, drugAtDoses } from '../../model/marginals/assay.js';
import type { Marginals } from '../../model/marginals/marginals.js';
import { type Notice, notice } from '../../notices.js';
import type { Judged } from '../calls/judge-block.js';
import type { OverallTau } from '../calls/overall-tau.js';
import type { TestSettings } from '../calls/settings.js';
import type { OverallOptima } from '../overall-fits.js';
import type { Inhibition } from '../scores/inhibition.js';

/** A dose this many times the highest one tested alone is beyond what its curve has seen. */
const EXTRAPOLATED = 1.5;

const noticeIf = (holds: unknown, code: string, message: string) => (holds ? [notice(code, message)] : []);

export function tauNotices(tau: OverallTau | null, overall: OverallOptima | null): Notice[] {
  if (!tau || !overall) return [];
  return [
    ...noticeIf(
      !overall.uniform.converged,
      'tau-not-converged',
      'The fit that gives the overall tau did not converge. Go by the excess.',
    ),
    ...noticeIf(
      tau.p === null,
      'tau-untested',
      'There are too few cells to estimate the noise, so tau has no test or interval. Add doses or replicates.',
    ),
    ...noticeIf(
      tau.openEnded,
      'tau-open-ended',
      'The interval of tau runs to a bound: the data limit it on one side at most. Go by the excess.',
    ),
    ...noticeIf(
      tau.restsOnOneWell,
      'tau-rests-on-one-well',
      'The evidence is weaker without the outlying well; the test of tau and its interval allow for that. Check that well.',
    ),
  ];
}

export function extrapolationNotices(cells: Cells, { names }: Assay): Notice[] {
  return DRUGS.flatMap((drug) => {
    const alone = monotherapyCells(cells, drug).map((cell) => dosesOf(cells, drug)[cell]);
    return noticeIf(
      (combinationDoses(cells, drug).at(-1) ?? 0) > EXTRAPOLATED * (alone.at(-1) ?? Infinity),
      'curve-extrapolated',
      `${names[drug]} goes higher in combination than alone, so its curve is extrapolated there. Test its top dose alone.`,
    );
  });
}

export function scaleNotices({ status, fit }: Marginals, inhibition: Inhibition | null, { readout }: Assay): Notice[] {
  if (!inhibition) {
    return [
      notice(
        'no-baseline',
        'The signal has no baseline to divide by, so there are no scores. Check the untreated wells and the blanks.',
      ),
    ];
  }
  const curves = fit && status === 'ok' ? curvesFrom(fit.optimum.values) : null;
  return [
    ...noticeIf(
      !inhibition.bounded && readout.full === null,
      'no-known-maximum',
      'The signal has no known maximum: the excess and HSA are in percent of its range, and there is no Bliss or ZIP. For those, give it as percent inhibition.',
    ),
    ...noticeIf(
      curves && (curves.m1 + curves.m2 - 2 * curves.b) * inhibition.points < 0,
      'drugs-stimulate',
      'Alone, the drugs stimulate. Tau describes that stimulation, while the scores count inhibition; check "input.scale".',
    ),
  ];
}

function floorNotice(cells: Cells, { names }: Assay): Notice {
  const consequence =
    "so p asks only whether the combinations do less than the single drugs' wells. Synergy cannot be called.";
  const missing = DRUGS.find((drug) => monotherapyCells(cells, drug).length === 0);
  if (!missing) {
    const message = `The drugs were not both measured alone at the combinations' doses, ${consequence} Add those wells.`;
    return notice('not-measured-alone', message);
  }
  const message = `${names[missing]} was not measured alone, ${consequence} Add those wells or, if it is known to do nothing alone, declare it inactive.`;
  return notice('not-measured-alone', message, { marginals: { inactive: missing } });
}

/** What qualifies the call, or the lack of one. */
export function callNotices(cells: Cells, judged: Judged, settings: TestSettings): Notice[] {
  const { hits } = settings;
  const { reference, noCall, tauScope } = judged.overall;
  const lacking = hits.reference === 'bliss' ? 'Bliss needs a level of complete inhibition' : 'There is no Loewe model';
  const doses = judged.dosesToTell.map(({ drug, doses: own }) => drugAtDoses(settings, drug, own));
  return [
    ...(judged.isFloor ? [floorNotice(cells, settings)] : []),
    ...noticeIf(
      !judged.isFloor && reference !== null && reference !== hits.reference,
      'reference-not-applicable',
      `${lacking}, so p tests against the better single drug. That can show antagonism, but not synergy.`,
    ),
    ...noticeIf(
      noCall === 'only-beats-single-drug',
      'only-beats-single-drug',
      'The pair does more than its better drug alone. Drugs that do not interact can do that too, so it is not called synergy.',
    ),
    ...noticeIf(
      noCall === 'cannot-tell',
      'cannot-tell',
      `These doses cannot tell whether the drugs interact. To find out, add ${doses.join(' and ')}, alone and in combination.`,
    ),
    ...noticeIf(
      tauScope === 'peak',
      'tau-varies',
      "One tau does not describe this block: the interaction differs between doses. Go by the peak's doses and its own tau.",
    ),
  ];
}

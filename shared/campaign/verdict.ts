import { mean, median, sum } from '../numerics/statistics.js';
import { benjaminiHochberg } from '../screen/calls/discoveries.js';
import type { FlagCode } from '../screen/results.js';
import { counted } from '../text.js';
import { type DoseGrid, isSameDesign } from './dose-grid.js';
import { calledOn, callOfSide, type Test, testGroup } from './group-tests.js';
import type { Ledger } from './ledger.js';
import { DISAGREEMENT, type Estimate, pool, type Scatter, scatterOf, scatterTail } from './pool.js';
import { type ByQuantity, byQuantity, estimatesOf } from './quantities.js';
import type { RepeatVerdict } from './schema.js';
import { countedUnits, estimateFields, gridOf, joined, type Unit } from './units.js';

/** In points. Noise and the errors of plates seldom give a block's mean excess a larger standard error. */
const LARGEST_MEASURED_SE = 5;
const SHARE_IN_DOUBT = 1 / 3;

/** What a level of combining expects of its units. */
export interface Expectation {
  usual: ByQuantity<Scatter>;
  /** The scatter beyond which units disagree. */
  ofRepeats: ByQuantity<Scatter>;
  /** The variances of errors that all the units share. */
  shared: ByQuantity<number>;
}

/** A group's verdict, whose q-value and call wait for the other groups. */
export interface Finding<Verdict extends RepeatVerdict = RepeatVerdict> {
  verdict: Verdict;
  /** The group as a unit of the next level. */
  unit: Unit;
  /** The strongest of its tests that are large enough, or else of all. */
  lead: Omit<Test, 'kind'>;
}

/** The share of the blocks' variance that comes from curves which their doses cannot fix. Each guesses them alike. */
function guessedShare({ numbers }: Ledger, used: Unit[]): number {
  const se = median(joined(used, 'counted').map((block) => numbers.excessSe[block]));
  return se > LARGEST_MEASURED_SE ? 1 - (LARGEST_MEASURED_SE / se) ** 2 : 0;
}

function agreementOf(used: Unit[], grids: DoseGrid[], estimates: ByQuantity<Estimate[]>, usual: ByQuantity<Scatter>) {
  if (used.some(({ call }) => call === 'synergy') && used.some(({ call }) => call === 'antagonism')) return false;
  const differ = (quantity: 'excess' | 'logTau') =>
    scatterTail(scatterOf(estimates[quantity]), usual[quantity]) < DISAGREEMENT;
  // A mean excess depends on the doses that were tested, and tau does not.
  const onlyByTau = estimates.logTau.length === used.length && !grids.every((grid) => isSameDesign(grid, grids[0]));
  return !differ('logTau') && (onlyByTau || !differ('excess'));
}

function doubtsOf(used: Unit[], side: number): FlagCode[] {
  const called = used.filter(({ call }) => call === callOfSide(side));
  const behind = 2 * called.length > used.length || called.length === 0 ? used : called;
  const all = joined(behind, 'doubts');
  const isCommon = (code: FlagCode) => all.filter((own) => own === code).length >= SHARE_IN_DOUBT * behind.length;
  // A call that a few units make rests most on the strongest, and a dispensing fault makes the strongest of all.
  const strongest = behind === called ? called.toSorted((a, b) => side * (b.excess.value - a.excess.value))[0] : null;
  return [...new Set(all)].filter((code) => isCommon(code) || strongest?.doubts.includes(code));
}

function reasonOf(units: number, used: number, noun: string): string | null {
  if (used === units) return null;
  const cause = `${units - used} of ${counted(units, noun)} had no test, had one against another reference, or copied another's readings.`;
  return used < 2 ? `Too few ${noun}s are left to combine: ${cause}` : cause;
}

/**
 * Combines units: experiments into repeats, or lines into a panel.
 * @param further The level's own tests, besides those of the mean.
 */
export function weigh(
  ledger: Ledger,
  units: Unit[],
  noun: 'experiment' | 'line',
  { usual, ofRepeats, shared }: Expectation,
  further: Test[] = [],
): Finding {
  const { level } = ledger.settings;
  const used = countedUnits(ledger, units);
  const reference = used.at(0)?.reference ?? null;
  const estimates = estimatesOf(used);
  const guessed = guessedShare(ledger, used);
  const pooled = byQuantity((quantity) => {
    const own = estimates[quantity];
    // A tau that only a minority of the units have does not describe the group.
    if (own.length === 0 || 2 * own.length < used.length) return null;
    return pool(own, usual[quantity], shared[quantity] + guessed * median(own.map(({ variance }) => variance)));
  });
  const grids = used.map((unit) => gridOf(ledger, unit)).filter((grid) => grid !== null);
  const { p, lead, peakExcess } = testGroup(ledger, { used, estimates, pooled, grids }, further);

  // Half a million findings may be held at once. `slice` drops an array's spare room, and spelt-out fields pack tightly.
  const blocks = joined(units, 'blocks').slice();
  const ofUsed = joined(used, 'counted');
  const fields = estimateFields(pooled.excess, pooled.logTau, level);
  const first = blocks[0];
  const verdict: RepeatVerdict = {
    drug1: ledger.text('drug1', first),
    drug2: ledger.text('drug2', first),
    cellLine: noun === 'line' ? null : ledger.text('line', first),
    context: ledger.context(first),
    experiments: sum(used.map(({ experiments }) => experiments)),
    excess: fields.excess,
    excessLower: fields.excessLower,
    excessUpper: fields.excessUpper,
    tau: fields.tau,
    tauLower: fields.tauLower,
    tauUpper: fields.tauUpper,
    p,
    q: null,
    call: 'none',
    agree: p === null ? null : agreementOf(used, grids, estimates, ofRepeats),
    spread: p === null ? null : Math.sqrt(scatterOf(estimates.excess).ratio * estimates.excess[0].variance),
    peakExcess,
    synergy: calledOn(used, 1),
    antagonism: calledOn(used, -1),
    reference,
    doubts: doubtsOf(used.length > 0 ? used : units, lead.side),
    reason: reasonOf(units.length, used.length, noun),
    firstBlock: ledger.ids[first],
  };
  const unit: Unit =
    p === null || !pooled.excess
      ? { ...(used.at(0) ?? units[0]), blocks }
      : {
          blocks,
          counted: ofUsed.length === blocks.length ? blocks : ofUsed.slice(),
          experiments: verdict.experiments,
          reference,
          excess: pooled.excess,
          logTau: pooled.logTau,
          z: mean(used.map(({ z }) => z)),
          p,
          call: 'none',
          doubts: verdict.doubts,
        };
  return { verdict, unit, lead };
}

const TIERS = { synergy: 0, antagonism: 1, none: 2 };

/**
 * Gives a table's findings their q-values and calls, and ranks them: synergy, antagonism, then the rest.
 * @param strength Positive for synergy; within a call, the strongest in its own direction comes first.
 */
export function decide<Verdict extends RepeatVerdict>(
  findings: Finding<Verdict>[],
  fdr: number,
  strength: (verdict: Verdict) => number,
): Finding<Verdict>[] {
  const qValues = benjaminiHochberg(findings.map(({ verdict }) => verdict.p ?? NaN));
  findings.forEach(({ verdict, unit, lead }, at) => {
    if (verdict.p === null) return;
    const q = (verdict.q = qValues[at]);
    // The test that has the size must itself pass at the level that the q-value sets.
    const isCalled = q <= fdr && lead.isLarge && lead.p * q <= fdr * verdict.p;
    unit.call = verdict.call = isCalled ? callOfSide(lead.side) : 'none';
  });
  const score = ({ verdict }: Finding<Verdict>) =>
    verdict.p === null ? -Number.MAX_VALUE : (verdict.call === 'antagonism' ? -1 : 1) * strength(verdict);
  return findings.sort(
    (a, b) =>
      TIERS[a.verdict.call] - TIERS[b.verdict.call] || score(b) - score(a) || a.unit.blocks[0] - b.unit.blocks[0],
  );
}

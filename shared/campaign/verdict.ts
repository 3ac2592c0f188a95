import type { Call } from '../model/results.js';
import { mean, sum } from '../numerics/statistics.js';
import { benjaminiHochberg, minPeakExcess } from '../screen/calls/discoveries.js';
import { combine } from '../screen/calls/surface-test.js';
import type { FlagCode } from '../screen/results.js';
import { counted } from '../text.js';
import { type DoseGrid, isSameDesign, meanGrid } from './dose-grid.js';
import type { Ledger } from './ledger.js';
import { hasRoomForPatch, patchP, Peaks } from './mean-map.js';
import {
  DISAGREEMENT,
  type Estimate,
  pool,
  pValue,
  type Scatter,
  scatterOf,
  scatterTail,
  usualScatter,
} from './pool.js';
import type { RepeatVerdict } from './schema.js';
import { countedUnits, estimateFields, gridOf, isFallback, type Unit } from './units.js';

/** What is pooled over units: the mean excess, log tau, and the blocks' own evidence, which sees a local interaction. */
export type ByQuantity<T> = Record<'excess' | 'logTau' | 'z', T>;

export const byQuantity = <T>(of: (quantity: keyof ByQuantity<T>) => T): ByQuantity<T> => ({
  excess: of('excess'),
  logTau: of('logTau'),
  z: of('z'),
});

/** Tau's interval allows for noise alone, so each unit's log tau is given this much error of stocks and plates too. */
const TAU_ERROR = 0.2;
/** Enough groups to learn a campaign's usual scatter from. */
const MOST_SURVEYED = 5000;
const SHARE_IN_DOUBT = 1 / 3;

/** Each unit's excess has the same weight, so that the pooled excess is the plain mean that a reader can check. */
export function estimatesOf(units: readonly Unit[]): ByQuantity<Estimate[]> {
  const variance = mean(units.map(({ excess }) => excess.variance));
  return {
    excess: units.map(({ excess }) => ({ value: excess.value, variance, df: Infinity })),
    logTau: units.flatMap(({ logTau }) =>
      logTau ? { value: logTau.value, variance: logTau.variance + TAU_ERROR ** 2, df: Infinity } : [],
    ),
    z: units.map(({ z }) => ({ value: z, variance: 1, df: Infinity })),
  };
}

/** Evenly spaced groups, enough to learn from. */
export const surveyed = <Group>(groups: readonly Group[]) =>
  groups.filter((_, at) => at % Math.ceil(groups.length / MOST_SURVEYED) === 0);

/** How far the units of a campaign's groups usually scatter. */
export function learnScatter(groups: readonly Unit[][], assumed: ByQuantity<number>): ByQuantity<Scatter> {
  const estimates = groups.map(estimatesOf);
  return byQuantity((quantity) =>
    usualScatter(
      estimates.map((group) => scatterOf(group[quantity])),
      assumed[quantity],
    ),
  );
}

/** Each test's weight in the p-value. A patch or a few lines that stand out mostly do so by far, and need little. */
const SHARES = { excess: 4, z: 4, logTau: 1, patch: 1, fewLines: 1 };

/** One way in which a group may depart from its reference. */
export interface Test {
  kind: keyof typeof SHARES;
  p: number;
  /** 1 for synergy, -1 for antagonism. */
  side: number;
  /** Whether the departure on that side is large enough for a call. */
  isLarge: boolean;
}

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

export const callOfSide = (side: number): Call => (side > 0 ? 'synergy' : 'antagonism');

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
  const all = behind.flatMap(({ doubts }) => doubts);
  return [...new Set(all)].filter((code) => all.filter((own) => own === code).length >= SHARE_IN_DOUBT * behind.length);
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
  const { hits, level } = ledger.settings;
  const used = countedUnits(ledger, units);
  const reference = used.at(0)?.reference ?? null;
  const estimates = estimatesOf(used);
  const pooled = byQuantity((quantity) =>
    estimates[quantity].length > 0 ? pool(estimates[quantity], usual[quantity], shared[quantity]) : null,
  );
  const grids = used.flatMap((unit) => gridOf(ledger, unit) ?? []);
  const grid = meanGrid(grids);
  const excess = pooled.excess?.value ?? NaN;

  const calledOn = (side: number) => used.filter(({ call }) => call === callOfSide(side)).length;
  const peaks = grid && new Peaks(grid);
  const hasPeak = (side: number) => peaks?.reaches(side, minPeakExcess(hits)) ?? false;
  const testOf = (kind: Test['kind'], p: number, side: number): Test => ({
    kind,
    p,
    side,
    isLarge: side * excess >= hits.minExcess || calledOn(side) > used.length / 2 || hasPeak(side),
  });
  const testOfMean = (kind: Test['kind'], estimate: Estimate, sign = 1) =>
    testOf(kind, pValue(estimate), sign * estimate.value < 0 ? -1 : 1);

  const tests: Test[] = [];
  if (used.length > 1 && pooled.excess && pooled.z) {
    tests.push(testOfMean('excess', pooled.excess), testOfMean('z', pooled.z), ...further);
    const hasTaus = reference === 'loewe' && estimates.logTau.length === used.length;
    if (hasTaus && pooled.logTau) tests.push(testOfMean('logTau', pooled.logTau, -1));
    if (grid && peaks && hasRoomForPatch(grid)) {
      const side = hasPeak(-1) && peaks.on(1) + peaks.on(-1) < 0 ? -1 : 1;
      tests.push(testOf('patch', hasPeak(side) ? patchP(grid, grids, side, estimates.excess[0].variance) : 1, side));
    }
  }
  // Beating the better single drug is no synergy, unless the user chose that reference.
  for (const test of tests) test.isLarge &&= test.side < 0 || !isFallback(reference, ledger);
  const [lead = { p: NaN, side: excess < 0 ? -1 : 1, isLarge: false }] = tests.toSorted(
    (a, b) => Number(b.isLarge) - Number(a.isLarge) || a.p - b.p,
  );
  const shares = tests.map(({ kind }) => SHARES[kind] / sum(tests.map((test) => SHARES[test.kind])));
  const p =
    tests.length > 0
      ? combine(
          tests.map((test) => test.p),
          shares,
        )
      : null;

  const blocks = units.flatMap((unit) => unit.blocks);
  const first = blocks[0];
  const verdict: RepeatVerdict = {
    drug1: ledger.text('drug1', first),
    drug2: ledger.text('drug2', first),
    cellLine: noun === 'line' ? null : ledger.text('line', first),
    context: ledger.labels('context', first),
    experiments: sum(used.map(({ experiments }) => experiments)),
    ...estimateFields(pooled.excess, pooled.logTau, level),
    p,
    q: null,
    call: 'none',
    agree: p === null ? null : agreementOf(used, grids, estimates, ofRepeats),
    spread: p === null ? null : Math.sqrt(scatterOf(estimates.excess).ratio * estimates.excess[0].variance),
    peakExcess: peaks && peaks.on(lead.side),
    synergy: calledOn(1),
    antagonism: calledOn(-1),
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
          counted: used.flatMap((own) => own.counted),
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

import type { Call } from '../model/results.js';
import { sum } from '../numerics/statistics.js';
import { minPeakExcess } from '../screen/calls/discoveries.js';
import { combine } from '../screen/calls/surface-test.js';
import { type DoseGrid, meanGrid } from './dose-grid.js';
import type { Ledger } from './ledger.js';
import { hasRoomForPatch, patchP, Peaks } from './mean-map.js';
import { type Estimate, pValue } from './pool.js';
import type { ByQuantity } from './quantities.js';
import { isFallback, type Unit } from './units.js';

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

/** The units that count, and their numbers one by one and pooled. */
interface Group {
  used: Unit[];
  estimates: ByQuantity<Estimate[]>;
  pooled: ByQuantity<Estimate | null>;
  grids: DoseGrid[];
}

export const callOfSide = (side: number): Call => (side > 0 ? 'synergy' : 'antagonism');

export const calledOn = (units: Unit[], side: number) => units.filter(({ call }) => call === callOfSide(side)).length;

function combined(tests: Test[]): number {
  const total = sum(tests.map(({ kind }) => SHARES[kind]));
  const shares = tests.map(({ kind }) => SHARES[kind] / total);
  const pValues = tests.map(({ p }) => p);
  return combine(pValues, shares);
}

/** A group's p-value, which is null for fewer than two units, and the test that would decide its call. */
export function testGroup(ledger: Ledger, { used, estimates, pooled, grids }: Group, further: Test[]) {
  const { hits } = ledger.settings;
  const reference = used.at(0)?.reference ?? null;
  const excess = pooled.excess?.value ?? NaN;
  const grid = meanGrid(grids);
  const peaks = grid && new Peaks(grid);
  const hasPeak = (side: number) => peaks?.reaches(side, minPeakExcess(hits)) ?? false;
  const testOf = (kind: Test['kind'], p: number, side: number): Test => {
    const isLarge = side * excess >= hits.minExcess || calledOn(used, side) > used.length / 2 || hasPeak(side);
    return { kind, p, side, isLarge };
  };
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
  return { p: tests.length > 0 ? combined(tests) : null, lead, peakExcess: peaks && peaks.on(lead.side) };
}

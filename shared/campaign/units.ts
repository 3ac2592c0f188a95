import { groupBy } from '../group-by.js';
import { LOG_TAU_BOUND } from '../model/fitting/bounds.js';
import type { Call } from '../model/results.js';
import { normalCritical } from '../numerics/distributions.js';
import { finiteOrNull, mean } from '../numerics/statistics.js';
import type { Reference } from '../screen/calls/schema.js';
import type { FlagCode } from '../screen/results.js';
import { type DoseGrid, meanGrid } from './dose-grid.js';
import type { Ledger } from './ledger.js';
import { type Estimate, intervalOf } from './pool.js';
import type { ExcessMap, Member } from './schema.js';

/** What counts once when blocks are combined: an experiment among repeats, or a line in a panel. */
export interface Unit {
  /** Places in the ledger. */
  blocks: number[];
  /** Those of them that the numbers come from. */
  counted: number[];
  experiments: number;
  /** Null without a test, and then the numbers mean nothing. */
  reference: Reference | null;
  excess: Estimate;
  logTau: Estimate | null;
  /** The blocks' own evidence of any departure, as a standard normal deviate. */
  z: number;
  /** Of a line's repeats; null for a single experiment. */
  p: number | null;
  call: Call;
  doubts: FlagCode[];
}

/** One list of each unit, end to end. `flatMap` takes ten times as long. */
export function joined<Field extends 'blocks' | 'counted' | 'doubts'>(units: readonly Unit[], field: Field) {
  const all: Unit[Field][number][] = [];
  for (const unit of units) for (const item of unit[field]) all.push(item);
  return all;
}

/** A block that could not be fitted by the chosen reference is tested against the better single drug. */
export const isFallback = (reference: Reference | null, { settings }: Ledger) =>
  reference !== null && reference !== settings.hits.reference;

/** The units with the commoner reference, since excesses over different references cannot be averaged. */
export function countedUnits(ledger: Ledger, units: readonly Unit[]): Unit[] {
  const tested = units.filter(({ reference }) => reference !== null);
  const chosen = tested.filter(({ reference }) => !isFallback(reference, ledger));
  return 2 * chosen.length >= tested.length ? chosen : tested.filter(({ reference }) => isFallback(reference, ledger));
}

const criticals = new Map<number, number>();

/** Tau's interval is lopsided where the response flattens, so its error is taken from the end that faces 1. */
function logTauOf({ numbers, settings: { level } }: Ledger, block: number): Estimate | null {
  const value = Math.log(numbers.tau[block]);
  const end = Math.log(value < 0 ? numbers.tauUpper[block] : numbers.tauLower[block]);
  if (!Number.isFinite(value + end)) return null;
  const critical = criticals.get(level) ?? normalCritical(level);
  criticals.set(level, critical);
  return { value, variance: ((end - value) / critical) ** 2, df: Infinity };
}

/** Blocks of one experiment share its errors, so their mean is no more precise than each. */
const averaged = (estimates: Estimate[]): Estimate => ({
  value: mean(estimates.map(({ value }) => value)),
  variance: mean(estimates.map(({ variance }) => variance)),
  df: Infinity,
});

function unitOfBlock(ledger: Ledger, block: number): Unit {
  const { excess, excessSe, z } = ledger.numbers;
  const reference = ledger.reference(block);
  const blocks = [block];
  return {
    blocks,
    counted: reference === null ? [] : blocks,
    experiments: 1,
    reference,
    excess: { value: excess[block], variance: excessSe[block] ** 2, df: Infinity },
    logTau: logTauOf(ledger, block),
    z: z[block],
    p: null,
    call: ledger.call(block),
    doubts: ledger.doubts(block),
  };
}

function experimentOf(ledger: Ledger, blocks: number[], isCopy: boolean): Unit {
  if (blocks.length === 1 && !isCopy) return unitOfBlock(ledger, blocks[0]);
  const all = blocks.map((block) => unitOfBlock(ledger, block));
  const used = isCopy ? [] : countedUnits(ledger, all);
  const logTaus = used.flatMap(({ logTau }) => logTau ?? []);
  const calls = new Set(all.map(({ call }) => call).filter((call) => call !== 'none'));
  return {
    blocks,
    counted: joined(used, 'counted'),
    experiments: 1,
    reference: used.at(0)?.reference ?? null,
    excess: averaged(used.map(({ excess }) => excess)),
    logTau: logTaus.length > 0 ? averaged(logTaus) : null,
    z: mean(used.map(({ z }) => z)),
    p: null,
    call: calls.size === 1 ? [...calls][0] : 'none',
    doubts: [...new Set(joined(all, 'doubts'))],
  };
}

/** Those of the blocks whose readings an earlier one has too. */
export function copiesAmong(ledger: Ledger, blocks: number[]): number[] {
  const alike = groupBy(blocks, (block) => ledger.numbers.singleDrugs[block]);
  if (alike.size === blocks.length) return [];
  return [...alike.values()].flatMap((some) => {
    const sorted = some.toSorted((a, b) => Math.round(1e3 * (ledger.numbers.excess[a] - ledger.numbers.excess[b])));
    return sorted.filter((block, at) => at > 0 && ledger.isCopy(block, sorted[at - 1]));
  });
}

/** The experiments of one pair in one line and context. A pair in both orders within one of them counts once. */
export function experimentsOf(ledger: Ledger, blocks: number[]): Unit[] {
  if (blocks.length === 1) return [unitOfBlock(ledger, blocks[0])];
  const copies = new Set(copiesAmong(ledger, blocks));
  return [...groupBy(blocks, (block) => ledger.codes.repeat[block]).values()].map((own) =>
    experimentOf(
      ledger,
      own,
      own.every((block) => copies.has(block)),
    ),
  );
}

export const gridOf = (ledger: Ledger, { counted }: Pick<Unit, 'counted'>) =>
  meanGrid(counted.map((block) => ledger.grid(block)));

export function mapOf(grid: DoseGrid | null): ExcessMap | null {
  if (!grid) return null;
  const excess = grid.excess.map((value) => Math.round(10 * value) / 10 + 0);
  return { d1: grid.d1, d2: grid.d2, excess, unit1: grid.units[0], unit2: grid.units[1] };
}

const tauOf = (logTau: number) => Math.exp(Math.max(-LOG_TAU_BOUND, Math.min(LOG_TAU_BOUND, logTau)));

/** An excess and a tau with their intervals, as a row has them. */
export function estimateFields(excess: Estimate | null, logTau: Estimate | null, level: number) {
  const [excessLower, excessUpper] = excess ? intervalOf(excess, level) : [null, null];
  const [tauLower, tauUpper] = logTau ? intervalOf(logTau, level).map(tauOf) : [null, null];
  return {
    excess: excess && excess.value + 0,
    excessLower,
    excessUpper,
    tau: logTau && tauOf(logTau.value),
    tauLower,
    tauUpper,
  };
}

export function memberOf(ledger: Ledger, unit: Unit, label: string, used: boolean): Member {
  const fields = estimateFields(used ? unit.excess : null, used ? unit.logTau : null, ledger.settings.level);
  const member: Member = {
    label,
    blocks: unit.blocks.map((block) => ledger.ids[block]),
    used,
    excess: fields.excess,
    excessLower: fields.excessLower,
    excessUpper: fields.excessUpper,
    tau: fields.tau,
    tauLower: fields.tauLower,
    tauUpper: fields.tauUpper,
    call: unit.call,
    doubts: unit.doubts,
    map: used ? mapOf(gridOf(ledger, unit)) : null,
  };
  // One block shows the tau that its own row has.
  if (used && unit.counted.length === 1) {
    for (const field of ['tau', 'tauLower', 'tauUpper'] as const) {
      member[field] = finiteOrNull(ledger.numbers[field][unit.counted[0]]);
    }
  }
  return member;
}

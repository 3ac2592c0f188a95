import { LOG_TAU_BOUND, LOG_TAU_LIMIT, type Range } from './bounds.js';
import { BASELINE, CURVE_COUNT, CURVE_PARAMETERS, type Curves, type Drug, placesOf, PLATEAU } from '../curves.js';
import type { TauDesign } from '../tau/tau-design.js';
import type { TauRows } from '../tau/tau-rows.js';

/** What holds for a block's curves in every fit. Plain JSON. */
export interface CurveRules {
  inactive: Drug[];
  sharedPlateau: boolean;
  /** False when `bounds` are only numerical limits. */
  bounded: boolean;
  bounds: Range[];
  /** Where the untreated wells are missing or dead, the value that stands in for them. */
  baseline: number | null;
  effectUnit: number;
}

/** The seven curve parameters, then the tau parameters. */
export interface ParameterSpace {
  names: string[];
  /** Holds the value of each parameter that is not free. */
  values: number[];
  /** Each parameter's place among the free ones, or -1. Tied parameters share a place. */
  freeIndex: Int32Array;
  /** The parameter in each place. Tau comes first, so that the factorisation keeps its sparsity. */
  free: number[];
  lower: number[];
  upper: number[];
  /** The size of a bold change. */
  unit: number[];
  rules: CurveRules;
}

/** Whether a parameter belongs to a drug that does nothing, and so is not part of the model. */
export function isAbsent(rules: CurveRules, parameter: number): boolean {
  return rules.inactive.some((drug) => placesOf(drug).includes(parameter));
}

export function isAtBound(
  { lower, upper, unit }: ParameterSpace,
  values: readonly number[],
  parameter: number,
): boolean {
  const slack = 1e-9 * unit[parameter];
  return values[parameter] <= lower[parameter] + slack || values[parameter] >= upper[parameter] - slack;
}

/** The change in each coefficient that moves tau by at most 1. */
function tauUnits({ rows, logged }: TauRows): number[] {
  const largest = logged.map(() => 0);
  for (let at = 0; rows.kind === 'linear' && at < rows.index.length; at++) {
    largest[rows.index[at]] = Math.max(largest[rows.index[at]], Math.abs(rows.value[at]));
  }
  return largest.map((entry, j) => (logged[j] || entry === 0 ? 1 : 1 / entry));
}

function addTauBounds(rows: TauRows, bounded: boolean, lower: number[], upper: number[]): void {
  const logLimit = bounded ? LOG_TAU_BOUND : LOG_TAU_LIMIT;
  const limited = bounded && rows.isPartition();
  for (const logged of rows.logged) {
    lower.push(logged ? -logLimit : limited ? Math.exp(-LOG_TAU_BOUND) : -Infinity);
    upper.push(logged ? logLimit : limited ? Math.exp(LOG_TAU_BOUND) : Infinity);
  }
}

export function parameterSpace(
  rules: CurveRules,
  fixed: Readonly<Partial<Curves & Record<string, number>>>,
  design: TauDesign | null,
): ParameterSpace {
  const names = [...CURVE_PARAMETERS, ...(design?.names ?? [])];
  const held = new Array<number | undefined>(names.length);
  for (const name in fixed) if (names.includes(name)) held[names.indexOf(name)] = fixed[name];
  held[BASELINE] ??= rules.baseline ?? undefined;

  const leader = names.map((_, j) => j);
  for (const drug of rules.inactive) {
    const [slope, plateau, logEc50] = placesOf(drug);
    held[slope] = 1;
    held[plateau] = held[BASELINE];
    held[logEc50] = 0;
    leader[plateau] = BASELINE;
  }
  if (rules.sharedPlateau && rules.inactive.length === 0) {
    held[PLATEAU] ??= held[PLATEAU + 1];
    held[PLATEAU + 1] ??= held[PLATEAU];
    leader[PLATEAU + 1] = PLATEAU;
  }

  const free: number[] = [];
  const freeIndex = new Int32Array(names.length);
  for (let turn = 0; turn < names.length; turn++) {
    const j = (CURVE_COUNT + turn) % names.length;
    if (leader[j] !== j) freeIndex[j] = freeIndex[leader[j]];
    else freeIndex[j] = held[j] === undefined ? free.push(j) - 1 : -1;
  }

  const lower = rules.bounds.map((range) => range[0]);
  const upper = rules.bounds.map((range) => range[1]);
  if (design) addTauBounds(design.rows, rules.bounded, lower, upper);
  if (leader[PLATEAU + 1] === PLATEAU) {
    lower[PLATEAU] = lower[PLATEAU + 1] = Math.max(lower[PLATEAU], lower[PLATEAU + 1]);
    upper[PLATEAU] = upper[PLATEAU + 1] = Math.max(lower[PLATEAU], Math.min(upper[PLATEAU], upper[PLATEAU + 1]));
  }
  const { effectUnit } = rules;
  const unit = [1, 1, effectUnit, effectUnit, effectUnit, 1, 1, ...(design ? tauUnits(design.rows) : [])];
  return { names, values: names.map((_, j) => held[j] ?? 0), freeIndex, free, lower, upper, unit, rules };
}

import { mean } from '../numerics/statistics.js';
import { meanGrid } from './dose-grid.js';
import type { BlockEvidence } from './evidence.js';
import { type CampaignSettings, Ledger } from './ledger.js';
import type { Scatter } from './pool.js';
import type { RepeatRow, RepeatVerdict } from './schema.js';
import { countedUnits, experimentsOf, gridOf, mapOf, memberOf, type Unit } from './units.js';
import { type ByQuantity, byQuantity, estimatesOf, learnScatter, surveyed } from './quantities.js';
import { decide, type Finding, weigh } from './verdict.js';

/**
 * How many times its own variance an experiment is taken to scatter, until a campaign shows its own. This is what
 * stocks that differ by 30% give.
 */
const ASSUMED: ByQuantity<number> = { excess: 3, logTau: 1.6, z: 3.5 };

/** Where experiments share their wells of single drugs, so much of each one's variance is common to them all. */
const SHARE_OF_CURVES = 0.5;

export interface Repeats {
  usual: ByQuantity<Scatter>;
  /** Ranked. */
  findings: Finding[];
}

function sharedErrors({ numbers }: Ledger, used: Unit[]): ByQuantity<number> {
  const curves = new Set(used.map(({ counted }) => numbers.singleDrugs[counted[0]]));
  if (curves.size === used.length) return byQuantity(() => 0);
  const estimates = estimatesOf(used);
  return byQuantity(
    (quantity) => (SHARE_OF_CURVES / curves.size) * mean(estimates[quantity].map(({ variance }) => variance)),
  );
}

/** As for a block: halfway between the mean excess and the peak's. */
const strength = ({ excess, peakExcess }: RepeatVerdict) => ((excess ?? 0) + (peakExcess ?? excess ?? 0)) / 2;

/** @param groups Each is the blocks of one pair in one line and context, from two or more experiments. */
export function combineRepeats(ledger: Ledger, groups: readonly number[][]): Repeats {
  const sample = surveyed(groups).map((blocks) => countedUnits(ledger, experimentsOf(ledger, blocks)));
  const usual = learnScatter(sample, ASSUMED);
  const findings = groups.map((blocks) => {
    const units = experimentsOf(ledger, blocks);
    const shared = sharedErrors(ledger, countedUnits(ledger, units));
    return weigh(ledger, units, 'experiment', { usual, ofRepeats: usual, shared });
  });
  return { usual, findings: decide(findings, ledger.settings.hits.fdr, strength) };
}

/** A row's mean map and its members. */
export function detailsOf(ledger: Ledger, units: Unit[], labelOf: (block: number) => string) {
  const used = new Set(countedUnits(ledger, units));
  return {
    map: mapOf(meanGrid([...used].map((unit) => gridOf(ledger, unit)))),
    members: units.map((unit) => memberOf(ledger, unit, labelOf(unit.blocks[0]), used.has(unit))),
  };
}

export function repeatRow(ledger: Ledger, { verdict, unit }: Finding): RepeatRow {
  const labelOf = (block: number) =>
    Object.entries(ledger.labels('repeat', block))
      .map(([key, value]) => (/^\d+$/.test(value) ? `${key} ${value}` : value))
      .join(', ') || ledger.ids[block];
  return Object.assign({}, verdict, detailsOf(ledger, experimentsOf(ledger, unit.blocks), labelOf));
}

/** The verdict on a lone pair, each of whose blocks is an experiment of its own, whatever their names and keys. */
export function judgeRepeats(
  blocks: readonly BlockEvidence[],
  settings: Omit<CampaignSettings, 'combine'>,
): RepeatVerdict {
  const ledger = new Ledger({ ...settings, combine: 'all' }, blocks.length);
  blocks.forEach((block, at) =>
    ledger.add({ ...block, identity: { pair: null, cellLine: null, context: {}, repeat: { experiment: `${at}` } } }),
  );
  return combineRepeats(ledger, [[...blocks.keys()]]).findings[0].verdict;
}

import { type BlockData, blockData } from '../../model/tau/tau-model.js';
import { type BaseFits, fitBase } from '../base-fits.js';
import type { Outlier } from '../flags/outliers.js';
import { overallFits } from '../overall-fits.js';
import { type Departure, testDeparture } from './departure.js';
import { type OverallTau, overallTau } from './overall-tau.js';
import { prepareBlock } from './prepare-block.js';
import type { TestSettings } from './settings.js';

/** A block with a p-value above this is no hit, with the well or without it. */
const WORTH_CHECKING = 0.2;

type Refit = () => { data: BlockData; base: BaseFits };

/** The block without one well. It is fitted when first asked for. */
export function refitWithout({ observations }: BlockData, { row }: Outlier, settings: TestSettings): Refit {
  let fitted: ReturnType<Refit> | undefined;
  return () => {
    if (fitted) return fitted;
    const [d1, d2, effect] = [observations.d1, observations.d2, observations.effect].map((all) =>
      all.toSpliced(row, 1),
    );
    const data = blockData({ d1, d2, effect, columns: {} });
    return (fitted = { data, base: fitBase(data, settings.marginals, settings) });
  };
}

/** No hit may rest on one bad well: the test is repeated without the worst, and the larger p-values stand. */
export function retestDeparture(all: Departure, refit: Refit | undefined, settings: TestSettings): Departure {
  if (!refit || all.evidence.p > WORTH_CHECKING) return all;
  const { data, base } = refit();
  const block = prepareBlock(data.cells, base.marginals, settings);
  const rest = block && testDeparture(block, base, settings)?.evidence;
  if (!rest) return all;
  const weaker = (key: keyof typeof rest) => Math.max(all.evidence[key], rest[key]);
  const synergy = weaker('synergy');
  const antagonism = weaker('antagonism');
  // Evidence of synergy with the well and of antagonism without it is evidence of neither.
  return { ...all, evidence: { p: Math.max(weaker('p'), Math.min(synergy, antagonism)), synergy, antagonism } };
}

/** Likewise for tau. The estimate keeps every well, and the interval spans both. */
export function retestTau(all: OverallTau, refit: Refit | undefined, level: number): OverallTau {
  if (!refit || all.p === null || all.p > WORTH_CHECKING) return all;
  const { data, base } = refit();
  const { marginals, overall } = base;
  const rest = marginals.fit && overall && overallTau(overallFits(data, marginals.fit, overall), level);
  if (!rest || rest.p === null) return all;

  // Where the well makes most of the estimate, the estimate is no evidence at all.
  const stands = Math.log(rest.tau) / Math.log(all.tau) >= 0.5;
  const p = stands ? rest.p : 1;
  if (p <= all.p) return all;
  return {
    tau: all.tau,
    tauLower: Math.min(all.tauLower ?? all.tau, rest.tauLower ?? rest.tau, stands ? Infinity : 1),
    tauUpper: Math.max(all.tauUpper ?? all.tau, rest.tauUpper ?? rest.tau, stands ? 0 : 1),
    p,
    openEnded: all.openEnded || rest.openEnded,
    restsOnOneWell: true,
  };
}

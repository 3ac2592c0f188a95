import { mean, median, robustSpread } from '../numerics/statistics.js';
import type { Ledger } from './ledger.js';
import { pValue, type Scatter } from './pool.js';
import { detailsOf } from './repeats.js';
import type { PanelRow, PanelVerdict } from './schema.js';
import { sharedErrors } from './shared-error.js';
import { countedUnits, type Unit } from './units.js';
import { callOfSide, type Test } from './group-tests.js';
import { type ByQuantity, learnScatter, surveyed } from './quantities.js';
import { decide, type Expectation, type Finding, weigh } from './verdict.js';

export const LEAST_LINES = 3;

/** How many times its own variance a line is taken to scatter about the pair's mean, until a campaign shows its own. */
const ASSUMED: ByQuantity<number> = { excess: 3, logTau: 2, z: 3 };
/** The shares of its lines in which a pair works in `most`, and in `few`. */
const BREADTH = { most: 2 / 3, few: 1 / 3 };
const TOP_SHARE = 0.1;
/** A median deviation is worth about this many degrees of freedom a line. */
const DF_OF_A_LINE = 0.4;

/**
 * Whether a few lines stand out on one side. Each must have a call of its own, and is measured from the median line as
 * well as from zero, so that an error which all lines share cancels. One plate can be wrong, so it takes two lines, or
 * one whose repeats are called.
 */
function fewLinesTest(lines: Unit[], usual: Scatter): Test {
  const count = lines.length;
  const centre = median(lines.map(({ excess }) => excess.value));
  const ownDf = DF_OF_A_LINE * (count - 1);
  const own = robustSpread(lines.map(({ excess }) => excess.value - centre)) ** 2;
  const typical = usual.ratio * mean(lines.map(({ excess }) => excess.variance));
  const df = usual.df + ownDf;
  const variance = (usual.df * typical + ownDf * own) / df;

  const [best] = [1, -1]
    .map((side) => {
      const tails = lines
        .filter(({ call }) => call === callOfSide(side))
        .map(({ excess, p }) => {
          const value = Math.max(0, side * excess.value - Math.max(0, side * centre));
          return { repeats: p, tail: pValue({ value, variance: Math.max(variance, excess.variance), df }) / 2 };
        })
        .sort((a, b) => a.tail - b.tail)
        .slice(0, Math.floor(count / 2));
      // The chance that some r of the lines all go so far is at most choose(count, r) tail^r. The r-th try gets a
      // share 1 / (r (r + 1)) of the test, and those shares sum to 1.
      let least = 1;
      let logWays = 0;
      tails.forEach(({ repeats, tail }, at) => {
        const r = at + 1;
        logWays += Math.log((count - at) / r);
        const each = r > 1 ? tail : Math.max(tail, repeats ?? 1);
        least = Math.min(least, r * (r + 1) * Math.exp(logWays + r * Math.log(each)));
      });
      return { side, p: Math.min(1, 2 * least) };
    })
    .sort((a, b) => a.p - b.p);
  return { kind: 'fewLines', ...best, isLarge: best.p < 1 };
}

function breadthOf(share: number, agree: boolean | null): PanelVerdict['breadth'] {
  if (share <= BREADTH.few) return 'few';
  return share >= BREADTH.most || agree ? 'most' : 'some';
}

function weighLines(ledger: Ledger, units: Unit[], expectation: Expectation): Finding<PanelVerdict> {
  const lines = countedUnits(ledger, units);
  const further = lines.length >= LEAST_LINES ? [fewLinesTest(lines, expectation.usual.excess)] : [];
  const { verdict, unit, lead } = weigh(ledger, units, 'line', expectation, further);
  const toward = lines.map(({ excess }) => lead.side * excess.value);
  const responding = lines.filter(
    ({ call }, at) => call === callOfSide(lead.side) || toward[at] >= ledger.settings.hits.minExcess,
  ).length;
  const top = toward.toSorted((a, b) => b - a).slice(0, Math.max(2, Math.round(TOP_SHARE * lines.length)));
  const noise = mean(lines.map(({ excess }) => excess.variance));
  const ofPanel = {
    lines: lines.length,
    heterogeneity: verdict.spread && Math.sqrt(Math.max(0, verdict.spread ** 2 - noise)),
    responding,
    breadth: breadthOf(responding / lines.length, verdict.agree),
    topExcess: lines.length > 0 ? lead.side * mean(top) + 0 : null,
  };
  return { verdict: Object.assign(verdict, ofPanel), unit, lead };
}

/** Halfway between all lines and the best, so that a pair that works everywhere and one that excels in a few both rank. */
const strength = ({ excess, topExcess }: PanelVerdict) => ((excess ?? 0) + (topExcess ?? 0)) / 2;

/**
 * @param pairs Each is the blocks of one pair in one context.
 * @param linesOf Makes a unit of each line among them.
 */
export function combinePanel(
  ledger: Ledger,
  pairs: readonly number[][],
  linesOf: (blocks: number[]) => Unit[],
  ofRepeats: ByQuantity<Scatter>,
): Finding<PanelVerdict>[] {
  const sample = surveyed(pairs).map((blocks) => countedUnits(ledger, linesOf(blocks)));
  const usual = learnScatter(sample, ASSUMED);
  const sharedFor = sharedErrors(ledger, sample);
  const findings = pairs.map((blocks) => {
    const units = linesOf(blocks);
    const shared = sharedFor(mean(units.map(({ experiments }) => experiments)));
    return weighLines(ledger, units, { usual, ofRepeats, shared });
  });
  decide(findings, ledger.settings.hits.fdr, strength);
  for (const { verdict } of findings) if (verdict.call === 'none') verdict.breadth = null;
  return findings;
}

export const panelRow = (ledger: Ledger, verdict: PanelVerdict, lines: Unit[]): PanelRow =>
  Object.assign(
    {},
    verdict,
    detailsOf(ledger, lines, (block) => ledger.text('line', block) ?? ''),
  );

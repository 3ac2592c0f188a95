/** Where a block's effects start, and which way they go as the doses rise. */
export interface Levels {
  /** The median untreated well; without one, the effect at the gentlest treatment. */
  start: number;
  untreated: boolean;
  /** Where one or two wells give the start: the effects of each drug's lowest dose alone, the lesser first. */
  nearby?: [number, number];
  /** The mean effect of the higher doses less that of the lower ones. */
  trend: number;
  /** The 5th and 95th percentiles, which one wild well does not move. */
  low: number;
  high: number;
}

/** Always one of the values: the mean of 1 and 100 would be on no scale. */
const quantile = (sorted: Float64Array, share: number) => sorted[Math.round(share * (sorted.length - 1))];
const ordered = (values: number[]) => new Float64Array(values).sort();
const mean = (values: number[]) => values.reduce((sum, value) => sum + value / values.length, 0);

/** Each dose's place in its series, from 0 for none to 1 for the highest. */
function doseRanks(doses: number[]) {
  const series = [...new Set(doses).add(0)].sort((a, b) => a - b);
  const ranks = new Map<number, number>();
  series.forEach((dose, i) => ranks.set(dose, i / Math.max(1, series.length - 1)));
  return doses.map((dose) => ranks.get(dose) ?? 0);
}

/** How strongly each well is treated, from 0 for not at all to 2 for both highest doses. */
export function doseStrengths(d1: number[], d2: number[]) {
  const second = doseRanks(d2);
  return doseRanks(d1).map((rank, i) => rank + second[i]);
}

/** A trend counts when it is a fair share of the spread, which noise alone does not give. */
export function direction({ trend, low, high }: Levels) {
  return Math.abs(trend) > 0.25 * (high - low) && Math.abs(trend) > 0.03 * Math.abs(high) ? Math.sign(trend) : 0;
}

/** Whether the drugs raise a raw signal. Antagonism can hide the trend, but not that the wells lie above the untreated ones. */
export function rises(levels: Levels) {
  const { start, low, high } = levels;
  return (direction(levels) || Number(high - start > Math.max(2 * (start - low), Math.abs(start) / 2))) > 0;
}

/** The effect of the lowest of these doses without the other drug. */
function lowestAlone(doses: number[], others: number[], effect: number[]) {
  let lowest = -1;
  for (let i = 0; i < doses.length; i++) {
    if (doses[i] === 0 || others[i] > 0) continue;
    if (lowest < 0 || (doses[i] - doses[lowest] || effect[i] - effect[lowest]) < 0) lowest = i;
  }
  return effect[lowest] ?? NaN;
}

export function measureLevels(d1: number[], d2: number[], effect: number[]): Levels {
  const strength = doseStrengths(d1, d2);
  const strengths = ordered(strength);
  const [gentle, harsh] = [quantile(strengths, 0.2), quantile(strengths, 0.8)];
  const trend =
    mean(effect.filter((_, i) => strength[i] >= harsh)) - mean(effect.filter((_, i) => strength[i] <= gentle));
  const start = quantile(ordered(effect.filter((_, i) => strength[i] === strengths[0])), 0.5);
  const sorted = ordered(effect);
  const alone = [lowestAlone(d1, d2, effect), lowestAlone(d2, d1, effect)];
  const nearby: Levels['nearby'] =
    strengths[0] === 0 && strengths[2] > 0 ? [Math.min(...alone), Math.max(...alone)] : undefined;
  return {
    start,
    untreated: strengths[0] === 0,
    nearby,
    trend,
    low: quantile(sorted, 0.05),
    high: quantile(sorted, 0.95),
  };
}

const FEW_BLOCKS = 4;

/** The levels of many blocks, kept column by column because there may be a million. */
export class LevelTally {
  private readonly indexes: number[] = [];
  private readonly untreated: boolean[] = [];
  private readonly starts: number[] = [];
  private readonly trends: number[] = [];
  private readonly lows: number[] = [];
  private readonly highs: number[] = [];

  /** Only a few blocks' controls can be outvoted by noise. */
  private readonly nearby: Levels['nearby'][] = [];

  add(index: number, { start, untreated, nearby, trend, low, high }: Levels) {
    if (this.nearby.length < FEW_BLOCKS) this.nearby.push(nearby);
    this.indexes.push(index);
    this.untreated.push(untreated);
    this.starts.push(start);
    this.trends.push(trend);
    this.lows.push(low);
    this.highs.push(high);
  }

  *blocks(): Generator<[index: number, levels: Levels]> {
    const { untreated, starts, trends, lows, highs } = this;
    for (const [i, index] of this.indexes.entries()) {
      yield [index, { start: starts[i], untreated: untreated[i], trend: trends[i], low: lows[i], high: highs[i] }];
    }
  }

  /** Undefined without a block. The range is that of the stronger blocks, since most drugs in a screen do little. */
  overall(): Levels | undefined {
    if (this.indexes.length === 0) return undefined;
    const controls = this.starts.filter((_, i) => this.untreated[i]);
    const untreated = controls.length >= this.starts.length / 10;
    const trends = ordered(this.trends);
    const start = quantile(ordered(untreated ? controls : this.starts), 0.5);
    return {
      start,
      nearby: this.starts.length <= FEW_BLOCKS ? this.nearby[this.starts.indexOf(start)] : undefined,
      untreated,
      trend: mean([0.1, 0.3, 0.5, 0.7, 0.9].map((share) => quantile(trends, share))),
      low: quantile(ordered(this.lows), 0.25),
      high: quantile(ordered(this.highs), 0.75),
    };
  }
}

// Whether two builds found the same fits and the same bootstrap intervals.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ModelReport } from '../shared/model/results.js';
import { median, quantile, threeDigits } from '../shared/numerics/statistics.js';
import type { BlockReport } from '../shared/report/block-schema.js';
import { FILES } from '../shared/report/file-names.js';

/** Sums of squares within this share of each other are the same optimum. */
const SAME_RSS = 1e-4;

/** The models that both runs fitted on the same terms, as ours and theirs. */
function* sharedModels(ours: string, theirs: string): Generator<[ModelReport, ModelReport]> {
  for (const name of readdirSync(join(ours, FILES.blocks))) {
    const paths = [ours, theirs].map((run) => join(run, FILES.blocks, name));
    if (!existsSync(paths[1])) continue;
    const [one, other] = paths.map((path) => JSON.parse(readFileSync(path, 'utf8')) as BlockReport);
    for (const model of one.models) {
      const twin = other.models.find((each) => each.name === model.name && each.df === model.df);
      if (twin && model.rss !== null) yield [model, twin];
    }
  }
}

const limitsOf = ({ bootstrap }: ModelReport['distinctTau'][number]) => [
  bootstrap?.lower ?? NaN,
  bootstrap?.upper ?? NaN,
];

export function describeAgreement(ours: string, theirs: string): string {
  const [rssRatios, widthRatios, shifts]: number[][] = [[], [], []];
  for (const [model, twin] of sharedModels(ours, theirs)) {
    rssRatios.push(Number(model.rss) / Number(twin.rss));
    model.distinctTau.forEach((row, i) => {
      const [[lower, upper], [theirLower, theirUpper]] = [row, twin.distinctTau[i] ?? {}].map(limitsOf);
      const width = theirUpper - theirLower;
      if (!(width > 0 && upper >= lower)) return;
      widthRatios.push((upper - lower) / width);
      shifts.push(Math.max(Math.abs(lower - theirLower), Math.abs(upper - theirUpper)) / width);
    });
  }
  const higher = rssRatios.filter((ratio) => ratio > 1 + SAME_RSS).length;
  const lower = rssRatios.filter((ratio) => ratio < 1 - SAME_RSS).length;
  const fits = `Of ${rssRatios.length} fits, ${higher} end higher here and ${lower} lower, by more than ${SAME_RSS} of the sum of squares`;
  if (shifts.length === 0) return fits;
  const shift = threeDigits(quantile(Float64Array.from(shifts).sort(), 0.99));
  return `${fits}\nOf ${shifts.length} bootstrap intervals, the median is ${threeDigits(median(widthRatios))} times as wide here, and 99% move by at most ${shift} of their width`;
}

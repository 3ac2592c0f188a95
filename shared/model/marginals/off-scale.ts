import { type Notice, notice } from '../../notices.js';
import { extent, threeDigits } from '../../numerics/statistics.js';
import { type Cells, controlMean, dosesOf, lowestDoseMeans, monotherapyCells } from '../cells.js';
import { DRUGS } from '../curves.js';
import type { Range } from '../fitting/bounds.js';
import { endsOf, type Readout } from '../readout.js';

/** In shares of the effects' range. Values meant for another scale are further off; wrong guesses are not. */
const FAR_BASELINE = 0.5;
const FAR_PLATEAU = 1;
/** A plateau that a drug alone passes by this share of the range cannot be its plateau. */
const PASSED_PLATEAU = 0.5;
/** In natural logs: a factor of about 1,000 beyond the tested doses. */
const FAR_EC50 = 7;

/** Where each curve parameter may plausibly lie, and what the block has there, in words. */
function plausible(cells: Cells, readout: Readout): Record<string, { range: Range; seen: string }> {
  const ends = endsOf(readout);
  const [least, greatest] = extent([...cells.mean, ...(ends ? [ends.untreated, ends.full] : [])]);
  const span = greatest - least;
  const control = controlMean(cells);
  const levels = [...(control === null ? lowestDoseMeans(cells) : [control]), ...(ends ? [ends.untreated] : [])];
  const [low, high] = extent(levels);
  const effects = `the effects run from ${extent(cells.mean).map(threeDigits).join(' to ')}`;
  const found: ReturnType<typeof plausible> = {
    b: { range: [low - FAR_BASELINE * span, high + FAR_BASELINE * span], seen: effects },
  };
  for (const drug of DRUGS) {
    const alone = monotherapyCells(cells, drug);
    if (alone.length === 0) continue;
    const top = cells.mean[alone[alone.length - 1]];
    const range: Range = [Math.min(0, least - FAR_PLATEAU * span), greatest + FAR_PLATEAU * span];
    if (top > high) range[0] = top - PASSED_PLATEAU * span;
    if (top < low) range[1] = top + PASSED_PLATEAU * span;
    found[`m${drug}`] = { range, seen: effects };
    const logs = extent(alone.map((cell) => Math.log(dosesOf(cells, drug)[cell])));
    const seen = `it is the natural log of an EC50, and the log doses run from ${logs.map(threeDigits).join(' to ')}`;
    found[`e${drug}`] = { range: [logs[0] - FAR_EC50, logs[1] + FAR_EC50], seen };
  }
  return found;
}

/** Names each fixed value or range that cannot belong to this block's scale. `key` is where it was configured. */
export function offScaleNotices(
  key: string,
  given: Readonly<Partial<Record<string, number | Range>>>,
  cells: Cells,
  readout: Readout,
): Notice[] {
  if (cells.mono === 0 || Object.keys(given).length === 0) return [];
  return Object.entries(plausible(cells, readout)).flatMap(([name, { range, seen }]) => {
    const value = given[name];
    if (value === undefined) return [];
    const [lower, upper] = typeof value === 'number' ? [value, value] : value;
    if (!(upper < range[0] || lower > range[1])) return [];
    const setting = `${key}.${name} is ${JSON.stringify(value)}`;
    const message = `${setting}, far off this file's scale: ${seen}. What is fitted with it cannot be trusted; change or remove it.`;
    return notice('setting-off-scale', message);
  });
}

/** The same for everything under `marginals`. */
export function offScaleMarginals(
  { fixed, bounds }: { fixed: Partial<Record<string, number>>; bounds: string | Partial<Record<string, Range>> },
  cells: Cells,
  readout: Readout,
): Notice[] {
  return [
    ...offScaleNotices('marginals.fixed', fixed, cells, readout),
    ...(typeof bounds === 'string' ? [] : offScaleNotices('marginals.bounds', bounds, cells, readout)),
  ];
}

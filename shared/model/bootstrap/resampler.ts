import type { Random } from '../../numerics/random.js';
import type { Cells } from '../cells.js';
import type { Resample } from '../options.js';

/** Draws rows with replacement. A replicate changes only the cells' counts and means. */
export class Resampler {
  readonly count: Float64Array;
  readonly mean: Float64Array;
  /** The rows are drawn within each range between these. */
  private readonly strata: Int32Array;
  private readonly start: Int32Array;
  /** How often each row is drawn. Zero between draws. */
  private readonly times: Int32Array;
  private readonly effects: Float64Array;
  private readonly words: Uint32Array;

  constructor(
    cells: Cells,
    scheme: Resample,
    private readonly random: Random,
  ) {
    const { start, mono, size } = cells;
    this.strata = new Int32Array(
      { all: [0, start[size]], mono: [0, start[mono], start[size]], stratified: start }[scheme],
    );
    this.effects = new Float64Array(cells.effects);
    this.words = new Uint32Array(this.effects.length);
    this.times = new Int32Array(this.effects.length);
    this.start = new Int32Array(start);
    this.count = new Float64Array(size);
    this.mean = new Float64Array(size);
  }

  /** In three passes, because scattered writes are slow while their addresses are still being computed. */
  draw(replicate: number): void {
    const { count, mean, strata, start, random, effects, words, times } = this;
    random.startStream(replicate);
    random.fill(words);
    for (let stratum = 1; stratum < strata.length; stratum++) {
      const from = strata[stratum - 1];
      const to = strata[stratum];
      const scale = (to - from) / 2 ** 32;
      for (let i = from; i < to; i++) words[i] = from + ((words[i] * scale) | 0);
    }
    for (let i = 0; i < words.length; i++) times[words[i]]++;
    for (let cell = 0; cell < count.length; cell++) {
      let rows = 0;
      let total = 0;
      for (let row = start[cell], end = start[cell + 1]; row < end; row++) {
        rows += times[row];
        total += times[row] * effects[row];
        times[row] = 0;
      }
      count[cell] = rows;
      // An empty cell is divided by 1, as a branch on a random count is slow.
      mean[cell] = total / (rows | ((rows - 1) >>> 31));
    }
  }
}

/** Why a scheme cannot be used on these cells. */
export function resamplingFault(cells: Cells, scheme: Resample): string | null {
  const single = cells.count.filter((count) => count === 1).length;
  if (scheme !== 'stratified' || single <= cells.size / 2) return null;
  return `Stratified resampling needs replicates, and ${single} of the ${cells.size} cells have one well.`;
}

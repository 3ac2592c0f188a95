import { finiteOrNull, selectQuantile } from '../../numerics/statistics.js';
import { type BootstrapSettings, FAILED, hasGroup, PARTIAL, replicateWidth, resamplerOf } from './bootstrap.js';
import { CURVE_COUNT } from '../curves.js';
import { modelReport } from '../tau/model-report.js';
import type { SurfaceOptions } from '../options.js';
import { isAbsent } from '../fitting/parameter-space.js';
import type { BootstrapReport, ModelReport } from '../results.js';
import { intervalCall, type Percentiles } from '../tau/surface.js';
import type { TauFit } from '../tau/tau-fit.js';
import type { TauModel } from '../tau/tau-model.js';
import type { TauRows } from '../tau/tau-rows.js';

/** How many replicate values are held at once. */
const VALUES_AT_ONCE = 8_000_000;
/** Replicates too few to put this many in each tail cannot support a call. */
const LEAST_IN_A_TAIL = 0.5;

const EVERY_GROUP = () => true;

/** A model's replicates, as `runReplicates` stores them. */
class Replicates {
  readonly size: number;
  private readonly width: number;
  private readonly resampler;

  constructor(
    private readonly model: TauModel,
    settings: BootstrapSettings,
    private readonly stored: Float64Array,
  ) {
    this.width = replicateWidth(model);
    this.size = stored.length / this.width;
    this.resampler = resamplerOf(model, settings);
  }

  state(replicate: number): number {
    return this.stored[(replicate + 1) * this.width - 1];
  }

  values(replicate: number): Float64Array {
    return this.stored.subarray(replicate * this.width, (replicate + 1) * this.width - 1);
  }

  /** Sets `rows.tau` to a replicate's. */
  evaluate(rows: TauRows, replicate: number): void {
    rows.evaluateTau(this.stored, replicate * this.width);
  }

  /** Which groups a replicate counts for. Its rows are drawn again, which is cheaper than storing them. */
  groups(replicate: number): (group: number) => boolean {
    if (this.state(replicate) !== PARTIAL) return EVERY_GROUP;
    this.resampler.draw(replicate);
    return (group) => hasGroup(this.model, this.resampler, group);
  }
}

function percentilesOf(replicates: Replicates, level: number): Percentiles {
  const tail = (1 - level) / 2;
  const { size } = replicates;
  return (rows, tested) => {
    const intervals: ReturnType<Percentiles> = [];
    const chunk = Math.ceil(VALUES_AT_ONCE / size);
    for (let from = 0; from < rows.size; from += chunk) {
      const counts = new Int32Array(Math.min(chunk, rows.size - from));
      const draws = new Float64Array(counts.length * size);
      for (let replicate = 0; replicate < size; replicate++) {
        const state = replicates.state(replicate);
        if (state === FAILED || (state === PARTIAL && !tested)) continue;
        const has = state === PARTIAL ? replicates.groups(replicate) : null;
        replicates.evaluate(rows, replicate);
        for (let i = 0; i < counts.length; i++) {
          const tau = rows.tau[from + i];
          if (!Number.isNaN(tau) && (!has || has(from + i))) draws[i * size + counts[i]++] = tau;
        }
      }
      counts.forEach((count, i) => {
        const own = draws.subarray(i * size, i * size + count);
        const lower = count > 0 ? selectQuantile(own, tail) : NaN;
        const upper = count > 0 ? selectQuantile(own, 1 - tail) : NaN;
        const call = count * tail >= LEAST_IN_A_TAIL ? intervalCall(lower, upper) : 'none';
        intervals.push({ lower: finiteOrNull(lower), upper: finiteOrNull(upper), call, replicates: count });
      });
    }
    return intervals;
  };
}

function keptValues(
  { problem: { space }, design: { rows } }: TauModel,
  replicates: Replicates,
): BootstrapReport['kept'] {
  const shown = [...space.names.keys()].filter((j) => !isAbsent(space.rules, j));
  const values = Array.from({ length: replicates.size }, (_, replicate) => {
    if (replicates.state(replicate) === FAILED) return null;
    const has = replicates.groups(replicate);
    const informed = space.names.map((_, j) => j < CURVE_COUNT || space.freeIndex[j] < 0);
    for (let group = 0; group < rows.size; group++) {
      if (!has(group)) continue;
      for (let at = rows.start[group]; at < rows.start[group + 1]; at++) informed[CURVE_COUNT + rows.index[at]] = true;
    }
    const own = replicates.values(replicate);
    return shown.map((j) => (informed[j] ? finiteOrNull(own[j]) : null));
  });
  return { parameters: shown.map((j) => space.names[j]), values };
}

/** A model's report with its percentile intervals. */
export function bootstrappedReport(
  fit: TauFit,
  surface: SurfaceOptions & { level: number },
  settings: BootstrapSettings,
  stored: Float64Array,
): ModelReport {
  const replicates = new Replicates(fit.model, settings, stored);
  let converged = 0;
  for (let replicate = 0; replicate < replicates.size; replicate++)
    if (replicates.state(replicate) !== FAILED) converged++;
  const { resample, seed, keep } = settings;
  const kept = keep ? { kept: keptValues(fit.model, replicates) } : {};
  return {
    ...modelReport(fit, surface, percentilesOf(replicates, surface.level)),
    bootstrap: { replicates: replicates.size, converged, resample, seed, ...kept },
  };
}

import { finiteOrNull, mean, sum } from '../../../numerics/statistics.js';
import { lowWells, type Section, signalsOf } from '../normalise/controls.js';
import type { SpatialPattern } from '../normalise/spatial-pattern.js';
import { worstFirst } from '../kinds.js';
import type { PlateRow, PlateStatus } from '../schema.js';
import type { PlateWell } from '../plate.js';

/** Wider than the textbook's, which public screens of cells mostly miss: a CV of 10% is usual there. */
export const QUALITY_LIMITS = { failedZPrime: 0.3, zPrime: 0.5, cv: 20, edge: [0.9, 1.1], gradient: 20 } as const;

export type Quality = Omit<PlateRow, 'plate' | 'wells' | 'wellsUsed'>;

export function describeSignals(signals: readonly number[]) {
  const centre = mean(signals);
  const sd = signals.length > 1 ? Math.sqrt(sum(signals.map((x) => (x - centre) ** 2)) / (signals.length - 1)) : NaN;
  return { count: signals.length, mean: centre, sd, cv: finiteOrNull((100 * sd) / Math.abs(centre)) };
}

export const describeWells = (wells: readonly PlateWell[]) => describeSignals(signalsOf(wells));

type Described = ReturnType<typeof describeSignals>;

/** NaN without two wells of each kind. */
export const zPrimeOf = (vehicle: Described, low: Described) =>
  1 - (3 * (vehicle.sd + low.sd)) / Math.abs(vehicle.mean - low.mean);

export const hasEdgeEffect = ({ outerToInner: ratio }: SpatialPattern) =>
  ratio !== null && (ratio < QUALITY_LIMITS.edge[0] || ratio > QUALITY_LIMITS.edge[1]);

const gradientsOf = ({ rowGradient, columnGradient }: SpatialPattern) =>
  Object.entries({ row: rowGradient ?? 0, column: columnGradient ?? 0 }).filter(
    ([, change]) => Math.abs(change) > QUALITY_LIMITS.gradient,
  );

export function patternFaults(pattern: SpatialPattern): string[] {
  return [
    ...(hasEdgeEffect(pattern)
      ? [`its edge wells read ${(100 * Number(pattern.outerToInner)).toFixed(0)}% of the inner ones`]
      : []),
    ...gradientsOf(pattern).map(
      ([way, change]) => `it has a gradient of ${change.toFixed(0)}% from the first ${way} to the last`,
    ),
  ];
}

function judgeSection(section: Section, pattern: SpatialPattern, corrected: boolean): Quality {
  const [vehicle, killed, blank, day0] = (['vehicle', 'killed', 'blank', 'day0'] as const).map((role) =>
    describeWells(section[role]),
  );
  const low = describeWells(lowWells(section));
  const gap = vehicle.mean - (low.count > 0 ? low.mean : 0);
  const zPrime = finiteOrNull(zPrimeOf(vehicle, low));
  // Killed wells read above the vehicle in an assay of cell death. Nothing living reads below the blanks.
  const noSignal = killed.count > 0 ? gap === 0 : gap <= 0;
  const cv = (vehicle.count > 0 ? vehicle.cv : day0.cv) ?? 0;
  const failed = noSignal || (zPrime ?? 1) < QUALITY_LIMITS.failedZPrime;
  const limit = failed ? QUALITY_LIMITS.failedZPrime : QUALITY_LIMITS.zPrime;
  const faults = [
    ...(noSignal ? ['its vehicle wells give no signal above the background'] : []),
    ...(zPrime !== null && zPrime < limit
      ? [`Z' is ${(Math.floor(100 * zPrime) / 100).toFixed(2)}, below ${limit}`]
      : []),
    ...(cv > QUALITY_LIMITS.cv
      ? [`the CV of its ${vehicle.count > 0 ? 'vehicle' : 'day 0'} wells is ${cv.toFixed(0)}%`]
      : []),
    ...(corrected ? [] : patternFaults(pattern)),
  ];
  const status: PlateStatus = failed ? 'failed' : faults.length > 0 ? 'doubtful' : 'ok';
  return {
    cellLine: section.cellLine || null,
    status,
    reason: faults.join('; ') || null,
    vehicleCount: vehicle.count,
    vehicleMean: finiteOrNull(vehicle.mean),
    vehicleCv: vehicle.cv,
    killedCount: killed.count,
    killedMean: finiteOrNull(killed.mean),
    killedCv: killed.cv,
    blankCount: blank.count,
    blankMean: finiteOrNull(blank.mean),
    blankCv: blank.cv,
    day0Count: day0.count,
    day0Mean: finiteOrNull(day0.mean),
    day0Cv: day0.cv,
    zPrime,
    ssmd: finiteOrNull(gap / Math.hypot(vehicle.sd, low.sd)),
    ...pattern,
    corrected,
  };
}

/** Judges a plate on its raw signal. With several cell lines, it is as good as the worst. */
export function judgePlate(sections: readonly Section[], pattern: SpatialPattern, corrected: boolean): Quality {
  return sections.map((section) => judgeSection(section, pattern, corrected)).sort(worstFirst)[0];
}

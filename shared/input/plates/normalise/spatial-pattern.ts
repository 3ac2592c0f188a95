import { finiteOrNull, mean, robustSpread } from '../../../numerics/statistics.js';
import { drugFreeWells, lowWells, type Section, signalsOf } from './controls.js';
import { columnOf, depthOf, type Format, isOnEdge, ringWidth, rowOf } from '../positions.js';
import { regress } from './regression.js';
import type { PlateRow } from '../schema.js';

/** Fewer wells on either side would make the ratio mostly noise. */
const WELLS_FOR_RATIO = 3;
const WELLS_FOR_GRADIENT = 6;
/** A gradient is stated only where its variance is at most this many times one well's: two short columns will do. */
const GRADIENT_LEVERAGE = 2;
/** A surface needs this many wells for each of its terms. */
const WELLS_A_TERM = 2;
/** Wherever it is used, it must be known at least as precisely as one well is measured. */
const SURFACE_LEVERAGE = 1;
/** In robust standard deviations: a well that far from the surface was mispipetted, and is left out of it. */
const OUTLYING = 4;

/** A drug-free well's signal above the low control, as a share of the mean of its cell line's. */
export interface Level {
  position: number;
  level: number;
}

export function drugFreeLevels(sections: readonly Section[]): Level[] {
  return sections.flatMap((section) => {
    const wells = drugFreeWells(section).filter(({ position }) => position >= 0);
    const low = lowWells(section).length > 0 ? mean(signalsOf(lowWells(section))) : 0;
    const span = mean(signalsOf(wells)) - low;
    return span === 0 ? [] : wells.map(({ position, signal }) => ({ position, level: (signal - low) / span }));
  });
}

/** A well's row and column, each from -1 to 1 across the plate. */
const coordinates = (position: number, { rows, columns }: Format) => [
  (2 * rowOf(position)) / (rows - 1) - 1,
  (2 * columnOf(position)) / (columns - 1) - 1,
];

export type SpatialPattern = Pick<PlateRow, 'outerToInner' | 'rowGradient' | 'columnGradient'>;

/** The edge effect, and the slopes of a plane. Each is null where the drug-free wells cannot show it. */
export function measurePattern(levels: readonly Level[], format: Format | null): SpatialPattern {
  if (!format || levels.length < WELLS_FOR_GRADIENT)
    return { outerToInner: null, rowGradient: null, columnGradient: null };
  const [outer, inner] = [true, false].map((edge) =>
    levels.filter(({ position }) => isOnEdge(position, format) === edge).map(({ level }) => level),
  );
  const plane = regress(
    levels.map(({ position }) => [1, ...coordinates(position, format)]),
    levels.map(({ level }) => level),
  );
  const across = (step: number[]) =>
    plane.leverage(step) <= GRADIENT_LEVERAGE ? finiteOrNull(100 * plane.predict(step)) : null;
  return {
    outerToInner:
      Math.min(outer.length, inner.length) >= WELLS_FOR_RATIO ? finiteOrNull(mean(outer) / mean(inner)) : null,
    rowGradient: across([0, 2, 0]),
    columnGradient: across([0, 0, 2]),
  };
}

/** A quadratic in row and column, and a step for each of the outer rings, where evaporation acts. */
function surfaceTerms(position: number, format: Format, rings: number): number[] {
  const [u, v] = coordinates(position, format);
  const ring = Math.floor(depthOf(position, format) / ringWidth(format));
  return [1, u, v, u * u, v * v, u * v, ...Array.from({ length: rings }, (_, i) => Number(ring === i))];
}

/**
 * What a drug-free well would read at each position, up to a factor. Null where the drug-free wells do not cover
 * the positions that it is wanted for.
 */
export function fitSurface(levels: readonly Level[], wanted: readonly number[], format: Format) {
  const alive = levels.filter(({ level }) => level > 0);
  for (const rings of format.columns >= 24 ? [2, 1] : [1]) {
    const termsAt = (position: number) => surfaceTerms(position, format, rings);
    const fit = (wells: Level[]) =>
      regress(
        wells.map(({ position }) => termsAt(position)),
        wells.map(({ level }) => Math.log(level)),
      );
    if (alive.length < WELLS_A_TERM * termsAt(0).length) continue;
    const first = fit(alive);
    const residuals = alive.map(({ position, level }) => Math.log(level) - first.predict(termsAt(position)));
    const limit = Math.max(OUTLYING * robustSpread(residuals), 0.1);
    const surface = fit(alive.filter((_, i) => Math.abs(residuals[i]) <= limit));
    if (wanted.every((position) => surface.leverage(termsAt(position)) <= SURFACE_LEVERAGE))
      return (position: number) => Math.exp(surface.predict(termsAt(position)));
  }
  return null;
}

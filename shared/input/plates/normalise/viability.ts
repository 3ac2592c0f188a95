import { average, lowWells, type Section, signalsOf } from './controls.js';
import type { PlateOptions } from '../options.js';
import { drugFreeLevels, fitSurface } from './spatial-pattern.js';
import { isSample } from '../../well.js';
import { isUsable, type Plate, type PlateWell, roundReading } from '../plate.js';

export const samplesOf = ({ wells }: Section) => wells.filter((well) => isSample(well) && isUsable(well));

/** The average signal of some controls, or 0 where there are none. */
export const levelOf = (wells: readonly PlateWell[], { average: how }: PlateOptions) =>
  wells.length > 0 ? average(signalsOf(wells), how) : 0;

export const bestSignal = ({ corrected, signal }: PlateWell) => (Number.isNaN(corrected) ? signal : corrected);

/** Divides out a plate's spatial pattern, if its drug-free wells cover it. The vehicle keeps its level. */
export function correctPlate({ format }: Plate, sections: readonly Section[], options: PlateOptions): void {
  const positions = sections.flatMap(samplesOf).map(({ position }) => position);
  if (!format || positions.includes(-1)) return;
  const surface = fitSurface(drugFreeLevels(sections), positions, format);
  for (const section of surface ? sections : []) {
    const low = levelOf(lowWells(section), options);
    const factor = ({ position }: PlateWell) => surface?.(position) ?? NaN;
    const atVehicle = average(section.vehicle.map(factor), 'mean');
    for (const well of samplesOf(section))
      well.corrected = roundReading(low + ((well.signal - low) * atVehicle) / factor(well));
  }
}

/** `100 (x - low) / (vehicle - low)`, not clipped. */
export function viabilityScale(section: Section, options: PlateOptions, signalOf = bestSignal) {
  const low = levelOf(lowWells(section), options);
  const full = average((section.vehicle.length > 0 ? section.vehicle : section.day0).map(signalOf), options.average);
  const upsideDown = full < low && section.killed.length === 0;
  return (well: PlateWell) => (full === low || upsideDown ? NaN : (100 * (signalOf(well) - low)) / (full - low));
}

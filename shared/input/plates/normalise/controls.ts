import { groupBy } from '../../../group-by.js';
import { mean } from '../../../numerics/statistics.js';
import { fault, quote } from '../../messages.js';
import { recognise } from '../../vocabulary/column-names.js';
import { type WellRole } from '../../vocabulary/roles.js';
import { isDrugFree, isSample } from '../../well.js';
import type { PlateOptions } from '../options.js';
import { type Experiment, isUsable, type Plate, type PlateWell } from '../plate.js';

/** One cell line's part of a plate, with the usable controls that serve it. */
export interface Section extends Record<Exclude<WellRole, 'ignore'>, PlateWell[]> {
  cellLine: string;
  wells: PlateWell[];
  /** Its vehicle may then read hardly above its blanks, which are no measure of full effect. */
  rises?: boolean;
}

export const signalsOf = (wells: readonly PlateWell[]) => wells.map(({ signal }) => signal);

export function average(values: readonly number[], how: PlateOptions['average']): number {
  const cut = how === 'trimmed' ? Math.floor(values.length / 4) : 0;
  return mean(values.toSorted((a, b) => a - b).slice(cut, values.length - cut));
}

/** The wells that show no living cells: the killed ones, else the blanks. */
export const lowWells = ({ killed, blank, rises }: Section) => (killed.length > 0 || rises ? killed : blank);

/** The vehicle wells, and any others with cells and no drug. */
export const drugFreeWells = ({ wells }: Pick<Section, 'wells'>) =>
  wells.filter((well) => isUsable(well) && !well.isExcluded && isSample(well) && isDrugFree(well));

function refuseWithoutVehicle({ name, at }: Plate, { cellLine, wells }: Section): never {
  const whose = cellLine ? ` for ${quote(cellLine)}` : '';
  const cause = wells.some(({ role }) => role === 'vehicle')
    ? `none of the vehicle wells${whose} on the plate ${quote(name)} has a reading, so it cannot be normalised. Leave it out of the list of plates.`
    : `the plate ${quote(name)} has no controls${whose}, so it cannot be normalised. It needs wells with cells and no drug: give them the role "vehicle", or a dose of 0.`;
  throw fault('no-controls', at, cause);
}

/** Strains that share a plate are told apart as cell lines are, if each has controls of its own. */
function lineReader(usable: PlateWell[], { labels }: Experiment): (well: PlateWell) => string {
  const strain = labels.findIndex((name) => recognise(name)?.role === 'strain');
  const strains = [...groupBy(strain < 0 ? [] : usable.filter(isSample), (well) => well.labels[strain]).values()];
  if (strains.length < 2 || !strains.every((wells) => wells.some(isDrugFree))) return ({ cellLine }) => cellLine;
  return (well) => [well.cellLine, well.labels[strain]].filter(Boolean).join(' ');
}

/** Divides a plate by cell line and finds each line's controls. Where no well has the role, drug-free ones become the vehicle. */
export function sectionsOf(plate: Plate, experiment: Experiment): Section[] {
  const usable = plate.wells.filter(isUsable);
  const lines = new Set(usable.filter(({ role }) => role !== 'blank').map(({ cellLine }) => cellLine));
  lines.delete('');
  if (lines.size === 1) for (const well of plate.wells) if (well.role !== 'ignore') well.cellLine ||= [...lines][0];

  const byLine = groupBy(plate.wells, lineReader(usable, experiment));
  const sections = [...byLine].map(([cellLine, wells]): Section => {
    if (!wells.some(({ role }) => role === 'vehicle'))
      for (const well of wells) if (!well.role && isUsable(well) && isDrugFree(well)) well.role = 'vehicle';
    const having = (role: WellRole, among: PlateWell[] = wells) =>
      among.filter((well) => well.role === role && isUsable(well) && !well.isExcluded);
    const ownOr = (role: WellRole, others: PlateWell[] = []) =>
      having(role).length > 0 ? having(role) : having(role, others);
    const [killed, blank] = [ownOr('killed', byLine.get('')), ownOr('blank', usable)];
    return {
      cellLine,
      wells,
      vehicle: having('vehicle'),
      day0: having('day0'),
      killed,
      blank,
      rises: experiment.rises,
    };
  });
  const lacking = sections.find(
    ({ wells, vehicle }) => vehicle.length === 0 && wells.some((well) => isSample(well) && isUsable(well)),
  );
  if (lacking) refuseWithoutVehicle(plate, lacking);
  const living = sections.filter(({ vehicle, day0 }) => vehicle.length + day0.length > 0);
  return living.length > 0 ? living : sections.slice(0, 1);
}

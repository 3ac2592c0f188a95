import { quote, quoteAll, setting } from '../../messages.js';
import { counted } from '../../../text.js';
import { NamedWells } from './named-wells.js';
import type { PlateOptions } from '../options.js';
import { patternFaults } from './judge-plate.js';
import { worstFirst } from '../kinds.js';
import type { PlateReport } from '../schema.js';
import type { Plate } from '../types.js';
import { NOTES } from '../wells-csv/columns.js';

const NAMED = 5;

/** The wells that could not be used, by why. */
export function unusedWells(plates: readonly Plate[]) {
  const [unread, unmapped, undosed, crowded] = Array.from({ length: 4 }, () => new NamedWells());
  const tallies = new Map<string, NamedWells>([
    [NOTES.noReading, unread],
    [NOTES.unmapped, unmapped],
    [NOTES.emptyEntry, unmapped],
    [NOTES.undispensed, unmapped],
    [NOTES.noDose, undosed],
    [NOTES.thirdDrug, crowded],
  ]);
  for (const { name, wells } of plates) {
    for (const { note, position } of wells.filter((well) => well.note)) {
      const [kind, word] = note.replace(/\)$/, '').split(' (');
      tallies.get(kind)?.add(name, position, word);
    }
  }
  const leftOut = 'They were left out.';
  return {
    wellsWithoutReading: unread.count,
    wellsWithoutMapEntry: unmapped.count,
    warnings: [
      ...unread.warning('a map entry but no reading'),
      ...unmapped.warning('a reading but no map entry', leftOut),
      ...undosed.warning('no dose', `${leftOut} Write 0 where a drug is absent.`),
      ...crowded.warning('more than two drugs', `${leftOut} Triples need a map of three drugs.`),
    ],
  };
}

export function plateWarnings(reports: readonly PlateReport[], options: PlateOptions): string[] {
  const sorted = reports.toSorted(worstFirst);
  const about = (test: (plate: PlateReport) => boolean, say: (plates: string, worst: PlateReport) => string) => {
    const found = sorted.filter(test);
    const names = found.map(({ plate }) => plate);
    return found.length > 0 ? [say(`${counted(found.length, 'plate')} (${quoteAll(names, NAMED)})`, found[0])] : [];
  };
  const why = ({ plate, reason }: PlateReport) => `On ${quote(plate)}, ${reason}.`;
  const kept = options.keepFailed
    ? 'were kept, as the configuration asks'
    : 'were kept where no other plate has the same drugs';
  const hasVehicle = ({ vehicleCount }: PlateReport) => vehicleCount > 0;
  return [
    ...about(
      ({ status, wellsUsed }) => status === 'failed' && wellsUsed === 0,
      (plates, worst) =>
        `Failed and left out: ${plates}. ${why(worst)} To keep failed plates: ${setting({ plates: { keepFailed: true } })}`,
    ),
    ...about(
      ({ status, wellsUsed }) => status === 'failed' && wellsUsed > 0,
      (plates, worst) => `Failed: ${plates}. ${why(worst)} The wells ${kept}, and their blocks are flagged.`,
    ),
    ...about(
      ({ status }) => status === 'doubtful',
      (plates, worst) =>
        `Doubtful: ${plates}. ${why(worst)} Their blocks are flagged, and plates.csv gives every reason.`,
    ),
    ...(options.correct === 'spatial'
      ? about(
          (plate) => hasVehicle(plate) && !plate.corrected,
          (plates) =>
            `The spatial pattern was not corrected on ${plates}: the drug-free wells do not cover the plate well enough. They must lie in the middle as well as around the treated wells.`,
        )
      : about(
          (plate) => !plate.corrected && plate.wellsUsed > 0 && patternFaults(plate).length > 0,
          (plates) =>
            `An edge effect or a gradient can look like a drug's effect or an interaction, and there is one on ${plates}. To correct it from the drug-free wells: ${setting({ plates: { correct: 'spatial' } })}`,
        )),
    ...about(
      ({ killedMean, vehicleMean }) => (killedMean ?? -Infinity) > (vehicleMean ?? Infinity),
      (plates) =>
        `The killed wells read higher than the vehicle on ${plates}. Unless the assay measures cell death, the roles are swapped.`,
    ),
    ...about(
      ({ vehicleCount }) => vehicleCount === 1,
      (plates) =>
        `There is only one vehicle well on ${plates}, so its error is in every response and the plate cannot be judged.`,
    ),
  ];
}

import { quote, quoteAll, setting } from '../../messages.js';
import { notice, type Notice, type Suggestion } from '../../../notices.js';
import { counted } from '../../../text.js';
import { NamedWells } from './named-wells.js';
import type { PlateOptions } from '../options.js';
import { patternFaults } from './judge-plate.js';
import { worstFirst } from '../kinds.js';
import type { PlateReport } from '../schema.js';
import type { Plate } from '../plate.js';
import { NOTES } from '../../well.js';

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
    for (const { note, position, word } of wells) tallies.get(note)?.add(name, position, word);
  }
  const leftOut = 'They were left out.';
  return {
    wellsWithoutReading: unread.count,
    wellsWithoutMapEntry: unmapped.count,
    notices: [
      ...unread.notices('no-reading', 'a map entry but no reading'),
      ...unmapped.notices('no-map-entry', 'a reading but no map entry', leftOut),
      ...undosed.notices('missing-dose', 'no dose', `${leftOut} Write 0 where a drug is absent.`),
      ...crowded.notices('too-many-drugs', 'more than two drugs', `${leftOut} Triples need a map of three drugs.`),
    ],
  };
}

export function plateNotices(reports: readonly PlateReport[], options: PlateOptions): Notice[] {
  const sorted = reports.toSorted(worstFirst);
  const about = (
    code: string,
    test: (plate: PlateReport) => boolean,
    say: (plates: string, worst: PlateReport) => string,
    suggestion?: Suggestion,
  ) => {
    const found = sorted.filter(test);
    const names = found.map(({ plate }) => plate);
    return found.length > 0
      ? [notice(code, say(`${counted(found.length, 'plate')} (${quoteAll(names, NAMED)})`, found[0]), suggestion)]
      : [];
  };
  const why = ({ plate, reason }: PlateReport) => `On ${quote(plate)}, ${reason}.`;
  const kept = options.keepFailed
    ? 'were kept, as the configuration asks'
    : 'were kept where no other plate has the same doses';
  const hasVehicle = ({ vehicleCount }: PlateReport) => vehicleCount > 0;
  return [
    ...about(
      'failed-plates-left-out',
      ({ status, wellsUsed }) => status === 'failed' && wellsUsed === 0,
      (plates, worst) => `Failed and left out: ${plates}. ${why(worst)} Failed plates can be kept.`,
      setting({ plates: { keepFailed: true } }),
    ),
    ...about(
      'failed-plates-kept',
      ({ status, wellsUsed }) => status === 'failed' && wellsUsed > 0,
      (plates, worst) => `Failed: ${plates}. ${why(worst)} The wells ${kept}, and their blocks are flagged.`,
    ),
    ...about(
      'doubtful-plates',
      ({ status }) => status === 'doubtful',
      (plates, worst) =>
        `Doubtful: ${plates}. ${why(worst)} Their blocks are flagged, and plates.csv gives every reason.`,
    ),
    ...(options.correct === 'spatial'
      ? about(
          'not-corrected',
          (plate) => hasVehicle(plate) && !plate.corrected,
          (plates) =>
            `The spatial pattern was not corrected on ${plates}: the drug-free wells do not cover the plate well enough. They must lie in the middle as well as around the treated wells.`,
        )
      : about(
          'spatial-pattern',
          (plate) => !plate.corrected && plate.wellsUsed > 0 && patternFaults(plate).length > 0,
          (plates) =>
            `An edge effect or a gradient can look like a drug's effect or an interaction, and there is one on ${plates}. It can be corrected from the drug-free wells.`,
          setting({ plates: { correct: 'spatial' } }),
        )),
    ...about(
      'killed-above-vehicle',
      ({ killedMean, vehicleMean }) => (killedMean ?? -Infinity) > (vehicleMean ?? Infinity),
      (plates) =>
        `The killed wells read higher than the vehicle on ${plates}. Unless the assay measures cell death, the roles are swapped.`,
    ),
    ...about(
      'one-vehicle-well',
      ({ vehicleCount }) => vehicleCount === 1,
      (plates) =>
        `There is only one vehicle well on ${plates}, so its error is in every response and the plate cannot be judged.`,
    ),
  ];
}

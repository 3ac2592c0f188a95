import { nominalDoses } from '../../blocks/logged-doses.js';
import { NOTES, type Well } from '../../well.js';
import type { Plate } from '../plate.js';

const analysed = ({ wells }: Plate) => wells.filter(({ effect }) => !Number.isNaN(effect));

const subsetsOf = (drugs: string[]) =>
  drugs.reduce<string[][]>((subsets, drug) => subsets.flatMap((subset) => [subset, [...subset, drug]]), [[]]);

/**
 * Takes the effects away from the wells of failed plates, except those whose doses no other plate has. With such
 * combinations stay that plate's wells of their drugs alone, and of none.
 * @param contextOf What, besides its drugs, tells one block from another.
 */
export function leaveOutFailed(plates: Plate[], failed: Set<Plate>, contextOf: (well: Well) => string) {
  if (failed.size === 0) return;
  const logged = [...new Set(plates.flatMap(analysed).flatMap(({ drugs }) => drugs.map(({ dose }) => dose)))];
  const nominal = new Map(nominalDoses(logged).map((dose, i) => [logged[i], dose]));
  // In either order. Where the file names no drugs, their places stand for them.
  const drugsOf = ({ drugs }: Well, withDoses: boolean) =>
    drugs
      .flatMap(({ name, dose }, place) => (dose > 0 ? `${name || place}\0${withDoses && nominal.get(dose)}` : []))
      .sort();
  const treatment = (well: Well, drugs = drugsOf(well, true)) => [contextOf(well), ...drugs].join('\n');
  const replaced = new Set(
    plates.flatMap((plate) => (failed.has(plate) ? [] : analysed(plate).map((well) => treatment(well)))),
  );
  for (const plate of failed) {
    const needed = new Set<string>();
    for (const well of analysed(plate)) {
      const drugs = drugsOf(well, false);
      if (drugs.length === 0 || replaced.has(treatment(well))) continue;
      // Beside a third drug, the baseline is that drug alone: the vehicle would only spoil another block.
      const subsets = subsetsOf(drugs).slice(well.drugs[2]?.dose > 0 ? 1 : 0);
      for (const some of drugs.length > 1 ? subsets : [drugs]) needed.add(treatment(well, some));
    }
    for (const well of analysed(plate)) {
      if (!needed.has(treatment(well, drugsOf(well, false)))) [well.effect, well.note] = [NaN, NOTES.failedPlate];
    }
  }
}

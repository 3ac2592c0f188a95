import type { Plate, Well } from '../types.js';
import { NOTES } from '../wells-csv/columns.js';

const analysed = ({ wells }: Plate) => wells.filter(({ response }) => !Number.isNaN(response));

/** The drugs that a well is labelled with, in either order. Where the file names none, their positions stand for them. */
function drugsOf({ contents: { drugs } }: Well): string[] {
  return drugs.flatMap(({ name, dose }, position) => (dose > 0 ? [name || `\0${position}`] : [])).sort();
}

const subsetsOf = (drugs: string[]) =>
  drugs.reduce<string[][]>((subsets, drug) => subsets.flatMap((subset) => [subset, [...subset, drug]]), [[]]);

/**
 * Takes the responses away from the wells of failed plates, except those that no other plate can replace:
 * a pair's combinations, with that plate's wells of its drugs alone and of none, and a drug's only curve.
 * @param contextOf What, besides its drugs, tells one block from another.
 */
export function leaveOutFailed(plates: Plate[], failed: Set<Plate>, contextOf: (plate: Plate, well: Well) => string) {
  if (failed.size === 0) return;
  const treatment = (plate: Plate, well: Well, drugs = drugsOf(well)) => [contextOf(plate, well), ...drugs].join('\n');
  const replaced = new Set<string>();
  for (const plate of plates) {
    if (!failed.has(plate)) for (const well of analysed(plate)) replaced.add(treatment(plate, well));
  }
  for (const plate of failed) {
    const needed = new Set<string>();
    for (const well of analysed(plate)) {
      const drugs = drugsOf(well);
      if (drugs.length === 0 || replaced.has(treatment(plate, well))) continue;
      const companions = drugs.length > 1 ? subsetsOf(drugs) : [];
      for (const some of [drugs, ...companions]) needed.add(treatment(plate, well, some));
    }
    for (const well of analysed(plate)) {
      if (!needed.has(treatment(plate, well))) [well.response, well.note] = [NaN, NOTES.failedPlate];
    }
  }
}

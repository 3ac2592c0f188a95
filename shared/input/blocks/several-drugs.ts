import { LIMITS } from '../../limits.js';
import { fault, quote, quoteAll } from '../messages.js';
import { plainName } from '../vocabulary/column-names.js';
import { drugTitle } from '../vocabulary/drug-title.js';
import type { Column, DrugColumns } from '../vocabulary/header.js';
import { convertDose, parseUnit } from '../vocabulary/units.js';
import { type Dose, NO_DRUG, readWhole, UNNAMED, type Well, type WellSource } from '../well.js';
import { nominalDoses } from './logged-doses.js';

/** A key whose values are not one column's cells. */
const madeKey = (name: string): Column => ({ index: -1, name });

/** The drug whose doses are keys. Its doses are brought to one unit, and logged ones to their nominal dose. */
export class ThirdDrug {
  readonly doseKey: Column;
  readonly nameKey?: Column;
  /** By name: each dose and unit that is given, with the dose that it stands for. */
  private readonly given = new Map<string, Map<string, Dose>>();
  private readonly units = new Map<string, string>();

  constructor(readonly columns: DrugColumns) {
    this.doseKey = madeKey(columns.dose?.name ?? '');
    if (columns.name) this.nameKey = madeKey(columns.name.name);
  }

  get keys() {
    return [...(this.nameKey ? [this.nameKey] : []), this.doseKey];
  }

  note(drug: Dose) {
    const doses = this.given.get(drug.name) ?? new Map<string, Dose>();
    if (doses.size <= LIMITS.blocks) this.given.set(drug.name, doses.set(`${drug.dose} ${drug.unit}`, { ...drug }));
  }

  settle(file: string) {
    for (const [name, doses] of this.given) {
      const given = [...doses.values()];
      const units = [...new Set(given.map(({ unit }) => unit))].sort((a, b) => parseUnit(a).power - parseUnit(b).power);
      const target = parseUnit(units[0]);
      if (units.some((unit) => parseUnit(unit).kind !== target.kind)) {
        const cause = `the doses of ${name ? quote(name) : 'the third drug'} are in ${quoteAll(units)}, which cannot be converted. Give them in one unit.`;
        throw fault('mixed-units', { file, column: this.doseKey.name }, cause);
      }
      this.units.set(name, units[0]);
      const nominal = nominalDoses(given.map(({ dose, unit }) => convertDose(dose, parseUnit(unit), target)));
      given.forEach((drug, i) => (drug.dose = nominal[i]));
    }
  }

  /** The name of the only third drug, which rows without it may leave out. */
  private soleName() {
    return this.given.size === 1 ? [...this.given.keys()][0] : '';
  }

  /** The values of `keys` for a well. One that serves many blocks, and lacks the drug, names none. */
  keyValues({ name, dose: written, unit }: Dose, isShared: boolean) {
    const dose = written > 0 ? this.given.get(name)?.get(`${written} ${unit}`)?.dose : 0;
    const shown = dose ? name : isShared ? '' : this.given.has(name) ? name : this.soleName();
    return [...(this.nameKey ? [shown] : []), String(dose)];
  }

  label(name: string) {
    const known = this.nameKey ? name : this.soleName();
    return { name: known || null, unit: this.units.get(known) || null };
  }
}

/** Which two of a source's drugs make each well's pair, and which is the third drug. Drugs are given by their place. */
export class DrugArrangement {
  /** The columns that stand for the first and the second drug among the keys. */
  readonly pair: [DrugColumns, DrugColumns];
  readonly third?: ThirdDrug;
  /** The name that each dose column's header gives, where nothing else names its drug. */
  private readonly titles: string[];

  /** @param wanted The name of a drug that is the third in whichever columns it stands. */
  constructor(
    private readonly source: WellSource,
    readonly paired = [0, 1],
    private readonly thirdPlace?: number,
    private readonly wanted?: string,
  ) {
    const { drugs } = source;
    const many = paired.length > 2;
    this.titles = drugs.map((columns, place) =>
      many && place !== thirdPlace && !columns.name ? titleOf(columns) || (columns.dose?.name ?? '') : '',
    );
    const keyed = (side: number, own = drugs[paired[side]]) =>
      many ? { ...own, name: own.name ?? madeKey(`drug${side + 1}`) } : own;
    this.pair = [keyed(0), keyed(1)];
    if (thirdPlace !== undefined) this.third = new ThirdDrug(drugs[thirdPlace]);
  }

  /** A drug without a column of names is that of its column in every well. */
  private named(well: Well, place: number | undefined, side: number): Dose {
    if (place === undefined) return NO_DRUG;
    const [drug, { name, dose }] = [well.drugs[place], this.source.drugs[place]];
    if (drug.name !== '' || !(drug.dose > 0 || (dose && !name))) return drug;
    return { name: this.titles[place] || UNNAMED[side], dose: drug.dose, unit: drug.unit };
  }

  private refuseFurther(well: Well, place: number, cause?: string) {
    const [{ name }, columns] = [well.drugs[place], this.source.drugs[place]];
    const drug = name ? `a third drug, ${quote(name)},` : 'a third drug';
    cause ??= `${drug} is in this well. It needs a column of doses, such as conc3, in the main file.`;
    throw fault('third-drug', { ...well.at, column: (columns.dose ?? columns.name)?.name }, cause);
  }

  /** A well's first, second and third drug. */
  arrange(well: Well): [Dose, Dose, Dose] {
    const { paired, thirdPlace, wanted } = this;
    const { drugs } = well;
    for (let place = 2; place < drugs.length; place++) {
      const given = drugs[place].dose > 0 || (!this.source.drugs[place].dose && drugs[place].name !== '');
      if (given && place !== thirdPlace && !paired.includes(place)) this.refuseFurther(well, place);
    }
    const moved = wanted === undefined ? undefined : paired.find((place) => drugs[place].name === wanted);
    const others = moved === undefined ? paired : [...paired.filter((place) => place !== moved), thirdPlace as number];
    const dosed = others.length === 2 ? others : others.filter((place) => drugs[place].dose > 0);
    if (dosed.length > 2)
      this.refuseFurther(well, dosed[2], 'this well has three drugs, but not the one that input.thirdDrug names.');
    const third = moved ?? thirdPlace;
    return [
      this.named(well, dosed.at(0), 0),
      this.named(well, dosed.at(1), 1),
      third === undefined ? NO_DRUG : { ...drugs[third], name: nameAt(this.source, well, third) },
    ];
  }
}

/** A dose column with no known name is probably named after its drug. */
export const titleOf = ({ dose, name }: DrugColumns) =>
  dose && !dose.meaning && !name ? drugTitle(dose.name).name : '';

const nameAt = ({ drugs }: WellSource, well: Well, place: number) => well.drugs[place].name || titleOf(drugs[place]);

/** Which drugs the source doses, which of them are in every well of three, and where the wanted drug stands. */
async function findUsedDrugs(source: WellSource, wanted: string | undefined) {
  const places = [...source.drugs.keys()];
  const used = new Set([0, 1]);
  const named = new Map<number, string>();
  let inEveryTriple: number[] | undefined;
  await readWhole(source, () => (well): undefined => {
    const dosed = places.filter((place) => well.drugs[place].dose > 0);
    for (const place of dosed) {
      used.add(place);
      if (wanted !== undefined && plainName(nameAt(source, well, place)) === plainName(wanted))
        named.set(place, nameAt(source, well, place));
    }
    if (dosed.length < 3) return;
    inEveryTriple = (inEveryTriple ?? dosed).filter((place) => dosed.includes(place));
    if (dosed.length === 3 && inEveryTriple.length > 0) return;
    const cause =
      dosed.length > 3
        ? `${dosed.length} drugs are in this well, and at most three can be analysed. Keep the rows with fewer.`
        : 'no one drug is in every well of three drugs, so none can be the third. Give each set of three a file of its own.';
    throw fault('third-drug', { ...well.at, column: source.drugs[dosed[dosed.length - 1]].dose?.name }, cause);
  });
  return { used: places.filter((place) => used.has(place)), named, inEveryTriple };
}

/**
 * Reads the source beforehand if it has further dose columns. Where no well has three drugs, each pair is a block.
 * Otherwise each dose of the third drug gives a block of the other two.
 */
export async function arrangeDrugs(source: WellSource, wanted: string | undefined): Promise<DrugArrangement> {
  const { drugs, header } = source;
  if (drugs.filter(({ dose }) => dose).length < 3) return new DrugArrangement(source);
  const { used, named, inEveryTriple } = await findUsedDrugs(source, wanted);
  if (!inEveryTriple) return new DrugArrangement(source, used);

  const column = wanted === undefined ? undefined : header.find(wanted);
  const byColumn = used.find((place) => column && [drugs[place].dose, drugs[place].name].includes(column));
  const third = wanted === undefined ? inEveryTriple.at(-1) : (byColumn ?? used.findLast((place) => named.has(place)));
  if (third === undefined) {
    const cause = `input.thirdDrug names ${quote(wanted ?? '')}, which is neither a drug in the file nor one of ${quoteAll(used.map((place) => drugs[place].dose?.name ?? ''))}.`;
    throw fault('missing-column', header.at, cause);
  }
  const paired = used.filter((place) => place !== third);
  const moving = byColumn === undefined && named.size > 1 ? named.get(third) : undefined;
  const arrangement = new DrugArrangement(source, paired, third, moving);
  await readWhole(source, () => (well) => {
    const drug = arrangement.arrange(well)[2];
    return void (drug.dose > 0 && arrangement.third?.note(drug));
  });
  arrangement.third?.settle(source.name);
  return arrangement;
}

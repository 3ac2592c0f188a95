import { LIMITS } from '../../limits.js';
import { nominalDoses } from './logged-doses.js';
import { cleanText, type Row } from '../formats/row.js';
import { fault, quote, quoteAll } from '../messages.js';
import { plainName } from '../vocabulary/column-names.js';
import type { Column, DrugColumns, Measurements } from '../tables/columns.js';
import { drugTitle } from '../vocabulary/drug-title.js';
import { SOLVENT } from '../vocabulary/no-drug.js';
import { isMissing, plainDigits } from '../vocabulary/numbers.js';
import type { Table } from '../tables/table.js';
import { convertDose, parseUnit, shownUnit, splitUnit } from '../vocabulary/units.js';
import { roughDose } from '../tables/long/sample.js';

const ABSENT: DrugColumns = { headerUnit: '' };

/** A key whose values are not one column's cells. */
const madeKey = (name: string): Column => ({ index: -1, name });
const cellOf = (cells: string[], column?: Column) => cleanText(column && cells[column.index]);

function nameIn(cells: string[], drug: DrugColumns) {
  const name = cellOf(cells, drug.name);
  return isMissing(name) ? (drug.title ?? '') : name;
}

/** Text that is no number counts as a dose, so that it is read and refused. */
function isDosed(cells: string[], drug: DrugColumns) {
  const dose = cellOf(cells, drug.dose);
  return dose !== '0' && roughDose(dose) !== 0 && !isMissing(dose) && !SOLVENT.test(cellOf(cells, drug.name));
}

/** The drug whose doses are keys. Its doses are brought to one unit, and logged ones to their nominal dose. */
export class ThirdDrug {
  readonly doseKey: Column;
  readonly nameKey?: Column;
  /** By name: each way that a dose and its unit are written, and the dose that it stands for. */
  private readonly written = new Map<string, Map<string, number>>();
  private readonly units = new Map<string, string>();

  /** @param wanted The name of a drug that is the third in whichever columns it stands. */
  constructor(
    readonly columns: DrugColumns,
    readonly wanted?: string,
  ) {
    this.doseKey = madeKey(columns.dose?.name ?? '');
    if (columns.name) this.nameKey = madeKey(columns.name.name);
  }

  get keys() {
    return [...(this.nameKey ? [this.nameKey] : []), this.doseKey];
  }

  private spelling(cells: string[], drug: DrugColumns) {
    const unit = cellOf(cells, drug.unit);
    return `${cellOf(cells, drug.dose)}\0${isMissing(unit) ? drug.headerUnit : unit}`;
  }

  note(cells: string[], drug: DrugColumns) {
    const name = nameIn(cells, drug);
    const doses = this.written.get(name) ?? new Map<string, number>();
    if (doses.size <= LIMITS.blocks) this.written.set(name, doses.set(this.spelling(cells, drug), NaN));
  }

  /** @param read Reads a number as the file's others are read. */
  settle(file: string, read: (text: string) => number) {
    for (const [name, spellings] of this.written) {
      const given = [...spellings.keys()].map((spelling) => {
        const [text, unit] = spelling.split('\0');
        const parts = splitUnit(plainDigits(text)) ?? [text, unit];
        return { spelling, dose: read(parts[0]), unit: shownUnit(parts[1]) };
      });
      const units = [...new Set(given.map(({ unit }) => unit))].sort((a, b) => parseUnit(a).power - parseUnit(b).power);
      const target = parseUnit(units[0]);
      if (units.some((unit) => parseUnit(unit).kind !== target.kind)) {
        throw fault(
          'mixed-units',
          { file, column: this.doseKey.name },
          `the third drug's doses are in ${quoteAll(units)}, which cannot be converted. Give them in one unit.`,
        );
      }
      this.units.set(name, units[0]);
      nominalDoses(given.map(({ dose, unit }) => convertDose(dose, parseUnit(unit), target))).forEach((dose, i) =>
        spellings.set(given[i].spelling, dose),
      );
    }
  }

  /** The name of the only third drug, which rows without it may leave out. */
  private soleName() {
    return this.written.size === 1 ? [...this.written.keys()][0] : '';
  }

  /** The values of `keys` for a row. A well that serves many blocks, and lacks the drug, names none. */
  keyValues(cells: string[], drug: DrugColumns | undefined, isShared: boolean) {
    const name = drug ? nameIn(cells, drug) : '';
    const dose = drug && isDosed(cells, drug) ? this.written.get(name)?.get(this.spelling(cells, drug)) : 0;
    const shown = dose ? name : isShared ? '' : this.written.has(name) ? name : this.soleName();
    return [...(this.nameKey ? [shown] : []), String(dose)];
  }

  label(name: string) {
    const known = this.nameKey ? name : this.soleName();
    return { name: known || null, unit: this.units.get(known) || null };
  }
}

/** A table with more than two columns of doses: which two make each row's pair, and which is the third drug. */
export class SeveralDrugs {
  constructor(
    /** The drugs other than the third. */
    readonly paired: DrugColumns[],
    readonly third?: ThirdDrug,
  ) {}

  /** A row's drugs. Beyond the first two, `pair` has those that make too many. */
  arrange(cells: string[]) {
    const { third } = this;
    const moved =
      third?.wanted === undefined ? undefined : this.paired.find((drug) => nameIn(cells, drug) === third.wanted);
    const others = moved && third ? [...this.paired.filter((drug) => drug !== moved), third.columns] : this.paired;
    const dosed = others.length === 2 ? others : others.filter((drug) => isDosed(cells, drug));
    return { pair: [dosed[0] ?? ABSENT, dosed[1] ?? ABSENT, ...dosed.slice(2)], third: moved ?? third?.columns };
  }
}

/** Visits each row of data, with the drugs that it doses. */
async function eachRow(table: Table, drugs: DrugColumns[], visit: (row: Row, dosed: DrugColumns[]) => void) {
  for await (const batch of table.rows()) {
    for (const row of batch) {
      const dosed = drugs.filter((drug) => isDosed(row.cells, drug));
      if (dosed.every(({ dose }) => roughDose(cellOf(row.cells, dose)) > 0)) visit(row, dosed);
    }
  }
}

/** Which drugs the table doses, which of them are in every well of three, and where the wanted drug stands. */
async function findUsedDrugs(table: Table, all: DrugColumns[], wanted: string | undefined) {
  const used = new Set(all.slice(0, 2));
  const named = new Map<DrugColumns, string>();
  let inEveryTriple: DrugColumns[] | undefined;
  await eachRow(table, all, ({ cells, line, sheet }, dosed) => {
    for (const drug of dosed) {
      used.add(drug);
      if (wanted !== undefined && plainName(nameIn(cells, drug)) === plainName(wanted))
        named.set(drug, nameIn(cells, drug));
    }
    if (dosed.length < 3) return;
    inEveryTriple = (inEveryTriple ?? dosed).filter((drug) => dosed.includes(drug));
    if (dosed.length === 3 && inEveryTriple.length > 0) return;
    const cause =
      dosed.length > 3
        ? `${dosed.length} drugs are in this well, and at most three can be analysed. Keep the rows with fewer.`
        : 'no one drug is in every well of three drugs, so none can be the third. Give each set of three a file of its own.';
    throw fault('third-drug', { file: table.name, sheet, line, column: dosed[dosed.length - 1].dose?.name }, cause);
  });
  return { used: all.filter((drug) => used.has(drug)), named, inEveryTriple };
}

/**
 * Reads the table once more if it has further dose columns. Where no well has three drugs, each pair is a block.
 * Otherwise each dose of the third drug gives a block of the other two.
 */
export async function arrangeDrugs(
  table: Table,
  measured: Measurements,
  wanted: string | undefined,
): Promise<Measurements> {
  const all = [...measured.drugs, ...measured.further]
    .filter(({ dose }) => dose)
    .map((drug) => ({
      ...drug,
      title: drug.name || drug.dose?.meaning ? undefined : drugTitle(drug.dose?.name ?? '').name,
    }));
  if (all.length < 3) return measured;
  const { used, named, inEveryTriple } = await findUsedDrugs(table, all, wanted);
  const further = measured.further.filter(({ dose }) => !dose);
  if (used.length === 2) return measured;

  let third: ThirdDrug | undefined;
  if (inEveryTriple) {
    const column = wanted === undefined ? undefined : table.header.find(wanted);
    const byColumn = used.find(({ dose, name }) => column && (dose === column || name === column));
    const chosen = wanted === undefined ? inEveryTriple.at(-1) : (byColumn ?? used.findLast((drug) => named.has(drug)));
    if (!chosen) {
      const cause = `input.thirdDrug names ${quote(wanted ?? '')}, which is neither a drug in the file nor one of ${quoteAll(used.map(({ dose }) => dose?.name ?? ''))}.`;
      throw fault('missing-column', table.header.at, cause);
    }
    third = new ThirdDrug(chosen, !byColumn && named.size > 1 ? named.get(chosen) : undefined);
  }
  const paired = used.filter((drug) => drug !== third?.columns);
  const many = paired.length > 2;
  const several = new SeveralDrugs(
    paired.map((drug) => ({ ...drug, title: many && !drug.name ? drug.title || drug.dose?.name : undefined })),
    third,
  );
  if (third) {
    await eachRow(table, used, ({ cells }) => {
      const drug = several.arrange(cells).third;
      if (drug && isDosed(cells, drug)) third.note(cells, drug);
    });
  }
  const keyed = (side: number) =>
    many ? { ...paired[side], name: paired[side].name ?? madeKey(`drug${side + 1}`) } : paired[side];
  return { ...measured, drugs: [keyed(0), keyed(1)], further, several, spare: [...all, ...measured.further] };
}

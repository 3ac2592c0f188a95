import { cleanText, type Row } from '../../formats/row.js';
import { splitHeader } from '../../vocabulary/column-names.js';
import type { Column, DrugColumns, Header } from '../../tables/columns.js';
import { CONTROL, SOLVENT } from '../../vocabulary/no-drug.js';
import { isMissing, type NumberReader, plainDigits } from '../../vocabulary/numbers.js';
import { splitUnit } from '../../vocabulary/units.js';
import { fault, type Location, quote } from '../../messages.js';
import type { Contents, Dose } from '../types.js';
import { NOTES } from '../wells-csv/columns.js';
import { isRoleHeader, parseRole, roleInName } from '../../vocabulary/roles.js';

const NO_DRUG: Dose = { name: '', dose: 0, unit: '' };
const UNKNOWN_DRUG: Dose = { name: '', dose: NaN, unit: '' };

/** A well of which nothing is known. */
export const UNMAPPED: Contents = {
  role: 'ignore',
  drugs: [UNKNOWN_DRUG, UNKNOWN_DRUG],
  cellLine: '',
  labels: [],
  note: NOTES.unmapped,
  line: 1,
};

export const drugsIn = ({ drugs }: Contents) => drugs.filter(({ dose }) => dose > 0).length;

export const isDrugFree = ({ drugs }: Contents) => drugs.every(({ dose }) => dose === 0);

/** Where no well that counts has three drugs, the pairs become drugs 1 and 2. Otherwise each drug keeps its place. */
export function settleDrugOrder(contents: Iterable<Contents>): void {
  const wide = new Set<Dose[]>();
  for (const own of contents) {
    if (drugsIn(own) > 2 && !own.note && !own.role) return;
    if (own.drugs.length > 2) wide.add(own.drugs);
  }
  for (const drugs of wide) {
    const [first, second = NO_DRUG] = drugs[2].dose === 0 ? drugs : drugs.filter(({ dose }) => dose !== 0);
    drugs.splice(0, 3, first, second);
  }
}

/** A drug's columns. Where a column of doses is headed by the drug's name, that is its `fixedName`. */
export interface DrugSource extends DrugColumns {
  fixedName?: string;
}

export const drugInHeader = ({ name }: Column) => splitHeader(name).name.replace(/[\s_.,]+$/, '');

/** A dose column whose header has no known meaning is named after its drug. */
export function withFixedName(drug: DrugColumns): DrugSource {
  const { dose, name } = drug;
  return dose && !dose.meaning && !name ? { ...drug, fixedName: drugInHeader(dose) } : drug;
}

/** Which columns of a map or a table say what is in a well. */
export interface ContentColumns {
  drugs: DrugSource[];
  role?: Column;
  cellLine?: Column;
  labels: Column[];
}

/** @param taken The columns that place a well or hold its reading. All the others become labels. */
export function contentColumns(header: Header, drugs: DrugSource[], taken: number[]): ContentColumns {
  const ofDrugs = drugs.flatMap(({ dose, name, unit }) => [dose, name, unit]);
  const free = header.columns.filter((column) => !taken.includes(column.index) && !ofDrugs.includes(column));
  const role = free.find(({ name }) => isRoleHeader(name));
  const cellLine = header.withRole('cellLine', (column) => free.includes(column)).at(0);
  const labels = free.filter((column) => column !== role && column !== cellLine);
  header.refuseTwins(free);
  return { drugs, role, cellLine, labels };
}

/** What `wells.csv` calls the columns that `input.blockBy` may name. */
export function renamedColumns({ drugs, cellLine }: ContentColumns): Map<string, string> {
  const pairs = [
    [drugs[0]?.name?.name, 'drug1'],
    [drugs[1]?.name?.name, 'drug2'],
    [cellLine?.name, 'cell_line'],
  ];
  return new Map(pairs.filter((pair): pair is [string, string] => pair[0] !== undefined));
}

type Treatment = Pick<Contents, 'role' | 'drugs' | 'note'>;

/** Reads what is in each row's well. */
export class ContentReader {
  private readonly known = new Map<string, Treatment>();
  private readonly used: number[];

  /** @param blankIsZero Whether an empty dose of a drug without a name means none of it, as it does in a map. */
  constructor(
    private readonly file: string,
    private readonly columns: ContentColumns,
    private readonly numbers: NumberReader,
    private readonly blankIsZero: boolean,
  ) {
    const all = [...columns.drugs.flatMap(({ dose, name, unit }) => [dose, name, unit]), columns.role];
    this.used = all.flatMap((column) => column?.index ?? []);
  }

  /** A large map repeats a few treatments, so each is parsed and stored once. */
  read(row: Row): Contents {
    const key = this.used.map((index) => row.cells[index]).join('\0');
    const treatment = this.known.get(key) ?? this.parse(row);
    this.known.set(key, treatment);
    const { cellLine, labels } = this.columns;
    const { role, drugs, note } = treatment;
    const values = labels.length > 0 ? labels.map(({ index }) => cleanText(row.cells[index])) : UNMAPPED.labels;
    return { role, drugs, note, cellLine: this.text(row, cellLine), labels: values, line: row.line };
  }

  private place(row: Row, column?: Column): () => Location {
    const origin = column && row.origins?.[column.index];
    return () => ({ file: this.file, sheet: row.sheet, line: row.line, column: column?.name, ...origin });
  }

  private text(row: Row, column?: Column): string {
    const text = cleanText(column && row.cells[column.index]);
    return isMissing(text) ? '' : text;
  }

  private drug(row: Row, source: DrugSource): Dose {
    const [name, cell] = [this.text(row, source.name), plainDigits(this.text(row, source.dose))];
    if (SOLVENT.test(name) || SOLVENT.test(source.fixedName ?? '') || SOLVENT.test(cell) || CONTROL.test(cell))
      return CONTROL.test(name) || SOLVENT.test(name) ? NO_DRUG : { ...NO_DRUG, name };
    if (cell === '') {
      const absent = source.name ? name === '' || CONTROL.test(name) : this.blankIsZero || !source.dose;
      return absent ? NO_DRUG : { ...UNKNOWN_DRUG, name };
    }
    const at = this.place(row, source.dose);
    const [number, written] = splitUnit(cell) ?? [cell, this.text(row, source.unit)];
    const dose = this.numbers.read(number, at);
    if (Number.isNaN(dose)) throw fault('not-a-number', at(), `the dose ${quote(cell)} is not a number.`);
    if (dose < 0) throw fault('negative-dose', at(), `the dose ${quote(cell)} is negative.`);
    if (dose === 0) return { ...NO_DRUG, name: CONTROL.test(name) ? '' : name };
    return { name: source.fixedName ?? name, dose, unit: written || source.headerUnit };
  }

  private parse(row: Row): Treatment {
    const { columns } = this;
    const all = columns.drugs.map((source) => this.drug(row, source));
    const given = all.filter(({ dose }) => dose !== 0);
    const roleText = this.text(row, columns.role);
    let role = roleText ? parseRole(roleText, this.place(row, columns.role)) : null;
    if (!roleText && !all.some(({ dose }) => dose > 0)) {
      for (const source of columns.drugs)
        role ??= roleInName(this.text(row, source.name), this.place(row, source.name));
    }
    if (role === 'vehicle' && given.some(({ dose }) => dose > 0))
      throw fault('bad-value', this.place(row, columns.role)(), 'a well with a drug cannot be a vehicle well.');

    const kept = role === 'vehicle' && given.length > 0 ? [] : all.length <= 3 ? all : given.slice(0, 3);
    const [first = NO_DRUG, second = NO_DRUG, ...third] = kept;
    const silent = columns.drugs.every(({ name, dose }) => !this.text(row, name) && !this.text(row, dose));
    const note = given.some(({ dose }) => Number.isNaN(dose))
      ? NOTES.noDose
      : given.length > 2 && all.length > 3
        ? NOTES.thirdDrug
        : '';
    return {
      role,
      drugs: [first, second, ...third],
      note: role ? '' : note || (silent && this.blankIsZero ? NOTES.emptyEntry : ''),
    };
  }
}

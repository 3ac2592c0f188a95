import { cleanText } from '../../formats/row.js';
import { fault, type Location, quote } from '../../messages.js';
import { splitHeader } from '../../vocabulary/column-names.js';
import type { Column, DrugColumns, Header } from '../../vocabulary/header.js';
import { isMissing } from '../../vocabulary/numbers.js';
import { isRoleHeader, mayHoldRoles, roleWord, type RoleWord, setsApart } from '../../vocabulary/roles.js';
import { type Dose, drugsIn, NO_DRUG, NOTES, type Well } from '../../well.js';
import type { PlateWell } from '../plate.js';

/** Where no well that counts has three drugs, the pairs become drugs 1 and 2. Otherwise each drug keeps its place. */
export function settleDrugOrder(wells: Iterable<Well>): void {
  const wide = new Set<Dose[]>();
  for (const well of wells) {
    if (drugsIn(well) > 2 && well.note !== NOTES.thirdDrug && well.note !== NOTES.noDose && !well.role) return;
    if (well.drugs.length > 2) wide.add(well.drugs);
  }
  for (const drugs of wide) {
    const [first, second = NO_DRUG] = drugs[2].dose === 0 ? drugs : drugs.filter(({ dose }) => dose !== 0);
    drugs.splice(0, 3, first, second);
  }
}

export const drugInHeader = ({ name }: Column) => splitHeader(name).name.replace(/[\s_.,]+$/, '');

/** A dose column whose header has no known meaning is named after its drug. */
export function withTitle(drug: DrugColumns): DrugColumns {
  const { dose, name } = drug;
  return dose && !dose.meaning && !name ? { ...drug, title: drugInHeader(dose) } : drug;
}

/** What a cell that must hold a role says. */
export function parseRole(text: string, at: Location): RoleWord {
  const word = roleWord(text) ?? (/^(?:controls?|ctrl)$/i.test(text) ? 'either' : undefined);
  if (word) return word;
  const cause = `${quote(text)} is not a role. The roles are vehicle, blank, killed, day0 and ignore; leave it empty for a treated well.`;
  throw fault('bad-value', at, cause);
}

/** Until its signal is known, a well that may be a control of either kind is kept apart as a blank. */
const roleOf = (word: RoleWord | undefined, text: string): Pick<PlateWell, 'role' | 'unsettled'> =>
  word === 'medium' || word === 'either'
    ? { role: 'blank', unsettled: text }
    : { role: word === 'sample' ? null : (word ?? null) };

const NO_LABELS: string[] = [];

/** Which columns of a map or a table say what is in a well, and what a row of them says. */
export class Contents {
  readonly role?: Column;
  readonly cellLine?: Column;
  readonly labels: Column[];
  private readonly known = new Map<string, Pick<PlateWell, 'drugs' | 'role' | 'note' | 'unsettled'>>();
  private readonly telling: Column[];

  /**
   * @param taken The columns that place a well or hold its reading. All the others become labels.
   * @param isMap A map may list a well and say nothing of it.
   */
  constructor(
    header: Header,
    readonly drugs: DrugColumns[],
    taken: number[],
    private readonly isMap: boolean,
  ) {
    const ofDrugs = drugs.flatMap(({ dose, name, unit }) => [dose ?? [], name ?? [], unit ?? []].flat());
    const free = header.columns.filter((column) => !taken.includes(column.index) && !ofDrugs.includes(column));
    header.refuseTwins(free);
    this.role = free.find(({ name }) => isRoleHeader(name));
    this.cellLine = header.withRole('cellLine', (column) => free.includes(column)).at(0);
    this.labels = free.filter((column) => column !== this.role && column !== this.cellLine);
    this.telling = [...ofDrugs, ...(this.role ? [this.role] : [])];
  }

  /** What `wells.csv` calls the columns that `input.blockBy` may name. */
  get renamed() {
    const names = { drug1: this.drugs[0]?.name, drug2: this.drugs[1]?.name, cell_line: this.cellLine };
    return new Map(Object.entries(names).flatMap(([name, column]) => (column ? [[column.name, name] as const] : [])));
  }

  private treatment(all: Dose[], text: (column?: Column) => string, at: (column?: Column) => Location) {
    const given = all.filter(({ dose }) => dose !== 0);
    const dosed = all.some(({ dose }) => dose > 0);
    // A drug without a dose may be called "blank" or the like.
    const isRole = (column?: Column) => ![undefined, 'vehicle'].includes(roleWord(text(column)));
    const telling = text(this.role) || dosed ? this.role : this.drugs.find(({ name }) => isRole(name))?.name;
    const { role, unsettled } = roleOf(
      text(telling) ? parseRole(text(telling), at(telling)) : undefined,
      text(telling),
    );
    if (role === 'vehicle' && dosed)
      throw fault('bad-value', at(this.role), 'a well with a drug cannot be a vehicle well.');

    const isControl = role === 'vehicle' || (unsettled !== undefined && !dosed);
    const kept = isControl && given.length > 0 ? [] : all.length <= 3 ? all : given.slice(0, 3);
    const [first = NO_DRUG, second = NO_DRUG, ...third] = kept;
    const silent = this.isMap && this.drugs.every(({ name, dose }) => !text(name) && !text(dose));
    const faulty = given.some(({ dose }) => Number.isNaN(dose))
      ? NOTES.noDose
      : given.length > 2 && all.length > 3
        ? NOTES.thirdDrug
        : '';
    const note = role ? '' : faulty || (silent ? NOTES.emptyEntry : '');
    return { role, note, drugs: [first, second, ...third], unsettled };
  }

  /** A large map repeats a few treatments, so each is parsed and stored once. */
  well(cells: readonly string[], drugs: () => Dose[], at: (column?: Column) => Location, position: number): PlateWell {
    const text = (column?: Column) =>
      !column || isMissing(cells[column.index] ?? '') ? '' : cleanText(cells[column.index]);
    const key = this.telling.map(({ index }) => cells[index]).join('\0');
    const treatment = this.known.get(key) ?? this.treatment(drugs(), text, at);
    this.known.set(key, treatment);
    const labels = this.labels.length > 0 ? this.labels.map(({ index }) => cleanText(cells[index])) : NO_LABELS;
    const well = {
      ...treatment,
      labels,
      effect: NaN,
      at: at(),
      plate: '',
      position,
      cellLine: text(this.cellLine),
      signal: NaN,
      corrected: NaN,
      word: '',
    };
    if (!this.isMap || this.role || well.role) return well;
    // A column such as "type" may name the controls among other things.
    const said = labels.filter((_, i) => !this.labels[i].meaning && mayHoldRoles(this.labels[i].name));
    const isOpen = (word?: RoleWord) => (word === 'either' || word === 'medium') && drugsIn(well) === 0;
    const word = said.find((label) => setsApart(roleWord(label)) || isOpen(roleWord(label)));
    return word
      ? {
          ...well,
          ...roleOf(roleWord(word), word),
          note: '',
          ...(drugsIn(well) === 0 && { drugs: [NO_DRUG, NO_DRUG] }),
        }
      : well;
  }
}

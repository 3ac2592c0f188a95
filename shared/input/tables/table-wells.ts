import type { Notice } from '../../notices.js';
import { counted } from '../../text.js';
import { cleanText, type Row } from '../formats/row.js';
import { fault, type Location, noticeAt, quote } from '../messages.js';
import type { InputOptions } from '../schema.js';
import type { Column } from '../vocabulary/header.js';
import { type DecimalMark, isMissing, isUnread, NumberReader, plainDigits } from '../vocabulary/numbers.js';
import { findWellColumns, parseWell } from '../vocabulary/well-places.js';
import { type Dose, type Pass, type Skip, SKIPS, type TakeWell, UNNAMED, type Well, type WellSource } from '../well.js';
import { CellReader } from './cell-reader.js';
import type { ChosenColumns } from './long/choose-columns.js';
import { DataRows } from './data-rows.js';
import type { Sample } from './long/sample.js';
import type { Table } from './table.js';
import { WellRoles } from './well-roles.js';

/** What the user is told of rows that were passed over, beyond their count. */
const TOLD: Partial<Record<Skip, [code: string, say: (rows: string) => string]>> = {
  [SKIPS.header]: [
    'repeated-header',
    () => 'the header comes again. The rows below it were read as more of the same table.',
  ],
  [SKIPS.dose]: ['missing-dose', (rows) => `${SKIPS.dose}; ${rows} skipped. Write 0 where a drug is absent.`],
  [SKIPS.combination]: ['combination-among-singles', (rows) => `${SKIPS.combination}; ${rows} skipped.`],
};

/** One pass through a table's rows. */
class TablePass {
  readonly cells: CellReader;
  private readonly rows: DataRows;
  private readonly skipped = new Map<Skip, { rows: number; at: Location }>();
  private readonly setApart = new Map<string, Location>();
  /** For each drug, the rows that have only the other: with its dose blank, and with 0. */
  private readonly alone = { blank: [0, 0], zero: [0, 0] };
  private rowsRead = 0;
  private wellsTaken = 0;
  private largestPlainEffect = 0;
  private firstPercent?: Location;

  constructor(
    private readonly source: TableWells,
    private readonly take: TakeWell,
  ) {
    this.cells = new CellReader(source.name, new NumberReader(source.table.numbers, source.decimal));
    this.rows = new DataRows(source.table, source);
  }

  /** NaN if it is missing. */
  private readEffect(column: Column) {
    const { cells } = this;
    const plain = cells.number(column);
    if (!Number.isNaN(plain)) {
      this.largestPlainEffect = Math.max(this.largestPlainEffect, Math.abs(plain));
      return plain;
    }
    if (isMissing(cells.cell(column)) || (this.source.ofPlates && isUnread(cells.text(column)))) return NaN;
    const percent = cells.number(column, plainDigits(cells.cell(column)).replace(/^%|%$/, ''));
    if (Number.isNaN(percent)) throw cells.notANumber(column);
    this.firstPercent ??= cells.at(column);
    return percent;
  }

  private readEffects() {
    const { effects, total: column } = this.source;
    const values = effects.map((effect) => this.readEffect(effect));
    if (!column) return values;
    const total = this.readEffect(column);
    if (values.some((count) => count > total))
      throw fault('bad-value', this.cells.at(column), `a count is above its total of ${total}.`);
    return values.map((count) => (total > 0 ? (100 * count) / total : NaN));
  }

  private readDrugs(): Dose[] {
    const { source, cells } = this;
    return source.drugs.map((columns, side) => {
      const drug = cells.drug(columns, source.blankIsZero);
      // A grid's wells are its own, whether or not it names its drugs.
      return source.gridRoles && cleanText(cells.cell(columns.name)) === '' ? { ...drug, name: UNNAMED[side] } : drug;
    });
  }

  private readWells(row: Row, at: Location): Skip | undefined {
    const { source, cells } = this;
    this.rows.refuseShape(row, at);
    const [drugs, effects] = [this.readDrugs(), this.readEffects()];
    const [{ dose: d1 }, { dose: d2 }] = drugs;
    const measured = !effects.every(Number.isNaN);
    if (d1 > 0 !== d2 > 0 && measured) this.alone[Number.isNaN(d1 + d2) ? 'blank' : 'zero'][d1 > 0 ? 1 : 0]++;
    const marked = source.roles.markOf(row.cells, drugs);
    if (marked && !source.ofPlates) {
      if (!this.setApart.has(cells.text(marked.column)))
        this.setApart.set(cells.text(marked.column), cells.at(marked.column));
      return SKIPS.role;
    }
    const plate = cells.text(source.plate);
    const position = source.places ? parseWell(source.places.nameIn(row.cells)) : -1;
    const role = marked?.role ?? null;
    const skips = effects.map((effect, i) =>
      this.take({
        drugs,
        role,
        labels: row.cells,
        effect,
        note: '',
        at,
        plate,
        position,
        replicate: effects.length > 1 ? i + 1 : 0,
      }),
    );
    if (skips.includes(undefined)) return void this.wellsTaken++;
    return skips.find((skip) => skip !== SKIPS.effect) ?? SKIPS.effect;
  }

  readRow(row: Row) {
    if (this.rows.isEmpty(row)) return;
    this.cells.row = row;
    const at = { file: row.file ?? this.source.name, sheet: row.sheet, line: row.line };
    const reason = this.rows.reasonToPass(row, ++this.rowsRead === 1) ?? this.readWells(row, at);
    if (!reason) return;
    const known = this.skipped.get(reason);
    if (known) known.rows++;
    else this.skipped.set(reason, { rows: 1, at });
  }

  /**
   * CompuSyn's users leave the partner's dose blank. Elsewhere a blank is a lost value, or a merged cell: such files
   * write 0 for a drug that is absent, or are mostly blank in one column.
   */
  get blanksAreZeros() {
    const { blank, zero } = this.alone;
    const both = blank[0] > 0 && blank[1] > 0;
    return zero[0] + zero[1] === 0 && (both || (blank[0] + blank[1] > 1 && blank[0] + blank[1] < this.rowsRead / 2));
  }

  finish(): Omit<Pass, 'doubts'> {
    const skipped = [...this.skipped].map(([reason, { rows, at }]) => ({ reason, rows, firstLine: at.line ?? null }));
    if (this.wellsTaken === 0) {
      const why = skipped.map(({ reason, rows }) => `${counted(rows, 'row')}: ${reason}`).join('; ');
      const cause = why ? `no row has doses and an effect (${why}).` : 'the file is empty below its header.';
      throw fault('no-data', this.source.header.at, cause);
    }
    if (this.firstPercent && this.largestPlainEffect > 0 && this.largestPlainEffect <= 2) {
      const cause = 'this effect has a percent sign, but others look like fractions. Write them all one way.';
      throw fault('mixed-scales', this.firstPercent, cause);
    }
    const seen = (code: string, at: Location | undefined, text: string) => (at ? [noticeAt(code, at, text)] : []);
    const solvent = 'a solvent is given a dose. Solvents count as no drug, so such doses were read as 0.';
    const notices = [
      ...seen('dosed-solvent', this.source.ofPlates ? undefined : this.cells.dosedSolvent, solvent),
      ...seen('unnamed-column', this.rows.unnamedValue, 'a column without a name holds values, and was not read.'),
      ...[...this.setApart].map(([word, at]) =>
        noticeAt('wells-set-apart', at, `wells marked ${quote(word)} are not untreated cells, and were left out.`),
      ),
      ...[...this.skipped].flatMap(([reason, { rows, at }]) => {
        const told = TOLD[reason];
        return told ? seen(told[0], at, told[1](counted(rows, 'such row'))) : [];
      }),
    ];
    return { rowsRead: this.rowsRead, skipped, percentSigns: this.firstPercent !== undefined, notices };
  }
}

/** A long table's wells, and so those of grids and of a program's rows. */
export class TableWells implements WellSource {
  readonly name;
  readonly sha256;
  readonly format;
  readonly layout;
  readonly header;
  readonly drugs;
  readonly effects;
  readonly total;
  readonly sheet;
  readonly gridRoles;
  readonly plate;
  readonly places;
  roles!: WellRoles;
  decimal?: DecimalMark;
  /** Whether a missing dose means that the drug is absent. */
  blankIsZero = false;
  private aboutNumbers?: Notice;

  /** @param ofPlates Whether the wells are to be normalised, and so are wanted whatever their role or reading. */
  constructor(
    readonly table: Table,
    private readonly columns: ChosenColumns,
    private readonly sample: Sample,
    options: Pick<InputOptions, 'decimal'>,
    readonly ofPlates = false,
  ) {
    ({ name: this.name, sha256: this.sha256, format: this.format, header: this.header } = table);
    ({ drugs: this.drugs, effects: this.effects, total: this.total } = columns);
    this.layout = columns.effects.length > 1 ? ('wide' as const) : table.layout.name;
    this.sheet = table.sheets ? table.header.columns.at(-1) : undefined;
    this.gridRoles = table.layout.unfolding?.roles;
    this.plate = table.header.withRole('plate').at(0);
    this.places = columns.effects.length === 1 ? findWellColumns(table.names) : undefined;
    this.decimal = options.decimal;
    this.findRolesIn(table.header.columns.filter(({ meaning }) => !meaning));
  }

  number = (text: string) => new NumberReader(this.table.numbers, this.decimal).read(text, () => this.header.at);

  label = ({ labels }: Pick<Well, 'labels'>, { index }: Column) => cleanText(labels[index]);

  findRolesIn(columns: Column[]) {
    this.roles = new WellRoles(this.sample, this.columns, columns);
  }

  /** A second pass is needed only where a file turns out to have thousands separators, or blanks for absent drugs. */
  async read(take: TakeWell): Promise<Pass | null> {
    const pass = new TablePass(this, take);
    for await (const batch of this.table.rows()) for (const row of batch) pass.readRow(row);
    const { notices, ...counts } = pass.finish();
    const { readAgain, notice } = pass.cells.numbers.settle();
    const blanks = pass.blanksAreZeros && !this.blankIsZero;
    this.aboutNumbers ??= notice;
    this.decimal ??= readAgain;
    this.blankIsZero ||= blanks;
    if (readAgain || blanks) return null;
    return {
      ...counts,
      doubts: [...(this.columns.doubtful ? ['columns' as const] : []), ...(notice ? ['decimal' as const] : [])],
      notices: [
        ...this.table.notices,
        ...this.columns.notices,
        ...(this.aboutNumbers ? [this.aboutNumbers] : []),
        ...notices,
      ],
    };
  }
}

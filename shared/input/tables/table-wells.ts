import { counted } from '../../text.js';
import type { Column, DrugColumns, Measurements } from './columns.js';
import { columnLetter, fault, locate, quote, type Location } from '../messages.js';
import { isMissing, looksNumeric, plainDigits, type NumberReader } from '../vocabulary/numbers.js';
import { cleanText, isFilled, UNCALCULATED, type Row } from '../formats/row.js';
import type { InputDescription } from '../schema.js';
import { writeMark } from '../blocks/split-columns.js';
import type { Table } from './table.js';
import type { ThirdDrug } from '../blocks/several-drugs.js';
import type { WellRoles } from './well-roles.js';
import { CONTROL, SOLVENT } from '../vocabulary/no-drug.js';
import { knownUnit, shownUnit, splitUnit } from '../vocabulary/units.js';
import { FIELD, UNIT_CODES, UNNAMED, type WellStore } from '../blocks/well-store.js';

const TOTAL = /^\s*(grand )?(totals?|sum):?\s*$/i;

const SKIPS = {
  effect: 'the effect is missing',
  dose: 'a dose is missing',
  header: 'the header is repeated',
  units: 'a row of units',
  note: 'a comment, total or footnote',
  role: 'a blank, killed or uninfected well',
  combination: 'a combination in the monotherapy file',
};

/** Where one file keeps what the campaign needs. A monotherapy file may lack some of the main file's columns. */
export interface FileColumns extends Measurements {
  context: (Column | undefined)[];
  carried: (Column | undefined)[];
  pooledCellLine?: Column;
  unused: Column[];
  watched: Column[];
  roles?: WellRoles;
  /** The third drug's keys, which end the context. */
  third?: ThirdDrug;
  /** Whether a missing dose means that the drug is absent. */
  blankIsZero?: boolean;
}

export interface FileTally {
  rowsRead: number;
  skipped: InputDescription['skipped'];
  /** Whether effects were written with percent signs. */
  percentSigns: boolean;
  /** The watched columns that have more than one value. */
  varied: Set<Column>;
  /** Whether the rows skipped for a missing dose are how this file writes a drug alone. */
  blanksAreZeros: boolean;
  warnings: string[];
}

/** Turns one table's rows into wells, and refuses the first cell that makes no sense. */
export class WellReader {
  private readonly well: Float64Array;
  private readonly doses: Column[];
  private readonly namedWidth: number;
  private readonly nameless: number[];
  private readonly skipped = new Map<string, { rows: number; at: Location }>();
  private readonly noticed = new Map<string, Location>();
  private readonly firstValues = new Map<Column, string>();
  private readonly varied = new Set<Column>();
  /** For each drug, the rows that have only the other: with its dose blank, and with 0. */
  private readonly alone = { blank: [0, 0], zero: [0, 0] };
  private rowsRead = 0;
  private wellsRead = 0;
  private largestPlainEffect = 0;
  private firstPercent?: Location;
  private footnote?: Row;
  private row: Row = { line: 0, cells: [] };
  private column?: Column;
  /** The unit written in the dose cell last read. */
  private cellUnit = '';

  constructor(
    private readonly table: Table,
    private readonly columns: FileColumns,
    private readonly numbers: NumberReader,
    private readonly wells: WellStore,
    private readonly secondFile: boolean,
  ) {
    this.well = new Float64Array(wells.store.width);
    this.doses = columns.drugs.flatMap(({ dose }) => dose ?? []);
    this.namedWidth = table.names.findLastIndex(isFilled) + 1;
    // A nameless first column holds the row names of R and pandas.
    this.nameless = table.names.flatMap((name, i) => (name === '' && i > 0 ? [i] : []));
    if (!secondFile) columns.third?.settle(table.name, (text) => numbers.read(text, this.here));
  }

  private readonly here = (): Location => {
    const { row, column } = this;
    const origin = column && row.origins?.[column.index];
    return { file: this.table.name, sheet: row.sheet, line: row.line, column: column?.name, ...origin };
  };

  private cell(column: Column | undefined) {
    this.column = column;
    return (column && this.row.cells[column.index]) ?? '';
  }

  private skip(reason: string) {
    this.column = undefined;
    const known = this.skipped.get(reason);
    if (known) known.rows++;
    else this.skipped.set(reason, { rows: 1, at: this.here() });
  }

  private notice(warning: string, at = this.here) {
    if (!this.noticed.has(warning)) this.noticed.set(warning, at());
  }

  private notANumber(cell: string) {
    if (cell === UNCALCULATED) {
      const cause =
        'the cell is a formula that was saved without its value. Open the workbook in a spreadsheet program, and save it again.';
      return fault('not-a-number', this.here(), cause);
    }
    return fault(
      'not-a-number',
      this.here(),
      `${quote(cell)} is not a number. For a missing value, leave the cell empty or write NA.`,
    );
  }

  /** NaN if it is missing. */
  private readDose(column: Column | undefined) {
    this.cellUnit = '';
    if (!column) return 0;
    const cell = this.cell(column);
    let dose = this.numbers.read(cell, this.here);
    if (Number.isNaN(dose)) {
      if (isMissing(cell)) return this.columns.blankIsZero ? 0 : NaN;
      const text = plainDigits(cell);
      if (SOLVENT.test(text) || CONTROL.test(text)) return 0;
      const [number, unit] = splitUnit(text) ?? ['', ''];
      dose = this.numbers.read(number, this.here);
      this.cellUnit = unit;
      if (Number.isNaN(dose)) throw this.notANumber(cell);
    }
    if (dose < 0) {
      throw fault(
        'negative-dose',
        this.here(),
        `the dose ${quote(cell)} is negative. If doses are logarithms, give the doses themselves.`,
      );
    }
    return dose;
  }

  /** NaN if it is missing. */
  private readEffect(column: Column) {
    const cell = this.cell(column);
    const plain = this.numbers.read(cell, this.here);
    if (!Number.isNaN(plain)) {
      this.largestPlainEffect = Math.max(this.largestPlainEffect, Math.abs(plain));
      return plain;
    }
    if (isMissing(cell)) return NaN;
    const percent = this.numbers.read(plainDigits(cell).replace(/^%|%$/, ''), this.here);
    if (Number.isNaN(percent)) throw this.notANumber(cell);
    this.firstPercent ??= this.here();
    return percent;
  }

  private asPercent(counts: number[], column: Column) {
    const total = this.readEffect(column);
    if (counts.some((count) => count > total))
      throw fault('bad-value', this.here(), `a count is above its total of ${total}.`);
    return total > 0 ? counts.map((count) => (100 * count) / total) : [];
  }

  /** Stores a drug's dose and unit in the well, and returns its name, which is empty if there is no drug. */
  private readDrug(drug: DrugColumns, side: number) {
    let dose = this.readDose(drug.dose);
    let name = drug.name ? cleanText(this.cell(drug.name)) : drug.dose ? (drug.title ?? UNNAMED[side]) : '';
    // A grid's wells are its own, whether or not it names its drugs.
    if (this.table.layout.unfolding) name ||= UNNAMED[side];
    if (SOLVENT.test(name)) {
      if (dose > 0) this.notice('a solvent is given a dose. Solvents count as no drug, so such doses were read as 0.');
      [name, dose] = ['', 0];
    } else if (dose > 0) {
      name ||= UNNAMED[side];
    } else if (drug.name && (isMissing(name) || CONTROL.test(name))) {
      [name, dose] = ['', 0];
    }
    const written = this.cellUnit || cleanText(this.cell(drug.unit));
    const unit = written === '' || isMissing(written) ? drug.headerUnit : written;
    const code = dose > 0 ? this.wells.units.code(shownUnit(unit), this.here) : 0;
    this.well[FIELD.unit] = side === 0 ? code : this.well[FIELD.unit] + code * UNIT_CODES;
    this.well[FIELD.dose + side] = dose;
    return name;
  }

  private refuseFurtherDrug({ dose, name }: DrugColumns) {
    const called = cleanText(this.cell(name));
    if (SOLVENT.test(called)) return;
    if (!(dose ? this.readDose(dose) > 0 : !isMissing(called) && !CONTROL.test(called))) return;
    const drug = called ? `a third drug, ${quote(called)},` : 'a third drug';
    const cause = `${drug} is in this well. It needs a column of doses, such as conc3, in the main file.`;
    throw fault('third-drug', this.here(), cause);
  }

  private isComment([lead, ...rest]: string[]) {
    if (!lead.startsWith('#') || isMissing(lead)) return false;
    // `#12` may name a block or a plate.
    return lead.startsWith('# ') || rest.length + 1 < this.namedWidth || this.doses.some(({ index }) => index === 0);
  }

  /** A total, or text on its own. */
  private isFootnote(cells: string[]) {
    const [lead, ...rest] = cells.slice(0, this.table.sheets ? -1 : undefined).filter(isFilled);
    if (rest.length > 0) return TOTAL.test(lead) && rest.every(looksNumeric);
    return !looksNumeric(lead) && !isMissing(lead);
  }

  /** Takes the doses' units from a row of units below the header. */
  private takeUnits() {
    const unit = (column?: Column) => cleanText(this.cell(column)).replace(/^[([]|[)\]]$/g, '');
    if (this.rowsRead > 1 || !this.doses.every((column) => knownUnit(unit(column)))) return false;
    for (const drug of [...this.columns.drugs, ...(this.columns.several?.paired ?? [])])
      drug.headerUnit = unit(drug.dose);
    return true;
  }

  /** Why the row is not data, if it is not. */
  private reasonToPass({ cells }: Row) {
    if (this.isComment(cells)) return SKIPS.note;
    if (cells.length > 1 && /^[\d.]/.test(this.cell(this.doses[0])) && !TOTAL.test(cells[0])) return undefined;
    const repeats = (column: Column) => cleanText(this.cell(column)).toLowerCase() === column.name.toLowerCase();
    if (repeats(this.doses[0]) && repeats(this.columns.effects[0])) {
      this.column = undefined;
      this.notice('the header comes again. The rows below it were read as more of the same table.');
      return SKIPS.header;
    }
    if (this.takeUnits()) return SKIPS.units;
    if (!this.isFootnote(cells)) return undefined;
    this.footnote ??= this.row;
    return SKIPS.note;
  }

  private refuseShape(row: Row) {
    const { cells } = row;
    const { names } = this.table;
    this.column = undefined;
    // A line of text between rows may be the title of another experiment.
    if (this.footnote && this.footnote.sheet === row.sheet) {
      const text = quote(this.footnote.cells.find(isFilled) ?? '');
      const cause = `${text} is not a row of data, but more data follows it. Remove it, or give what it says a column of its own.`;
      throw fault('ragged-row', { ...this.here(), line: this.footnote.line }, cause);
    }
    this.footnote = undefined;
    if (cells.length < this.namedWidth || (cells.length > names.length && cells.slice(names.length).some(isFilled))) {
      const hint =
        cells.length < names.length ? 'Is the row cut short?' : 'A cell that holds the separator needs quotes.';
      throw fault(
        'ragged-row',
        this.here(),
        `the row has ${counted(cells.length, 'cell')}, but the header has ${names.length}. ${hint}`,
      );
    }
    for (const index of this.nameless) {
      if (!isFilled(cells[index])) continue;
      this.notice('a column without a name holds values, and was not read.', () => ({
        ...this.here(),
        column: columnLetter(index),
      }));
    }
  }

  private readLabel(column: Column | undefined) {
    const text = cleanText(this.cell(column));
    return isMissing(text) ? '' : text;
  }

  private checkOthers({ pair, third }: { pair: DrugColumns[]; third?: DrugColumns }) {
    if (third && !SOLVENT.test(cleanText(this.cell(third.name)))) this.readDose(third.dose);
    if (pair.length <= 2) return;
    for (const { dose } of pair) this.readDose(dose);
    throw fault('third-drug', this.here(), 'this well has three drugs, but not the one that input.thirdDrug names.');
  }

  private isSetApart(dosed: boolean) {
    const column = this.columns.roles?.setApartBy(this.row.cells, dosed);
    if (column)
      this.notice(`wells marked ${quote(cleanText(this.cell(column)))} are not untreated cells, and were left out.`);
    return column !== undefined;
  }

  /**
   * CompuSyn's users leave the partner's dose blank. Elsewhere a blank is a lost value, or a merged cell: such files
   * write 0 for a drug that is absent, or are mostly blank in one column.
   */
  private blanksAreZeros() {
    const { blank, zero } = this.alone;
    const both = blank[0] > 0 && blank[1] > 0;
    return zero[0] + zero[1] === 0 && (both || (blank[0] + blank[1] > 1 && blank[0] + blank[1] < this.rowsRead / 2));
  }

  private readRow(row: Row) {
    if (!row.cells.some((cell, i) => isFilled(cell) && !(this.table.sheets && i === row.cells.length - 1))) return;
    this.row = row;
    this.rowsRead++;
    const reason = this.table.layout.unfolding ? undefined : this.reasonToPass(row);
    if (reason) return this.skip(reason);
    this.refuseShape(row);

    const { columns, well, wells, here } = this;
    const arranged = columns.several?.arrange(row.cells);
    const pair = arranged?.pair ?? columns.drugs;
    const drugs = [this.readDrug(pair[0], 0), this.readDrug(pair[1], 1)];
    if (arranged) this.checkOthers(arranged);
    for (const further of columns.further) this.refuseFurtherDrug(further);
    let effects = columns.effects.map((column) => this.readEffect(column)).filter((effect) => !Number.isNaN(effect));
    if (columns.total) effects = this.asPercent(effects, columns.total);
    const [d1, d2] = [well[FIELD.dose], well[FIELD.dose + 1]];
    if (d1 > 0 !== d2 > 0 && effects.length > 0) this.alone[Number.isNaN(d1 + d2) ? 'blank' : 'zero'][d1 > 0 ? 1 : 0]++;
    if (this.isSetApart(d1 > 0 || d2 > 0)) return this.skip(SKIPS.role);
    if (Number.isNaN(d1 + d2)) return this.skip(effects.length > 0 ? SKIPS.dose : SKIPS.effect);
    const combination = d1 > 0 && d2 > 0;
    if (combination && this.secondFile) return this.skip(SKIPS.combination);

    const kind = this.secondFile ? 'second' : drugs[0] && drugs[1] ? 'pair' : 'shared';
    const context = columns.context.map((column) => cleanText(this.cell(column)));
    if (columns.third) {
      const values = columns.third.keyValues(row.cells, arranged?.third, kind !== 'pair');
      context.splice(-values.length, values.length, ...values);
    }
    this.column = undefined;
    const group = (well[FIELD.group] = wells.enter({ kind, drugs, context }, here));
    if (combination) wells.combinations[group]++;
    if (effects.length === 0) return this.skip(SKIPS.effect);

    if (columns.pooledCellLine)
      well[FIELD.cellLine] = wells.cellLines.code(this.readLabel(columns.pooledCellLine), here);
    columns.carried.forEach(
      (column, i) => (well[FIELD.carried + i] = wells.carried[i].code(this.readLabel(column), here)),
    );
    for (const column of columns.watched) {
      const value = row.cells[column.index];
      if (value !== (this.firstValues.get(column) ?? this.firstValues.set(column, value).get(column)))
        this.varied.add(column);
    }
    columns.unused.forEach((column, i) => writeMark(well, wells.firstMark, i, row.cells[column.index].trim()));
    this.column = undefined;
    for (const effect of effects) {
      well[FIELD.effect] = effect;
      wells.add(well, here);
    }
    this.wellsRead += effects.length;
  }

  async read(): Promise<FileTally> {
    for await (const batch of this.table.rows()) for (const row of batch) this.readRow(row);
    const skipped = [...this.skipped].map(([reason, { rows, at }]) => ({ reason, rows, firstLine: at.line ?? null }));
    if (this.wellsRead === 0) {
      const why = skipped.map(({ reason, rows }) => `${counted(rows, 'row')}: ${reason}`).join('; ');
      const cause = why ? `no row has doses and an effect (${why}).` : 'the file is empty below its header.';
      throw fault('no-data', this.table.header.at, cause);
    }
    if (this.firstPercent && this.largestPlainEffect > 0 && this.largestPlainEffect <= 2) {
      throw fault(
        'mixed-scales',
        this.firstPercent,
        'this effect has a percent sign, but others look like fractions. Write them all one way.',
      );
    }
    const warnings = [...this.noticed].map(([warning, at]) => `${locate(at)}: ${warning}`);
    for (const [reason, { rows, at }] of this.skipped) {
      const advice = reason === SKIPS.dose ? ' Write 0 where a drug is absent.' : '';
      const told = reason === SKIPS.dose || reason === SKIPS.combination;
      if (told) warnings.push(`${locate(at)}: ${reason}; ${counted(rows, 'such row')} skipped.${advice}`);
    }
    const { rowsRead, varied } = this;
    return {
      rowsRead,
      skipped,
      percentSigns: this.firstPercent !== undefined,
      varied,
      blanksAreZeros: this.blanksAreZeros(),
      warnings,
    };
  }
}

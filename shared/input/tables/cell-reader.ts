import { cleanText, type Row, UNCALCULATED } from '../formats/row.js';
import { fault, type Location, quote } from '../messages.js';
import type { Column, DrugColumns } from '../vocabulary/header.js';
import { CONTROL, meansNoDrug, SOLVENT } from '../vocabulary/no-drug.js';
import { isMissing, type NumberReader, plainDigits, roughNumber } from '../vocabulary/numbers.js';
import { shownUnit, splitUnit } from '../vocabulary/units.js';
import { type Dose, NO_DRUG } from '../well.js';

/** Reads the cells of one row after another, in a table or a map, and refuses the first that makes no sense. */
export class CellReader {
  row: Row = { line: 0, cells: [] };
  /** Where a solvent was first given a dose. */
  dosedSolvent?: Location;
  private column?: Column;

  constructor(
    private readonly file: string,
    readonly numbers: NumberReader,
  ) {}

  /** The place of a cell in this row, or of the row. */
  at(column?: Column): Location {
    const { file = this.file, sheet, line, origins } = this.row;
    return { file, sheet, line, column: column?.name, ...(column && origins?.[column.index]) };
  }

  private readonly here = () => this.at(this.column);

  cell = (column?: Column) => (column && this.row.cells[column.index]) ?? '';

  /** Empty where it is missing. */
  text(column?: Column): string {
    const text = cleanText(this.cell(column));
    return text === '' || isMissing(text) ? '' : text;
  }

  /** NaN for anything but a number. */
  number(column?: Column, text = this.cell(column)): number {
    this.column = column;
    return this.numbers.read(text, this.here);
  }

  notANumber(column: Column) {
    const cause =
      this.cell(column) === UNCALCULATED
        ? 'the cell is a formula that was saved without its value. Open the workbook in a spreadsheet program, and save it again.'
        : `${quote(this.cell(column))} is not a number. ${this.text(column) === '+' ? 'Write 100 for growth, and 0 for none.' : 'For a missing value, leave the cell empty or write NA.'}`;
    return fault('not-a-number', this.at(column), cause);
  }

  /** The dose, NaN if it is missing, and any unit that is written with it. */
  private amount(column: Column): [dose: number, unit: string] {
    let [dose, unit] = [this.number(column), ''];
    if (Number.isNaN(dose)) {
      const text = plainDigits(this.cell(column));
      if (isMissing(text) || meansNoDrug(text)) return [isMissing(text) ? NaN : 0, ''];
      const parts = splitUnit(text) ?? ['', ''];
      [dose, unit] = [this.number(column, parts[0]), parts[1]];
      if (Number.isNaN(dose)) throw this.notANumber(column);
    }
    if (dose >= 0) return [dose, unit];
    const cause = `the dose ${quote(this.cell(column))} is negative. If doses are logarithms, give the doses themselves.`;
    throw fault('negative-dose', this.at(column), cause);
  }

  /** @param blankIsZero Whether a missing dose means that the drug is absent. */
  drug(columns: DrugColumns, blankIsZero: boolean): Dose {
    const name = cleanText(this.cell(columns.name));
    if (SOLVENT.test(name || (columns.title ?? ''))) {
      if (parseFloat(this.cell(columns.dose)) > 0 || roughNumber(this.cell(columns.dose)) > 0)
        this.dosedSolvent ??= this.at(columns.name);
      return NO_DRUG;
    }
    const [dose, written] = columns.dose ? this.amount(columns.dose) : [columns.name ? NaN : 0, ''];
    if (dose > 0) {
      const unit = shownUnit(written || this.text(columns.unit) || columns.headerUnit);
      return { name: name || (columns.title ?? ''), dose, unit };
    }
    if (columns.name && (isMissing(name) || CONTROL.test(name))) return NO_DRUG;
    return { name, dose: blankIsZero && columns.dose ? 0 : dose, unit: '' };
  }
}

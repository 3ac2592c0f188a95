import { counted } from '../../text.js';
import { cleanText, isFilled, type Row } from '../formats/row.js';
import { columnLetter, fault, type Location, quote } from '../messages.js';
import type { Column } from '../vocabulary/header.js';
import { isMissing, looksNumeric } from '../vocabulary/numbers.js';
import { knownUnit } from '../vocabulary/units.js';
import { type Skip, SKIPS } from '../well.js';
import type { Measurements } from './columns.js';
import type { Table } from './table.js';

const TOTAL = /^\s*(grand )?(totals?|sum):?\s*$/i;

/** Tells a table's rows of data from its comments, totals and repeated headers, and refuses one of another shape. */
export class DataRows {
  /** Where a column without a name first holds a value. */
  unnamedValue?: Location;
  private readonly doses: Column[];
  private readonly namedWidth: number;
  private readonly nameless: number[];
  private footnote?: Row;

  constructor(
    private readonly table: Table,
    private readonly columns: Measurements,
  ) {
    this.doses = columns.drugs.slice(0, 2).flatMap(({ dose }) => dose ?? []);
    this.namedWidth = table.names.findLastIndex(isFilled) + 1;
    // A nameless first column holds the row names of R and pandas.
    this.nameless = table.names.flatMap((name, i) => (name === '' && i > 0 ? [i] : []));
  }

  isEmpty = ({ cells }: Row) =>
    !cells.some((cell, i) => isFilled(cell) && !(this.table.sheets && i === cells.length - 1));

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
  private takeUnits(cells: string[]) {
    const unit = (column?: Column) => cleanText(column && cells[column.index]).replace(/^[([]|[)\]]$/g, '');
    if (!this.doses.every((column) => knownUnit(unit(column)))) return false;
    for (const drug of this.columns.drugs) drug.headerUnit = unit(drug.dose);
    return true;
  }

  /** Why the row is not data, if it is not. */
  reasonToPass(row: Row, isFirst: boolean): Skip | undefined {
    const { cells } = row;
    if (this.table.layout.unfolding) return undefined;
    if (this.isComment(cells)) return SKIPS.note;
    if (cells.length > 1 && /^[\d.]/.test(cells[this.doses[0].index]) && !TOTAL.test(cells[0])) return undefined;
    const repeats = ({ index, name }: Column) => cleanText(cells[index]).toLowerCase() === name.toLowerCase();
    if (repeats(this.doses[0]) && repeats(this.columns.effects[0])) return SKIPS.header;
    if (isFirst && this.takeUnits(cells)) return SKIPS.units;
    if (!this.isFootnote(cells)) return undefined;
    this.footnote ??= row;
    return SKIPS.note;
  }

  refuseShape({ cells, sheet }: Row, at: Location) {
    const { names } = this.table;
    // A line of text between rows may be the title of another experiment.
    if (this.footnote && this.footnote.sheet === sheet) {
      const text = quote(this.footnote.cells.find(isFilled) ?? '');
      const cause = `${text} is not a row of data, but more data follows it. Remove it, or give what it says a column of its own.`;
      throw fault('ragged-row', { ...at, line: this.footnote.line }, cause);
    }
    this.footnote = undefined;
    if (cells.length < this.namedWidth || (cells.length > names.length && cells.slice(names.length).some(isFilled))) {
      const hint =
        cells.length < names.length ? 'Is the row cut short?' : 'A cell that holds the separator needs quotes.';
      const cause = `the row has ${counted(cells.length, 'cell')}, but the header has ${names.length}. ${hint}`;
      throw fault('ragged-row', at, cause);
    }
    const index = this.nameless.find((i) => isFilled(cells[i]));
    if (index !== undefined) this.unnamedValue ??= { ...at, column: columnLetter(index) };
  }
}

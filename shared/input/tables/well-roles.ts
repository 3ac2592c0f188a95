import { median, quantile } from '../../numerics/statistics.js';
import { cleanText } from '../formats/row.js';
import type { Column, Measurements } from './columns.js';
import type { Sample } from './long/sample.js';

/** Wells that are not untreated cells. */
const NOT_UNTREATED =
  /^(blanks?|blk|background|bkg|bg|empty|no ?cells?|cell ?free|steril(e|ity)|(medi(a|um)|broth) ?(only|blank)|killed|dead|lysed|lysis|(max|full|total) ?(kill|lysis)|(un|non ?|not )infected|no ?virus|mock ?infected|(day|time|t) ?(0|zero))( ?(controls?|ctrl|wells?))?( ?\d+)?$/;
/** Labs use these both ways: a positive control is untreated growth in one field, and a lethal drug in another. */
const EITHER_WAY =
  /^(pos|positive|neg|negative|cells?|medi(a|um)|mock|low|high|min|max|cc|pc|nc)( ?(controls?|con|ctrl|wells?|only))?( ?\d+)?$/;
const ROLE_HEADER = /type|role|content|categor|class|control|ctrl/i;
/** Controls of one kind lie within this share of the effects' range of each other. */
const ALIKE = 0.3;

const plainLabel = (cell = '') =>
  cleanText(cell.slice(0, 40))
    .toLowerCase()
    .replace(/[_.-]+/g, ' ');

/** Tells the wells that a column calls blank, killed or uninfected from the untreated ones. */
export class WellRoles {
  /** The labels whose wells the sample shows to be, or not to be, like the untreated ones. */
  private readonly unlike = new Map<string, boolean>();
  private readonly roleColumns: Column[];
  private readonly columns: Column[];

  constructor(sample: Sample, { drugs, further, effects }: Measurements, unused: Column[]) {
    this.columns = unused.filter((column) => !sample.numbers(column));
    this.roleColumns = this.columns.filter(({ name, meaning }) => !meaning && ROLE_HEADER.test(name));
    if (this.columns.length === 0) return;
    const doses = [...drugs, ...further].flatMap(({ dose }) => (dose ? [sample.numbers(dose) ?? []] : []));
    const values = sample.numbers(effects[0]) ?? [];
    const byLabel = new Map<string, number[]>();
    const treated: number[] = [];
    sample.rows.forEach((cells, row) => {
      if (!Number.isFinite(values[row])) return;
      if (doses.some((column) => column[row] > 0)) return void treated.push(values[row]);
      const label =
        this.columns
          .map(({ index }) => plainLabel(cells[index]))
          .find((text) => NOT_UNTREATED.test(text) || EITHER_WAY.test(text)) ?? '';
      if (!byLabel.get(label)?.push(values[row])) byLabel.set(label, [values[row]]);
    });
    const plain = byLabel.get('');
    if (!plain || treated.length === 0) return;
    const levels = [...treated, ...[...byLabel.values()].map(median)].sort((a, b) => a - b);
    const range = Math.max(quantile(levels, 0.95) - quantile(levels, 0.05), Math.abs(median(plain)));
    for (const [label, own] of byLabel) this.unlike.set(label, Math.abs(median(own) - median(plain)) > ALIKE * range);
  }

  /** The column that says a well is something else than cells, treated or not. */
  setApartBy(cells: string[], dosed: boolean) {
    return (dosed ? this.roleColumns : this.columns).find(({ index }) => {
      const label = plainLabel(cells[index]);
      return (
        label !== '' && (this.unlike.get(label) ?? NOT_UNTREATED.test(label)) && (!dosed || NOT_UNTREATED.test(label))
      );
    });
  }
}

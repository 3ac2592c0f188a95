import type { Notice } from '../../notices.js';
import { fault, noticeAt, quote, setting, type Location } from '../messages.js';
import { cleanText } from '../formats/row.js';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** 1.234 and 1,234 are a little over one, or a little over a thousand. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;
const MISSING =
  /^(|n\.?\/?a\.?|<na>|-?nan|null|none|nil|missing|n\.?\/?d\.?|\\n|[-–—.?]+|#(n\/a|na|nv|div\/0!|value!|num!|ref!|null!))$/i;

const UNREAD =
  /^(?:ovrflw|over(?:flow)?|under(?:flow)?|missed|#?sat(?:urated)?|#low|invalid|masked|error|range\?|path\?|x|[<>].*|\*.*)$/i;

export const isMissing = (cell: string) => MISSING.test(cleanText(cell));

/** What plate readers write for a well that they could not measure. */
export const isUnread = (text: string) => UNREAD.test(text);

/** Removes what spreadsheets and word processors do to a number: text guards, typographic signs, wide digits. */
export const plainDigits = (cell: string) =>
  cleanText(cell)
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2212\u2010-\u2013]/g, '-')
    .replace(/\u2009/g, ' ')
    .replace(/\u2019/g, "'");

/** Enough to tell a table's parts apart; not a check of the number. */
export const looksNumeric = (cell = '') =>
  /^[+-]?[.,]?\d[\d.,' ]*(e[+-]?\d+)?\s*[\p{L}%/]{0,6}$/iu.test(cell.length < 50 ? plainDigits(cell) : '');

interface Sighting {
  text: string;
  at: Location;
}

/** How the file's own format bears on its numbers. */
export type NumberContext = 'workbook' | 'commas' | 'semicolons' | 'other';

export const numberContext = (separator?: string): NumberContext =>
  separator === undefined ? 'workbook' : separator === ',' ? 'commas' : separator === ';' ? 'semicolons' : 'other';

/**
 * Reads one file's numbers. Most show which mark is the decimal one. Those that do not are taken as decimals
 * for now, and `settle` says whether the rest of the file bore that out.
 */
export class NumberReader {
  private readonly decimal: Partial<Record<DecimalMark, Sighting>> = {};
  private readonly undecided: Partial<Record<DecimalMark, Sighting>> = {};

  constructor(
    private readonly context: NumberContext,
    private readonly mark?: DecimalMark,
  ) {}

  /** NaN for anything but a finite number. */
  read(cell: string, here: () => Location): number {
    const value = PLAIN.test(cell) ? this.readPlain(cell, here) : this.readStyled(plainDigits(cell), here);
    // Adding zero turns -0 into 0.
    return Number.isFinite(value) ? value + 0 : NaN;
  }

  private readPlain(text: string, here: () => Location) {
    // A workbook stores numbers, not their spelling, so its points are always decimal and prove nothing.
    const learnt = this.context === 'workbook' || (this.mark !== ',' && this.decimal['.'] && this.undecided['.']);
    if (learnt || !text.includes('.')) return Number(text);
    if (EITHER.test(text)) return this.readEither(text, '.', here);
    this.decimal['.'] ??= { text, at: here() };
    return Number(text);
  }

  private readEither(text: string, mark: DecimalMark, here: () => Location) {
    this.undecided[mark] ??= { text, at: here() };
    return Number(text.replace(mark, (this.mark ?? mark) === mark ? '.' : ''));
  }

  private readStyled(text: string, here: () => Location) {
    if (PLAIN.test(text)) return this.readPlain(text, here);
    if (EITHER.test(text)) return this.readEither(text, ',', here);
    const grouped = GROUPED.exec(text);
    if (grouped) {
      const [, integer, group, mark, fraction = '0'] = grouped;
      if (mark === ',' || group === '.') this.decimal[','] ??= { text, at: here() };
      else if (mark === '.' || group === ',') this.decimal['.'] ??= { text, at: here() };
      return Number(`${integer.replaceAll(group, '')}.${fraction}`);
    }
    const pointed = text.replace(',', '.');
    if (!PLAIN.test(pointed)) return NaN;
    this.decimal[','] ??= { text, at: here() };
    return Number(pointed);
  }

  /** After the last row: the mark to read the file again with, if numbers were taken wrongly, and any doubt left. */
  settle(): { readAgain?: DecimalMark; notice?: Notice } {
    const { '.': point, ',': comma } = this.decimal;
    const doubt = this.undecided[','] ?? this.undecided['.'];
    if (this.mark || !doubt) return {};
    const choices = ['.', ','].map((decimal) => setting({ decimal }));
    const unclear = (why: string) =>
      fault(
        'ambiguous-number',
        doubt.at,
        `${quote(doubt.text)} may have a decimal or a thousands separator: ${why}. Say which is the decimal mark.`,
        ...choices,
      );
    const reading = ({ text, at }: Sighting, how: string) =>
      noticeAt(
        'decimal-guessed',
        at,
        `${quote(text)} and numbers like it were read ${how}. If that is wrong, say which is the decimal mark.`,
        ...choices,
      );

    if (point && comma) {
      throw unclear(
        `the file has both ${quote(point.text)} (line ${point.at.line}) and ${quote(comma.text)} (line ${comma.at.line})`,
      );
    }
    const shown = point ?? comma;
    if (shown) {
      const thousands = this.undecided[point ? ',' : '.'];
      if (!thousands) return {};
      const how = `with a thousands separator, because the file also has ${quote(shown.text)}`;
      return { readAgain: point ? '.' : ',', notice: reading(thousands, how) };
    }
    if (this.undecided[','] && (this.context !== 'semicolons' || this.undecided['.']))
      throw unclear('no other number tells');
    return this.context === 'commas' ? {} : { notice: reading(doubt, 'as decimals') };
  }
}

/** Reads a file's numbers, and again if the file turns out to have thousands separators. */
export function withNumbers<T>(
  context: NumberContext,
  decimal: DecimalMark | undefined,
  read: (numbers: NumberReader) => T,
) {
  const numbers = new NumberReader(context, decimal);
  const first = read(numbers);
  const { readAgain, notice } = numbers.settle();
  return { result: readAgain ? read(new NumberReader(context, readAgain)) : first, notices: notice ? [notice] : [] };
}

/** A cell's number, or NaN, taking a lone comma or point as the decimal mark. Enough to see a file's structure. */
export function roughNumber(cell = '') {
  if (PLAIN.test(cell)) return Number(cell);
  if (cell.length > 50 || !/\p{Nd}/u.test(cell)) return NaN;
  const text = plainDigits(cell).replace(/^%|\s*%$/, '');
  const pointed = text.replace(',', '.');
  if (PLAIN.test(pointed)) return Number(pointed);
  const grouped = GROUPED.exec(text);
  return grouped ? Number(`${grouped[1].replaceAll(grouped[2], '')}.${grouped[4] ?? 0}`) : NaN;
}

export const isNumber = (cell?: string) => !Number.isNaN(roughNumber(cell));

/** The other reading of a number such as 1,000. */
export const asThousands = (text: string) => (EITHER.test(text) ? Number(text.replace(/[.,]/, '')) : roughNumber(text));

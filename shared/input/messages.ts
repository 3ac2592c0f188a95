import type { ErrorCode } from '../error-codes.js';
import { InputError } from '../errors.js';
import { notice, type Suggestion } from '../notices.js';
import { printable } from '../text.js';

export const quote = (text: string) => `"${printable(text.length > 80 ? `${text.slice(0, 77)}...` : text)}"`;

export function quoteAll(texts: readonly string[], most = 40) {
  const rest = texts.length > most ? ` and ${texts.length - most} more` : '';
  return texts.slice(0, most).map(quote).join(', ') + rest;
}

/** What a parser said of a damaged file, in brackets. An error from reading past its end would tell a user nothing. */
export const inBrackets = (error: unknown) =>
  error instanceof Error && !(error instanceof RangeError || error instanceof TypeError)
    ? ` (${printable(error.message.slice(0, 200))})`
    : '';

/** A suggestion that sets these `input` keys. */
export const setting = (input: Record<string, unknown>): Suggestion => ({ input });

/** A spreadsheet's name for a column: A to Z, then AA. */
export const columnLetter = (index: number): string =>
  (index < 26 ? '' : columnLetter(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

export interface Location {
  file: string;
  sheet?: string;
  line?: number;
  column?: string;
}

export function locate({ file, sheet, line, column }: Location) {
  return [
    printable(file),
    sheet !== undefined && `sheet ${quote(sheet)}`,
    line !== undefined && `line ${line}`,
    column !== undefined && `column ${quote(column)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export const fault = (code: ErrorCode, at: Location, cause: string, ...suggestions: Suggestion[]) =>
  new InputError(code, `${locate(at)}: ${cause}`, at, ...suggestions);

export const noticeAt = (code: string, at: Location, text: string, ...suggestions: Suggestion[]) =>
  notice(code, `${locate(at)}: ${text}`, ...suggestions);

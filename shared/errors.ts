import type { ErrorCode } from './error-codes.js';
import { type Notice, notice, noticeText, type Suggestion } from './notices.js';

export interface Place {
  /** Counts the file's first line as 1. */
  line?: number;
  /** The column's name, or its letter or number where it has none. */
  column?: string;
}

/** A fault in the user's data, configuration or command. The message is complete: it names the cause and the place. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  /** The kind of fault; `ERROR_CODES` says what each means. */
  readonly code: ErrorCode;
  /** Counts the file's first line as 1. */
  readonly line: number | null;
  readonly column: string | null;
  /** The same as data: the message without its suggestion, and the suggestion as a piece of configuration. */
  readonly notice: Notice;
  /** The first of those that the notice has. */
  readonly suggestion: Suggestion | undefined;

  /** @param code A program may throw this error with a code of its own. */
  constructor(code: ErrorCode | (string & {}), message: string, place: Place = {}, ...suggestions: Suggestion[]) {
    const own = notice(code, message, ...suggestions);
    super(noticeText(own));
    this.notice = own;
    this.suggestion = own.suggestion;
    this.code = code as ErrorCode;
    this.line = place.line ?? null;
    this.column = place.column ?? null;
  }
}

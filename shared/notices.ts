import { printable } from './text.js';

/** A piece of `tauscreen.json`, to be laid over the configuration in use. */
export type Suggestion = Record<string, unknown>;

/** A warning or an error, as data. Code tests the `code`, never the `message`. */
export interface Notice {
  code: string;
  message: string;
  suggestion?: Suggestion;
  alternatives?: Suggestion[];
}

/** Stands in a suggestion for a file that only the user can name. */
export const SOME_FILE = '<file>';

export function notice(code: string, message: string, ...suggestions: (Suggestion | undefined)[]): Notice {
  const [suggestion, ...alternatives] = suggestions.filter((one) => one !== undefined);
  return { code, message, ...(suggestion && { suggestion }), ...(alternatives.length > 0 && { alternatives }) };
}

/** More alternatives than this are in the message already, and differ only in their value. */
const SHOWN_SUGGESTIONS = 2;

export const suggestionsText = ({ suggestion, alternatives = [] }: Notice) =>
  printable(
    [suggestion, ...alternatives]
      .slice(0, SHOWN_SUGGESTIONS)
      .map((one) => JSON.stringify(one))
      .join(' or '),
  );

/** The notice as one text, for `warnings` and an error's message: its suggestion follows as configuration. */
export const noticeText = (own: Notice) =>
  own.suggestion ? `${own.message} Configuration: ${suggestionsText(own)}` : own.message;

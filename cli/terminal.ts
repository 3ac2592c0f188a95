import type { Notice } from '../shared/notices.js';
import { noticeInWords } from './notices.js';
import { printable } from '../shared/text.js';

const asLines = (text: string) => `${text.split('\n').map(printable).join('\n')}\n`;

/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(asLines(text));
}

/** Everything else goes to standard error. */
export function tell(text: string): void {
  process.stderr.write(asLines(text));
}

export const warn = (text: string) => tell(`Warning: ${text}`);

export const warnOf = (notice: Notice) => warn(noticeInWords(notice));

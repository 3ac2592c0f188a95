import { type Notice, SOME_FILE, suggestionsText } from '../shared/notices.js';
import { FILE_FLAGS } from '../shared/pipeline/file-flags.js';

/** A notice in the command's terms: its suggestion is a flag where there is one, and otherwise configuration. */
export function noticeInWords(notice: Notice): string {
  if (!notice.suggestion) return notice.message;
  const text = suggestionsText(notice);
  const flag = Object.entries(FILE_FLAGS).find(([key]) => text.includes(`"${key}":"${SOME_FILE}"`))?.[1];
  return `${notice.message} ${flag ? `Give it with ${flag} ${SOME_FILE}.` : `In tauscreen.json, or the file of --config: ${text}`}`;
}

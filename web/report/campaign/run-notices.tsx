import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Notice, Suggestion } from '../../../shared/notices.js';
import { counted } from '../../../shared/text.js';
import type { Report } from '../report.js';

/** Takes up a notice's suggestion. Null in a saved report, which cannot run again. */
export const SuggestionContext = createContext<((suggestion: Suggestion) => void) | null>(null);

/** Any more are folded, so that they do not push the results off the first screen. */
const SHOWN = 2;

/** A run older than 1.2 has its notices only as text. */
export function noticesOf({ summary }: Report): Notice[] {
  const { notices } = summary as { notices?: Notice[] };
  return notices?.length ? notices : [...new Set(summary.warnings)].map((message) => ({ code: 'warning', message }));
}

function Suggested({ suggestion }: { suggestion: Suggestion }) {
  const onSuggestion = useContext(SuggestionContext);
  return onSuggestion ? (
    <button type="button" onClick={() => onSuggestion(suggestion)}>
      Make this change
    </button>
  ) : (
    <details>
      <summary>The configuration for this</summary>
      <code>{JSON.stringify(suggestion)}</code>
    </details>
  );
}

export function NoticeList({ notices, label }: { notices: readonly Notice[]; label: string }) {
  return (
    <ul aria-label={label}>
      {notices.map(({ code, message, suggestion }) => (
        <li data-notice={code}>
          {message} {suggestion && <Suggested suggestion={suggestion} />}
        </li>
      ))}
    </ul>
  );
}

export function RunNotices({ report }: { report: Report }) {
  const notices = noticesOf(report);
  if (notices.length === 0) return null;
  const shown = notices.length > SHOWN + 1 ? SHOWN : notices.length;
  return (
    <div class="notice warning run-notices">
      <NoticeList label="Warnings" notices={notices.slice(0, shown)} />
      {notices.length > shown && (
        <details>
          <summary>{counted(notices.length - shown, 'more warning')}</summary>
          <NoticeList label="More warnings" notices={notices.slice(shown)} />
        </details>
      )}
    </div>
  );
}

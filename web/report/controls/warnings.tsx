import { type Notice, noticeText, type Suggestion } from '../../../shared/notices.js';
import { counted } from '../../../shared/text.js';
import { needsFile, settingsInWords } from '../suggestions.js';
import { useWorkbench } from '../workbench.js';
import { ActionButton } from './action-button.js';
import { Configuration } from './copy-button.js';

/** A summary's or a block's notices, and those of its warnings that are none, as all of an older run's are. */
export function noticesOf(source: { warnings: readonly string[]; notices?: readonly Notice[] }): (Notice | string)[] {
  const notices = source.notices ?? [];
  const told = new Set(notices.flatMap((notice) => [notice.message, noticeText(notice)]));
  return [...notices, ...source.warnings.filter((warning) => !told.has(warning))];
}

/** A button where the page can run again, and otherwise the configuration to copy. */
export function SuggestedChange({ suggestion }: { suggestion: Suggestion }) {
  const { apply } = useWorkbench();
  const words = settingsInWords(suggestion).join('; ');
  if (apply)
    return (
      <ActionButton action={() => apply(suggestion)}>
        {needsFile(suggestion) ? words : `Run again: ${words}`}
      </ActionButton>
    );
  if (needsFile(suggestion)) return null;
  return (
    <details>
      <summary>{words}</summary>
      <Configuration piece={suggestion} />
    </details>
  );
}

/** Any more are folded, so that they do not push the results off the first screen. */
const SHOWN = 3;

export function Warnings({ messages }: { messages: readonly (Notice | string)[] }) {
  const notices = messages.map((each): Partial<Notice> => (typeof each === 'string' ? { message: each } : each));
  const items = [...new Map(notices.map((notice) => [notice.message, notice])).values()].map(
    ({ code, message, suggestion, alternatives = [] }) => (
      <li key={message} data-notice={code}>
        {message} {suggestion && [suggestion, ...alternatives].map((each) => <SuggestedChange suggestion={each} />)}
      </li>
    ),
  );
  if (items.length === 0) return null;
  const folded = items.length > SHOWN + 1 ? items.splice(SHOWN) : [];
  return (
    <div class="notice warning">
      <ul aria-label="Warnings">{items}</ul>
      {folded.length > 0 && (
        <details>
          <summary>{counted(folded.length, 'more warning')}</summary>
          <ul aria-label="More warnings">{folded}</ul>
        </details>
      )}
    </div>
  );
}

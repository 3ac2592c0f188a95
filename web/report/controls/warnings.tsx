import { type Notice, noticeText, type Suggestion } from '../../../shared/notices.js';
import { settingsInWords } from '../suggestions.js';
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
  if (apply) return <ActionButton action={() => apply(suggestion)}>Run again: {words}</ActionButton>;
  return (
    <details>
      <summary>{words}</summary>
      <Configuration piece={suggestion} />
    </details>
  );
}

export function Warnings({ messages }: { messages: readonly (Notice | string)[] }) {
  const suggestions = new Map(
    messages.map((each) => (typeof each === 'string' ? [each, undefined] : [each.message, each.suggestion])),
  );
  if (suggestions.size === 0) return null;
  return (
    <ul class="notice warning" aria-label="Warnings" tabIndex={0}>
      {[...suggestions].map(([message, suggestion]) => (
        <li key={message}>
          {message} {suggestion && <SuggestedChange suggestion={suggestion} />}
        </li>
      ))}
    </ul>
  );
}

import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';

/** A page that is opened from a file may be refused the clipboard, but not the older command. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const fill = (event: ClipboardEvent) => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', fill);
    const copied = document.execCommand('copy');
    document.removeEventListener('copy', fill);
    return copied;
  }
}

export function CopyButton({ text, children }: { text: string; children: ComponentChildren }) {
  const [last, setLast] = useState<{ text: string; copied: boolean } | null>(null);
  return (
    <span class="copy">
      <button type="button" onClick={async () => setLast({ text, copied: await copy(text) })}>
        {children}
      </button>{' '}
      <span role="status">{last?.text === text && (last.copied ? 'Copied' : 'Select the text, and copy it')}</span>
    </span>
  );
}

/** For a saved report, which cannot make the change itself. */
export function Configuration({ piece }: { piece: object }) {
  const text = JSON.stringify(piece);
  return (
    <div class="configuration">
      Add this to the configuration, and run again: <code>{text}</code> <CopyButton text={text}>Copy</CopyButton>
    </div>
  );
}

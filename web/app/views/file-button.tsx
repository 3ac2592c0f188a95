import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';

interface Props {
  onFiles: (files: File[]) => void;
  primary?: boolean;
  title?: string;
  children: ComponentChildren;
}

/** Opens the system's file chooser. */
export function FileButton({ onFiles, primary, title, children }: Props) {
  const input = useRef<HTMLInputElement>(null);
  function take({ currentTarget }: { currentTarget: HTMLInputElement }) {
    const files = [...(currentTarget.files ?? [])];
    // So that the same file, once mended, can be chosen again.
    currentTarget.value = '';
    if (files.length > 0) onFiles(files);
  }
  return (
    <>
      <button
        type="button"
        title={title}
        class={primary ? 'primary' : undefined}
        onClick={() => input.current?.click()}
      >
        {children}
      </button>
      <input ref={input} type="file" multiple hidden onChange={take} />
    </>
  );
}

import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';

/** Runs one slow action at a time, and keeps its error for the user to read. */
export function useAction() {
  const [state, setState] = useState({ busy: false, error: '' });
  async function run(action: () => Promise<unknown>) {
    if (state.busy) return;
    setState({ busy: true, error: '' });
    try {
      await action();
      setState({ busy: false, error: '' });
    } catch (error) {
      setState({ busy: false, error: error instanceof Error ? error.message : String(error) });
    }
  }
  const problem = state.error && (
    <span class="problem" role="alert">
      {state.error}
    </span>
  );
  return { busy: state.busy, problem, run };
}

export function ActionButton({ action, children }: { action: () => Promise<unknown>; children: ComponentChildren }) {
  const { busy, problem, run } = useAction();
  return (
    <>
      <button type="button" aria-busy={busy} onClick={() => run(action)}>
        {busy ? 'Working…' : children}
      </button>
      {problem}
    </>
  );
}

import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { VERSION } from '../../shared/version.js';
import { unpackElement } from '../report/packed.js';
import { APP_ELEMENTS } from './elements.js';
import { useDrop, usePaste } from './intake.js';
import type { Session, State } from './session.js';
import { useSession } from './use-session.js';
import { ChoicesView } from './views/choices-view.js';
import { ProgressView } from './views/progress-view.js';
import { ResultsView } from './views/results-view.js';
import { LeaveDialog } from './views/saving.js';
import { StartView } from './views/start-view.js';

const VIEWS = {
  start: 'start',
  reading: 'progress',
  choosing: 'choices',
  fitting: 'progress',
  writing: 'progress',
  results: 'results',
} as const satisfies Record<State['stage'], string>;

/** Has the browser ask before it leaves work that is not saved. */
function useLeaveWarning(session: Session) {
  useEffect(() => {
    const warn = (event: Event) => session.state.unsaved && event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [session]);
}

/** Each view starts at its top, with the focus on its heading. Only the report has addresses of its own. */
function useFreshView(view: string) {
  useLayoutEffect(() => {
    if (view !== 'results') {
      document.title = 'tauscreen';
      if (location.hash) history.replaceState(null, '', location.href.split('#')[0]);
    }
    scrollTo(0, 0);
    document.querySelector('h1')?.focus({ preventScroll: true });
  }, [view]);
}

function Licences() {
  const [text, setText] = useState('');
  return (
    <details onToggle={() => setText(text || unpackElement(APP_ELEMENTS.notices))}>
      <summary>tauscreen {VERSION}, under the MIT licence. Licences of the bundled libraries</summary>
      <pre tabIndex={0}>{text}</pre>
    </details>
  );
}

export function Shell({ session }: { session: Session }) {
  const { stage, results, leaving, isExample } = useSession(session);
  const view = VIEWS[stage];
  const dragging = useDrop(session.take);
  usePaste(session.take);
  useLeaveWarning(session);
  useFreshView(view);

  return (
    <>
      {view === 'results' && results ? (
        <ResultsView session={session} results={results} />
      ) : (
        <>
          <header>
            <div>
              <span class="brand">tauscreen</span>
              <span class="motto">Your data stay on this computer</span>
            </div>
          </header>
          <main data-stage={stage}>
            {view === 'start' && <StartView session={session} />}
            {view === 'progress' && <ProgressView session={session} />}
            {view === 'choices' && <ChoicesView session={session} />}
          </main>
          <footer>
            <Licences />
          </footer>
        </>
      )}
      {dragging && (
        <div class="drop-veil">{view === 'start' || isExample ? 'Drop to analyse' : 'Drop to add the files'}</div>
      )}
      {leaving && <LeaveDialog session={session} leave={leaving} />}
    </>
  );
}

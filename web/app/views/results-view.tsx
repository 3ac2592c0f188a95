import { useEffect, useMemo, useState } from 'preact/hooks';
import type { PageBlock } from '../../../shared/report/page-data.js';
import { type Designer, DesignerContext } from '../../design/designer.js';
import { App } from '../../report/app.js';
import { SaveButton } from '../../report/controls/save-button.js';
import type { Report } from '../../report/report.js';
import { useFragment } from '../../report/route.js';
import { WorkbenchContext } from '../../report/workbench.js';
import type { Results, Session } from '../session.js';
import { onOwnThread } from '../threads.js';
import { useSession } from '../use-session.js';
import { workbenchOf } from '../workbench.js';
import { FileButton } from './file-button.js';
import { OnlyTheLast } from './files-card.js';
import { readingSentence } from './reading-card.js';
import { folderOf, SaveWork } from './saving.js';

/** A report has room for the plots of only so many blocks. Here the others are fetched from the run as they are opened. */
function useEveryBlock({ report, analysis }: Results): Report {
  const id = useFragment().get('block');
  const [fetched, setFetched] = useState<PageBlock | null>(null);
  useEffect(() => {
    if (id === null || report.hasBlock(id)) return setFetched(null);
    // An address may name a block that the run does not have; the report says so.
    analysis.block(id).then(
      (block) => setFetched({ ...block, abridgedModels: [] }),
      () => setFetched(null),
    );
  }, [id, report, analysis]);
  return useMemo(
    () => ({ ...report, hasBlock: () => true, block: (id) => (id === fetched?.id ? fetched : report.block(id)) }),
    [report, fetched],
  );
}

function RunBar({ session, results }: { session: Session; results: Results }) {
  const { revising, fraction, replaced } = useSession(session);
  return (
    <div class="run-bar" data-stage="results">
      <p aria-busy={revising}>
        {readingSentence(results.finding)}{' '}
        {replaced && <strong>{replaced} took the place of the earlier file of that name. </strong>}
        <button type="button" class="link" onClick={() => session.reopenChoices()}>
          Check or change
        </button>
        <OnlyTheLast session={session} link />
        {revising && <progress aria-label="Analysing again" value={fraction} />}
      </p>
      <div class="actions">
        <FileButton
          onFiles={session.take}
          title="A repeat, more plates or a table of cell lines. You can also drop or paste it"
        >
          Add data
        </FileButton>
        <SaveButton name={`${folderOf(results)}.html`} make={results.analysis.page}>
          Save the report
        </SaveButton>
        <SaveWork session={session} results={results} />
        <button type="button" onClick={() => session.ifSaved(() => session.reset())}>
          New analysis
        </button>
      </div>
    </div>
  );
}

export function ResultsView({ session, results }: { session: Session; results: Results }) {
  const { analysis } = results;
  const report = useEveryBlock(results);
  const workbench = useMemo(() => workbenchOf(session, results), [session, results]);
  const designer = useMemo(
    (): Designer => ({ design: (plan, options) => onOwnThread('design', plan, options), loadBlock: analysis.block }),
    [analysis],
  );
  // The report is large, and most changes of the session leave it as it is.
  const { shortlist } = session.state;
  const app = useMemo(
    () => (
      <App report={report} shortlist={shortlist} onShortlist={session.keepShortlist}>
        <RunBar session={session} results={results} />
      </App>
    ),
    [session, results, report, shortlist],
  );
  return (
    <WorkbenchContext.Provider value={workbench}>
      <DesignerContext.Provider value={designer}>{app}</DesignerContext.Provider>
    </WorkbenchContext.Provider>
  );
}

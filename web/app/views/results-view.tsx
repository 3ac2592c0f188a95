import { useEffect, useMemo, useState } from 'preact/hooks';
import type { PageBlock } from '../../../shared/report/page-data.js';
import { resultsName } from '../../../shared/report/results-name.js';
import { DesignerContext } from '../../design/designer.js';
import { App } from '../../report/app.js';
import { SaveButton } from '../../report/controls/save-button.js';
import type { Report } from '../../report/report.js';
import { useFragment } from '../../report/route.js';
import { designApart } from '../design-apart.js';
import type { Results, Session } from '../session.js';
import { readingSentence } from './reading-card.js';

/** A report has room for the plots of only so many blocks. Here the others are fetched from the run as they are opened. */
function useEveryBlock({ report, analysis }: Results): Report {
  const id = useFragment().get('block');
  const [fetched, setFetched] = useState<PageBlock | null>(null);
  useEffect(() => {
    if (id === null || report.hasBlock(id)) return;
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

export function ResultsView({ session, results }: { session: Session; results: Results }) {
  const { analysis, finding } = results;
  const report = useEveryBlock(results);
  const folder = resultsName(report.summary.input.name);
  const designer = useMemo(() => ({ design: designApart, loadBlock: analysis.block }), [analysis]);
  return (
    <DesignerContext.Provider value={designer}>
      <App report={report}>
        <div class="run-bar" data-stage="results">
          <p>
            {finding.reading && readingSentence(finding.reading)}{' '}
            <button type="button" class="link" onClick={() => session.reopenChoices()}>
              Check or change
            </button>
          </p>
          <div class="actions">
            <SaveButton name={`${folder}.html`} make={analysis.page}>
              Save the report
            </SaveButton>
            <SaveButton name={`${folder}.zip`} make={() => analysis.zip(folder)}>
              Save all files (zip)
            </SaveButton>
            <button type="button" onClick={() => session.reset()}>
              New analysis
            </button>
          </div>
        </div>
      </App>
    </DesignerContext.Provider>
  );
}

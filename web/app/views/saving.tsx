import type { ComponentChildren } from 'preact';
import { resultsName } from '../../../shared/report/results-name.js';
import { Dialog } from '../../report/controls/dialog.js';
import { SaveButton } from '../../report/controls/save-button.js';
import { configOf, type Job } from '../job.js';
import type { Results, Session } from '../session.js';

export const folderOf = ({ report }: Results) => resultsName(report.summary.input.name);

/** Saves a job's choices as the command's configuration. Without results, they are all the work there is. */
export function SaveChoices({ session, job, children }: { session: Session; job: Job; children: ComponentChildren }) {
  function make() {
    if (!session.state.results) session.markUnsaved(false);
    return new Blob([`${JSON.stringify(configOf(job), null, 2)}\n`], { type: 'application/json' });
  }
  return (
    <SaveButton name="tauscreen.json" make={make}>
      {children}
    </SaveButton>
  );
}

/** Saves the results with the files, the choices and the shortlist, from which the work can be resumed. */
export function SaveWork({ session, results }: { session: Session; results: Results }) {
  const folder = folderOf(results);
  // A change that is under way is saved too.
  const make = () =>
    results.analysis.inTurn(async () => {
      const { results: now, shortlist } = session.state;
      const zip = await results.analysis.zip(folder, (now ?? results).job, shortlist);
      if (session.state.stage === 'results' && session.state.shortlist === shortlist) session.markUnsaved(false);
      return zip;
    });
  return (
    <SaveButton name={`${folder}.zip`} make={make} primary={session.state.unsaved}>
      Save all files (zip)
    </SaveButton>
  );
}

/** Stands between the user and whatever would lose their work. */
export function LeaveDialog({ session, leave }: { session: Session; leave: () => void }) {
  const { results, unsaved } = session.state;
  return (
    <Dialog title={unsaved ? 'Your work is not saved' : 'Your work is saved'} onClose={() => session.stay()}>
      <p>
        {results
          ? 'The zip holds your files, your choices and the results. Drop it on this page to go on where you left off.'
          : 'The choices that you have made for these files will be lost.'}
      </p>
      <div class="actions">
        {results && <SaveWork session={session} results={results} />}
        <button type="button" onClick={leave}>
          {unsaved ? 'Go on without saving' : 'Go on'}
        </button>
      </div>
    </Dialog>
  );
}

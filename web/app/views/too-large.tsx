import { FILE_FLAGS } from '../../../shared/pipeline/file-flags.js';
import { FILE_ROLES } from '../../../shared/pipeline/inputs.js';
import { filesFor, type Job } from '../job.js';

/** Double quotes serve in every shell, for all but a few characters. A name with one of those is left to the user. */
const argument = (name: string) =>
  /^\w[\w.-]*$/.test(name) ? name : /^-|["$`\\!%\p{C}]/u.test(name) ? '<file>' : `"${name}"`;

function commandFor(job: Job): string {
  const data = job.files.filter(({ role }) => role === 'data' || role === null);
  const options = FILE_ROLES.flatMap((role) =>
    filesFor(job, role).flatMap(({ name }) => [FILE_FLAGS[role], argument(name)]),
  );
  return ['tauscreen run', data.length === 1 ? argument(data[0].file.name) : '<file or folder>', ...options].join(' ');
}

/** What to do with more data than a page can hold. */
export function TooLarge({ job }: { job: Job }) {
  return (
    <div class="card">
      <p>tauscreen’s command runs the same analysis on much larger data, and writes the same report. In a terminal:</p>
      <pre>{commandFor(job)}</pre>
      <p class="note">
        It needs Node.js and the tauscreen package; its README has the steps. Splitting the file also works, but
        q-values are then corrected within each part.
      </p>
    </div>
  );
}

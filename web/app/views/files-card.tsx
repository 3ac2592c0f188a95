import { counted } from '../../../shared/text.js';
import { Choice, optionsOf } from '../../report/controls/choice.js';
import { filesFor, type GivenFile, hasContents, NO_JOB, withFiles } from '../job.js';
import type { Session } from '../session.js';
import { ROLE_NAMES } from '../wording.js';
import { FileButton } from './file-button.js';

/** A longer list of files is folded away. */
const FILES_SHOWN = 6;

/** A table that was given after another joins it. This is for the user who meant it to stand alone. */
export function OnlyTheLast({ session, link }: { session: Session; link?: boolean }) {
  const { job } = session.state;
  const tables = hasContents(job) ? [] : filesFor(job, 'data');
  const last = tables.at(-1);
  if (!last || !job.grown || tables.length < 2) return null;
  return (
    <button
      type="button"
      class={link ? 'link' : undefined}
      onClick={() => session.ifSaved(() => session.open(withFiles(NO_JOB, [last])))}
    >
      Analyse only the last file
    </button>
  );
}

/** The user's files, and what each is for. */
export function FilesCard({ session }: { session: Session }) {
  const { job } = session.state;
  const replace = (old: GivenFile, by: GivenFile[]) =>
    session.choose({
      ...job,
      files: job.files.flatMap((given) => (given === old ? by : given)),
      settings: old.loaded ? {} : job.settings,
    });
  const item = (given: GivenFile) => (
    <li key={given.file.name}>
      <Choice
        label={given.file.name}
        options={[...(given.role ? [] : [{ value: null, label: 'Not yet known' }]), ...optionsOf(ROLE_NAMES)]}
        value={given.role}
        onChange={(role) => replace(given, [{ file: given.file, role }])}
      />
      <button type="button" aria-label={`Remove ${given.file.name}`} onClick={() => replace(given, [])}>
        Remove
      </button>
    </li>
  );
  const many = job.files.length > FILES_SHOWN;
  const folded = job.files.filter(({ role }) => many && (role === 'data' || role === null));
  return (
    <section class="card files" aria-labelledby="files">
      <h2 id="files">Your files</h2>
      <ul>{job.files.filter((given) => !folded.includes(given)).map(item)}</ul>
      {folded.length > 0 && (
        <details>
          <summary>{counted(folded.length, 'file')} of measurements</summary>
          <ul>{folded.map(item)}</ul>
        </details>
      )}
      <div class="actions">
        <FileButton onFiles={session.take}>Add files</FileButton>
        <span class="note">
          A repeat, a plate map, single drugs, a table of cell lines, saved choices, or a file that you have mended
        </span>
      </div>
    </section>
  );
}

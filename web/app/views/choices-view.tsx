import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ConfigInput } from '../../../shared/public-types.js';
import { Choice, optionsOf } from '../../report/controls/choice.js';
import { EFFECT_LABELS } from '../../report/wording.js';
import { PlateEditor } from '../editor/plate-editor.js';
import type { Finding } from '../finding.js';
import { filesFor, hasContents, type Job, withSettings } from '../job.js';
import type { Session } from '../session.js';
import { countFiles, kinshipOf, KINSHIPS, mustSayWhatFilesAre, settingsFor } from '../several-files.js';
import { COLUMN_NAMES, SCALE_NAMES } from '../../report/suggestions.js';
import { type ColumnRole } from '../wording.js';
import { ColumnFields, columnsInUse, hasColumns } from './column-fields.js';
import type { Fields } from './fields.js';
import { FilesCard } from './files-card.js';
import { FirstRows } from './first-rows.js';
import { LayoutSamples } from './layout-samples.js';
import { MoreSettings } from './more-settings.js';
import { PlateFields } from './plate-fields.js';
import { ReadingCard } from './reading-card.js';
import { Advice, Question } from './question.js';
import { SaveChoices } from './saving.js';
import { TooLarge } from './too-large.js';

function ScaleField({ settings, onChange, finding }: Fields & { finding: Finding }) {
  const scale = settings.input?.scale ?? 'auto';
  const guess = scale === 'auto' && finding.reading && EFFECT_LABELS[finding.reading.input.scale].toLowerCase();
  return (
    <div class="fields wide">
      <Choice
        label="The effect is"
        options={[
          { value: 'auto' as const, label: `Automatic${guess ? `: ${guess}` : ''}` },
          ...optionsOf(SCALE_NAMES),
        ]}
        value={scale}
        onChange={(scale) => onChange({ input: { scale: scale === 'auto' ? undefined : scale } })}
      />
    </div>
  );
}

function KinshipField({ onChange, finding }: Fields & { finding: Finding }) {
  if (countFiles(finding) < 2) return null;
  return (
    <div class="fields wide">
      <Choice
        label={`The ${countFiles(finding)} files are`}
        options={optionsOf(KINSHIPS)}
        value={kinshipOf(finding)}
        onChange={(kinship) => onChange(settingsFor(kinship, finding))}
      />
    </div>
  );
}

function usesOf(job: Job, finding: Finding): Map<string, string> {
  const columns = hasColumns(finding) ? Object.entries(columnsInUse(job.settings, finding)) : [];
  return new Map(columns.flatMap(([role, names]) => names.map((name) => [name, COLUMN_NAMES[role as ColumnRole]])));
}

function WaysOut({ session }: { session: Session }) {
  return (
    <>
      {session.state.results && (
        <button type="button" onClick={() => session.backToResults()}>
          Back to the results
        </button>
      )}
      <button type="button" onClick={() => session.ifSaved(() => session.reset())}>
        Start again
      </button>
    </>
  );
}

/** The button that answers a question goes with it. The focus moves on, to Analyse or else to the next question. */
function useFocusAfterAnswer(finding: Finding | null) {
  const start = useRef<HTMLButtonElement>(null);
  const answered = useRef(false);
  useLayoutEffect(() => {
    if (answered.current) (finding?.reading ? start.current : document.querySelector('h1'))?.focus();
    answered.current = false;
  }, [finding]);
  return { start, expectAnswer: () => (answered.current = true) };
}

/** Shows how the files are read, or why they are not, and lets the user settle it. Each choice reads them again. */
export function ChoicesView({ session }: { session: Session }) {
  const { job, finding, stale, interruption } = session.state;
  const onChange = (changes: ConfigInput) => session.choose(withSettings(job, changes));
  const { start, expectAnswer } = useFocusAfterAnswer(finding);
  const answer = (changes: ConfigInput) => {
    expectAnswer();
    onChange(changes);
  };
  const [editing, setEditing] = useState(false);
  useLayoutEffect(() => document.querySelector('h1')?.focus(), [editing]);
  const fields = { settings: job.settings, onChange };
  const { reading, problem, preview } = finding ?? {};
  const tooLarge = problem?.code === 'file-too-large';
  const aboutFiles = tooLarge || problem?.code === 'bad-usage' || problem?.code === 'missing-file';
  const plates = hasContents(job) || job.settings.input?.plates !== undefined;
  const laysOut = finding !== null && finding.plates.length > 0 && (editing || problem?.lacksMap === true);
  const heading = (
    <>
      <h1 tabIndex={-1}>{tooLarge ? 'Too large for this page' : 'Check how your data are read'}</h1>
      <div role="status">
        {interruption ? (
          <p class="notice warning">{interruption}</p>
        ) : (
          finding && !(laysOut && editing) && <Question finding={finding} session={session} onAnswer={answer} />
        )}
      </div>
    </>
  );

  if (laysOut || (finding && !interruption && mustSayWhatFilesAre(finding))) {
    return (
      <div class="choices" aria-busy={stale}>
        {heading}
        {laysOut ? (
          <PlateEditor
            key={JSON.stringify(finding.job.settings.input?.plates?.layout)}
            session={session}
            plates={finding.plates}
          >
            <WaysOut session={session} />
          </PlateEditor>
        ) : (
          <div class="actions">
            <WaysOut session={session} />
          </div>
        )}
        <FilesCard session={session} />
      </div>
    );
  }
  return (
    <div class="choices" aria-busy={stale}>
      {heading}
      {tooLarge && <TooLarge job={job} />}
      {finding && preview && !aboutFiles && (
        <FirstRows
          name={filesFor(finding.job, 'data')[0].name}
          preview={preview}
          uses={usesOf(job, finding)}
          faultyLine={problem?.line ?? null}
        />
      )}
      {finding && !aboutFiles && (preview || plates) ? (
        <section class="card" aria-labelledby="choices">
          <h2 id="choices">Your choices</h2>
          {hasColumns(finding) && <ColumnFields {...fields} finding={finding} />}
          {plates ? <PlateFields {...fields} finding={finding} /> : <ScaleField {...fields} finding={finding} />}
          <KinshipField {...fields} finding={finding} />
          <MoreSettings {...fields} finding={finding} />
          {reading && reading.notices.length > 0 && (
            <ul class="notice warning" aria-label="Warnings">
              {reading.notices.map((notice) => (
                <li>
                  <Advice notice={notice} session={session} onAnswer={answer} />
                </li>
              ))}
            </ul>
          )}
          <div class="actions">
            <button
              ref={start}
              type="button"
              class="primary"
              aria-disabled={!reading}
              onClick={() => session.analyse()}
            >
              Analyse
            </button>
            {finding.plates.length > 0 && (
              <button type="button" onClick={() => setEditing(true)}>
                {hasContents(job) ? 'Edit the layout' : 'Lay it out as a raw plate'}
              </button>
            )}
            <SaveChoices session={session} job={job}>
              Save these choices
            </SaveChoices>
            <WaysOut session={session} />
          </div>
          <p class="note">
            {reading
              ? 'Saved choices are a small file, tauscreen.json. Drop it here with your next data, or keep it beside them for the command.'
              : 'The analysis can start once the message at the top is settled.'}
          </p>
        </section>
      ) : (
        <div class="actions">
          <WaysOut session={session} />
        </div>
      )}
      {reading && <ReadingCard reading={reading} />}
      <FilesCard session={session} />
      {problem && !tooLarge && (
        <>
          <h2>What your data can look like</h2>
          <LayoutSamples />
        </>
      )}
    </div>
  );
}

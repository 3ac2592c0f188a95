import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ConfigInput } from '../../../shared/public-types.js';
import { Choice, optionsOf } from '../../report/controls/choice.js';
import { SaveButton } from '../../report/controls/save-button.js';
import { EFFECT_LABELS } from '../../report/wording.js';
import type { Finding } from '../finding.js';
import { usePaste } from '../intake.js';
import { changed, configOf, filesFor, type Job } from '../job.js';
import type { Session } from '../session.js';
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

function usesOf(job: Job, finding: Finding): Map<string, string> {
  const columns = hasColumns(finding) ? Object.entries(columnsInUse(job.settings, finding)) : [];
  return new Map(columns.flatMap(([role, names]) => names.map((name) => [name, COLUMN_NAMES[role as ColumnRole]])));
}

function Actions({ session, children }: { session: Session; children?: ComponentChildren }) {
  return (
    <div class="actions">
      {children}
      {session.state.results && (
        <button type="button" onClick={() => session.backToResults()}>
          Back to the results
        </button>
      )}
      <button type="button" onClick={() => session.reset()}>
        Start again
      </button>
    </div>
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
export function ChoicesView({ session, onFiles }: { session: Session; onFiles: (files: File[]) => void }) {
  const { job, finding, stale, interruption } = session.state;
  const onChange = (changes: ConfigInput) => session.choose({ ...job, settings: changed(job.settings, changes) });
  const { start, expectAnswer } = useFocusAfterAnswer(finding);
  const answer = (changes: ConfigInput) => {
    expectAnswer();
    onChange(changes);
  };
  usePaste(onFiles);
  const fields = { settings: job.settings, onChange };
  const { reading, problem, preview } = finding ?? {};
  const tooLarge = problem?.code === 'file-too-large';
  const aboutFiles = tooLarge || problem?.code === 'bad-usage' || problem?.code === 'missing-file';
  const plates = filesFor(job, 'map').length > 0 || job.settings.input?.plates !== undefined;
  const settingsFile = () => new Blob([`${JSON.stringify(configOf(job), null, 2)}\n`], { type: 'application/json' });

  return (
    <div class="choices" aria-busy={stale}>
      <h1 tabIndex={-1}>{tooLarge ? 'Too large for this page' : 'Check how your data are read'}</h1>
      <div role="status">
        {interruption ? (
          <p class="notice warning">{interruption}</p>
        ) : (
          finding && <Question finding={finding} onAnswer={answer} onFiles={onFiles} />
        )}
      </div>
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
          <MoreSettings {...fields} finding={finding} />
          {reading && reading.notices.length > 0 && (
            <ul class="notice warning" aria-label="Warnings">
              {reading.notices.map((notice) => (
                <li>
                  <Advice notice={notice} onAnswer={answer} />
                </li>
              ))}
            </ul>
          )}
          <Actions session={session}>
            <button
              ref={start}
              type="button"
              class="primary"
              aria-disabled={!reading}
              onClick={() => session.analyse()}
            >
              Analyse
            </button>
            <SaveButton name="tauscreen.json" make={settingsFile}>
              Save these choices
            </SaveButton>
          </Actions>
          <p class="note">
            {reading
              ? 'Saved choices are a small file, tauscreen.json. Drop it here with your next data, or keep it beside them for the command.'
              : 'The analysis can start once the message at the top is settled.'}
          </p>
        </section>
      ) : (
        <Actions session={session} />
      )}
      {reading && <ReadingCard reading={reading} />}
      <FilesCard job={job} onJob={(next) => session.choose(next)} onFiles={onFiles} />
      {problem && !tooLarge && (
        <>
          <h2>What your data can look like</h2>
          <LayoutSamples />
        </>
      )}
    </div>
  );
}

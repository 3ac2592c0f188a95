import { useEffect, useRef } from 'preact/hooks';
import type { ErrorCode } from '../../../shared/error-codes.js';
import type { Notice } from '../../../shared/notices.js';
import type { ConfigInput } from '../../../shared/public-types.js';
import { optionsOf } from '../../report/controls/choice.js';
import { COLUMN_NAMES, settingsInWords } from '../../report/suggestions.js';
import type { Finding, Problem } from '../finding.js';
import { hold } from '../held-file.js';
import { withFiles, withoutFileNames, withSettings } from '../job.js';
import type { Session } from '../session.js';
import { countFiles, type Kinship, KINSHIPS, mustSayWhatFilesAre, settingsFor } from '../several-files.js';
import { suggestionsOf, wantedFile } from '../suggestion.js';
import { ROLE_NAMES } from '../wording.js';
import { columnsInUse, hasColumns, unchosenColumns } from './column-fields.js';
import { FileButton } from './file-button.js';
import { OnlyTheLast } from './files-card.js';

const COLUMN_PROBLEMS: readonly ErrorCode[] = ['missing-column', 'ambiguous-column'];
/** More answers than this are easier to find in the list below. */
const MOST_ANSWERS = 8;

type OnAnswer = (changes: ConfigInput) => void;

interface Props {
  session: Session;
  onAnswer: OnAnswer;
}

/** A notice of the reader's, with a button for each of its suggestions. */
export function Advice({ notice, session, onAnswer }: Props & { notice: Notice }) {
  const button = (settings: ConfigInput) => {
    const role = wantedFile(settings);
    const add = async (files: File[]) =>
      session.choose(withSettings(withFiles(session.state.job, await hold(files), role), withoutFileNames(settings)));
    return role ? (
      <FileButton onFiles={add}>Add a file: {ROLE_NAMES[role].toLowerCase()}</FileButton>
    ) : (
      <button type="button" onClick={() => onAnswer(settings)}>
        Choose: {settingsInWords(settings).join('; ')}
      </button>
    );
  };
  return (
    <>
      {notice.message}
      {suggestionsOf(notice).map((settings) => (
        <span class="suggestion">{button(settings)}</span>
      ))}
    </>
  );
}

/** Each answer starts the analysis. The likeliest has the focus, so that a paste and Enter add a repeat. */
function WhatFilesAre({ session, finding }: { session: Session; finding: Finding }) {
  const answers = useRef<HTMLDivElement>(null);
  useEffect(() => answers.current?.querySelector('button')?.focus(), [finding]);
  const answer = (kinship: Kinship) => session.proceed(withSettings(session.state.job, settingsFor(kinship, finding)));
  return (
    <div class="notice warning">
      <strong>What are these {countFiles(finding)} files?</strong> Repeats of one pair, each made afresh, get one
      verdict that allows for what differs between them. Plates of one experiment are pooled.
      <div class="actions" ref={answers}>
        {optionsOf(KINSHIPS).map(({ value, label }) => (
          <button type="button" class={value === 'repeats' ? 'primary' : undefined} onClick={() => answer(value)}>
            {label}
          </button>
        ))}
        <OnlyTheLast session={session} />
      </div>
    </div>
  );
}

function WhatWellsHold({ session }: { session: Session }) {
  return (
    <div class="notice warning ask">
      <span>
        <strong>This looks like a plate reader’s export. What is in its wells?</strong> Lay the plate out below, or add
        a map: a table of wells, lettered grids, a D300e report or a layout that you saved.
      </span>
      <FileButton onFiles={session.take}>Add the plate map</FileButton>
    </div>
  );
}

/** A problem as a question, with its likely answers, if a choice can settle it. */
function questionOf(finding: Finding, { code }: Problem): { text: string; answers: [string, ConfigInput][] } | null {
  if (code === 'ambiguous-read' && finding.reads.length > 0) {
    return {
      text: 'Each plate was read more than once. Which read do you want?',
      answers: finding.reads.map((read) => [read, { input: { plates: { read } } }]),
    };
  }
  if (!COLUMN_PROBLEMS.includes(code) || !hasColumns(finding)) return null;
  const inUse = columnsInUse(finding.job.settings, finding);
  const unchosen = unchosenColumns(inUse);
  if (unchosen.length === 0) return null;
  const [role] = unchosen;
  const candidates = finding.preview?.roles[role].filter((name) => !Object.values(inUse).flat().includes(name)) ?? [];
  const named = (candidates.length > 1 ? [role] : unchosen).map((role) => `the ${COLUMN_NAMES[role].toLowerCase()}`);
  return {
    text: `Which ${named.length > 1 ? 'columns hold' : 'column holds'} ${new Intl.ListFormat('en-GB').format(named)}?`,
    answers: candidates.length > 1 ? candidates.map((name) => [name, { input: { columns: { [role]: name } } }]) : [],
  };
}

/** What stands between the user and the analysis. */
export function Question({ finding, ...props }: Props & { finding: Finding }) {
  const { session, onAnswer } = props;
  const { problem, reading } = finding;
  if (mustSayWhatFilesAre(finding)) return <WhatFilesAre session={session} finding={finding} />;
  if (problem?.lacksMap) return <WhatWellsHold session={session} />;
  if (!problem) {
    const doubts = reading?.input.doubts.map((doubt) => (doubt === 'decimal' ? 'decimal mark' : doubt)) ?? [];
    return doubts.length > 0 ? (
      <p class="notice warning">
        <strong>tauscreen had to guess the {doubts.join(' and the ')}.</strong> Check its guess below, then press
        Analyse.
      </p>
    ) : (
      <p class="notice">The data can be analysed. Check that they are read as you mean, then press Analyse.</p>
    );
  }
  const question = questionOf(finding, problem);
  if (!question) {
    return (
      <p class="notice error">
        <Advice notice={problem} {...props} />
      </p>
    );
  }
  const answers = question.answers.length > MOST_ANSWERS ? [] : question.answers;
  return (
    <div class="notice warning">
      <strong>{question.text}</strong> {answers.length === 0 && 'Choose below.'}
      {answers.length > 0 && (
        <div class="actions">
          {answers.map(([label, changes]) => (
            <button type="button" onClick={() => onAnswer(changes)}>
              {label}
            </button>
          ))}
        </div>
      )}
      <details>
        <summary>Why tauscreen asks</summary>
        <Advice notice={problem} {...props} />
      </details>
    </div>
  );
}

import type { ErrorCode } from '../../../shared/error-codes.js';
import type { Notice } from '../../../shared/notices.js';
import type { ConfigInput } from '../../../shared/public-types.js';
import type { Finding, Problem } from '../finding.js';
import { suggestionsOf } from '../suggestion.js';
import { COLUMN_NAMES, settingsInWords } from '../../report/suggestions.js';
import { columnsInUse, hasColumns, unchosenColumns } from './column-fields.js';
import { FileButton } from './file-button.js';

const COLUMN_PROBLEMS: readonly ErrorCode[] = ['missing-column', 'ambiguous-column'];
/** More answers than this are easier to find in the list below. */
const MOST_ANSWERS = 8;

const ASK_FOR_MAP = { text: 'This looks like a plate reader’s export. Where is its plate map?', answers: [] };

type OnAnswer = (changes: ConfigInput) => void;

/** A notice of the reader's, with a button for each of its suggestions. */
export function Advice({ notice, onAnswer }: { notice: Notice; onAnswer: OnAnswer }) {
  return (
    <>
      {notice.message}
      {suggestionsOf(notice).map((settings) => (
        <button type="button" class="suggestion" onClick={() => onAnswer(settings)}>
          Choose: {settingsInWords(settings).join('; ')}
        </button>
      ))}
    </>
  );
}

/** A problem as a question, with its likely answers, if a choice can settle it. */
function questionOf(finding: Finding, { code }: Problem): { text: string; answers: [string, ConfigInput][] } | null {
  if (code === 'ambiguous-read') {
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
export function Question(props: { finding: Finding; onAnswer: OnAnswer; onFiles: (files: File[]) => void }) {
  const { finding, onAnswer, onFiles } = props;
  const { problem, reading } = finding;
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
  const question = problem.lacksMap ? ASK_FOR_MAP : questionOf(finding, problem);
  if (!question) {
    return (
      <p class="notice error">
        <Advice notice={problem} onAnswer={onAnswer} />
      </p>
    );
  }
  const answers = question.answers.length > MOST_ANSWERS ? [] : question.answers;
  return (
    <div class="notice warning">
      <strong>{question.text}</strong> {answers.length === 0 && !problem.lacksMap && 'Choose below.'}
      {problem.lacksMap && (
        <div class="actions">
          <FileButton primary onFiles={onFiles}>
            Add the plate map
          </FileButton>
          <span>It says what is in each well: a table like the sample below, lettered grids, or a D300e report.</span>
        </div>
      )}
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
        <Advice notice={problem} onAnswer={onAnswer} />
      </details>
    </div>
  );
}

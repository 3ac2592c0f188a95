import type { ComponentChildren } from 'preact';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { isDoubt } from '../../../shared/screen/flags/kinds.js';
import type { Cell } from '../../../shared/screen/results.js';
import { CallBadge, doubtsOf, isDoubted } from '../controls/call-badge.js';
import { levelOfIntervals, type Report } from '../report.js';
import { asSentence, FLAG_NAMES, withDrugNames } from '../wording.js';
import { BestDoses } from './best-doses.js';
import { FicLine } from './fic-line.js';
import type { Study } from './study.js';
import { verdictOf } from './verdict.js';
import { ExclusionsLine } from './wells/exclusions.js';

export function Line({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div data-line={name}>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function Doubts({ row, study }: { row: ResultRow; study: Study | null }) {
  const flags = study?.block.flags ?? doubtsOf(row).map((code) => ({ code, message: '' }));
  const doubts = flags.filter(({ code }) => isDoubt(code));
  if (doubts.length === 0) return null;
  return (
    <ul class="notice warning" aria-label="Reasons for doubt">
      {doubts.map((flag) => {
        const first = flag.code === 'outlying-well' && study?.flagged[0];
        return (
          <li>
            <strong>{FLAG_NAMES[flag.code]}.</strong> {study && withDrugNames(study.block, flag.message)}{' '}
            {first && (
              <button type="button" onClick={() => study.pick?.(first)}>
                See the well
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}

interface Props {
  report: Report;
  row: ResultRow;
  study: Study | null;
  best?: Cell;
  /** Where to go from here. */
  children: ComponentChildren;
}

export function VerdictCard({ report, row, study, best, children }: Props) {
  const block = study?.block ?? null;
  const level = block?.level ?? levelOfIntervals(report);
  const { headline, terms, detail, evidence } = verdictOf(row, report.hits, level, block);
  const doubted = isDoubted(row);
  const advice = doubted
    ? 'But the wells give reason for doubt: check them before you act on it.'
    : 'No check of the wells found a fault, but this is one experiment.';
  return (
    <section class={`card verdict ${row.call}${doubted ? ' doubted' : ''}`} aria-label="Verdict">
      {block?.antimicrobial && <FicLine block={block} />}
      <p class="sentence">
        <CallBadge call={row.call} doubted={doubted} /> <span data-headline>{headline}</span>
      </p>
      {terms && <p class="note">{terms}</p>}
      <div class="findings">
        <dl class="lines">
          {detail && <Line name={row.call !== 'none' ? 'Where' : row.noCall ? 'Next' : 'Size'}>{detail}</Line>}
          {row.reason && <Line name="No tau">{asSentence(block ? withDrugNames(block, row.reason) : row.reason)}</Line>}
          {evidence && (
            <Line name="How sure">
              {evidence} {row.call !== 'none' && advice}
            </Line>
          )}
          {block && block.excluded.length > 0 && (
            <Line name="Left out">
              <ExclusionsLine block={block} headlineOf={(other) => verdictOf(other, report.hits, level).headline} />
            </Line>
          )}
        </dl>
        {study && best && <BestDoses study={study} cell={best} call={row.call} />}
      </div>
      <Doubts row={row} study={study} />
      {children}
    </section>
  );
}

import type { ComponentChildren } from 'preact';
import { counted, formatCount } from '../../../shared/text.js';
import { FigureSubject } from '../controls/figure.js';
import { Cards, Fold, Section } from '../controls/section.js';
import { LEVEL_NAMES } from '../panel/pairs.js';
import { CampaignPlates } from '../plates/plates-view.js';
import type { Report } from '../report.js';
import { type Level, LEVELS, listLink } from '../route.js';
import { EFFECT_LABELS } from '../wording.js';
import { InputCard } from './input-card.js';
import { nothingTested, RunNotices, RunProblem } from './run-notices.js';

function describeRun({ summary: { counts, input } }: Report): string {
  return [
    counted(counts.blocks, 'block'),
    input.scale && `read as ${EFFECT_LABELS[input.scale].toLowerCase()}`,
    input.rowsSkipped && `${counted(input.rowsSkipped, 'row')} skipped`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function Levels({ report, open }: { report: Report; open: Level }) {
  const countOf = (level: Level) => (level === 'blocks' ? report.totalRows : (report.summary[level]?.rows ?? 0));
  const levels = LEVELS.filter((level) => countOf(level) > 0);
  if (levels.length < 2) return null;
  return (
    <nav class="levels" aria-label="Levels">
      {levels.map((level) => (
        <a href={listLink(level)} aria-current={level === open ? 'page' : undefined}>
          {LEVEL_NAMES[level]} <span>{formatCount(countOf(level))}</span>
        </a>
      ))}
    </nav>
  );
}

/** What surrounds the list of any level: the run's name and its problems above, its plates and its input below. */
export function CampaignView({
  report,
  level,
  children,
}: {
  report: Report;
  level: Level;
  children: ComponentChildren;
}) {
  const { name } = report.summary.input;
  const input = { id: 'input', title: 'What was read, and how' };
  return (
    <FigureSubject.Provider value={name}>
      <div class="title">
        <div>
          <h1 tabIndex={-1}>{name}</h1>
          <p class="lead">{describeRun(report)}</p>
        </div>
        <Levels report={report} open={level} />
      </div>
      <RunProblem report={report} />
      {report.totalRows > 0 ? children : <RunNotices report={report} />}
      <CampaignPlates report={report} />
      {nothingTested(report) || report.totalRows === 1 ? (
        <Section {...input}>
          <InputCard report={report} />
        </Section>
      ) : (
        <Fold {...input}>
          <Cards>
            <InputCard report={report} />
          </Cards>
        </Fold>
      )}
    </FigureSubject.Provider>
  );
}

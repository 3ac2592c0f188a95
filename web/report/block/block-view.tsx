import { useMemo, useState } from 'preact/hooks';
import { DRUGS } from '../../../shared/model/curves.js';
import type { Notice } from '../../../shared/notices.js';
import type { PageBlock } from '../../../shared/report/page-data.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { isDoubt } from '../../../shared/screen/flags/kinds.js';
import { counted } from '../../../shared/text.js';
import { PlanRepeat } from '../../design/plan-repeat.js';
import { RunProblem } from '../campaign/run-notices.js';
import { ShortlistButton } from '../campaign/shortlist.js';
import { CombinedFigureButton, FigureSubject } from '../controls/figure.js';
import { ReportCommand } from '../controls/report-command.js';
import { Cards, Fold } from '../controls/section.js';
import { noticesOf, Warnings } from '../controls/warnings.js';
import { PairLinks } from '../panel/pair-links.js';
import { BlockPlates } from '../plates/block-plates.js';
import type { Report } from '../report.js';
import { SeriesSections } from '../series/section.js';
import { blockContext, blockTitle, FLAG_NAMES, withDrugNames } from '../wording.js';
import { bestCell } from './best-doses.js';
import { MainPlots } from './main-plots.js';
import { ModelSections } from './model-sections.js';
import { NameDrugsButton } from './name-drugs.js';
import { Monotherapy } from './plots/monotherapy.js';
import { hasPotency, PotencyTables } from './potency-tables.js';
import { NumbersTable } from './short-table.js';
import { studyOf, type Study } from './study.js';
import { VerdictCard } from './verdict-card.js';
import { findingOf } from './verdict.js';
import { ExclusionsTable } from './wells/exclusions.js';
import { type PickedWell, WellsDialog } from './wells/wells-dialog.js';

function describeDesign({ design: { rays, doses1, doses2 } }: Study): string {
  if (doses1.length === 0) return 'no combinations';
  return rays.length > 0 ? counted(rays.length, 'ray') : `${doses1.length} × ${doses2.length} doses`;
}

/** The codes of the notices whose matter the top of the page has already told. */
const ALREADY_TOLD = new Set(['tau-varies', 'cannot-tell', 'only-beats-single-drug', 'nothing-tested']);

/** A notice that bears only on scores which the call does not use is a note, and no warning. */
const isNote = ({ code }: Notice, { overall }: PageBlock) =>
  code === 'doses-not-tested-alone' && overall.reference === 'loewe';

function warningsOf(report: Report, block: PageBlock | null) {
  const textOf = (each: Notice | string) => (typeof each === 'string' ? each : each.message);
  const own = block ? noticesOf(block) : [];
  // A single block's reader may never visit the campaign, where the run's warnings are. Some of those quote the block's.
  const ofRun = (report.totalRows === 1 ? noticesOf(report.summary) : []).filter(
    (each) => !own.some((other) => textOf(each).includes(textOf(other))),
  );
  return [...ofRun, ...own].filter(
    (each) => typeof each === 'string' || !(ALREADY_TOLD.has(each.code) || (block && isNote(each, block))),
  );
}

/** What qualifies the fits, and no call. */
function Notes({ block }: { block: PageBlock }) {
  const notes = [
    ...block.flags.flatMap(({ code, message }) => (isDoubt(code) ? [] : `${FLAG_NAMES[code]}. ${message}`)),
    ...block.notices.flatMap((notice) => (isNote(notice, block) ? notice.message : [])),
    ...block.marginals.warnings,
  ];
  if (notes.length === 0) return null;
  return (
    <ul class="notice" aria-label="Notes on the fits">
      {notes.map((note) => (
        <li>{withDrugNames(block, note)}</li>
      ))}
    </ul>
  );
}

function Folds({ study }: { study: Study }) {
  const { block } = study;
  return (
    <>
      <Fold id="alone" title="Each drug alone" lead="The curves that the prediction rests on">
        <Cards>
          {DRUGS.map((drug) => (
            <Monotherapy study={study} drug={drug} />
          ))}
        </Cards>
      </Fold>
      {hasPotency(block) && (
        <Fold id="potency" title="Potency" lead="IC50s and their shifts, sensitivity, and Chou’s combination index">
          <Cards>
            <PotencyTables study={study} />
          </Cards>
        </Fold>
      )}
      <Fold id="models" title="Models" lead="Tau at each dose, fitted surfaces, residuals and coefficients">
        {block.abridgedModels.length > 0 && (
          <p class="notice">
            To stay under 20 MB, this page has no plots of {block.abridgedModels.join(', ')}. The block’s JSON file has
            every value.
          </p>
        )}
        <ModelSections key={study} study={study} />
      </Fold>
    </>
  );
}

export function BlockView({ report, row }: { report: Report; row: ResultRow }) {
  const [picked, pick] = useState<PickedWell | null>(null);
  const study = useMemo((): Study | null => {
    const block = report.block(row.id);
    return block && { ...studyOf(block), pick };
  }, [report, row]);
  const best = useMemo(() => (study ? bestCell(study, row.call) : undefined), [study, row]);
  const block = study?.block ?? null;
  const drawn = study?.wells.length ? study : null;
  const unnamed = blockTitle(row) === row.id && Object.keys(row.keys).length === 0;
  const [title, context] = [unnamed ? report.summary.input.name : blockTitle(row), blockContext(row)];
  const numbers = (
    <Cards>
      <NumbersTable row={row} antimicrobial={block?.antimicrobial} />
      {block && <Notes block={block} />}
    </Cards>
  );

  return (
    <FigureSubject.Provider value={[title, context].filter(Boolean).join(' · ')}>
      <div class="title">
        <div>
          <h1 tabIndex={-1}>{title}</h1>
          <p class="lead">
            {[context, counted(row.n, 'well'), study && describeDesign(study)].filter(Boolean).join(' · ')}
            {blockTitle(row) !== row.id && (
              <>
                {' '}
                · <code>{row.id}</code>
              </>
            )}
          </p>
        </div>
        <div class="tools screen-only">
          {report.totalRows > 1 && <ShortlistButton kind="block" id={row.id} name={title} />}
          {block && <NameDrugsButton block={block} />}
          {drawn && (
            <button type="button" onClick={() => pick(drawn.flagged[0] ?? best ?? drawn.wells[0])}>
              Leave out a well
            </button>
          )}
          {drawn && <CombinedFigureButton finding={findingOf(row, report.hits, drawn.block.level)} />}
        </div>
      </div>
      {report.totalRows === 1 && <RunProblem report={report} />}
      <VerdictCard report={report} row={row} study={study} best={best}>
        <PairLinks report={report} row={row} />
      </VerdictCard>
      <Warnings messages={warningsOf(report, block)} />
      {drawn && <MainPlots study={drawn} row={row} best={best} />}
      {study && study.block.excluded.length > 0 && (
        <Cards>
          <ExclusionsTable study={study} />
        </Cards>
      )}
      {!study && (
        <p class="notice">
          This page holds only the summary of this block. For its plots and tables, run <ReportCommand id={row.id} />
        </p>
      )}
      <SeriesSections report={report} open={row} />
      <div class="print-only">{numbers}</div>
      <Fold id="numbers" title="The numbers" lead="A short table, with what each number means">
        {numbers}
      </Fold>
      {drawn && <Folds study={drawn} />}
      <BlockPlates report={report} id={row.id} study={study} />
      {row.status !== 'failed' && <PlanRepeat report={report} rows={[row]} />}
      {study && picked && <WellsDialog study={study} picked={picked} onPick={pick} onClose={() => pick(null)} />}
    </FigureSubject.Provider>
  );
}

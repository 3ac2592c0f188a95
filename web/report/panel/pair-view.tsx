import type { Member } from '../../../shared/campaign/schema.js';
import { counted } from '../../../shared/text.js';
import { PlanRepeat } from '../../design/plan-repeat.js';
import { flagNames } from '../campaign/call-marks.js';
import { carriedColumns, carriedNote } from '../campaign/carried-columns.js';
import { ExcessEstimate, TauEstimate } from '../campaign/estimates.js';
import { tauHint } from '../campaign/reference.js';
import { RunNotices, RunProblem } from '../campaign/run-notices.js';
import { ShortlistButton } from '../campaign/shortlist.js';
import { CallBadge } from '../controls/call-badge.js';
import { CombinedFigureButton, FigureSubject } from '../controls/figure.js';
import { Cards, Fold, Section } from '../controls/section.js';
import { type Column, TableCard } from '../controls/table.js';
import { formatNumber } from '../numbers.js';
import { isAntimicrobial, levelOfIntervals, type Report } from '../report.js';
import { listLink } from '../route.js';
import { PairContrasts } from './contrasts.js';
import { MeanMap, MemberMaps } from './excess-maps.js';
import { Forest } from './forest.js';
import { LinksToPairs } from './pair-links.js';
import { annotationsOf, rowsOf } from './pair-query.js';
import { headline, PairVerdict } from './pair-verdict.js';
import {
  blocksOf,
  blocksToRepeat,
  countedMembers,
  inDoubt,
  isPanel,
  memberLink,
  memberNoun,
  type Pair,
  pairContext,
  pairId,
  pairName,
  pairTitle,
  rankedMembers,
} from './pairs.js';
import { PairSelectivity } from './selectivity.js';

interface Props {
  report: Report;
  pair: Pair;
}

/** The table of more members than this is folded. */
const MOST_UNFOLDED = 8;

function Members({ report, pair }: Props) {
  const heading = isPanel(pair) ? 'Line' : 'Experiment';
  const ficIndex: Column<Member> = {
    heading: 'FIC index',
    numeric: true,
    cell: ({ blocks }) =>
      rowsOf(report, blocks)
        .map((row) => formatNumber(row.ficIndex))
        .join(', '),
  };
  const columns: Column<Member>[] = [
    { heading, cell: (member) => <a href={memberLink(report, pair, member)}>{member.label}</a> },
    {
      heading: 'Its own call',
      cell: (member) => (
        <>
          {member.used ? (
            <CallBadge call={member.call} doubted={inDoubt(member)} />
          ) : (
            'Not counted: it has no test against this reference'
          )}
          {member.doubts.length > 0 && <small class="doubts">{flagNames(member.doubts)}</small>}
        </>
      ),
    },
    ...(isAntimicrobial(report) ? [ficIndex] : []),
    { heading: 'Excess', hint: 'points', numeric: true, cell: (member) => <ExcessEstimate {...member} /> },
    { heading: 'Tau', hint: tauHint(report), numeric: true, cell: (member) => <TauEstimate {...member} /> },
  ];
  const rows = isPanel(pair) ? [...new Set([...rankedMembers(pair), ...pair.members])] : pair.members;
  return <TableCard wide whole label={`${heading}s`} columns={columns} rows={rows} />;
}

/** @param opens Whether the page opens here, so that its reader may never visit the campaign. */
export function PairView({ report, pair, opens }: Props & { opens: boolean }) {
  const blocks = blocksOf(pair);
  const repeated = isPanel(pair) && pair.experiments > pair.lines && counted(pair.experiments, 'experiment');
  const mechanisms = carriedNote({ annotations: annotationsOf(report, pair) }, carriedColumns(report.rows), '');
  const above = isPanel(pair) ? [] : report.combined.panel.filter((panel) => blocksOf(panel).includes(pair.firstBlock));
  const folded = pair.members.length > MOST_UNFOLDED;
  return (
    <FigureSubject.Provider value={pairName(pair)}>
      <div class="title">
        <div>
          <h1 tabIndex={-1}>{pairTitle(pair)}</h1>
          <p class="lead">
            {[pairContext(pair), countedMembers(pair), repeated, mechanisms].filter(Boolean).join(' · ')}
          </p>
        </div>
        <div class="tools screen-only">
          <ShortlistButton kind="pair" id={pairId(pair)} name={pairName(pair)} />
          <CombinedFigureButton finding={headline(pair, levelOfIntervals(report))} />
        </div>
      </div>
      {opens && <RunProblem report={report} />}
      <PairVerdict report={report} pair={pair} />
      <LinksToPairs pairs={above} />
      {opens && <RunNotices report={report} />}
      {opens && blocks.length < report.totalRows && (
        <p class="notice">
          This verdict covers {blocks.length} of the run’s{' '}
          <a href={listLink('blocks')}>{counted(report.totalRows, 'block')}</a>.
        </p>
      )}
      <Section id="evidence" title={isPanel(pair) ? 'Line by line' : 'Experiment by experiment'}>
        <Forest report={report} pair={pair} />
        <MeanMap pair={pair} />
        <MemberMaps report={report} pair={pair} />
        {!folded && <Members report={report} pair={pair} />}
      </Section>
      {folded && (
        <Fold id="members" title={`Each ${memberNoun(pair)}’s numbers`} lead="With a link to each">
          <Cards>
            <Members report={report} pair={pair} />
          </Cards>
        </Fold>
      )}
      <PairContrasts report={report} pair={pair} />
      <PairSelectivity report={report} pair={pair} />
      <PlanRepeat report={report} rows={blocksToRepeat(pair)} />
    </FigureSubject.Provider>
  );
}

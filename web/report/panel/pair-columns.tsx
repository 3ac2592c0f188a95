import type { PanelRow } from '../../../shared/campaign/schema.js';
import { flagNames } from '../campaign/call-marks.js';
import { carriedNote } from '../campaign/carried-columns.js';
import { Estimate, ExcessEstimate, StarredName, TauEstimate } from '../campaign/estimates.js';
import { overReference, tauHint } from '../campaign/reference.js';
import { CallBadge } from '../controls/call-badge.js';
import type { Column } from '../controls/table.js';
import { formatP, formatScore } from '../numbers.js';
import type { Report } from '../report.js';
import type { PairLevel } from '../route.js';
import { annotationsOf } from './pair-query.js';
import {
  BREADTH_WORDS,
  idAt,
  isLocal,
  isPanel,
  type Pair,
  pairContext,
  pairId,
  pairInDoubt,
  pairTitle,
  strongestExcess,
  strongestLines,
} from './pairs.js';

export const PairName = ({ pair, notes }: { pair: Pair; notes?: string[] }) => (
  <StarredName kind="pair" id={pairId(pair)} title={pairTitle(pair)} context={pairContext(pair)} notes={notes} />
);

/** For the tables whose rows refer to a panel's pair. */
export const PANEL_LINK_COLUMN: Column<Pick<Pair, 'drug1' | 'drug2' | 'context' | 'firstBlock'>> = {
  heading: 'Pair',
  cell: (row) => <StarredName kind="pair" id={idAt('panel', row)} title={pairTitle(row)} context={pairContext(row)} />,
};

function PairCall({ pair }: { pair: Pair }) {
  const breadth = isPanel(pair) && pair.breadth;
  return (
    <>
      <CallBadge call={pair.call} doubted={pairInDoubt(pair)} />
      <small>{[breadth && BREADTH_WORDS[breadth], isLocal(pair) && 'at some doses'].filter(Boolean).join(', ')}</small>
      {isPanel(pair) && pair.call === 'none' && ownCalls(pair) && <small>Lines judged alone: {ownCalls(pair)}</small>}
      {pair.p === null && <small title={pair.reason ?? undefined}>Not tested</small>}
      {!isPanel(pair) && pair.agree === false && <small class="doubts">The experiments disagree</small>}
      {pair.doubts.length > 0 && <small class="doubts">{flagNames(pair.doubts)}</small>}
    </>
  );
}

const LINES_NAMED = 2;

export const LINES_COLUMN: Column<PanelRow> = {
  heading: 'Lines',
  hint: 'responding',
  numeric: true,
  cell: ({ call, responding, lines }) =>
    call === 'none' ? <small>{lines} tested</small> : `${responding} of ${lines}`,
};

export const STRONGEST_COLUMN: Column<PanelRow> = {
  heading: 'Strongest lines',
  hint: 'their excess',
  numeric: true,
  cell: (pair) => (
    <Estimate
      value={formatScore(strongestExcess(pair))}
      note={pair.call !== 'none' && strongestLines(pair, LINES_NAMED).join(', ')}
    />
  ),
};

export const excessColumn = (report: Report): Column<Pair> => ({
  heading: 'Excess',
  hint: `points ${overReference(report)}`,
  numeric: true,
  cell: (pair) => <ExcessEstimate {...pair} />,
});

const forPanels = (column: Column<PanelRow>): Column<Pair> => ({
  ...column,
  cell: (pair) => isPanel(pair) && column.cell(pair),
});

function ownCalls({ synergy, antagonism }: Pair): string {
  return [synergy > 0 && `${synergy} synergy`, antagonism > 0 && `${antagonism} antagonism`].filter(Boolean).join(', ');
}

export function pairColumns(report: Report, level: PairLevel, carried: readonly string[], search = ''): Column<Pair>[] {
  const noteOf = (pair: Pair) => carriedNote({ annotations: annotationsOf(report, pair) }, carried, search);
  const sizes: Column<Pair>[] =
    level === 'panel'
      ? [forPanels(LINES_COLUMN), excessColumn(report), forPanels(STRONGEST_COLUMN)]
      : [
          {
            heading: 'Experiments',
            hint: 'and their own calls',
            numeric: true,
            cell: (pair) => <Estimate value={String(pair.experiments)} note={ownCalls(pair)} />,
          },
          excessColumn(report),
          { heading: 'Peak', hint: 'at the best doses', numeric: true, cell: (pair) => formatScore(pair.peakExcess) },
        ];
  return [
    { heading: 'Pair', cell: (pair) => <PairName pair={pair} notes={[noteOf(pair)]} /> },
    { heading: 'Call', cell: (pair) => <PairCall pair={pair} /> },
    ...sizes,
    { heading: 'Tau', hint: tauHint(report), numeric: true, cell: (pair) => <TauEstimate {...pair} /> },
    { heading: 'q', hint: 'adjusted p', numeric: true, cell: ({ q }) => formatP(q) },
  ];
}

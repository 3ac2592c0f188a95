import type { ContrastRow } from '../../../shared/campaign/schema.js';
import { counted, formatCount } from '../../../shared/text.js';
import { Estimate, scoreInterval } from '../campaign/estimates.js';
import { Cards, Fold, Section } from '../controls/section.js';
import { type Column, TableCard } from '../controls/table.js';
import { compareLevels } from '../lists.js';
import { formatFixed, formatP, formatPercent, formatScore } from '../numbers.js';
import type { Report } from '../report.js';
import { contrastsOf, isDiscovery } from './findings.js';
import { isPanel, type Pair } from './pairs.js';
import { PANEL_LINK_COLUMN } from './pair-columns.js';

const MEASURE_NAMES = { excess: 'Synergy (excess)', inhibition: 'Effect (inhibition)' };

const groupMean = (mean: number, lines: number) => (
  <Estimate value={formatFixed(mean, 1)} note={counted(lines, 'line')} />
);

const COLUMNS: Column<ContrastRow>[] = [
  {
    heading: 'Group',
    cell: ({ column, group, versus }) => (
      <div class="phrase">
        <Estimate value={`${column}: ${group}`} note={`against ${versus ?? 'the others'}`} />
      </div>
    ),
  },
  { heading: 'Compared in', cell: ({ measure }) => MEASURE_NAMES[measure] },
  { heading: 'In the group', numeric: true, cell: ({ mean, lines }) => groupMean(mean, lines) },
  { heading: 'In the others', numeric: true, cell: ({ otherMean, otherLines }) => groupMean(otherMean, otherLines) },
  {
    heading: 'Difference',
    hint: 'points',
    numeric: true,
    cell: (row) => (
      <Estimate value={formatScore(row.difference)} note={scoreInterval(row.differenceLower, row.differenceUpper)} />
    ),
  },
  { heading: 'q', hint: 'adjusted p', numeric: true, cell: ({ q }) => formatP(q) },
];

const SECTION = { id: 'contrasts', title: 'Groups of lines' };

const CAVEAT =
  'A difference in effect may be one drug’s alone. Groups can differ in other ways too, so test a marker in other lines.';

const atRate = ({ hits }: Report) => `at a false discovery rate of ${formatPercent(hits?.fdr ?? 0)}`;

/** The discoveries of the whole panel. No other comparison is shown, since the best of many always looks like one. */
export function PanelContrasts({ report }: { report: Report }) {
  const { contrasts } = report.summary;
  if (!contrasts) return null;
  const found = report.combined.contrasts.filter((row) => isDiscovery(report, row));
  const of = `${counted(contrasts.rows, 'comparison')} between groups of lines`;
  const lead =
    contrasts.found === 0
      ? `No group of lines marks any pair: none of ${of} is a discovery ${atRate(report)}.`
      : `${formatCount(contrasts.found)} of ${of} ${contrasts.found === 1 ? 'is a discovery' : 'are discoveries'} ${atRate(report)}.`;
  return (
    <Section {...SECTION} lead={lead}>
      {found.length > 0 && (
        <TableCard wide label="Discoveries" columns={[PANEL_LINK_COLUMN, ...COLUMNS]} rows={found}>
          {CAVEAT} {found.length < contrasts.found && 'This page has only the first; contrasts.csv has them all.'}
        </TableCard>
      )}
    </Section>
  );
}

export function PairContrasts({ report, pair }: { report: Report; pair: Pair }) {
  const { contrasts } = report.summary;
  if (!contrasts || !isPanel(pair)) return null;
  const all = contrastsOf(report, pair);
  const found = all.filter((row) => isDiscovery(report, row));
  // In the order of their names: ranked by q, the first would pass for a marker.
  const others = all
    .filter((row) => !found.includes(row))
    .sort(
      (a, b) =>
        compareLevels(a.column, b.column) || compareLevels(a.group, b.group) || compareLevels(a.measure, b.measure),
    );
  const held = report.combined.contrasts.length;
  const none =
    held < contrasts.found
      ? 'This page has only some of the discoveries; see contrasts.csv for this pair’s.'
      : all.length === 0 && held === contrasts.rows
        ? 'This pair has too few lines in each group to compare them.'
        : `No group of lines marks this pair ${atRate(report)}.`;
  return (
    <>
      <Section {...SECTION} lead={found.length > 0 ? `These groups differ, ${atRate(report)}.` : none}>
        {found.length > 0 && (
          <TableCard wide label="Discoveries" columns={COLUMNS} rows={found}>
            {CAVEAT}
          </TableCard>
        )}
      </Section>
      {others.length > 0 && (
        <Fold id="other-contrasts" title="Comparisons that found nothing">
          <Cards>
            <TableCard wide label="Not discoveries" columns={COLUMNS} rows={others}>
              Among {counted(contrasts.rows, 'comparison')}, some intervals exclude 0 by chance. None of these is
              evidence of a marker.
            </TableCard>
          </Cards>
        </Fold>
      )}
    </>
  );
}

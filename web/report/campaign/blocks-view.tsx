import { useCallback } from 'preact/hooks';
import { jumpTo, Section } from '../controls/section.js';
import { SeriesSections } from '../series/section.js';
import { Counts } from './counts.js';
import { Coverage } from './coverage.js';
import { PairMap } from './pair-map.js';
import { OPEN_QUERY, type Query } from './query.js';
import { Ranking } from './ranking.js';
import { type Listing, ResultsTable } from './results-table.js';
import { nothingTested, RunNotices } from './run-notices.js';
import { hasSensitivity, SensitivityPlot } from './sensitivity-plot.js';
import { Volcano } from './volcano.js';

/** A volcano or a ranking of fewer blocks says no more than their list. */
const FEWEST_RANKED = 5;

/** Each block, judged alone. */
export function BlocksView(listing: Listing) {
  const { report, onQuery } = listing;
  const pick = useCallback(
    (filter: Partial<Query>) => {
      onQuery({ ...OPEN_QUERY, ...filter });
      jumpTo('block-list');
    },
    [onQuery],
  );
  // Counts and plots of blocks that were never tested would read as "no synergy".
  const tested = !nothingTested(report);
  const many = report.rows.length >= FEWEST_RANKED;
  return (
    <>
      {tested && <Counts report={report} onPick={pick} />}
      <RunNotices report={report} />
      <Section id="block-list" title="Ranked blocks">
        <ResultsTable {...listing} />
      </Section>
      <Coverage report={report} />
      <SeriesSections report={report} />
      {tested && (many || hasSensitivity(report)) && (
        <Section id="glance" title="At a glance">
          {many && <Volcano report={report} />}
          {many && <Ranking report={report} />}
          <SensitivityPlot report={report} />
          <PairMap report={report} onPick={pick} />
        </Section>
      )}
    </>
  );
}

import { useMemo } from 'preact/hooks';
import type { PanelRow } from '../../../shared/campaign/schema.js';
import { descending } from '../../../shared/report/ranking.js';
import { CallBadge } from '../controls/call-badge.js';
import { Section } from '../controls/section.js';
import { type Column, TableCard } from '../controls/table.js';
import type { Report } from '../report.js';
import { openPair } from '../route.js';
import { LineMap } from './line-map.js';
import { excessColumn, LINES_COLUMN, PairName, STRONGEST_COLUMN } from './pair-columns.js';
import { type Pair, pairId, pairInDoubt } from './pairs.js';

const LISTED = 5;
const MAPPED = 10;
/** A panel of no more pairs than this is mapped whole, and its ranking is short enough to stand alone. */
const SMALL_PANEL = 2 * MAPPED;

const PAIR_COLUMN: Column<PanelRow> = {
  heading: 'Pair',
  cell: (pair) => (
    <>
      <PairName pair={pair} /> {pairInDoubt(pair) && <CallBadge call={pair.call} doubted />}
    </>
  ),
};

/** The two ways in which a pair can stand out, each with its own ranking, and a map of both. */
export function Leaders({ report, listed }: { report: Report; listed: readonly Pair[] }) {
  const { panel } = report.combined;
  const { broad, narrow, mapped } = useMemo(() => {
    const synergies = panel.filter(({ call }) => call === 'synergy');
    const broad = synergies.filter(({ breadth }) => breadth === 'most').sort((a, b) => descending(a.excess, b.excess));
    const narrow = synergies
      .filter(({ breadth }) => breadth !== 'most')
      .sort((a, b) => descending(a.topExcess, b.topExcess));
    const leading = [
      { title: 'In most lines', pairs: broad.slice(0, MAPPED) },
      { title: 'In fewer lines', pairs: narrow.slice(0, MAPPED) },
    ].filter(({ pairs }) => pairs.length > 0);
    return { broad, narrow, mapped: panel.length <= SMALL_PANEL || leading.length === 0 ? null : leading };
  }, [panel]);
  const list = (label: string, pairs: PanelRow[], size: Column<PanelRow>, empty: string) => (
    <TableCard
      label={label}
      columns={[PAIR_COLUMN, LINES_COLUMN, size]}
      rows={pairs.slice(0, LISTED)}
      onRowClick={(pair) => openPair(pairId(pair))}
      empty={empty}
    />
  );
  return (
    <Section id="leaders" title={mapped ? 'Leading pairs' : 'Pairs by lines'}>
      {mapped && list('Work in most lines', broad, excessColumn(report), 'No pair is synergistic in most lines.')}
      {mapped &&
        list('Work strongly in fewer lines', narrow, STRONGEST_COLUMN, 'No pair is synergistic in only some lines.')}
      <LineMap report={report} leading={mapped} listed={listed} />
    </Section>
  );
}

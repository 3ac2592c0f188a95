import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { BlockView } from './block/block-view.js';
import { BlocksView } from './campaign/blocks-view.js';
import { CampaignView } from './campaign/campaign-view.js';
import { Header, type Step } from './campaign/header.js';
import { filterRows, OPEN_QUERY, sortRows } from './campaign/query.js';
import { useReadingPlace } from './campaign/reading-place.js';
import { ShortlistView } from './campaign/shortlist-view.js';
import { EMPTY_SHORTLIST, type Shortlist, ShortlistContext } from './campaign/shortlist.js';
import { ReportCommand } from './controls/report-command.js';
import { listPairs, OPEN_PAIR_QUERY } from './panel/pair-query.js';
import { PairView } from './panel/pair-view.js';
import { PairsView } from './panel/pairs-view.js';
import { findPair, leadingLevel, levelOf, pairId, pairTitle } from './panel/pairs.js';
import { PaperView } from './paper/paper-view.js';
import { PlatesView } from './plates/plates-view.js';
import type { Report } from './report.js';
import { blockLink, type Level, pairLink, type Route, routeOf, useFragment } from './route.js';
import { blockTitle } from './wording.js';

/** A list of one is no use, so a run with one block or one pair opens straight on it, as does a page made for one. */
function openingRoute({ totalRows, rows, requested, blockIds, combined }: Report, leading: Level): Route {
  const id = totalRows === 1 ? rows[0]?.id : requested === 1 ? blockIds[0] : undefined;
  if (id !== undefined) return { view: 'block', id };
  if (requested > 1) return { view: 'list', level: 'blocks' };
  const pairs = leading === 'blocks' ? [] : combined[leading];
  return pairs.length === 1 ? { view: 'pair', id: pairId(pairs[0]) } : { view: 'list' };
}

function stepAmong<T>(listed: readonly T[], open: T, linkTo: (item: T) => string): Step {
  const position = listed.indexOf(open);
  const [previous, next] = [listed[position - 1], listed[position + 1]].map((item) => item && linkTo(item));
  return { position, total: listed.length, previous, next };
}

function Missing({ view, id }: { view: 'block' | 'pair'; id: string }) {
  return (
    <>
      <h1 tabIndex={-1}>No such {view} in this page</h1>
      <p class="notice">
        This page does not list <code>{id}</code>. If the run has it,{' '}
        {view === 'block' ? (
          <>
            use <ReportCommand />
          </>
        ) : (
          'it is in panel.csv or repeats.csv.'
        )}
      </p>
    </>
  );
}

function Views({ report, children }: Pick<Props, 'report' | 'children'>) {
  const leading = useMemo(() => leadingLevel(report), [report]);
  const opening = openingRoute(report, leading);
  const route = routeOf(useFragment()) ?? opening;
  const row = route.view === 'block' ? report.rows.find(({ id }) => id === route.id) : undefined;
  const pair = route.view === 'pair' ? findPair(report, route.id) : undefined;
  const asked = route.view === 'list' ? route.level : pair ? levelOf(pair) : row && 'blocks';
  const level = asked === 'blocks' || (asked && report.combined[asked].length > 0) ? asked : leading;

  // The queries live here, so that they outlast a visit to a block or a pair, and order its Previous and Next.
  const [query, setQuery] = useState(OPEN_QUERY);
  const sorted = useMemo(() => sortRows(report.rows, query.sorting), [report.rows, query.sorting]);
  const listed = useMemo(() => filterRows(sorted, query), [sorted, query]);
  const [pairQueries, setPairQueries] = useState({ panel: OPEN_PAIR_QUERY, repeats: OPEN_PAIR_QUERY });
  const pairs = useMemo(
    () => (level === 'blocks' ? [] : listPairs(report, report.combined[level], pairQueries[level])),
    [report, level, pairQueries],
  );

  const { input, version } = report.summary;
  const [title, link] = row
    ? [blockTitle(row), blockLink(row.id)]
    : pair
      ? [pairTitle(pair), pairLink(pairId(pair))]
      : [];
  useReadingPlace(link ?? (route.view === 'list' ? level : JSON.stringify(route)), route.view === 'list');
  useLayoutEffect(() => {
    document.title = [title, input.name, 'tauscreen'].filter(Boolean).join(' · ');
  }, [title, input]);
  const step = row
    ? stepAmong(listed, row, ({ id }) => blockLink(id))
    : pair && stepAmong(pairs, pair, (other) => pairLink(pairId(other)));

  return (
    <>
      <Header report={report} route={route} level={level} step={step} />
      <main>
        {children}
        {route.view === 'list' && (
          <CampaignView report={report} level={level}>
            {level === 'blocks' ? (
              <BlocksView report={report} query={query} listed={listed} onQuery={setQuery} />
            ) : (
              <PairsView
                key={level}
                report={report}
                level={level}
                query={pairQueries[level]}
                listed={pairs}
                onQuery={(next) => setPairQueries({ ...pairQueries, [level]: next })}
              />
            )}
          </CampaignView>
        )}
        {row && <BlockView key={row.id} report={report} row={row} />}
        {pair && (
          <PairView
            key={link}
            report={report}
            pair={pair}
            opens={opening.view === 'pair' && opening.id === pairId(pair)}
          />
        )}
        {'id' in route && !row && !pair && <Missing {...route} />}
        {route.view === 'plates' && <PlatesView report={report} name={route.name} />}
        {route.view === 'shortlist' && <ShortlistView report={report} />}
        {route.view === 'paper' && <PaperView report={report} rows={sorted} />}
      </main>
      <footer>
        <details>
          <summary>Made by tauscreen {version}. Licences of the bundled libraries</summary>
          <pre tabIndex={0}>{report.notices}</pre>
        </details>
      </footer>
    </>
  );
}

interface Props {
  report: Report;
  /** With `onShortlist`, for a page that keeps the shortlist itself. */
  shortlist?: Shortlist;
  onShortlist?: (next: Shortlist) => void;
  /** They stand above every view. */
  children?: ComponentChildren;
}

export function App({ report, shortlist, onShortlist, children }: Props) {
  const [own, setOwn] = useState(EMPTY_SHORTLIST);
  return (
    <ShortlistContext.Provider value={{ shortlist: shortlist ?? own, onShortlist: onShortlist ?? setOwn }}>
      <Views report={report}>{children}</Views>
    </ShortlistContext.Provider>
  );
}
